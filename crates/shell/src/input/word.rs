//! The word that is being typed, as a POSIX shell would read it.

/// After these words, a command's name is still to come.
const BEFORE_A_COMMAND: [&str; 13] = [
    "!", "{", "command", "do", "elif", "else", "exec", "if", "sudo", "then", "time", "until",
    "while",
];

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Word {
    /// Without its quotes.
    pub text: String,
    pub is_argument: bool,
    open_quote: Option<char>,
}

impl Word {
    /// The last of `line`.
    pub fn last_of(line: &str) -> Self {
        let (mut word, mut characters) = (Self::default(), line.chars());
        while let Some(character) = characters.next() {
            match (word.open_quote, character) {
                (Some(quote), _) if quote == character => word.open_quote = None,
                (None | Some('"'), '\\') => word.text.extend(characters.next()),
                (None, '\'' | '"') => word.open_quote = Some(character),
                (None, ';' | '&' | '|' | '(' | '`' | '\n') => word = Self::default(),
                (None, '<' | '>') => word = Self { is_argument: true, ..Self::default() },
                (None, ' ' | '\t') => {
                    let text = std::mem::take(&mut word.text);
                    word.is_argument |= !(text.is_empty()
                        || text.contains('=')
                        || BEFORE_A_COMMAND.contains(&&*text));
                }
                _ => word.text.push(character),
            }
        }
        word
    }

    /// What to type so that the word goes on with `more`.
    pub fn continued(&self, more: &str) -> String {
        let spelled = |character: char| match (self.open_quote, character) {
            (Some('\''), '\'') => r"'\''".to_owned(),
            // In double quotes, bash would keep the backslash.
            (Some('"'), '!') => r#""\!""#.to_owned(),
            (Some('"'), '"' | '$' | '`' | '\\') => format!("\\{character}"),
            (Some(_), _) => character.to_string(),
            (None, '\n') => "'\n'".to_owned(),
            (None, _) if character.is_alphanumeric() || "%+,-./:@_".contains(character) => {
                character.to_string()
            }
            (None, _) => format!("\\{character}"),
        };
        more.chars().map(spelled).collect()
    }

    /// What to type to end it.
    pub fn ending(&self) -> String {
        self.open_quote.into_iter().chain([' ']).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_word_is_unquoted_and_placed() {
        let read = |line| Some(Word::last_of(line)).map(|word| (word.text, word.is_argument));
        assert_eq!(read(r#"cat a\ b"c d"#), Some(("a bc d".to_owned(), true)));
        assert_eq!(read("ls | A=1 sudo gr"), Some(("gr".to_owned(), false)));
        assert_eq!(read("ls >o"), Some(("o".to_owned(), true)));
    }

    #[test]
    fn more_is_quoted_as_the_word_needs() {
        let continued = ["", "'", "\""].map(|line| Word::last_of(line).continued("é '$!"));
        assert_eq!(continued, [r"é\ \'\$\!", r"é '\''$!", r#"é '\$"\!""#]);
    }
}
