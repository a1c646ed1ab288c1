use histx_expand::{Dialect, Expander};
use histx_store::{Event, List};

use super::{Numbering, Recall, fish_list};
use crate::as_typed::{has_line, in_file_names};

fn events<'a>(commands: &[&'a str]) -> Vec<Event<'a>> {
    commands.iter().map(|command| Event::new(*command)).collect()
}

fn expanded(line: &str, recall: &Recall) -> Option<String> {
    Some(Expander::new(Dialect::Fish).expand(line, recall).ok()?.text().to_owned())
}

#[test]
fn it_tells_what_an_answer_depended_on() {
    let ask = |line| {
        let recall = Recall::new(events(&["old", "new"]), &events(&["new", " secret"]))
            .with_private(&[" secret"]);
        (expanded(line, &recall), recall.needed_whole_list(), recall.gave_private())
    };
    assert_eq!(ask("!-2 !-3"), (Some("new old".into()), false, false));
    assert_eq!(ask("!?sec?:0"), (Some(" secret".into()), false, true));
    assert_eq!(ask("!1"), (Some("old".into()), true, false));
    assert_eq!(ask("!older"), (None, true, false));
}

#[test]
fn numbers_outlast_a_rewrite_of_the_file() {
    let session = events(&["b"]);
    let bytes = Recall::new(events(&["a", "b", "c", "d", "e"]), &[]).numbering(7).to_bytes();
    let known = List::from_iter(events(&["a", "e", "theirs", "b"]));

    let recall = Recall::numbered(&Numbering::from_bytes(7, &bytes), &known, &session);
    assert_eq!(expanded("!1 !2 !5 !6", &recall).as_deref(), Some("a b e b"));
    for gone in ["!3", "!4", "!theirs"] {
        assert_eq!(expanded(gone, &recall), None, "{gone}");
    }
    let with_other_key = Recall::numbered(&Numbering::from_bytes(8, &bytes), &known, &session);
    assert_eq!(expanded("!1", &with_other_key), None);
}

#[test]
fn fishs_file_counts_only_up_to_its_latest_events() {
    let file = List::from_iter(events(&["a", "b", "a", "mine", "c", "d", "theirs", "mine"]));
    let listed = |latest: &[&str]| {
        let latest = events(latest);
        let list = fish_list(&file, &latest, &events(&["mine"]));
        list.map(|event| String::from_utf8_lossy(event.command()).into_owned()).collect::<Vec<_>>()
    };
    assert_eq!(listed(&["c", "d", "mine"]), ["b", "a", "c", "d", "mine"]);
    assert_eq!(listed(&["mine"]), ["mine"]);
}

#[test]
fn a_line_must_be_a_whole_event() {
    let has = |line: &str| has_line(&["echo a !b"], line.as_bytes()).ok();
    assert_eq!([has(" echo a !b\n"), has("a !b"), has("echo a !")], [true, false, false].map(Some));
}

#[test]
fn file_names_are_read_as_their_shell_reads_them() {
    let spared = |line: &str, dialect| {
        in_file_names(line.as_bytes(), dialect, |name| name == b"my dir/!a(1)" || name == b"!b")
    };
    for line in [r"cat 'my dir'/!a\(1\)", "cat <!b", "cat (ls !b)/x", "cat -f=!b;ls", "ls !c !b/*"]
    {
        assert_eq!(spared(line, Dialect::Fish).len(), 1, "{line}");
    }
    assert_eq!(spared("[a !b] | each {open !b}", Dialect::Nu).len(), 2);
    assert_eq!(spared("cat !bb x/!b !b:h", Dialect::Fish), []);
}
