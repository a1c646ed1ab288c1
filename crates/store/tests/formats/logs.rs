//! Logs that a prompt hook writes.

use histx_store::Format;

use crate::Sample;

#[test]
fn a_log_gives_its_commands_and_times() {
    let cases = [
        ("  900  cd src\n  500  vim a\n  901  make\n  501  ls\n", "cd src|vim a|make|ls", ""),
        (
            "  900  1700000000 cd src\n  500  1700000060 vim a\n  300  1700000120 ls\n",
            "cd src@1700000000|vim a@1700000060|ls@1700000120",
            "",
        ),
        (
            "2023-11-14 22:13:20Z\tls\t12ms\n2023-11-14 22:14:20Z\tmake all\t3m\n",
            "ls@1700000000+0|make all@1700000060+180",
            "",
        ),
        (
            "4711 ann   501  1700000000 cd src\n4711 ann   502  1700000060 make\n\
             4800 ann   501  1700000120 ls\n",
            "cd src@1700000000|make@1700000060|ls@1700000120",
            "left out",
        ),
        (
            "2023-11-14.22:13:20Z /srv     7  cd src\n2023-11-14.22:14:20Z /srv/src     8  make\n",
            "cd src@1700000000|make@1700000060",
            "left out",
        ),
        (
            "1700000000 /srv cd src\n1700000060 /srv/src make\n",
            "/srv cd src@1700000000|/srv/src make@1700000060",
            "cannot tell what they are",
        ),
    ];
    for (content, events, warning) in cases {
        let sample = Sample::new("log", content);
        assert_eq!((sample.format(), sample.shown()), (Format::Listing, events.to_owned()));
        let told = sample.told();
        assert!(told.contains(warning) && told.is_empty() == warning.is_empty(), "{content}{told}");
    }
}

#[test]
fn a_log_of_another_shape_is_told() {
    for content in [
        "ann [2023-11-14 22:13:20] ls\nann [2023-11-14 22:14:20] make\n",
        "47110 ann 501 1700000000 cd src\n47110 ann 502 1700000060 make\n",
        "laptop|Tue Nov 14 22:13:20 2023|ls\nlaptop|Tue Nov 14 22:14:20 2023|make\n",
    ] {
        assert!(
            Sample::new("log", content).told().contains("cannot tell what they are"),
            "{content}"
        );
    }
}

#[test]
fn ordinary_commands_are_no_log() {
    for content in [
        "echo 1700000000\necho 1700000060\n",
        "touch -d '2023-11-14 22:13:20' a\nls\n",
        "kill     1  x\nls\npwd\nkill     2  x\ncd\nmake\nls\n",
        "ls\n: 1700000000:0;a\n: 1700000001:0;b\n",
    ] {
        let sample = Sample::new(".zsh_history", content);
        assert_eq!((sample.format(), sample.told()), (Format::Zsh, String::new()), "{content}");
    }
}
