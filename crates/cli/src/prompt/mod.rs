//! `init` and `shell`.

mod hook;
mod shell;

use std::process::ExitCode;

use crate::{failure::Failure, hooked, settings::Settings};

#[derive(Debug, clap::Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Print the hook that joins histx to zsh, bash, fish or nushell
    #[command(after_help = "Examples:
  eval \"$(histx init zsh --ctrl-r)\"         in ~/.zshrc; likewise for bash in ~/.bashrc
  histx init fish | source                  in ~/.config/fish/config.fish
  histx -o histverify init fish | source    leave each expanded line in the editor
  histx init nu | save -f ~/histx.nu        then `source ~/histx.nu` in config.nu

In zsh and bash, histx then sees the unsaved commands, and the shell's list follows a change to the file.
fish and nushell get history expansion, fc and r.")]
    Init(hook::InitArgs),
    /// Start a prompt with history and line editing, for a shell such as dash
    #[command(after_help = "Examples:
  histx shell
  histx shell --rc
  histx -o vi -o histverify -o sharehistory shell --bind space=magic-space")]
    Shell(shell::Args),
    /// What the scripts of `init` call.
    #[command(hide = true)]
    Hook(hook::CallArgs),
    /// What `fc`, `history` and `r` call inside `histx shell`.
    #[command(hide = true)]
    ShellBuiltin(shell::BuiltinCall),
}

impl Command {
    pub fn run(self, settings: &Settings) -> Result<ExitCode, Failure> {
        match self {
            Self::Init(args) => args.run(settings).map(|()| ExitCode::SUCCESS),
            Self::Hook(call) => call.run(settings).map(|()| ExitCode::SUCCESS),
            Self::Shell(args) => hooked::have_list_saved().and_then(|()| args.run(settings)),
            Self::ShellBuiltin(call) => call.run(),
        }
    }
}
