//! What the name of a variable, option or field says of its value.

use bstr::ByteSlice;

use crate::{
    value::Demand,
    vocabulary::{Vocabulary, is_in},
};

/// A part of a name may end in these, as `PGPASSWORD` does.
static PASSWORD_ENDINGS: Vocabulary =
    Vocabulary::new("password passwd passphrase pass passcode pw pwd pswd psk masterauth");
static TOKEN_ENDINGS: Vocabulary = Vocabulary::new(
    "token secret apikey secretkey accesskey privatekey authkey appkey masterkey licensekey
    accountkey sharedkey encryptionkey",
);
static OTHER_WORDS: Vocabulary = Vocabulary::new(
    "bypass compass askpass multipass lastpass onepass gopass keepass nopass nopasswd passthrough
    highpass lowpass bandpass allpass overpass surpass subpass renderpass oldpwd getpass
    htpasswd chpasswd getpw vipw",
);
/// Before `key`, these make it a secret.
static SECRET_KEYS: Vocabulary = Vocabulary::new(
    "api secret access private priv app application license licence master encryption encrypt enc
    signing auth account subscription client shared preshared admin service role deploy consumer
    hmac unseal integration routing write stream functions",
);
/// Before `key`, these make it an identifier.
static OTHER_KEYS: Vocabulary = Vocabulary::new(
    "public pub publishable site gpg pgp cache host sort partition primary foreign hash range row
    idempotency kms recv install socket sign edit search default local object s3 project issue
    dedup trusted ssh restore",
);
/// Straight before the word for a secret, these make it something else, as in `--next-token`.
static OTHER_SENSES: Vocabulary = Vocabulary::new(
    "run first second single multi max min num page next continuation starting pagination
    cancellation pad eos bos unk sep cls mask",
);
/// Anywhere before it, these make an option a switch, as in `--ask-vault-pass`.
static SWITCH_WORDS: Vocabulary = Vocabulary::new(
    "no ask prompt use with without skip show hide print list delete remove allow enable disable
    disabled require required has is check ignore generate gen export alias",
);
/// After the word for a secret, these say that the value is a fact about it.
static FACTS: Vocabulary = Vocabulary::new(
    "file files path dir name names id ids url uri endpoint arn type length len ttl expiry count
    limit size cmd command env var fd stdin ref version format method mode policy prefix user
    username address hash sha sha1 sha256 digest fingerprint pub public sock provider source
    store helper hasher algorithm scheme encoder field header",
);

/// What a value must be like to count as the secret that `name` promises. `None` if it promises none.
pub fn demand(name: &[u8]) -> Option<Demand> {
    let parts = parts(name);
    let (index, demand) = (0..parts.len())
        .rev()
        .find_map(|index| Some((index, demand_of_part(parts[index], &parts[..index])?)))?;
    let (before, after) = (&parts[..index], &parts[index + 1..]);
    let is_variable = !name.iter().any(u8::is_ascii_lowercase);
    let is_switch = before.iter().any(|part| SWITCH_WORDS.has(part));
    if (is_switch && !is_variable)
        || before.last().is_some_and(|part| OTHER_SENSES.has(part))
        || after.iter().any(|part| FACTS.has(part))
    {
        return None;
    }
    let is_last = after.iter().all(|part| is_in("base value plain prod dev test old new", part));
    Some(match demand {
        Demand::Password if !is_last && is_variable => Demand::Unusual,
        _ if !is_last => Demand::Random,
        _ if is_switch => demand.max(Demand::Unusual),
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
    let previous = before.last().copied().unwrap_or_default();
    let is_key = part.eq_ignore_ascii_case(b"key");
    if PASSWORD_ENDINGS.has_end_of(part) || is_in("passin passout", part) {
        (!OTHER_WORDS.has(part)).then_some(Demand::Password)
    } else if TOKEN_ENDINGS.has_end_of(part)
        || (is_key && SECRET_KEYS.has(previous))
        || (is_in("pat", part) && is_in("github gh gitlab azure devops docker cr", previous))
    {
        Some(Demand::Unusual)
    } else if is_in("auth", part) && is_in("rediscli redis neo4j", previous) {
        Some(Demand::Password)
    } else if is_in("auth authorization credentials credential creds", part) {
        Some(Demand::Login)
    } else {
        let is_session = part == b"SESSION";
        ((is_key && !OTHER_KEYS.has(previous))
            || is_session
            || is_in("pat jwt bearer sig signature", part))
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
