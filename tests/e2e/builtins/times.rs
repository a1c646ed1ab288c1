//! Times in listings. The expected texts are what bash 5.2 prints with the GNU C library.

use crate::sandbox::{HISTX, Run, Sandbox};

fn listed(zone: &str, format: &str, times: &[u64]) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("h", times.iter().map(|time| format!("#{time}\n;\n")).collect::<String>());
    let mut command = sandbox.command(HISTX);
    command.env("TZ", zone).env("HISTTIMEFORMAT", format);
    let text = Run::of(command.args(["--dialect", "bash", "--file", "h", "history"]), "").text();
    text.lines().map(|line| &line[7..]).collect()
}

#[test]
fn zones_are_read_as_the_c_library_reads_them() {
    let cases = [
        ("CET-1CEST", "04:04 CET;11:46 CEST;"),
        (":UTC+3", "00:04 UTC;06:46 UTC;"),
        ("AAA3BBB1", "00:04 AAA;08:46 BBB;"),
        ("<+03>-3", "06:04 +03;12:46 +03;"),
        ("JST-9x", "12:04 JST;18:46 JST;"),
        ("posix/Europe/Paris", "04:04 CET;11:46 CEST;"),
        ("Pacific/Guam", "13:04 ChST;19:46 ChST;"),
        ("Nowhere/City", "03:04 Nowhere;09:46 Nowhere;"),
        ("", "03:04 UTC;09:46 UTC;"),
    ];
    for (zone, expected) in cases {
        assert_eq!(listed(zone, "%R %Z", &[1_704_164_645, 1_720_000_000]), expected, "{zone}");
    }
}

#[test]
fn flags_act_as_in_the_c_library() {
    assert_eq!(
        listed("EST5", "%#a %#p %^P %-z %_z %-^d %Ea %OH %5q %^f", &[1_704_164_645]),
        "MON pm pm -500 - 500 1 %Ea 22   %5q %^F;"
    );
}

#[test]
fn times_within_one_hour_and_across_a_change_of_the_clock() {
    // On Lord Howe Island the clock goes forward by half an hour.
    let times = [1_728_140_399, 1_728_142_199, 1_728_142_200, 1_728_142_261, 1_728_142_198];
    let zone = "<+1030>-10:30<+11>-11,M10.1.0,M4.1.0";
    assert_eq!(listed(zone, "%T", &times), "01:29:59;01:59:59;02:30:00;02:31:01;01:59:58;");
    assert_eq!(listed(zone, "%-M", &times), "29;59;30;31;59;");
}
