//! Expansion on Enter, and all that Enter did before.

use super::{EXPAND, HISTORY, SOURCE, binding, nu};
use crate::sandbox::Sandbox;

#[test]
fn references_expand_and_run() {
    let sandbox = Sandbox::new();
    let mut terminal = nu(&sandbox, &[SOURCE, SOURCE]);
    terminal.enter("print /srv/é.txt", "txt\n>").enter("print !$:h", "> print /srv\n/srv\n>");
    terminal.enter("sh -c 'echo ran; exit 7'", "\nran\n>");
    terminal.enter("print $env.LAST_EXIT_CODE !-2:$", "\n7\n/srv\n>");
    // With the cursor on the `!`.
    terminal.enter("!$:t\x01print ", "\nsrv\n>").enter("print !?é?:$:r", "\n/srv/é\n>");
    terminal.enter("print !$:t:p", "> print é").enter(" !nope", "╯\n\n> print é !nope");
    terminal.enter("\x02\x02\x02\x02\x7f", "\né\nnope\n>");
}

#[test]
fn text_stays_text() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, "^echo old !x\n");
    sandbox.write("dir/!notes", "");
    let mut terminal = nu(&sandbox, &[SOURCE]);
    terminal.enter("^echo foo!bar dir/!notes (1 != 2) 'a !b'", "\nfoo!bar dir/!notes true a !b\n>");
    terminal.enter("'keep' | sed /keep/!d; ^echo '' -x=!ke", "\nkeep -x=!ke\n>");
    terminal.enter("^echo old !x", "\nold !x\n>");
}

#[test]
fn a_doubtful_bang_is_shown_and_may_be_taken_back() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, "print !!\nvendor/bin/phpunit\n^echo -g !vendor foo\n");
    let mut terminal = nu(&sandbox, &[SOURCE]);
    terminal.send("\x10").expect("> ^echo -g !vendor foo");
    terminal.enter(" src", "typed.\n> ^echo -g vendor/bin/phpunit foo src");
    terminal.send(EXPAND).expect("> ^echo -g !vendor foo src").enter("", "\n-g !vendor foo src\n>");
    terminal.enter("42", "\n42\n>").enter("print !!", "typed.\n> print 42");
    terminal.enter("", "> print 42\n42\n>");
}

#[test]
fn tab_expands_the_word_and_completes_it() {
    let sandbox = Sandbox::new();
    for name in ["dir/bin/x", "dir/fileA", "dir/fileB"] {
        sandbox.write(name, "");
    }
    let mut terminal = nu(&sandbox, &[SOURCE]);
    terminal.enter("print dir", "\ndir\n>").send("cd !$/b\t").expect("> cd dir/bin/");
    terminal.send("\x15^echo !$/f\t").expect("dir/fileB");
    terminal.enter("", "> ^echo dir/fileA").enter("", "\ndir/fileA\n>");
}

#[test]
fn no_reference_takes_what_another_terminal_typed_since_the_start() {
    for format in ["plaintext", "sqlite"] {
        let sandbox = Sandbox::new();
        let config = [&format!("$env.config.history.file_format = '{format}'"), SOURCE];
        let mut other = nu(&sandbox, &config);
        other.enter("print before", "\nbefore\n>").enter("^echo last", "\nlast\n>");
        let mut terminal = nu(&sandbox, &config);
        other.enter("print theirs", "\ntheirs\n>").enter("1 + 1", "\n2\n>");
        terminal.enter("!!", "\nlast\n>").enter("!pr", "\nbefore\n>");

        // Without the numbers it cannot be sure.
        terminal.enter("rm -r .cache/histx; 'gone'", "\ngone\n>");
        terminal.enter("!?theirs", "(os error 2)\n\n> !?theirs").enter("", "\n> print theirs");
        terminal.enter(" seen", "\ntheirs\nseen\n>");
    }
}

#[test]
fn what_nushell_makes_of_the_result_is_not_run_unseen() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, "^echo 'keep !! this'\n");
    nu(&sandbox, &[SOURCE]).enter("!?keep? too", "see how\n> ^echo 'keep !! this' too");
    nu(&sandbox, &[SOURCE]).enter("print 'wow !!'", "see how\n> print 'wow !!'");
}

#[test]
fn no_typed_or_pasted_key_is_lost() {
    let sandbox = Sandbox::new();
    let mut terminal = nu(&sandbox, &[SOURCE]);
    terminal.send("print a\rprint !$ b\rprint (\r[ !^\r!$ ] | str join\r)\r").expect("\nab\n>");
    terminal.send("\x1b[200~print c\rprint !?b?:0\x1b[201~").enter("", "\nc\nprint\n>");
    // In an unfinished line, Enter breaks it at the cursor.
    terminal.enter("print ([de\x02", "> print ([d\n::: e").enter("\x05] | length)", "\n2\n>");
    terminal.send("print !:0\n").expect("\nprint\n>");
}

#[test]
fn enter_picks_from_menus_and_ends_a_search() {
    let sandbox = Sandbox::new();
    sandbox.write("fileA", "");
    sandbox.write("fileB", "");
    let mut terminal = nu(&sandbox, &[SOURCE]);
    terminal.enter("print first", "\nfirst\n>").send("^echo !$  end\x02\x02\x02\x02file\t");
    terminal.expect("fileB").enter("", "> ^echo !$ fileA end").enter("x", "\nfirst fileAx end\n>");
    terminal.send("\x12").expect("total: 2").send("t fir").expect("total: 1");
    terminal.enter("", "> print first").enter(" 2", "\n2\n>");
    terminal.send("\x11^ec").expect("end").enter("", "> ^echo first fileAx end");
}

#[test]
fn the_users_own_enter_is_kept() {
    let own = binding("none", "enter", "[{edit: insertstring, value: \" mine\"} {send: enter}]");
    for lines in [[&own, SOURCE], [SOURCE, &own]] {
        let sandbox = Sandbox::new();
        nu(&sandbox, &lines)
            .enter("print a", "\na\nmine\n>")
            .enter("print !^ b", "\na\nb\nmine\n>");
    }
}

#[test]
fn a_line_may_have_any_number_of_bangs() {
    let sandbox = Sandbox::new();
    let mut terminal = nu(&sandbox, &[SOURCE]);
    terminal.enter("print é", "\né\n>");
    for count in [23, 24, 25, 40] {
        let line = format!("print ('{}' | str length) !$", "!a".repeat(count));
        terminal.enter(&line, &format!("\n{}\né\n>", 2 * count));
    }
}

#[test]
fn undo_takes_an_expansion_back() {
    let sandbox = Sandbox::new();
    let mut terminal = nu(&sandbox, &[SOURCE]);
    terminal.enter("print a", "\na\n>").send("print !$ !:0").send(EXPAND).expect("> print a print");
    terminal.send("\x1a").expect("> print !$ !:0");
}

#[test]
fn enter_is_left_alone_on_request_or_without_quick_completions() {
    for (setting, said) in [
        ("$env.HISTX_ON_ENTER = false", "\nset\n>"),
        ("$env.config.completions.quick = false", "Alt-x does.\n>"),
    ] {
        let sandbox = Sandbox::new();
        let mut terminal = nu(&sandbox, &[SOURCE]);
        terminal.enter(&format!("{setting}; print set"), said).enter("^echo !^", "\n!^\n>");
        terminal.send("print !:0").send(EXPAND).expect("> print ^echo");
    }
}

#[test]
fn enter_works_when_histx_does_not() {
    let sandbox = Sandbox::new();
    let hook = sandbox.histx(&["init", "nu"]).text().replace(crate::sandbox::HISTX, "/nowhere");
    let mut terminal = super::with_hook(&sandbox, &hook, &[SOURCE, "$env.PATH = []"]);
    terminal.enter("print a!b", "\na!b\n>");
}
