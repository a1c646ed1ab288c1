//! The table in `options.md` beside this file, typed on a terminal.

use crate::{fish::fish, sandbox::Sandbox, terminal::Terminal};

const PAGE: &str = include_str!("options.md");
const KEYS: [(&str, &str); 4] =
    [("<Enter>", "\r"), ("<Esc>", "\x1b"), ("<Down>", "\x1b[B"), ("<PageUp>", "\x1b[5~")];

/// `settings` are given with `-o`.
fn shown_by_histx(dialect: &str, settings: &[&str], keys: &str, then: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("h", "echo a\necho b\necho c\necho b\n");
    let mut words = vec!["histx", "--dialect", dialect, "--file", "h", "shell"];
    words.extend(settings.iter().flat_map(|setting| ["-o", setting]));
    let mut terminal = Terminal::start(&sandbox, &words, &[]);
    // After Home, whatever is on the line becomes the comment of the last event.
    terminal.expect("5$").send(keys).send("\x1b[Hexit 0 #\r");
    assert_eq!(terminal.exit_status(), 0, "{}", terminal.screen());
    let saved = String::from_utf8(sandbox.read("h")).unwrap();
    match (then, saved.trim_end().rsplit_once("exit 0 #").unwrap().1) {
        ("line", "") => "empty",
        ("line", line) => line,
        ("bell", _) if terminal.raw.contains(&7) => "rings",
        ("bell", _) => "silent",
        _ => panic!("nothing called {then}"),
    }
    .to_owned()
}

fn shown_by_fish(settings: &[&str], keys: &str, then: &str) -> String {
    assert_eq!(then, "output");
    let sandbox = Sandbox::new();
    let options: Vec<_> = settings.iter().flat_map(|setting| ["-o", setting]).collect();
    let mut terminal = fish(&sandbox, &options.join(" "));
    for (line, number) in keys.split_terminator('\r').zip(2..) {
        terminal.enter(line, &format!("\n{number}>"));
    }
    terminal.screen().lines().nth_back(1).unwrap().to_owned()
}

#[test]
fn each_option_of_a_prompt_has_the_effect_that_the_table_shows() {
    let rows: Vec<_> = PAGE.lines().filter(|line| line.starts_with('|')).skip(2).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let cells: Vec<_> =
            row.trim_matches('|').split('|').map(|cell| cell.trim().trim_matches('`')).collect();
        let [setting, given, keys, then, without, with] = cells[..] else { panic!("{row}") };
        assert_ne!(without, with, "{setting} shows no effect");
        let keys = KEYS.iter().fold(keys.to_owned(), |keys, (name, key)| keys.replace(name, key));
        let given: Vec<_> = given.split(' ').chain([setting]).collect();
        let ours = [&given[1..given.len() - 1], &given[1..]].map(|settings| match given[0] {
            "fish" => shown_by_fish(settings, &keys, then),
            dialect => shown_by_histx(dialect, settings, &keys, then),
        });
        assert_eq!(ours, [without, with], "{setting}");
    }
}
