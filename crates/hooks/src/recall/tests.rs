use histx_expand::{Dialect, Expander};
use histx_store::{Event, List};

use super::{Numbering, Recall, fish_list};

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
