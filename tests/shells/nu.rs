//! `histx init nu`, in a real nushell.

mod ctrl_r;
mod enter;
mod newest;
mod oldest;
mod state;

use std::fs;

use crate::{
    fish::{ASKING_EDITOR, program},
    sandbox::{HISTX, Run, Sandbox},
    terminal::Terminal,
};

const EXPAND: &str = "\x1bx";
const HISTORY: &str = ".config/nushell/history.txt";
const RELEASED_HOOK: &str = include_str!("nu/hook-of-0.1.nu");
const SOURCE: &str = "source ~/histx.nu";
const VI: &str = "$env.config.edit_mode = 'vi'; $env.PROMPT_INDICATOR_VI_INSERT = '> '
    $env.PROMPT_INDICATOR_VI_NORMAL = ': '";

fn nu(sandbox: &Sandbox, lines: &[&str]) -> Terminal {
    with_hook(sandbox, &sandbox.histx(&["init", "nu"]).text(), lines)
}

fn with_hook(sandbox: &Sandbox, hook: &str, lines: &[&str]) -> Terminal {
    let config = "$env.config.show_banner = false
        if 'show_hints' in $env.config { $env.config.show_hints = false } else { $env.config.use_ansi_coloring = false }
        $env.PROMPT_COMMAND = ''; $env.PROMPT_COMMAND_RIGHT = ''";
    sandbox.write("histx.nu", hook);
    sandbox.write(".config/nushell/config.nu", [&[config], lines].concat().join("\n"));
    sandbox.write(".config/nushell/env.nu", "");
    let mut terminal = Terminal::start(sandbox, &["nu"], &[]);
    terminal.expect(">");
    terminal
}

fn binding(modifier: &str, key: &str, event: &str) -> String {
    let key = format!("modifier: {modifier}, keycode: {key}, mode: [emacs]");
    format!("$env.config.keybindings ++= [{{name: '{event}', {key}, event: {event}}}]")
}

#[test]
fn a_key_expands_the_line_in_place_with_this_hook_or_a_saved_one() {
    let current = Sandbox::new().histx(&["init", "nu"]).text();
    for hook in [&current, RELEASED_HOOK] {
        let sandbox = Sandbox::new();
        sandbox.write(HISTORY, "print oldest\n");
        let mut terminal = with_hook(&sandbox, hook, &[SOURCE]);
        terminal.enter("print ([1 2] | length) a/b.c", "\na/b.c\n>");
        // Another shell's command is not ours.
        sandbox.histx(&["--dialect", "nu", "add", "print theirs"]).text();

        terminal.send("print !^ !$:h").send(EXPAND).expect("> print ([1 2] | length) a");
        terminal.enter("", "\n2\na\n>");
        terminal.send("print !?old?:$ !nope").send(EXPAND).expect("╯\n\n> print !?old?:$ !nope");
        terminal.send("\x7f\x7f\x7f\x7f1:0").send(EXPAND).expect("> print oldest print");
        terminal.enter("", "\nprint\n>");
        terminal.send("^echo ({a: 1} | get a!) !$ HEAD^").send(EXPAND);
        terminal.expect("> ^echo ({a: 1} | get a!) print HEAD^").enter("", "\n1 print HEAD^\n>");
    }
}

#[test]
fn the_key_keeps_the_exit_code() {
    let sandbox = Sandbox::new();
    let mut terminal = nu(&sandbox, &[SOURCE]);
    terminal.enter("sh -c 'echo ran; exit 7'", "\nran\n>");
    terminal.send("print !:0 $env.LAST_EXIT_CODE").send(EXPAND).expect("sh $env.LAST_EXIT_CODE");
    terminal.enter("", "\nsh\n7\n>");
}

#[test]
fn another_keys_command_is_no_event_unless_it_is_typed() {
    let sandbox = Sandbox::new();
    let plain =
        binding("control", "char_t", r#"{send: executehostcommand, cmd: "print (char nl) plain"}"#);
    let event =
        r#"{until: [{send: menuup} {send: executehostcommand, cmd: "print \"a\"\nprint b"}]}"#;
    let mut terminal = nu(&sandbox, &[&plain, SOURCE, &binding("control", "char_y", event)]);
    terminal.enter("print typed", "\ntyped\n>");
    terminal.send("\x14").expect("plain\n>").send("\x19").expect("\nb\n>");
    terminal.enter("!! again", "\ntyped\nagain\n>");
    terminal.enter("print (char nl) plain", "\nplain\n>").enter("!! too", "\nplain\ntoo\n>");
}

#[test]
fn fc_lists_and_r_leaves_its_command_in_the_editor() {
    for format in ["plaintext", "sqlite"] {
        let sandbox = Sandbox::new();
        let config = [&format!("$env.config.history.file_format = '{format}'"), SOURCE];
        let mut earlier = nu(&sandbox, &config);
        earlier.enter("print old", "\nold\n>").send("\x04").exit_status();

        let mut terminal = nu(&sandbox, &config);
        terminal.enter("print new", "\nnew\n>");
        terminal.enter("fc -l -2", "\n    1  print old\n    2  print new\n>");
        terminal.enter("r old=gold 1", "\n> print gold").enter("", "\ngold\n>");
        terminal.enter("fc -e 'sed -i s/g/b/'", "\n> print bold").enter("", "\nbold\n>");
        terminal.enter("try { r nope } catch { print caught }", "\"nope\"\ncaught\n>");
        terminal.enter("print !?t old?:$ (fc -ln 2 2 | str trim)", "\nold\nprint new\n>");
    }
}

#[test]
fn numbers_hold_still_while_other_shells_write() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, "print a\nprint b\n");
    let mut terminal = nu(&sandbox, &[SOURCE]);
    terminal.enter("print c", "\nc\n>").enter("fc -l 3 3", "    3  print c\n>");
    sandbox.write(HISTORY, "print b\nprint c\nprint theirs\nprint more\n");
    terminal.enter("print !2:1 !3:1", "\nb\nc\n>");
}

#[test]
fn the_session_outlasts_an_overlay() {
    let sandbox = Sandbox::new();
    let mut terminal = nu(&sandbox, &[SOURCE]);
    terminal
        .enter("overlay new work; print begun", "\nbegun\n>")
        .enter("print inside", "\ninside\n>");
    terminal.enter("overlay hide work; print ended", "\nended\n>");
    terminal.enter("print !-2:$ !-1:$", "\ninside\nended\n>");
}

#[test]
fn the_users_own_names_and_keys_are_kept() {
    let own_key = binding("alt", "char_x", "{edit: insertstring, value: key}");
    for own in
        ["def r [] { print mine }", "alias r = print mine", "$env.PATH ++= [$'($env.HOME)/own']"]
    {
        for lines in [[own, &own_key, SOURCE], [SOURCE, &own_key, own]] {
            let sandbox = Sandbox::new();
            program(&sandbox, "own/r", "echo mine");
            let mut terminal = nu(&sandbox, &lines);
            terminal.send("print ").send(EXPAND).enter("", "\nkey\n>").enter("r", "\nmine\n>");
            terminal.enter("histx_r key=hole 1", "> print hole");
        }
    }
}

#[test]
fn the_hook_outlives_a_move_of_the_program() {
    let sandbox = Sandbox::new();
    let first_place = sandbox.path("histx");
    fs::hard_link(HISTX, &first_place)
        .or_else(|_| fs::copy(HISTX, &first_place).map(drop))
        .unwrap();
    let hook =
        Run::of(sandbox.command(&first_place).env("PATH", "").args(["init", "nu"]), "").text();
    assert!(hook.contains(first_place.to_str().unwrap()));
    fs::remove_file(first_place).unwrap();
    with_hook(&sandbox, &hook, &[SOURCE]).enter("print a/b", "b\n>").enter("print !$:h", "\na\n>");
}

#[test]
fn the_completions_work_beside_the_hook() {
    let sandbox = Sandbox::new();
    sandbox.write("completions.nu", sandbox.histx(&["completions", "nu"]).text());
    let mut terminal = nu(&sandbox, &["source ~/completions.nu", SOURCE]);
    terminal.enter("print a/b", "b\n>").enter("print !$:h", "\na\n>");
    terminal.send("histx expl\t").expect("> histx explain");
}

#[test]
fn the_editor_goes_on_after_ctrl_z() {
    // Some editors stop their whole process group themselves.
    for (script, key) in [(ASKING_EDITOR, "\x1a"), (&format!("kill -STOP 0; {ASKING_EDITOR}"), "")]
    {
        let sandbox = Sandbox::new();
        program(&sandbox, "bin/edit", script);
        let mut terminal = nu(&sandbox, &["$env.EDITOR = 'edit'", SOURCE]);
        terminal.enter("print one", "\none\n>").enter("fc", "\nediting").send(key);
        terminal.expect(if key.is_empty() { "editing" } else { "^Z" });
        terminal.enter("print two", "\n> print two").enter("", "\ntwo\n>");
    }
}

#[test]
fn fc_starts_the_editor_that_nushell_would() {
    let settings = [
        "$env.config.buffer_editor = \"it's mine\"; $env.EDITOR = 'false'",
        "$env.config.buffer_editor = [sed -i 's/t one/t two/']",
        "$env.EDITOR = [sed -i 's/t one/t two/']",
        "$env.VISUAL = 'sed -i s/one/two/'",
    ];
    for setting in settings {
        let sandbox = Sandbox::new();
        program(&sandbox, "bin/it's mine", "sed -i s/one/two/ \"$1\"");
        nu(&sandbox, &[setting, SOURCE])
            .enter("print one", "\none\n>")
            .enter("fc", "\n> print two");
    }
}
