//! bash: raw lines, each perhaps after a stamp, `#EPOCH`.
//!
//! In a file that starts with a stamp, the lines between two stamps are one event. Anywhere else a
//! bash that writes no stamps may have added lines, so a stamp covers one command.
//!
//! So that `!!` need not read far back, an event is at most 16 MiB between two stamps. An
//! unfinished command may run to 1 MiB, or to 64 KiB if the file does not start with a stamp. Past
//! the limit, each line is an event.
//!
//! Writing keeps events apart with `#0`, a stamp that gives no time: before an untimed event that
//! follows a stamp, and after a last event that would otherwise be split. A line of a command that
//! looks like a stamp gets a blank before it. bash joins lines only in a file that starts with a
//! stamp, so in any other a command of several lines is a loss.
//!
//! Another comment character may stand for the `#`. bash drops a comment such as `#123 note` when
//! it loads the file, but it is an event here.

use histx_history::Event;
use histx_lexer::Unfinished;
use memchr::{memchr, memchr_iter};

use crate::{
    emit::{push_line, push_number, push_plain_line},
    scan::{
        Commands, Lines, bash_reader, last_line, number_line, read_command, seconds,
        without_last_newlines,
    },
    spec::{
        BlockEnd, Cut, DamageKind, Definition, Header, LineFormat, Position, Record, Stamps,
        Storage, Style, Traits, Writing, Written, known,
    },
};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| file.is_history_of("bash") || file.is_history_of("ash"),
    own_names: &[".bash_history"],
    places: |home| known([home.join(".bash_history")]),
    other_places: |home| {
        known([
            home.state("bash/history"),
            home.join(".ash_history"),
            home.join(".bash_eternal_history"),
        ])
    },
    heeds_histfile: true,
    startup_files: &[
        "bashrc",
        "bash.bashrc",
        "bash_profile",
        "bash_login",
        "bash_logout",
        "bash_aliases",
        "profile",
        "shrc",
        "inputrc",
    ],
    saving: Some("history -w"),
    ..Definition::new("bash", Storage::Lines(&Bash))
};

/// The most bytes between two stamps that are one event.
const LONGEST_RUN: usize = 16 << 20;

/// The most bytes that belong to a stamp when no other stamp follows. Reading a file's last
/// event means looking this far back.
fn reach(style: Style) -> usize {
    if style.starts_stamped { 1 << 20 } else { 64 << 10 }
}

/// The most bytes that a stamp covers, if its lines end as `end` says.
fn reach_before(end: BlockEnd, style: Style) -> usize {
    if style.starts_stamped && end == BlockEnd::Closed { LONGEST_RUN } else { reach(style) }
}

#[derive(Debug)]
struct Bash;

impl LineFormat for Bash {
    fn traits(&self) -> Traits {
        Traits { stamps: Stamps::Delimiting, is_raw: true, ..Traits::USUAL }
    }

    fn header(&self, line: &[u8], comment: Option<u8>) -> Option<Header> {
        let (&mark, digits) = line.split_first()?;
        let could_be =
            mark == b'#' || (mark.is_ascii_punctuation() && (9..=11).contains(&digits.len()));
        (comment.map_or(could_be, |comment| mark == comment) && number_line(digits).is_some())
            .then_some(Header { comment: Some(mark), is_unmistakable: digits.len() >= 9 })
    }

    #[inline(always)]
    fn read<'a>(&self, lines: &mut Lines<'a>, style: Style, end: BlockEnd) -> Record<'a> {
        let start = lines.offset();
        let first = lines.line();
        let Some(time) = stamp(first, style.comment) else {
            return match first {
                [] => Record::default(),
                [only] if *only == style.comment && lines.was_cut() => {
                    Record::flawed(DamageKind::StampWithoutCommand)
                }
                _ => Record::of(Event::from_file(first, None), false),
            };
        };
        lines.skip_blank();
        if ends_run(lines, style) || lines.offset() - start > reach(style) {
            // `#0` alone only ends the event before it.
            let flaw = (time != 0).then_some(DamageKind::StampWithoutCommand);
            return Record { stamped: true, flaw, ..Record::default() };
        }
        let text_start = lines.offset();
        let mut command = lines.line();
        let first_end = lines.offset();
        if !ends_run(lines, style) {
            command = with_later_lines(lines, start, text_start, style, end);
        }
        let event = Event::from_file(command, seconds(time));
        Record { has_bare_lines: lines.offset() > first_end, ..Record::of(event, true) }
    }

    fn last_cut(&self, lines: &[u8], style: Style) -> Option<Cut> {
        let reach = reach_before(BlockEnd::Closed, style);
        match stamps(lines, style).next_back().filter(|stamp| lines.len() - stamp <= reach) {
            Some(stamp) => Some(Cut::closed(stamp)),
            None => Some(Cut::open(lines.len())),
        }
    }

    fn first_cut(&self, lines: &[u8], style: Style, end: BlockEnd) -> Option<Cut> {
        if let Some(stamp) = stamps(lines, style).next() {
            return Some(Cut::closed(stamp));
        }
        // A stamp may come just before these lines, so those within its reach stay behind.
        let beyond =
            lines.get(reach(style)..).filter(|_| lines.len() > reach_before(end, style))?;
        let at = reach(style) + memchr(b'\n', beyond)? + 1;
        (at < lines.len()).then_some(Cut::open(at))
    }

    fn write_stamp(&self, event: &Event<'_>, at: Writing, out: &mut Vec<u8>) -> bool {
        // Once there is a stamp, only another one ends an event. `#0` gives no time.
        let stamped = event.time().is_some()
            || at.place == Position::AfterStamp
            || (at.place == Position::Start && at.lookalikes.misleads(event.command(), at.place));
        if stamped {
            out.push(at.style.comment);
            push_number(event.time().unwrap_or(0), out);
            out.push(b'\n');
        }
        stamped
    }

    fn write(&self, event: &Event<'_>, at: Writing, out: &mut Vec<u8>) -> Written {
        let (command, start, comment) = (event.command(), out.len(), at.style.comment);
        let stamped = self.write_stamp(event, at, out);
        if at.is_plain(command, |_| false) {
            push_plain_line(command, out);
            return Written { stamped, ..Written::BARE };
        }
        let mut changed =
            command.starts_with(b"\n") || (command.ends_with(b"\n") && !ends_document(command));
        let mut count = 0;
        for line in command.split(|&byte| byte == b'\n') {
            let line_start = out.len();
            changed |= push_line(line, out);
            // bash takes any line that starts like a stamp for one, and would split the command there.
            let written = &out[line_start..];
            if stamp(written, comment).is_some()
                || (count > 0 && written[0] == comment && written[1].is_ascii_digit())
                || (!stamped
                    && count == 0
                    && at
                        .lookalikes
                        .is_foreign_header(without_last_newlines(written), DEFINITION.name))
            {
                out.insert(line_start, b' ');
                changed = true;
            }
            count += 1;
        }
        if stamped && count > 1 {
            changed |= shield_foreign_headers(out, start, at);
        }
        let is_joined = stamped && at.style.starts_stamped && out.len() - start <= LONGEST_RUN;
        Written { stamped, changed, split: count > 1 && !is_joined }
    }

    fn close(&self, out: &mut Vec<u8>, last: usize, style: Style) {
        let mut lines = Lines::new(&out[last..]);
        if stamp(lines.line(), style.comment).is_none() {
            return;
        }
        let has_several = lines.clone().nth(1).is_some();
        let is_finished = read_command(&mut lines, |_| false);
        let is_cut_short = !lines.rest().is_empty() || lines.offset() > reach(style);
        if !is_finished || (has_several && is_cut_short && style.starts_stamped) {
            out.extend([style.comment, b'0', b'\n']);
        }
    }

    fn ending(&self, tail: &[u8], style: Style) -> &'static [u8] {
        match last_line(tail) {
            [] => b"",
            // With only a newline after it, a stamp that was cut short would become a command.
            [only] if *only == style.comment => b"0\n",
            _ => b"\n",
        }
    }
}

fn stamp(text: &[u8], comment: u8) -> Option<u64> {
    number_line(text.strip_prefix(&[comment])?)
}

/// Looking for stamps, not for lines, passes over a file that has none at full speed.
fn stamps(lines: &[u8], style: Style) -> impl DoubleEndedIterator<Item = usize> {
    memchr_iter(style.comment, lines).filter(move |&at| {
        matches!(lines[..at], [] | [.., b'\n']) && stamp(&lines[at..], style.comment).is_some()
    })
}

fn ends_run(lines: &Lines<'_>, style: Style) -> bool {
    let rest = lines.rest();
    rest.is_empty() || rest == [style.comment] || stamp(rest, style.comment).is_some()
}

/// The command whose stamp is at `start`, and whose first line, at `text_start`, has just been read.
fn with_later_lines<'a>(
    lines: &mut Lines<'a>,
    start: usize,
    text_start: usize,
    style: Style,
    block_end: BlockEnd,
) -> &'a [u8] {
    let mut run = lines.clone();
    while style.starts_stamped && !ends_run(&run, style) && run.offset() - start <= LONGEST_RUN {
        run.line();
    }
    let end = if run.rest().is_empty() { block_end } else { BlockEnd::Closed };
    if end == BlockEnd::Closed && style.starts_stamped && run.offset() - start <= LONGEST_RUN {
        *lines = run;
    } else {
        let mut command = lines.back_at(text_start);
        read_command(&mut command, |at| ends_run(at, style) || at.offset() - start > reach(style));
        if command.offset() - start <= reach(style) {
            *lines = command;
        }
    }
    without_last_newlines(lines.since(text_start))
}

/// Among the commands of one event, two headers of another format would pass for a file that was
/// joined on. All but the first get a blank before them. Says whether any did.
fn shield_foreign_headers(out: &mut Vec<u8>, record: usize, at: Writing) -> bool {
    let is_header = |line| at.lookalikes.is_foreign_header(line, DEFINITION.name);
    if Lines::new(&out[record..]).skip(2).filter(|line| is_header(line)).nth(1).is_none() {
        return false;
    }
    let (mut commands, mut headers) = (Commands::new(&out[record..]), Vec::new());
    commands.pass_line();
    commands.pass_command();
    while let Some(line) = commands.next_line() {
        headers.extend(is_header(line).then_some(record + commands.offset()));
        commands.pass_command();
    }
    let (mut shielded, mut copied) = (Vec::new(), record);
    for &header in headers.iter().skip(1) {
        shielded.extend_from_slice(&out[std::mem::replace(&mut copied, header)..header]);
        shielded.push(b' ');
    }
    out.splice(record..copied, shielded);
    headers.len() > 1
}

/// bash records the newline that ends a here-document, and its own reading drops it too.
fn ends_document(command: &[u8]) -> bool {
    let mut reader = bash_reader();
    let states: Vec<_> = Lines::new(command).map(|line| reader.read_line(line)).collect();
    states.ends_with(&[Some(Unfinished::HereDocument), None])
}
