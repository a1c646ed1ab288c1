//! What the name of a variable, option or field says of its value.

use bstr::ByteSlice;

use crate::{rule::is_in, value::Demand};

/// A part of a name may end in these, as `PGPASSWORD` does.
const PASSWORD_ENDINGS: &str = "password passwd passphrase pass passcode pwd pswd psk";
const TOKEN_ENDINGS: &str =
    "token secret apikey secretkey accesskey privatekey authkey appkey masterkey licensekey
    accountkey sharedkey encryptionkey";
const OTHER_WORDS: &str = "bypass compass askpass multipass lastpass onepass gopass keepass nopass nopasswd passthrough
    highpass lowpass bandpass allpass overpass surpass subpass renderpass oldpwd getpass htpasswd chpasswd";
/// Before `key`, these make it a secret.
const SECRET_KEYS: &str = "api secret access private priv app application license licence master encryption encrypt enc
    signing auth account subscription client shared preshared admin service role deploy consumer hmac unseal
    integration routing write stream functions";
/// Before `key`, these make it an identifier.
const OTHER_KEYS: &str = "public pub publishable site gpg pgp cache host sort partition primary foreign hash range row
    idempotency kms recv sign edit search default local object s3 project issue dedup trusted ssh restore";
/// Anywhere before the word for a secret, these say that the value is something else.
const NOT_THE_SECRET: &str = "no ask prompt use with without skip show hide print list delete remove allow enable disable
    require required has is max min num check ignore generate gen export page next continuation starting pagination
    sync cancellation pad eos bos unk sep cls mask";
/// After the word for a secret, these say that the value is a fact about it.
const FACTS: &str = "file files path dir name names id ids url uri endpoint arn type length len ttl expiry count limit
    size cmd command env var fd stdin ref version format method mode policy prefix user username address hash sha
    sha1 sha256 digest fingerprint pub public sock provider source store helper field header";

/// What a value must be like to count as the secret that `name` promises. `None` if it promises none.
pub fn demand(name: &[u8]) -> Option<Demand> {
    let parts = parts(name);
    let (index, demand) = (0..parts.len())
        .rev()
        .find_map(|index| Some((index, demand_of_part(parts[index], &parts[..index])?)))?;
    let (before, after) = (&parts[..index], &parts[index + 1..]);
    if before.iter().any(|part| is_in(NOT_THE_SECRET, part))
        || after.iter().any(|part| is_in(FACTS, part))
    {
        return None;
    }
    let is_variable = !name.iter().any(u8::is_ascii_lowercase);
    let is_last = after.iter().all(|part| is_in("base value plain prod dev test old new", part));
    Some(match demand {
        Demand::Password if !is_last && is_variable => Demand::Unusual,
        _ if !is_last => Demand::Random,
        Demand::Unusual if is_variable => Demand::Password,
        _ => demand,
    })
}

/// Whether the option makes a program read a secret from its input, as `--password-stdin` does.
pub fn reads_input(option: &[u8]) -> bool {
    let parts = parts(option);
    parts.iter().any(|part| is_in("stdin fd", part))
        && parts.iter().any(|part| demand_of_part(part, &[]).is_some())
}

fn demand_of_part(part: &[u8], before: &[&[u8]]) -> Option<Demand> {
    let ends_in = |endings: &str| {
        endings.split_ascii_whitespace().any(|ending| {
            let start = part.len().checked_sub(ending.len());
            start.is_some_and(|start| part[start..].eq_ignore_ascii_case(ending.as_bytes()))
        })
    };
    let follows = |words| before.last().is_some_and(|word| is_in(words, word));
    if ends_in(PASSWORD_ENDINGS) || is_in("pw rootpw bindpw adminpw passin passout", part) {
        (!is_in(OTHER_WORDS, part)).then_some(Demand::Password)
    } else if ends_in(TOKEN_ENDINGS) || (is_in("key", part) && follows(SECRET_KEYS)) {
        Some(Demand::Unusual)
    } else if is_in("auth", part) && follows("rediscli redis") {
        Some(Demand::Password)
    } else if is_in("auth authorization credentials credential creds", part) {
        Some(Demand::Login)
    } else {
        (is_in("key pat jwt bearer sig signature", part) && !follows(OTHER_KEYS))
            .then_some(Demand::Random)
    }
}

/// The runs of letters, which also end where a capital follows a small letter. `S3` keeps its digit.
fn parts(name: &[u8]) -> Vec<&[u8]> {
    let runs = name.fields_with(|it| !it.is_ascii_alphanumeric());
    let words = runs.flat_map(|run| {
        run.chunk_by(|one, next| !(one.is_ascii_lowercase() && next.is_ascii_uppercase()))
    });
    let without_number = |word: &'_ [u8]| word.trim_end_with(|it| it.is_ascii_digit()).len();
    let words = words.map(|word| if word.len() > 2 { &word[..without_number(word)] } else { word });
    words.filter(|word| !word.iter().all(u8::is_ascii_digit)).collect()
}
