use std::fs;

use histx_store::{Format, Home};

#[test]
fn each_program_is_found_in_its_usual_place() {
    let usual = [
        ".local/share/powershell/PSReadLine/Visual Studio Code Host_history.txt",
        ".mysql_history",
        ".node_repl_history",
        ".python_history",
        "elsewhere/psql",
        ".irb_history",
        ".config/pgcli/history",
        ".mycli-history",
        "Library/Application Support/ptpython/history",
        ".yash_history",
        ".local/share/xonsh/history_json/xonsh-1.json",
        ".local/share/xonsh/xonsh-history.sqlite",
        ".histdb/zsh-history.db",
        ".local/share/mcfly/history.db",
    ];
    let folder = tempfile::tempdir().unwrap();
    let in_home = |name| folder.path().join(name);
    for path in usual.map(in_home).into_iter().chain([in_home(".local/share/xonsh/cache.json")]) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, "").unwrap();
    }
    let home =
        Home::from_iter([("HOME", in_home("")), ("PSQL_HISTORY", in_home("elsewhere/psql"))]);
    let found: Vec<_> = home.files(Format::Zsh).iter().map(|file| file.path().to_owned()).collect();
    assert_eq!(found, usual.map(in_home));
}
