//! `histx init zsh` and `histx init bash`, in the real shells.

mod ctrl_r;
mod following;
mod privacy;
mod rerunning;
mod seeing;

use crate::{sandbox::Sandbox, terminal::Terminal};

/// In no usual place, and never exported.
const FILE: &str = "store/commands";

const OH_MY_ZSH: &str = "HISTSIZE=50000 SAVEHIST=10000
    setopt extended_history hist_expire_dups_first hist_ignore_dups hist_ignore_space hist_verify share_history";
const STRICT_ZSH: &str = "setopt nounset errexit errreturn ksharrays shwordsplit noclobber rcquotes
    setopt warncreateglobal extendedglob; alias fc=false history=false rm=false read=false kill=false";
const STRICT_BASH: &str = "set -euCo pipefail; shopt -s failglob
    alias history=false rm=false read=false kill=false histx='histx '";

/// A shell, and what its start-up file has before the hook.
type Setup = (&'static str, &'static str);

const PLAIN: [Setup; 2] = [("zsh", ""), ("bash", "")];
const SETUPS: &[Setup] = &[
    ("zsh", ""),
    ("zsh", "unsetopt append_history"),
    ("zsh", "unsetopt append_history; setopt extended_history hist_expire_dups_first"),
    ("zsh", "setopt inc_append_history"),
    ("zsh", "setopt inc_append_history_time extended_history"),
    ("zsh", "setopt share_history"),
    ("zsh", "setopt hist_ignore_all_dups hist_save_no_dups hist_fcntl_lock"),
    ("zsh", "unset SAVEHIST; setopt traps_async"),
    ("zsh", OH_MY_ZSH),
    ("zsh", STRICT_ZSH),
    ("bash", ""),
    ("bash", "shopt -s histappend; HISTCONTROL=ignoreboth:erasedups"),
    ("bash", "PROMPT_COMMAND='history -a'"),
    ("bash", "shopt -s histappend; PROMPT_COMMAND='history -a; history -n'"),
    ("bash", "PROMPT_COMMAND=('history -a; history -c; history -r' :)"),
    ("bash", "HISTTIMEFORMAT='%F '; shopt -s cmdhist lithist"),
    ("bash", "HISTSIZE=3 HISTFILESIZE=100; shopt -s histappend; PROMPT_COMMAND='history -a'"),
    ("bash", "set -o posix"),
    ("bash", STRICT_BASH),
];

/// A home whose history has these lines.
fn home(history: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(FILE, history);
    sandbox
}

/// The commands in the file that start with `echo`.
fn saved_echoes(sandbox: &Sandbox) -> Vec<String> {
    let file = String::from_utf8(sandbox.read(FILE)).unwrap();
    let commands = file.lines().map(|line| match line.starts_with(": ") {
        true => line.split_once(';').unwrap().1,
        false => line,
    });
    commands.filter_map(|command| command.strip_prefix("echo ")).map(str::to_owned).collect()
}

/// A running shell. Its prompt counts, so that a test can wait for the next one.
struct Live {
    terminal: Terminal,
    prompts: u32,
}

impl Live {
    /// The hook is loaded twice, as when a start-up file is read again.
    fn start(sandbox: &Sandbox, (shell, settings): Setup) -> Self {
        println!("{shell}: {settings}");
        let hook = format!("eval \"$(histx init {shell})\"");
        Self::with_lines(sandbox, shell, &[settings, &hook, &hook])
    }

    fn with_lines(sandbox: &Sandbox, shell: &str, lines: &[&str]) -> Self {
        let (call, prompt): (&[&str], _) = match shell {
            "zsh" => (&["zsh", "-d"], "precmd() { PS1=\"$((++n))> \" }; unsetopt prompt_sp"),
            _ => (&["bash"], "PS1='$((++n))> '"),
        };
        let start = format!("n=0 HISTFILE=~/{FILE} HISTSIZE=1000 SAVEHIST=1000; {prompt}");
        sandbox.write(&format!(".{shell}rc"), [&[&start[..]], lines, &[""]].concat().join("\n"));
        let mut terminal = Terminal::start(sandbox, call, &[]);
        terminal.expect("1>");
        assert!(!terminal.screen().contains("histx"), "{}", terminal.screen());
        Self { terminal, prompts: 1 }
    }

    /// Types a line, and gives what it printed.
    #[track_caller]
    fn run(&mut self, line: &str) -> String {
        let (old, new) = (format!("{}> ", self.prompts), format!("{}>", self.prompts + 1));
        self.prompts += 1;
        let screen = self.terminal.enter(line, &format!("\n{new}")).screen();
        let (_, since) = screen.strip_suffix(&new).unwrap().rsplit_once(&old).unwrap();
        since.split_once('\n').unwrap().1.trim_end().to_owned()
    }

    #[track_caller]
    fn run_all(&mut self, lines: &[&str]) -> &mut Self {
        lines.iter().for_each(|line| _ = self.run(line));
        self
    }

    fn list(&mut self) -> String {
        self.run("builtin fc -ln -100 2>&1 || builtin fc -ln 1")
    }

    fn end_with(&mut self, keys: &str) {
        self.terminal.send(keys).exit_status();
    }

    fn exit(&mut self) {
        self.end_with("exit\r");
    }
}
