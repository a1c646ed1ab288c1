#![allow(clippy::unwrap_used, clippy::panic, missing_docs, reason = "a test fails by panicking")]

use std::{borrow::Cow, io, ops::Range};

use histx_expand::{
    Expander,
    editor::{
        Buffer,
        Command::{self, *},
        Editor,
    },
};
use histx_history::{Direction, Event, History, List, Origin, Visitor};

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

#[test]
fn vi_appends_the_last_word_after_the_character_under_the_cursor() {
    assert_eq!(steps("ech|o", &[ViAppendLastWord]), ["echo make|"]);
    assert_eq!(steps("|é x", &[ViAppendLastWord]), ["é make| x"]);
}

/// Numbered from 10, with a gap at 11. Event 9 cannot be read.
struct Own;

impl History for Own {
    fn numbers(&self) -> io::Result<Range<u64>> {
        Ok(9..13)
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        match number {
            9 => Err(io::Error::other("torn page")),
            10 => Ok(Some(b"old".into())),
            12 => Ok(Some(b"new".into())),
            _ => Ok(None),
        }
    }
}

fn shown(mut editor: Editor, history: &dyn History, commands: &[Command]) -> Vec<String> {
    let mut buffer = Buffer::default();
    let step = |&command: &Command| {
        match editor.apply_to(command, &buffer, history, &mut Expander::default()) {
            Ok(next) => buffer = next,
            Err(refusal) => return refusal.to_string(),
        }
        buffer.text().to_owned()
    };
    commands.iter().map(step).collect()
}

#[test]
fn a_hosts_own_history_may_have_gaps_and_may_fail() {
    assert_eq!(
        shown(Editor::new(), &Own, &[UpHistory, UpHistory, UpHistory, DownHistory]),
        ["new", "old", "cannot read the history: torn page", "new"]
    );
}

#[test]
fn a_search_can_pass_over_what_it_has_found() {
    let (history, commands) = (["c", "a", "b", "a"], [HistorySearchBackward; 3]);
    assert_eq!(shown(Editor::new(), &history, &commands), ["a", "b", "a"]);
    assert_eq!(shown(Editor::new().with_unique_finds(true), &history, &commands), ["a", "b", "c"]);
}

#[test]
fn a_host_is_asked_only_for_numbers_that_it_has() {
    struct Counting;
    impl History for Counting {
        fn numbers(&self) -> io::Result<Range<u64>> {
            Ok(5..7)
        }
        fn command(&self, _: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
            Ok(None)
        }
        fn walk(
            &self,
            numbers: Range<u64>,
            _: Direction,
            visitor: &mut Visitor<'_>,
        ) -> io::Result<()> {
            assert!(5 <= numbers.start && numbers.start <= numbers.end && numbers.end <= 7);
            _ = numbers.into_iter().try_for_each(|number| visitor(number, &Event::new("ls")));
            Ok(())
        }
    }
    let (mut editor, mut buffer) = (Editor::new(), Buffer::new("", 0));
    for command in [UpHistory, DownHistory, DownHistory] {
        buffer = editor.apply_to(command, &buffer, &Counting, &mut Expander::default()).unwrap();
    }
    assert_eq!(buffer.text(), "");
}

#[test]
fn the_last_word_is_not_that_of_another_shell() {
    let theirs = Event::new("rm theirs").with_origin(Origin::OtherShell);
    let list: List = [Event::new("ls ours"), theirs].into_iter().collect();
    let shown = [InsertLastWord, UpHistory].map(|command| {
        Editor::new().apply(command, &Buffer::new("", 0), &list, &mut Expander::default()).unwrap()
    });
    assert_eq!(shown.each_ref().map(Buffer::text), ["ours", "rm theirs"]);
}
