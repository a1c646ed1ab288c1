//! Whether the text in a secret's place is a secret, or only refers to one.

use std::ops::Range;

use bstr::ByteSlice;

use crate::rule::is_in;

/// What a value must be like to count. The less its place says, the more is demanded of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Demand {
    /// Any text, even a common word.
    Password,
    /// Not just words, as the name of a stored secret would be.
    Unusual,
    /// `user:password`, or else random text.
    Login,
    /// Text that a machine made up.
    Random,
}

const SETTINGS: &str =
    "true false yes off none null nil undefined empty auto prompt ask stdin env file string str
    required optional enabled disabled redacted hidden masked todo bearer basic";
const PATH_STARTS: &str = r"./ ../ ~/ .\ ..\ ~\ file: env: fd: op:// vault: arn: ref+ projects/ http:// https:// s3:// gs://
    pkcs11:";
const EXTENSIONS: &str = "txt pem key crt cer pub p8 p12 pfx ppk jks der json yaml yml toml ini conf cfg env gpg asc age enc
    sh py js ts rs go md log csv sql db zip gz tar xml html pdf bin dat lst keytab file";
const PLACEHOLDER_PARTS: &str = "your here placeholder insert replace";
const WORDS_FOR_SECRETS: &str = "password passwd passphrase pass pwd token secret key apikey value";

impl Demand {
    /// The part of `text[value]` that is a secret.
    pub fn secret_in(self, text: &[u8], mut value: Range<usize>) -> Option<Range<usize>> {
        // openssl's way to say that the password itself follows, and HTTP's.
        for lead in ["pass:", "Bearer ", "Basic "] {
            value.start += if text[value.clone()].starts_with_str(lead) { lead.len() } else { 0 };
        }
        let whole = &text[value.clone()];
        if let (Self::Login, Some(colon)) = (self, whole.find_byte(b':'))
            && !is_path(whole)
        {
            return Self::Password.secret_in(text, value.start + colon + 1..value.end);
        }
        let is_enough = match self {
            Self::Password => whole.len() >= if is_number(whole) { 4 } else { 3 },
            Self::Unusual => whole.len() >= 6 && !is_words(whole),
            Self::Login | Self::Random => whole.len() >= 12 && is_random(whole),
        };
        let is_other = || is_reference(whole) || is_placeholder(whole) || is_path(whole);
        (is_enough && !is_other()).then_some(value)
    }
}

/// Whether text that has a token's shape is one, and not a long name or a row of `x`.
pub fn may_be_token(text: &[u8]) -> bool {
    let has_long_run = alphanumeric_runs(text).any(|run| run.len() >= 16);
    let is_blanked = text.to_ascii_lowercase().contains_str("xxxxxxxx");
    (has_long_run || is_random(text)) && !is_blanked
}

fn is_number(text: &[u8]) -> bool {
    text.iter().all(u8::is_ascii_digit)
}

fn alphanumeric_runs(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|byte| !byte.is_ascii_alphanumeric()).filter(|run| !run.is_empty())
}

/// Words go from a small letter to a capital, or between letters and digits, far less often.
fn is_random(text: &[u8]) -> bool {
    let is_change = |pair: &&[u8]| {
        pair[0].is_ascii_digit() != pair[1].is_ascii_digit()
            || (pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase())
    };
    let changes = alphanumeric_runs(text).flat_map(|run| run.windows(2)).filter(is_change).count();
    changes >= 3 && changes * 5 >= text.len() && !text.contains(&b' ')
}

/// Such as `db-login-2`, `tlsCert` or `read:user`.
fn is_words(text: &[u8]) -> bool {
    let is_word = |word: &[u8]| {
        let is_version = word.len() <= 3;
        is_version
            || is_number(word)
            || (word.len() < 20 && word.iter().all(u8::is_ascii_alphabetic))
    };
    let is_long_number = text.len() >= 12 && is_number(text);
    let is_prose = text.contains(&b' ');
    let are_words = text.split(|byte| b"-_./:,=".contains(byte)).all(is_word);
    is_prose || (are_words && !is_long_number && !is_random(text))
}

/// A variable, a substitution or a template, in any shell's syntax.
fn is_reference(text: &[u8]) -> bool {
    let is_name_byte = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.:/-[]$".contains(byte);
    let has_variable = text.split_str("$").skip(1).any(|name| {
        let length = name.iter().take_while(|it| it.is_ascii_uppercase() || **it == b'_').count();
        length >= 3 && !name.get(length).is_some_and(u8::is_ascii_alphanumeric)
    });
    match text {
        [b'$', name @ ..] if name.iter().all(is_name_byte) => true,
        [b'%', .., b'%'] | [b'`', ..] | [b'(', .., b')'] | [b'{', .., b'}'] | [.., b'(', b')'] => {
            true
        }
        _ => {
            has_variable || ["$(", "${", "{{", "<(", "$env"].iter().any(|it| text.contains_str(it))
        }
    }
}

/// A mask, a setting, a pattern, or the word that a manual has in a secret's place.
fn is_placeholder(text: &[u8]) -> bool {
    let has_part = |list| alphanumeric_runs(text).any(|part| is_in(list, part));
    let is_capitals = text.iter().all(|byte| byte.is_ascii_uppercase() || b"_-".contains(byte));
    matches!(text, [b'<', .., b'>'] | [b'[', .., b']'] | [b'-', b'-', ..] | [b' ', ..] | [.., b' '])
        || text
            .iter()
            .all(|byte| !byte.is_ascii_alphanumeric() && byte.is_ascii() || b"xX".contains(byte))
        || ["***", "...", "…", ".*", "[^"].iter().any(|it| text.contains_str(it))
        || is_in(SETTINGS, text)
        || (is_words(text) && has_part(PLACEHOLDER_PARTS))
        || (is_capitals && (text.contains(&b'_') || has_part(WORDS_FOR_SECRETS)))
}

/// A file's name, or another place where a secret is kept.
fn is_path(text: &[u8]) -> bool {
    let extension = text.rsplit_once_str(".").map_or(&b""[..], |(_, extension)| extension);
    match text {
        // So may base 64 start.
        [b'/', ..] => !is_random(text) || text.contains(&b'.'),
        [b'@', b'-' | b'/' | b'.' | b'~', ..] | [b'A'..=b'Z', b':', b'\\', ..] => true,
        _ => {
            is_in(EXTENSIONS, extension)
                || PATH_STARTS.split_ascii_whitespace().any(|start| text.starts_with_str(start))
        }
    }
}
