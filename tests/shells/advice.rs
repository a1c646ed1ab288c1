//! Each command that `delete` advises, run in the real program: the secret goes, and nothing else.

use crate::{
    sandbox::{Run, Sandbox},
    terminal::Terminal,
};

const SECRET: &str = "hunter22";

/// A shell as its user sets it up.
struct Shell<'a> {
    words: &'a [&'a str],
    settings: (&'a str, &'a str),
    file: &'a str,
    /// Prints the list that it has in memory.
    listing: &'a str,
}

impl Shell<'_> {
    fn start(&self, sandbox: &Sandbox) -> Terminal {
        sandbox.write(self.settings.0, self.settings.1);
        let mut terminal = Terminal::start(sandbox, self.words, &[("SHELL", self.words[0])]);
        terminal.expect("ok>");
        terminal
    }

    /// One terminal saves the secret, and a second loads it and is given it again.
    fn forgets_the_secret_and_nothing_else(&self) {
        let sandbox = Sandbox::new();
        let session = |words: &[&str]| {
            let mut terminal = self.start(&sandbox);
            for word in words {
                terminal.enter(&format!("echo {word}"), &format!("\n{word}\nok>"));
            }
            terminal
        };
        session(&["saved", SECRET]).send("exit\r").exit_status();
        let mut terminal = session(&["unsaved", "hunter22-again"]);
        session(&["elsewhere"]).send("exit\r").exit_status();

        terminal.enter("histx delete --contains - --yes", "shown):").enter(SECRET, "\nok>");
        let screen = terminal.unwrapped_screen();
        let (_, advice) = screen.rsplit_once("type: ").expect(&screen);
        let advice = advice.lines().next().unwrap();
        // A new nushell says `done` by itself.
        terminal.send(advice).send(if advice == "exec nu" { "\r" } else { "; echo done\r" });
        if advice.contains("--contains -") {
            terminal.expect("shown):").send(SECRET).send("\r");
        }
        terminal.expect("\ndone\nok>");

        terminal.enter(&format!("{}; echo listed", self.listing), "\nlisted\nok>");
        terminal.send("exit\r").exit_status();
        let file = sandbox.histx(&["export", self.file, "--to", "nu"]).text();
        let list = String::from_utf8(sandbox.read("list")).unwrap();
        for (what, text) in [("file", &file), ("list", &list)] {
            assert!(!text.contains(SECRET), "the {what} has the secret:\n{text}");
            for kept in ["echo saved", "echo unsaved", "echo elsewhere"] {
                assert_eq!(text.matches(kept).count(), 1, "{kept} in the {what}:\n{text}");
            }
        }
    }
}

#[test]
fn bash() {
    let options =
        ["", "shopt -s histappend", "PROMPT_COMMAND='history -a'", "HISTTIMEFORMAT='%F '"];
    for options in options {
        Shell {
            words: &["bash"],
            settings: (".bashrc", &format!("PS1='ok> '\n{options}")),
            file: ".bash_history",
            listing: "history > list",
        }
        .forgets_the_secret_and_nothing_else();
    }
}

#[test]
fn zsh() {
    let options =
        ["extended_history", "inc_append_history", "share_history", "hist_ignore_all_dups"];
    for option in options {
        let settings = format!(
            "PS1='ok> ' HISTFILE=~/.zsh_history HISTSIZE=1000 SAVEHIST=1000; setopt {option}"
        );
        Shell {
            words: &["zsh"],
            settings: (".zshrc", &settings),
            file: ".zsh_history",
            listing: "fc -l 1 > list",
        }
        .forgets_the_secret_and_nothing_else();
    }
}

#[test]
fn tcsh() {
    Shell {
        words: &["tcsh"],
        settings: (".tcshrc", "set prompt='ok> ' history=1000 savehist=(1000 merge)\n"),
        file: ".history",
        listing: "history > list",
    }
    .forgets_the_secret_and_nothing_else();
}

#[test]
fn fish() {
    // fish merges nothing in the second in which it started.
    let settings = "set fish_greeting; set fish_autosuggestion_enabled 0
        function histx; sleep 1; command histx $argv; end
        function fish_prompt; echo 'ok> '; end";
    Shell {
        words: &["fish"],
        settings: (".config/fish/config.fish", settings),
        file: ".local/share/fish/fish_history",
        listing: "history > list",
    }
    .forgets_the_secret_and_nothing_else();
}

#[test]
fn nushell() {
    for (format, file) in [("plaintext", "history.txt"), ("sqlite", "history.sqlite3")] {
        let settings = format!(
            "$env.config.show_banner = false; $env.config.show_hints = false
            $env.PROMPT_COMMAND = 'ok'; $env.PROMPT_COMMAND_RIGHT = ''
            $env.config.history.file_format = '{format}'
            def echo [text] {{ print $text }}
            if $env.WAS_STARTED? == 'yes' {{ print done }}; $env.WAS_STARTED = 'yes'"
        );
        Shell {
            words: &["nu"],
            settings: (".config/nushell/config.nu", &settings),
            file: &format!(".config/nushell/{file}"),
            listing: "history | get command | save list",
        }
        .forgets_the_secret_and_nothing_else();
    }
}

#[test]
fn atuin_and_then_sqlite3() {
    let sandbox = Sandbox::new();
    sandbox.write(".config/atuin/config.toml", "auto_sync = false\nupdate_check = false\n");
    let run = |program, args: &[&str]| {
        let mut command = sandbox.command(program);
        Run::of(command.env("ATUIN_SESSION", "0".repeat(32)).args(args), "").text()
    };
    // A fuzzy search would take the second too.
    for command in ["login hunter22", "ssh ubuntu@intern.example 2>&2", "ls"] {
        let id = run("atuin", &["history", "start", "--", command]);
        run("atuin", &["history", "end", "--exit", "0", "--", id.trim()]);
    }
    let delete = || sandbox.histx(&["delete", "--contains", SECRET, "--all"]);
    let said = delete().stderr;
    let advice = said.split('`').find(|part| part.starts_with("atuin ")).expect(&said);
    run("atuin", &advice.replace("TEXT", SECRET).split(' ').skip(1).collect::<Vec<_>>());

    // atuin leaves the deleted row's bytes behind only by chance, so make sure of some.
    let database = ".local/share/atuin/history.db";
    let litter = format!("CREATE TABLE litter AS SELECT '{SECRET}'; DROP TABLE litter");
    run("sqlite3", &[database, "PRAGMA secure_delete = OFF", &litter]);
    let said = delete().stderr;
    let advice = said.split('\'').find(|part| part.starts_with("VACUUM")).expect(&said);
    run("sqlite3", &[database, advice]);
    delete().text();
    let left = run("atuin", &["history", "list", "--cmd-only"]);
    assert_eq!(left, "ssh ubuntu@intern.example 2>&2\nls\n");
}
