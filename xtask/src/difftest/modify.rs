//! `histx modify` against zsh's `${array:h}` and `*.c(:h)`.

use std::path::Path;

use anyhow::Result;
use fastrand::Rng;

use super::{
    Verdict,
    lines::{PLAIN_WORDS, pattern_substitution},
    pick, quoted,
    scratch::Scratch,
    several,
};

const MODIFIERS: &[&str] = &[
    "h",
    "t",
    "r",
    "e",
    "h1",
    "h2",
    "t2",
    "t3",
    "q",
    "Q",
    "a",
    "A",
    "P",
    "c",
    "s/a/X/",
    "gs/n/<&>/",
    "s/a/\\&/",
    "s,/,,",
    "gs/\\//+/",
    "&",
    "g&",
];
const PREFIXES: &[&str] = &["", "", "", "w", "W:,:", "W_::_", "F:2:", "F[1+2]", "F.0.", "f", "fw"];
const WORDS: &[&str] = &[
    "",
    "'a b'",
    "\"c\\\"d\"",
    "a\\ b",
    "$'a\\tb'",
    "a b/c.d  e/f ",
    "a.b,c/d,,e,",
    "a/b::c.d",
    "~a=*",
    "a\tb\nc",
    "'a",
];
const FILE_PATTERNS: &[&str] = &[
    "src/*",
    "*/*.c",
    "**/*.(c|txt)",
    "src/[^m]*",
    "src/.*",
    "l*",
    "*/",
    "link/*",
    "src/main.c",
    "no*",
    "./s?c/s*",
];

pub fn check(histx: &Path, random: &mut Rng) -> Result<Verdict> {
    let (options, modifiers) = match random.u8(..4) {
        0 => (&["histsubstpattern", "extendedglob"][..], pattern_substitution(true, random)),
        _ => (&[][..], several(random, 1..=3, modifier).concat()),
    };
    let mut args: Vec<String> = options
        .iter()
        .flat_map(|option| ["-o", option])
        .chain(["modify", "-0"])
        .map(str::to_owned)
        .collect();
    // A qualifier cannot hold every character that a parameter's modifiers can.
    let script = if options.is_empty()
        && !modifiers.contains(['\\', '<', '&'])
        && random.u8(..4) == 0
    {
        let pattern = pick(random, FILE_PATTERNS);
        args.extend(["--glob", "--", &modifiers, pattern].map(str::to_owned));
        format!("print -rN -- {pattern}({modifiers})")
    } else {
        let words = several(random, 1..=3, |random| {
            let words = if random.u8(..3) == 0 { WORDS } else { PLAIN_WORDS };
            pick(random, words).to_owned()
        });
        let array = words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" ");
        args.extend(["--".to_owned(), modifiers.clone()].into_iter().chain(words));
        format!(
            "for word in {array}; do unset match MATCH; result=${{word{modifiers}}}; print -rN -- \"$result\"; done"
        )
    };
    let scratch = Scratch::new()?;
    let theirs = scratch
        .unprivileged("zsh")?
        .arg("-f")
        .args(options.iter().flat_map(|option| ["-o", option]))
        .args(["-c", &script])
        .output()?;
    let ours = scratch.run(histx, &args, "")?;
    let [theirs, ours] = [theirs, ours].map(|output| {
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
    });
    Ok(Verdict::compare(format!("{args:?}"), &theirs, &ours))
}

fn modifier(random: &mut Rng) -> String {
    let (prefix, modifier) = (pick(random, PREFIXES), pick(random, MODIFIERS));
    match modifier {
        // With nothing to repeat, zsh garbles the modifiers that follow.
        "&" | "g&" => format!(":s/o/0/:{prefix}{modifier}"),
        // zsh would never end on these.
        "q" | "gs/n/<&>/" if prefix.starts_with('f') => format!(":{}", pick(random, &["u", "l"])),
        _ => format!(":{prefix}{modifier}"),
    }
}
