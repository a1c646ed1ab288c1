//! Which files of a home are cleaned, which are named, and which are passed over.

use std::fs;

use histx_search::{Deletion, Findings, Manner, Scope, Selection};
use histx_store::{Format, HistoryFile, Home};

const PLAIN: &str = "ls\nmysql -pmadeup77\n";
const STAMPED: &str = ": 1700000000:0;ls\n: 1700000001:0;mysql -pmadeup77\n";

/// What `selection` makes of a file, which is alone in a home folder.
fn outcome(name: &str, content: &str, selection: &Selection<'_>) -> &'static str {
    let folder = tempfile::tempdir().unwrap();
    let (root, path) = (folder.path(), folder.path().join(name));
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, content).unwrap();
    let home = Home::from_iter([("HOME", root.to_str().unwrap()), ("MY_HISTFILE", "~/moved/a")]);
    let model = HistoryFile::new(root.join(".zsh_history"), Format::Zsh);
    let scope = Scope::default().widened(&model, &home, &root.join("work"));
    let deleted = Deletion::new(Findings::new(&scope, selection), Manner::Remove).carry_out();
    match (fs::read_to_string(&path).unwrap() == content, deleted.leftovers().len()) {
        (false, 0) => "cleaned",
        (true, 1) => "named",
        (true, 0) => "-",
        _ => panic!("{name}: {:?}", deleted.leftovers()),
    }
}

#[test]
fn only_a_certain_history_is_changed_and_the_finder_skips_source_code() {
    let script = format!("#!/bin/sh\n{PLAIN}");
    let files = [
        (".cache/zsh/history", PLAIN),
        (".zsh_history.old", PLAIN),
        (".bash_history.1", PLAIN),
        (".config/zsh/.zsh_sessions/A1.historynew", PLAIN),
        (".local/share/a/b/shell.hist", STAMPED),
        ("work/laptop_history.mac", STAMPED),
        ("moved/a", STAMPED),
        ("moved/a", PLAIN),
        (".dotty_history", PLAIN),
        (".bash_history.laptop", PLAIN),
        (".config/tool/history.txt", PLAIN),
        ("work/history.py", PLAIN),
        ("work/history.py", "#1\nmysql -pmadeup77\n"),
        ("work/history_fixture.rs", STAMPED),
        ("work/history-notes", "#1234\nmysql -pmadeup77\n#1235\nmore\n"),
        ("work/history.json", "{\"command\":\"mysql -pmadeup77\"}\n"),
        ("work/history.csv", PLAIN),
        ("work/hist.out", PLAIN),
        ("work/History.kt", PLAIN),
        (".oh-my-zsh/lib/history.zsh", PLAIN),
        (".config/fish/functions/history.fish", PLAIN),
        (".local/bin/zsh-history", &script),
        ("work/src/history", STAMPED),
        ("Documents/history", STAMPED),
        (".cache/a/b/c/d/history", STAMPED),
    ];
    let selections = [Selection::default().containing("madeup77"), Selection::default().secrets()];
    let mut table = format!("{:42}{:9}{:10}secrets\n", "", "", "contains");
    for (name, content) in files {
        let [by_text, by_finder] = selections.each_ref().map(|it| outcome(name, content, it));
        let kind = if content == STAMPED { "stamped" } else { "" };
        table += &format!("{name:42}{kind:9}{by_text:10}{by_finder}\n");
    }
    insta::assert_snapshot!(table);
}
