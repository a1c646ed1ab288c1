//! What the prompt needs of the system, with a way out for a bare one, such as a chroot with only busybox.

use std::{
    env, io,
    path::{Path, PathBuf},
    process::Command,
};

/// This program's file. Without `/proc`, it is found by the name that it was started under.
pub fn own_program() -> io::Result<PathBuf> {
    env::current_exe().or_else(|error| {
        let name = PathBuf::from(env::args_os().next().unwrap_or_default());
        let is_bare = name.components().count() == 1;
        let path = if is_bare { on_path(&name) } else { Some(name) };
        std::path::absolute(path.ok_or(error)?)
    })
}

/// `/bin/sh`, or else busybox.
pub fn usual_shell() -> PathBuf {
    let mut found = ["sh", "busybox"].into_iter().flat_map(|name| {
        let usual = Some(Path::new("/bin").join(name)).filter(|path| path.is_file());
        usual.or_else(|| on_path(Path::new(name)))
    });
    found.next().unwrap_or_else(|| "/bin/sh".into())
}

/// The [`usual_shell`], ready for its arguments.
pub fn sh() -> Command {
    let shell = usual_shell();
    let mut command = Command::new(&shell);
    command.args(shell.ends_with("busybox").then_some("sh"));
    command
}

/// The folder for temporary files, or if there is none, the home folder or the working directory.
pub fn scratch_folder() -> io::Result<PathBuf> {
    let mut folders = [env::temp_dir()].into_iter().chain(env::var_os("HOME").map(PathBuf::from));
    std::path::absolute(folders.find(|folder| folder.is_dir()).unwrap_or_else(|| ".".into()))
}

fn on_path(name: &Path) -> Option<PathBuf> {
    let folders = env::var_os("PATH").unwrap_or_else(|| "/bin:/usr/bin:/usr/local/bin".into());
    env::split_paths(&folders).map(|folder| folder.join(name)).find(|path| path.is_file())
}
