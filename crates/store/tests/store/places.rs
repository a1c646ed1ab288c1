use std::{
    fs,
    time::{Duration, SystemTime},
};

use histx_store::{Choice, Format, Home, System};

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
        let captured: Vec<_> = Format::WRITABLE[..5].iter().copied().filter(is_captured).collect();
        assert_eq!(captured, owners, "{name}: {content}");
    }
}

#[test]
fn nushells_settings_say_where_its_file_is() {
    let usual = "~/.config/nushell/history.txt";
    let cases = [
        ("$env.config.history.path = \"/srv/h.txt\" # mine", "/srv/h.txt"),
        ("$env.config.history.path = '~/h.txt'", "~/h.txt"),
        ("$env.config.history.path = ($nu.home-dir | path join old)", "~/old/history.txt"),
        ("$env.config.history.path = $\"($env.HOME)/a b\"", "~/a b"),
        ("$env.config = {\n  history: {\n    max_size: 9\n    path: \"/srv/h\"\n  }\n}", "/srv/h"),
        ("$env.config.history = { path: /srv/h max_size: 9 }", "/srv/h"),
        ("$env.config.history.path = null", usual),
        ("# $env.config.history.path = '/srv/h'\nlet other = { path: '/srv/h' }", usual),
    ];
    for (config, path) in cases {
        let files = [("old/notes", ""), (".config/nushell/config.nu", config)];
        assert_eq!(default(Format::Nu, &files, &[]).0, path, "{config}");
    }
}

#[test]
fn a_path_that_nushell_computes_is_not_guessed() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("nushell")).unwrap();
    fs::write(folder.path().join("nushell/config.nu"), "$env.config.history.path = (my-place x)")
        .unwrap();
    assert!(
        Home::from_iter([("XDG_CONFIG_HOME", folder.path())]).default_file(Format::Nu).is_none()
    );
}

#[test]
fn atuins_settings_say_where_its_database_is() {
    let cases = [
        (".config/atuin/config.toml", "db_path = \"~/a.db\"", "~/a.db"),
        (".atuin/config.toml", "data_dir = '${HOME}/d'\n[sync]\ndb_path = 'no'", "~/d/history.db"),
        (".config/atuin/config.toml", "# db_path = 'no'", "~/.local/share/atuin/history.db"),
    ];
    for (name, config, path) in cases {
        assert_eq!(default(Format::Atuin, &[(name, config)], &[]).0, path);
    }
}

#[test]
fn a_file_has_one_format_however_it_is_reached() {
    let few_stamps = format!("top\n#+1700000001\nmake\n{}", "ls\n".repeat(20_000));
    let cases = [
        (".history", &few_stamps[..], "UNRELATED", Format::Tcsh),
        (".history", "top\n", "UNRELATED", Format::Zsh),
        (".history", "top\n", "HISTFILE", Format::Zsh),
        ("repl", "1 + 1\n", "PYTHON_HISTORY", Format::Python),
    ];
    for (name, content, variable, format) in cases {
        let fixture = crate::Fixture::named(name, Format::Zsh, content);
        let home = Home::from_iter([("HOME", fixture.folder.path()), (variable, &fixture.path)]);
        let listed = home.files(Format::Zsh).remove(0);
        for file in [listed, fixture.file.clone().with_home(home)] {
            assert_eq!(file.open().unwrap().format(), format, "{name}, {variable}");
        }
    }
}

#[test]
fn each_system_has_its_own_places() {
    let variables = [("HOME", "/u"), ("APPDATA", "/u/Roaming")];
    let cases = [
        (System::Linux, Format::Nu, "/u/.config/nushell/history.txt"),
        (System::MacOs, Format::Nu, "/u/Library/Application Support/nushell/history.txt"),
        (System::Windows, Format::Nu, "/u/Roaming/nushell/history.txt"),
        (System::MacOs, Format::Zsh, "/u/.zsh_history"),
        (System::MacOs, Format::Bash, "/u/.bash_history"),
        (System::MacOs, Format::Fish, "/u/.local/share/fish/fish_history"),
        (System::MacOs, Format::Atuin, "/u/.local/share/atuin/history.db"),
    ];
    for (system, format, path) in cases {
        let file = Home::from_iter(variables).on(system).default_file(format).unwrap();
        assert_eq!(file.path().to_str(), Some(path), "{system:?}");
    }
    let moved = Home::from_iter([("HOME", "/u"), ("XDG_CONFIG_HOME", "/c")]).on(System::MacOs);
    let file = moved.default_file(Format::Nu).unwrap();
    assert_eq!(file.path().to_str(), Some("/c/nushell/history.txt"));
}
