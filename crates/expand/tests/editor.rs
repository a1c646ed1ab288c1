#![allow(clippy::unwrap_used, clippy::panic, missing_docs, reason = "a test fails by panicking")]

use histx_expand::{
    Expander,
    editor::{
        Buffer,
        Command::{self, *},
        Editor,
    },
};
use histx_store::{Event, List};

/// The buffer after each command, with `|` for the cursor and `-` for a refusal.
fn steps(start: &str, commands: &[Command]) -> Vec<String> {
    let events = [
        Event::new("cp a.c /srv/b.c"),
        Event::new(b"cat \xff"),
        Event::new("vim é.c"),
        Event::new("cc é.c").with_literal("cc !$"),
        Event::new("make"),
    ];
    let (list, mut editor, mut expander): (List, _, _) =
        (events.into_iter().collect(), Editor::new(), Expander::default());
    let mut buffer = Buffer::new(start.replace('|', ""), start.find('|').unwrap());
    let step = |&command: &Command| {
        let Ok(next) = editor.apply(command, &buffer, &list, &mut expander) else {
            return "-".to_owned();
        };
        buffer = next;
        let (before, after) = buffer.text().split_at(buffer.cursor());
        format!(
            "{before}|{after}{}",
            editor.search_prompt().map(|prompt| format!(" ({prompt})")).unwrap_or_default()
        )
    };
    commands.iter().map(step).collect()
}

#[test]
fn up_and_down_keep_the_draft() {
    assert_eq!(
        steps("dr|aft", &[UpHistory, UpHistory, DownHistory, DownHistory, DownHistory]),
        ["make|", "cc é.c|", "make|", "dr|aft", "-"]
    );
    assert_eq!(steps("|", &[UpHistory; 5])[3..], ["cp a.c /srv/b.c|", "-"]);
}

#[test]
fn a_prefix_search_keeps_its_prefix_or_pattern() {
    let commands = [
        HistorySearchBackward,
        HistorySearchBackward,
        HistorySearchBackward,
        HistorySearchForward,
        HistorySearchForward,
    ];
    assert_eq!(steps("c|x", &commands), ["cc é.c|", "cp a.c /srv/b.c|", "-", "cc é.c|", "c|x"]);
    assert_eq!(steps("*é|", &commands[..2]), ["cc é.c|", "vim é.c|"]);
}

#[test]
fn incremental_search() {
    let commands = [
        ISearchBack,
        SearchInput('é'),
        ISearchBack,
        SearchInput('z'),
        SearchErase,
        ISearchBack,
        ISearchFwd,
        SearchCancel,
    ];
    insta::assert_snapshot!(steps("x|", &commands).join("\n"));
}

#[test]
fn vi_search_waits_for_its_pattern() {
    let commands = [
        ViSearchBack,
        SearchInput('?'),
        SearchInput('.'),
        SearchAccept,
        ViRepeatSearchFwd,
        ViRepeatSearchBack,
        ViSearchFwd,
        SearchInput('^'),
        SearchInput('m'),
        SearchAccept,
    ];
    insta::assert_snapshot!(steps("|", &commands).join("\n"));
}

#[test]
fn words_are_copied() {
    assert_eq!(steps("mv 'a b' | c", &[CopyPrevWord]), ["mv 'a b' 'a b' | c"]);
    assert_eq!(
        steps("x |y", &[InsertLastWord; 5]),
        ["x make|y", "x é.c|y", "x é.c|y", "x /srv/b.c|y", "-"]
    );
}

#[test]
fn the_literal_form_is_a_toggle_away() {
    assert_eq!(
        steps(
            "|",
            &[
                ToggleLiteralHistory,
                UpHistory,
                UpHistory,
                ToggleLiteralHistory,
                ToggleLiteralHistory
            ]
        )[3..],
        ["cc !$|", "cc é.c|"]
    );
}

#[test]
fn expansion_keeps_the_cursor_with_its_text() {
    assert_eq!(
        steps("!! !v:$| !1:0", &[ExpandHistory, ExpandLine]),
        ["!! é.c| !1:0", "make é.c| cp"]
    );
    assert_eq!(steps("x !!| !!", &[MagicSpace]), ["x make | !!"]);
    assert_eq!(steps("x !no|", &[ExpandLine, MagicSpace]), ["-", "x !no |"]);
}
