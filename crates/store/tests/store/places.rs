use std::{
    fs,
    time::{Duration, SystemTime},
};

use histx_store::{Choice, Format, Home};

/// `files` are oldest first. In `variables`, `~` is the home folder.
fn default(format: Format, files: &[(&str, &str)], variables: &[(&str, &str)]) -> (String, Choice) {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().to_str().unwrap();
    for (seconds, (name, content)) in (1..).zip(files) {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        fs::File::open(path)
            .unwrap()
            .set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds))
            .unwrap();
    }
    let variables = [("HOME", "~")]
        .iter()
        .chain(variables)
        .map(|(name, value)| (name, value.replace('~', root)));
    let file = Home::from_iter(variables).default_file(format).unwrap();
    (file.path().to_str().unwrap().replace(root, "~"), file.choice())
}

#[test]
fn each_shell_has_its_own_rules() {
    let fish = "~/.local/share/fish/fish_history";
    let cases = [
        (Format::Zsh, ("ZDOTDIR", "~/z"), "~/z/.zsh_history"),
        (Format::Fish, ("fish_history", ""), "/dev/null"),
        (Format::Fish, ("fish_history", "my-proj"), fish),
        (Format::Fish, ("fish_history", "work"), "~/.local/share/fish/work_history"),
        (Format::Fish, ("XDG_DATA_HOME", "rel"), "rel/fish/fish_history"),
        (Format::Nu, ("XDG_CONFIG_HOME", "~/c"), "~/c/nushell/history.txt"),
    ];
    for (format, variable, path) in cases {
        assert_eq!(default(format, &[], &[variable]).0, path);
    }
    assert!(default(Format::Nu, &[], &[("XDG_CONFIG_HOME", "rel")]).0.starts_with("~/"));
    assert!(Home::default().default_file(Format::Zsh).is_none());
}

#[test]
fn the_newest_of_several_is_taken() {
    let files = [(".zsh_history", "a\n"), (".histfile", "a\n"), (".zhistory", "")];
    assert_eq!(
        default(Format::Zsh, &files, &[("ZDOTDIR", "~/z")]),
        ("~/.histfile".to_owned(), Choice::Newest)
    );
    let (text, database, folder) = (
        ("nushell/history.txt", "a"),
        ("nushell/history.sqlite3", "a"),
        [("XDG_CONFIG_HOME", "~")],
    );
    assert_eq!(default(Format::Nu, &[text, database], &folder).0, "~/nushell/history.sqlite3");
    assert_eq!(default(Format::Nu, &[database, text], &folder).0, "~/nushell/history.txt");
    let config = (
        "nushell/config.nu",
        "$env.config.history.file_format = 'sqlite'\n# file_format: plaintext",
    );
    assert_eq!(
        default(Format::Nu, &[database, text, config], &folder).0,
        "~/nushell/history.sqlite3"
    );
}

#[test]
fn histfile_captures_only_a_shell_that_it_could_belong_to() {
    let cases = [
        (".bash_history", "ls\n", [Format::Bash].as_slice()),
        (".bash_history", "", &[Format::Bash]),
        ("h", ": 1700000000:0;ls\n", &[Format::Zsh]),
        ("h", "- cmd: ls\n", &[Format::Fish]),
        ("h", "ls\n", &[Format::Zsh, Format::Bash]),
        (
            "h",
            "{\"command\":\"ls\"}\n",
            &[Format::Zsh, Format::Bash, Format::Tcsh, Format::Fish, Format::Nu],
        ),
    ];
    for (name, content, owners) in cases {
        let is_captured = |format: &Format| {
            default(*format, &[(name, content)], &[("HISTFILE", &format!("~/{name}"))]).1
                == Choice::Histfile
        };
        let captured: Vec<_> = Format::ALL[..5].iter().copied().filter(is_captured).collect();
        assert_eq!(captured, owners, "{name}: {content}");
    }
}
