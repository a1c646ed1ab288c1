//! The formats. Each module holds all that is known of one, as a [`Definition`].
//! To add a format, write its module and give it a line below.

use std::fmt;

use crate::spec::{Definition, LineFormat, Storage};

macro_rules! formats {
    ($($(#[$doc:meta])* $variant:ident in $module:ident,)*) => {
        /// A kind of history file.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $variant,)*
        }

        impl Format {
            /// All the formats.
            pub const READABLE: &[Format] = &[$(Self::$variant),*];

            /// All that is known of it.
            pub fn definition(self) -> &'static Definition {
                match self {
                    $(Self::$variant => &$module::DEFINITION,)*
                }
            }
        }
    };
}

// rustfmt does not look for modules inside a macro.
mod atuin;
mod bash;
mod fish;
mod fish1;
mod ghci;
mod histdb;
mod irb;
mod json;
mod json_document;
mod json_keys;
mod ksh;
mod libedit;
mod listing;
mod mcfly;
mod mksh;
mod node;
mod nu;
mod nu_config;
mod nu_sqlite;
mod plain;
mod powershell;
mod prompt_toolkit;
mod psql;
mod python;
mod repl;
mod tcsh;
mod xonsh;
mod xonsh_sqlite;
mod yash;
pub(crate) mod zsh;

formats! {
    /// zsh's, plain or extended.
    Zsh in zsh,
    /// bash's, with or without time stamps.
    Bash in bash,
    /// tcsh's.
    Tcsh in tcsh,
    /// fish's.
    Fish in fish,
    /// nushell's text file.
    Nu in nu,
    /// JSON Lines: `command` (or `command_base64`), `time` and `duration`.
    Json in json,
    /// nushell's SQLite database. It needs the `sqlite` feature.
    NuSqlite in nu_sqlite,
    /// atuin's SQLite database, read only. It needs the `sqlite` feature.
    Atuin in atuin,
    /// ksh93's, read only.
    Ksh in ksh,
    /// mksh's, read only.
    Mksh in mksh,
    /// PowerShell's.
    PowerShell in powershell,
    /// That of fish 1.x, read only.
    Fish1 in fish1,
    /// JSON as an array, indented, or with another key for the command; read only.
    JsonDocument in json_document,
    /// The saved output of `history`, read only.
    Listing in listing,
    /// One command a line, as sqlite3, redis-cli and many other REPLs keep them.
    Repl in repl,
    /// That of node's REPL, and of mongosh.
    Node in node,
    /// That of Python's REPL.
    Python in python,
    /// psql's.
    Psql in psql,
    /// That of Ruby's irb.
    Irb in irb,
    /// libedit's, which mysql keeps, and psql and Python on macOS.
    Libedit in libedit,
    /// prompt_toolkit's, which pgcli, mycli, litecli and ptpython keep.
    PromptToolkit in prompt_toolkit,
    /// yash's, read only.
    Yash in yash,
    /// A session of xonsh in JSON, read only.
    Xonsh in xonsh,
    /// xonsh's SQLite database, read only. It needs the `sqlite` feature.
    XonshSqlite in xonsh_sqlite,
    /// zsh-histdb's SQLite database, read only. It needs the `sqlite` feature.
    Histdb in histdb,
    /// McFly's SQLite database, read only. It needs the `sqlite` feature.
    Mcfly in mcfly,
    /// GHCi's, which has the newest command first.
    Ghci in ghci,
}

impl Format {
    /// The formats that a history can be converted to. [`READABLE`](Self::READABLE) has them all.
    pub const WRITABLE: &[Format] =
        &[Self::Zsh, Self::Bash, Self::Tcsh, Self::Fish, Self::Nu, Self::Json];

    /// What a file of bare lines is read as, if the usual format cannot hold any.
    pub const PLAIN: Self = Self::Bash;

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// The one of [`WRITABLE`](Self::WRITABLE) that is closest to it. JSON holds whatever the others cannot.
    pub fn written_as(self) -> Self {
        let own = Self::WRITABLE
            .iter()
            .copied()
            .find(|&format| self.is_kind_of(format) && !self.is_database());
        own.unwrap_or(Self::Json)
    }

    /// Whether it is a REPL's, whose commands no shell would run.
    pub fn is_of_repl(self) -> bool {
        use Format::{Ghci, Irb, Libedit, Node, PromptToolkit, Psql, Python, Repl};
        matches!(self, Repl | Node | Python | Psql | Irb | Ghci | Libedit | PromptToolkit)
    }

    /// Whether it is kept in SQLite.
    pub fn is_database(self) -> bool {
        matches!(self.definition().storage, Storage::Database(_))
    }

    /// Whether a file in this format can be changed.
    pub fn can_be_changed(self) -> bool {
        match self.definition().storage {
            Storage::Lines(_) => true,
            Storage::Whole(_) => false,
            Storage::Database(schema) => schema.creation.is_some(),
        }
    }

    /// Its rules, if it is lines of text.
    pub fn lines(self) -> Option<&'static dyn LineFormat> {
        match self.definition().storage {
            Storage::Lines(lines) => Some(lines),
            _ => None,
        }
    }

    /// Every format of lines, with its definition.
    pub(crate) fn of_lines() -> impl Iterator<Item = (Self, &'static dyn LineFormat)> {
        Self::READABLE.iter().filter_map(|&format| Some((format, format.lines()?)))
    }

    /// Whether it is `other`, or a variant that the name of `other` stands for too.
    pub fn is_kind_of(self, other: Self) -> bool {
        self == other || self.definition().variant_of == Some(other.name())
    }
}

/// What to tell the user of a file that is read as plain lines, if it seems to be something else.
pub(crate) fn doubt_of_plain_lines(head: &[u8]) -> Option<&'static str> {
    [
        json_document::doubt_of_plain_lines,
        mcfly::doubt_of_plain_lines,
        listing::doubt_of_plain_lines,
    ]
    .iter()
    .find_map(|doubt| doubt(head))
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::*;
    use crate::spec::{Batch, BlockEnd, Style};
    use histx_history::Direction;

    #[test]
    fn a_batch_has_the_events_of_the_records() {
        let pieces = ["\n", "\n", "ls -l", "\\", "'", "#17", "#+1700000000", ": 17:2;", "- cmd: "];
        let pieces =
            [&pieces[..], &["  paths:", "{\"command\":\"a\",\"b\":1}", "<\\n>", "+"]].concat();
        let (mut random, mut batch) = (fastrand::Rng::with_seed(1), Batch::default());
        let block: String = (0..5_000).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let (metafied, style) =
            ([block.as_bytes(), b"\n\xe6\x83\xb7\n"].concat(), Style::default());
        let unescaped = block.replace('\\', "");
        let blocks = [&metafied, unescaped.as_bytes()];
        for ((format, lines), block) in
            Format::of_lines().flat_map(|it| blocks.map(|block| (it, block)))
        {
            let (mut wanted, mut found) = (Vec::new(), Vec::new());
            _ = lines.records(block, style, BlockEnd::Open, &mut |_, record| {
                wanted.extend(record.event);
                ControlFlow::Continue(())
            });
            lines.decode(block, style, BlockEnd::Open, &mut batch);
            _ = batch.visit(block, Direction::Forward, &mut |event| {
                found.push(event.into_owned());
                ControlFlow::Continue(())
            });
            assert!(!wanted.is_empty() && found == wanted, "{format}");
        }
    }
}
