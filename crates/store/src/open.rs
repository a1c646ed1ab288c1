//! From a file's bytes to a reader of the right kind.

use histx_formats::{
    Decoded, Hints,
    text::{Doubt, Source},
};

use crate::{
    Basis, Error, HistoryFile, Notice, Reader, database::Database, path::names, reader::Body,
};

impl HistoryFile {
    pub(crate) fn reader(&self, source: Source) -> Result<Reader, Error> {
        let Decoded { format, basis, body, doubts, other_texts, .. } = match self.decode(source) {
            // The source is gone by now. Closing it later would drop SQLite's locks.
            Err(histx_formats::Error::Database) => return self.database(),
            decoded => decoded?,
        };
        doubts.into_iter().for_each(|doubt| self.tell(Notice::Unsure(&self.path, doubt)));
        let body = match body {
            histx_formats::Body::Listed(events) => Body::Listed(events),
            histx_formats::Body::Text(mut text) => {
                let is_doubtful = basis == Basis::Guess && !text.source.range.is_empty();
                text.doubt = self.listener.filter(|_| is_doubtful).map(|listener| {
                    let path = self.path.clone();
                    Doubt::new(move || listener(Notice::FormatAssumed(&path, format)))
                });
                Body::Text(text)
            }
        };
        let mut reader = Reader::new(&self.path, format, basis, body);
        reader.other_texts = other_texts;
        Ok(reader)
    }

    /// A file that shows no format has that of its place, however it was reached.
    fn decode(&self, source: Source) -> Result<Decoded, histx_formats::Error> {
        let names = names(&self.path);
        let decoded = Decoded::new(source.clone(), &names, self.hints)?;
        let home = self.home.as_ref().filter(|_| decoded.basis == Basis::Guess);
        match home.and_then(|home| home.keeper_of(self)) {
            Some(keeper) => {
                Decoded::new(source, &names, Hints { keeper: Some(keeper), ..self.hints })
            }
            None => Ok(decoded),
        }
    }

    fn database(&self) -> Result<Reader, Error> {
        let malformed = |cause: String| Err(histx_formats::Error::Malformed(cause).into());
        if self.streamed.is_some() || !self.path.is_file() {
            return malformed(
                "an SQLite database cannot be read from a stream; name its file".into(),
            );
        }
        let database = Database::open(&self.path, self.patience)?;
        let (format, given) = (database.format(), self.hints.format);
        if self.hints.is_certain && !format.is_kind_of(given) {
            return malformed(format!(
                "this is an SQLite database in the {format} format, not {given}"
            ));
        }
        Ok(Reader::new(&self.path, format, Basis::Content, Body::Database(database)))
    }
}
