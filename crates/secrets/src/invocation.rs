//! The programs that a simple command runs, each with its own arguments. `sudo -u app ssh -p 22 db
//! mysql -p` runs three.

use bstr::ByteSlice;

use crate::{
    argument::{Argument, Flag, Operand, arguments},
    command::{Command, Word},
    programs::{self, Operands, Program},
    vocabulary::{Vocabulary, is_in},
};

/// Whatever the program, a command starts after these: a block, or an action of find.
static OPENERS: Vocabulary = Vocabulary::new("{ ; -exec -execdir -ok -okdir");
static WINDOWS_ENDINGS: Vocabulary = Vocabulary::new(".exe .bat .cmd .ps1");

pub struct Invocation<'a> {
    pub name: &'a [u8],
    pub program: &'static Program,
    /// Its arguments, up to the command that it runs.
    pub words: &'a [Word<'a>],
    /// Whether the input of the whole command reaches it.
    pub gets_input: bool,
    pub is_for_windows: bool,
}

pub fn invocations<'a>(command: &'a Command<'a>) -> Vec<Invocation<'a>> {
    let mut invocations = Vec::new();
    for mut rest in command.words.split(|word| OPENERS.has(&word.text)) {
        let (mut gets_input, mut takes_versions) = (true, false);
        while let Some(start) = rest.iter().position(|it| may_be_program(it, takes_versions)) {
            let name = program_name(&rest[start], takes_versions);
            let mut invocation = Invocation::new(name, &rest[start + 1..], gets_input);
            invocation.is_for_windows = WINDOWS_ENDINGS.has_end_of(&rest[start].text);
            let end = invocation.command_start().unwrap_or(invocation.words.len());
            let entrypoint = invocation.entrypoint(end);
            (invocation.words, rest) = invocation.words.split_at(end);
            gets_input &= !is_in("xargs parallel", invocation.name);
            takes_versions = invocation.program.takes_versions;
            invocations.push(invocation);
            if let Some(entrypoint) = entrypoint {
                invocations.push(entrypoint);
                break;
            }
        }
    }
    invocations
}

/// Not an assignment, a variable such as `$SUDO`, a pasted prompt, or the times of a line for cron.
fn may_be_program(word: &Word<'_>, takes_versions: bool) -> bool {
    let is_name = || {
        word.text.iter().any(u8::is_ascii_alphabetic)
            && !matches!(word.text[..], [b'$' | b'@' | b'[', ..])
            && (!word.text.contains(&b'=') || (takes_versions && word.text.contains_str("==")))
    };
    is_name() || is_known(word, takes_versions)
}

fn is_known(word: &Word<'_>, takes_versions: bool) -> bool {
    programs::known(program_name(word, takes_versions)).is_some()
}

/// Where no version can follow, `mysql@db` is a user and a host.
fn program_name<'a>(word: &'a Word<'_>, takes_versions: bool) -> &'a [u8] {
    let name = word.as_program();
    let versioned = name.split_once_str("@").or_else(|| name.split_once_str("=="));
    versioned.filter(|_| takes_versions).map_or(name, |(package, _)| package)
}

impl<'a> Invocation<'a> {
    fn new(name: &'a [u8], words: &'a [Word<'a>], gets_input: bool) -> Self {
        let program = programs::known(name).unwrap_or(&programs::UNKNOWN);
        Self { name, program, words, gets_input, is_for_windows: false }
    }

    pub fn arguments(&self) -> impl Iterator<Item = Argument<'a>> + use<'a> {
        arguments(self.program, self.words)
    }

    /// The index of the word at which the command that it runs starts.
    fn command_start(&self) -> Option<usize> {
        let (program, start, targets) = match &self.program.operands {
            Operands::Own | Operands::Data => return None,
            Operands::CommandAfterComputers => return self.index_after_computers(),
            Operands::Command(targets) => (self.program, 0, targets.clone()),
            Operands::CommandAfterVerb(verbs, targets) => {
                let at = self.verb_index(verbs)?;
                let verb = &*self.words[at].text;
                let targets = if verb == b"--" { 0..=0 } else { targets.clone() };
                (self.program.after(verb), at + 1, targets)
            }
        };
        let (mut fewest_passed, mut most_passed) = (0, 0);
        for argument in arguments(program, &self.words[start..]) {
            let Operand { word, index, may_be_value } = match argument {
                Argument::Operand(operand) => operand,
                Argument::Flag(flag) => {
                    if program.target_flags.split_ascii_whitespace().any(|it| flag.includes(it)) {
                        (fewest_passed, most_passed) = (*targets.end(), *targets.end());
                    }
                    continue;
                }
            };
            let index = start + index;
            // An image such as `curlimages/curl` runs the program that it is named after.
            let is_image =
                word.text.contains(&b'/') && self.words.get(index + 1).is_some_and(Word::is_flag);
            let can_be_command = most_passed >= *targets.start() || is_image;
            let must_be_command = fewest_passed == *targets.end() && !may_be_value;
            if must_be_command || (can_be_command && is_known(word, self.program.takes_versions)) {
                return Some(index);
            }
            most_passed += 1;
            fewest_passed += usize::from(!may_be_value);
        }
        None
    }

    fn index_after_computers(&self) -> Option<usize> {
        let operands = self.arguments().filter_map(|it| it.as_operand());
        // A number is the session, which `-i` may have or not.
        let mut names =
            operands.filter(|it| !it.word.text.iter().all(u8::is_ascii_digit)).peekable();
        names.next_if(|it| matches!(it.word.text[..], [b'\\' | b'@' | b'$', ..]));
        names.next().map(|it| it.index)
    }

    /// The index of one of the `verbs`, which is a flag or a first or second subcommand, or else
    /// that of `--`.
    fn verb_index(&self, verbs: &str) -> Option<usize> {
        let mut subcommands = 0;
        self.arguments().find_map(|argument| match argument {
            Argument::Flag(Flag { index, .. }) => {
                let text = &*self.words[index].text;
                (text == b"--" || verbs.split(' ').any(|it| it.as_bytes() == text)).then_some(index)
            }
            Argument::Operand(Operand { word, index, may_be_value }) => {
                let is_flag = word.text.starts_with(b"/");
                let is_verb = (is_flag || subcommands < 2) && is_in(verbs, &word.text);
                subcommands += usize::from(!may_be_value);
                is_verb.then_some(index)
            }
        })
    }

    /// The program of `--entrypoint PROGRAM IMAGE ARGUMENT...`, if that flag is before `end`.
    fn entrypoint(&self, end: usize) -> Option<Self> {
        let mut own = arguments(self.program, &self.words[..end]);
        let (word, start) = own.find_map(|argument| match argument {
            Argument::Flag(flag) if flag.is("--entrypoint") => flag.value,
            _ => None,
        })?;
        let image = own.find_map(|it| it.as_operand())?;
        let name = word.text[start..].rsplit_str("/").next()?;
        Some(Self::new(name, &self.words[image.index + 1..], self.gets_input))
    }
}
