//! Whether the text in a secret's place is a secret, or only refers to one.

use std::ops::Range;

use bstr::ByteSlice;

use crate::vocabulary::Vocabulary;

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

static SETTINGS: Vocabulary = Vocabulary::new(
    "true false yes off none null nil undefined empty auto prompt ask stdin env file string str
    required optional enabled disabled redacted hidden masked todo clear bearer basic for",
);
static PATH_STARTS: Vocabulary = Vocabulary::new(
    r"./ ../ ~/ .\ ..\ ~\ file: fileb: env: @env: @keychain: fd: op:// vault: arn: ref+ projects/ http:// https:// s3://
    gs:// pkcs11: id_rsa id_ed25519 id_ecdsa",
);
static EXTENSIONS: Vocabulary = Vocabulary::new(
    "txt pem key crt cer pub p8 p12 pfx ppk jks der json yaml yml toml ini conf cfg env gpg asc
    age enc sh py js ts rs go md log csv sql db zip gz tar xml html jpg jpeg png pdf bin dat lst
    keytab file",
);
static PUBLIC_KEY_STARTS: Vocabulary =
    Vocabulary::new("ssh-rsa ssh-ed25519 ecdsa-sha2- AAAAB3Nza AAAAC3Nza AAAAE2Vj");
static HASH_STARTS: Vocabulary =
    Vocabulary::new("$1$ $2a$ $2b$ $2y$ $5$ $6$ $7$ $y$ $apr1$ $argon2 $pbkdf2");
static PLACEHOLDER_PARTS: Vocabulary = Vocabulary::new("your placeholder insert replace");
static WORDS_FOR_SECRETS: Vocabulary =
    Vocabulary::new("password passwd passphrase pass pwd token secret key apikey value");

impl Demand {
    /// The part of `text[value]` that is a secret.
    pub fn secret_in(self, text: &[u8], mut value: Range<usize>) -> Option<Range<usize>> {
        // What openssl, HTTP and Neo4j put before the secret itself.
        for lead in ["pass:", "Bearer ", "Basic ", "neo4j/"] {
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
            Self::Login | Self::Random => {
                whole.len() >= 12 && is_random(whole) && !is_commit_hash(whole)
            }
        };
        let is_other = || {
            [is_reference, is_code, is_placeholder, is_path, is_public].iter().any(|is| is(whole))
                || starts_with_bracketed_words(&text[value.start..])
        };
        (is_enough && !is_other()).then_some(value)
    }
}

/// Whether text that has a token's shape is one, and not a long name or a row of `x`.
pub fn may_be_token(text: &[u8]) -> bool {
    let is_long_name = text.split(|byte| b"-_".contains(byte)).all(is_word);
    !is_long_name && !is_blanked_out(text)
}

fn is_blanked_out(text: &[u8]) -> bool {
    text.windows(8).any(|run| run.eq_ignore_ascii_case(b"xxxxxxxx"))
}

/// So is the fingerprint of a PGP key.
fn is_commit_hash(text: &[u8]) -> bool {
    text.len() == 40 && text.iter().all(u8::is_ascii_hexdigit)
}

/// An SSH public key, or the address of an account on a blockchain.
fn is_public(text: &[u8]) -> bool {
    PUBLIC_KEY_STARTS.has_start_of(text) || text.strip_prefix(b"0x").is_some_and(is_commit_hash)
}

/// Whether it starts as the result of crypt(3) does.
pub fn is_password_hash(text: &[u8]) -> bool {
    HASH_STARTS.has_start_of(text)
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
    let has_long_run =
        alphanumeric_runs(text).any(|run| run.len() >= 24 && run.iter().any(u8::is_ascii_digit));
    changes >= 3 && (changes * 5 >= text.len() || has_long_run) && !text.contains(&b' ')
}

/// Such as `db-login-2`, `tlsCert` or `read:user`.
pub fn is_words(text: &[u8]) -> bool {
    let is_long_number = text.len() >= 12 && is_number(text);
    let is_prose = text.contains(&b' ');
    let words = text.split(|byte| b"-_./:,;=".contains(byte));
    // Among others, a word may be numbered, as in `web-east1`.
    let are_words = words
        .map(|word| match word {
            [letters @ .., b'0'..=b'9'] if word.len() < text.len() => letters,
            _ => word,
        })
        .all(is_word);
    is_prose || (are_words && !is_long_number && !is_random(text))
}

/// A number, an abbreviation such as `k8s`, or letters that are not mixed at random.
fn is_word(text: &[u8]) -> bool {
    let is_camel_case = !text.windows(2).any(|pair| pair.iter().all(u8::is_ascii_uppercase));
    let is_spelled = text.iter().all(u8::is_ascii_uppercase)
        || (is_camel_case && text.iter().all(u8::is_ascii_alphabetic));
    text.len() <= 3 || is_number(text) || (text.len() < 20 && is_spelled)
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

/// An expression or a type in a program, such as `tokens[0]` or `Option<String>`.
fn is_code(text: &[u8]) -> bool {
    let is_name_byte = |byte: &&u8| byte.is_ascii_alphabetic() || b"_.".contains(byte);
    let (name, rest) = text.split_at(text.iter().take_while(is_name_byte).count());
    let is_applied = matches!(rest, [b'[', .., b']'] | [b'<', b'A'..=b'Z', .., b'>']);
    (is_applied && !name.is_empty()) || name.starts_with(b"process.env.")
}

/// A mask, a setting, a pattern, or the word that a manual has in a secret's place.
fn is_placeholder(text: &[u8]) -> bool {
    let has_part = |list: &Vocabulary| alphanumeric_runs(text).any(|part| list.has(part));
    let is_capitals = text.iter().all(|byte| byte.is_ascii_uppercase() || b"_-".contains(byte));
    matches!(text, [b'<', .., b'>'] | [b'[', .., b']'] | [b'-', b'-', ..] | [b' ', ..] | [.., b' '])
        || text
            .iter()
            .all(|byte| !byte.is_ascii_alphanumeric() && byte.is_ascii() || b"xX".contains(byte))
        || ["***", "...", "…", ".*", "[^"].iter().any(|it| text.contains_str(it))
        || is_blanked_out(text)
        || SETTINGS.has(text)
        // Any word may be in a passphrase.
        || (is_words(text)
            && (!text.contains(&b' ') || has_part(&WORDS_FOR_SECRETS))
            && (has_part(&PLACEHOLDER_PARTS)
                || text.ends_with(b"_here")
                || text.ends_with(b"-here")))
        || (is_capitals && (text.contains(&b'_') || has_part(&WORDS_FOR_SECRETS)))
}

/// A placeholder such as `<access token>`, of which a value that ends at a blank is only the start.
fn starts_with_bracketed_words(text: &[u8]) -> bool {
    let is_in_words = |byte: &&u8| byte.is_ascii_alphanumeric() || b" _-.,:/".contains(byte);
    let Some((open, rest)) = text.split_first() else { return false };
    let Some(bracket) = b"<[{(".find_byte(*open) else { return false };
    let length = rest.iter().take_while(is_in_words).count();
    rest[..length].contains(&b' ') && rest.get(length) == Some(&b">]})"[bracket])
}

/// A file's name, or another place where a secret is kept.
fn is_path(text: &[u8]) -> bool {
    let extension = text.rsplit_once_str(".").map_or(&b""[..], |(_, extension)| extension);
    match text {
        // So may base 64 start.
        [b'/', ..] => !is_random(text) || text.contains(&b'.'),
        [b'@', b'-' | b'/' | b'.' | b'~', ..] | [b'A'..=b'Z', b':', b'\\', ..] | [b'\\', ..] => {
            true
        }
        [b'@', name @ ..] if name.iter().all(u8::is_ascii_lowercase) => true,
        _ => {
            text.ends_with(b":latest")
                || EXTENSIONS.has(extension)
                || PATH_STARTS.has_start_of(text)
        }
    }
}
