//! From a file's bytes to a reader of the right kind.

use std::path::Path;

use super::{
    clean::{samples, whole_text},
    doubt::{Doubt, Listener},
    reader::{Body, Reader},
    source::Source,
    text::Text,
};
use crate::{
    database::Database,
    detect::{self, Basis, Hints, Layout, SQLITE_MAGIC, Samples},
    error::{Cause, Error},
    format::{Format, doubt_of_plain_lines},
    report::Notice,
    spec::Storage,
};

#[derive(Clone, Copy)]
pub(crate) struct Opening<'a> {
    pub path: &'a Path,
    pub hints: Hints,
    pub listener: Option<Listener>,
}

impl Opening<'_> {
    pub fn reader(self, mut source: Source) -> Result<Reader, Error> {
        let start = source.start()?;
        if start.starts_with(SQLITE_MAGIC) {
            return self.database(source);
        }
        detect::refuse_known_binaries(&start)?;
        let (format, basis, samples) = match detect::whole_format(&start, true, self.hints) {
            Some(format) => (format, Basis::Content, Samples::default()),
            None => {
                if !self.hints.is_certain {
                    detect::refuse_nul_list(&source.end()?)?;
                }
                let samples = samples(&source)?;
                let (format, basis) = detect::identify(self.path, &samples, self.hints)?;
                (format, basis, samples)
            }
        };
        let mut other_texts = Vec::new();
        let body = match format.definition().storage {
            Storage::Lines(lines) => {
                source.keeps_returns = lines.traits().keeps_returns;
                let style = detect::style(format, &samples, self.hints);
                let is_plain = basis != Basis::Given && !style.starts_stamped;
                self.tell(lines.doubt(&samples.head));
                self.tell(is_plain.then(|| doubt_of_plain_lines(&samples.head)).flatten());
                let layout = Layout { format, lines, style };
                let is_doubtful = basis == Basis::Guess && !source.range.is_empty();
                let listener = self.listener.filter(|_| is_doubtful);
                let doubt = listener.map(|listener| Doubt::new(self.path.into(), format, listener));
                Body::Text(Text::new(source, layout, basis, doubt).oldest_first()?)
            }
            _ if source.range.is_empty() => Body::Listed(Vec::new()),
            Storage::Whole(whole) => {
                let bytes = if whole.is_binary { source.all()? } else { whole_text(&source)? };
                let contents = (whole.events)(&bytes)?;
                self.tell(contents.doubts);
                other_texts = contents.other_texts;
                Body::Listed(contents.events)
            }
            Storage::Database(_) => return Err(not_in(format)),
        };
        let mut reader = Reader::new(self.path, format, basis, body);
        reader.other_texts = other_texts;
        Ok(reader)
    }

    fn tell(self, doubts: impl IntoIterator<Item = &'static str>) {
        if let Some(listener) = self.listener {
            doubts.into_iter().for_each(|doubt| listener(Notice::Unsure(self.path, doubt)));
        }
    }

    fn database(self, source: Source) -> Result<Reader, Error> {
        if source.is_copy() {
            return Err(Cause::Malformed(
                "an SQLite database cannot be read from a stream; name its file".into(),
            )
            .into());
        }
        // Closing any descriptor of the file would drop the locks that SQLite takes on it.
        drop(source);
        let database = Database::open(self.path)?;
        let format = database.format();
        if self.hints.is_certain && !format.is_kind_of(self.hints.format) {
            return Err(Cause::Malformed(format!(
                "this is an SQLite database in the {format} format, not {}",
                self.hints.format
            ))
            .into());
        }
        Ok(Reader::new(self.path, format, Basis::Content, Body::Database(database)))
    }
}

fn not_in(format: Format) -> Error {
    Cause::Malformed(format!("this is not an SQLite database, so it is not in the {format} format"))
        .into()
}
