#![allow(clippy::unwrap_used, clippy::panic, missing_docs, reason = "a test fails by panicking")]

use std::{
    ffi::OsStr,
    fs,
    os::unix::{
        ffi::OsStrExt,
        fs::{PermissionsExt, symlink},
    },
};

use histx_modifiers::{Environment, ErrorKind, Modifiers, Switch, Syntax, modify};

fn with_patterns() -> Modifiers {
    Modifiers::new(
        Syntax::default().with(Switch::HistSubstPattern, true).with(Switch::ExtendedGlob, true),
    )
}

/// Works in `link`, a symlink to `real/sub`.
fn in_folder() -> (tempfile::TempDir, String, Modifiers) {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    fs::create_dir_all(root.join("real/sub/deep")).unwrap();
    for name in [&b"tool"[..], b"b.c", b"a\xff.c", b".hidden.c", b"deep/d.c"] {
        fs::write(root.join("real/sub").join(OsStr::from_bytes(name)), "").unwrap();
    }
    fs::set_permissions(root.join("real/sub/tool"), fs::Permissions::from_mode(0o755)).unwrap();
    for (target, link) in
        [("real/sub", "link"), ("loop", "real/sub/loop"), ("deep", "real/sub/down")]
    {
        symlink(target, root.join(link)).unwrap();
    }
    let mut modifiers = Modifiers::default();
    modifiers.set_environment(Environment::new(
        root.join("link"),
        format!("/nowhere:{}/link", root.display()),
    ));
    (folder, root.to_str().unwrap().to_owned(), modifiers)
}

#[test]
fn paths_resolve_as_in_zsh() {
    let (_folder, root, mut modifiers) = in_folder();
    let cases = [
        (":a", "./x//y/../z/", "/real/sub/x/z"),
        (":a", "down", "/real/sub/down"),
        (":A", "down/no/such", "/real/sub/deep/no/such"),
        (":A", "no/../down", "/real/sub/deep"),
        (":P", "no/../down", "/real/sub/no/../down"),
        (":P", "down/../..", "/real"),
        (":A", "loop/x", "/real/sub/loop/x"),
        (":c", "tool", "/link/tool"),
    ];
    for (modifier, word, expected) in cases {
        assert_eq!(
            modifiers.apply(modifier, [word]).unwrap(),
            [format!("{root}{expected}")],
            "{word}{modifier}"
        );
    }
    assert_eq!(
        modifiers.apply(":c", ["b.c", "deep", "./nope"]).unwrap(),
        ["b.c", "deep", "./nope"]
    );
    assert_eq!(
        modifiers.apply_bytes(b":A", [b"down/../a\xff.c"]).unwrap(),
        [[root.as_bytes(), b"/real/sub/a\xff.c"].concat()]
    );
}

#[test]
fn file_names_are_matched_modified_and_sorted() {
    let (_folder, _, mut modifiers) = in_folder();
    assert_eq!(modifiers.apply_to_files(b":r:s/b/A/", b"*.c").unwrap(), [&b"A"[..], b"a\xff"]);
    assert_eq!(modifiers.apply_to_files(b":t", b"**/[^a].(c|h)").unwrap(), [b"b.c", b"d.c"]);
    assert_eq!(
        modifiers.apply_to_files(b":r", b"*.rs").unwrap_err().kind(),
        ErrorKind::NoMatchingFiles
    );
}

#[test]
fn without_an_environment_nothing_is_looked_up() {
    assert_eq!(modify(":a", "x").unwrap_err().kind(), ErrorKind::NoWorkingDirectory);
    assert_eq!(modify(":c", "sh").unwrap(), "sh");
}

#[test]
fn each_word_gets_the_documented_case() {
    assert_eq!(modify(":wu", "ab cd").unwrap(), "AB CD");
    assert_eq!(modify(":W:,:l", "AB,CD").unwrap(), "ab,cd");
}

#[test]
fn what_never_ends_in_zsh_ends_here() {
    for modifiers in
        [":fs/a/aa/", ":F:999999999999:s/a/b&/", ":fq", &":gs/a/aaaaaaaaaaaaaaaa/".repeat(60)]
    {
        assert_eq!(
            modify(modifiers, "a b").unwrap_err().kind(),
            ErrorKind::LimitExceeded,
            "{modifiers}"
        );
    }
    assert_eq!(modify(":F:999999999999:h", "a/b").unwrap(), ".");
}

#[test]
fn the_right_side_names_the_match_and_evaluates_nothing() {
    let result = with_patterns()
        .apply(":s/(#bm)(?)(b)/$match[2]${match[1]}-${MATCH:u}-$MBEGIN-$(id)$HOME/", ["xéby"]);
    assert_eq!(result.unwrap(), ["xbé-ÉB-2-$(id)$HOMEy"]);
}

#[test]
fn arithmetic_reads_the_variables_and_leaves_the_rest_to_the_shell() {
    let mut modifiers = with_patterns();
    modifiers.set_environment(Environment::default().with_variables([("step", "-2")]));
    let right = r#"$((MATCH+step)),"$((MATCH*$step))",$((step*3)),$((unset+1))"#;
    let result = modifiers.apply(&format!(":s/(#m)<->/{right}/"), ["p7"]);
    assert_eq!(result.unwrap(), ["p5,-14,-6,$((unset+1))"]);
    assert_eq!(modify(":s/7/$((1+1))/", "p7").unwrap(), "p2");
}

#[test]
fn a_use_of_the_match_is_never_left_for_the_shell() {
    let forms = "${(C)MATCH} ${MATCH%7} ${${match[1]}} $~MATCH $MATCH:a $MATCH[(r)7] $((MATCH \
                 $((MATCH*1.5)) $((MATCH%0)) $((++MATCH)) $((MATCH+unset)) $[#MATCH]";
    for form in forms.split(' ') {
        let error = with_patterns().apply(&format!(":s/(#m)<->/{form}/"), ["p7"]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BadReplacement, "{form}");
    }
}

#[test]
fn failures_are_drawn() {
    let drawn = [":h:s/[a/x/", ":s//x/", ":s/a/${(C)MATCH}/", ":s/(#m)a/$((MATCH+1))/"]
        .map(|text| with_patterns().apply(text, ["a"]).unwrap_err().diagnostic().render(text));
    insta::assert_snapshot!(drawn.concat());
}
