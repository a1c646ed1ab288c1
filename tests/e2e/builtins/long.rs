//! Listings that are longer than the blocks and groups that they are made with.

use crate::sandbox::Sandbox;

fn run(sandbox: &Sandbox, dialect: &str, args: &[&str]) -> String {
    sandbox.histx(&[&["--dialect", dialect, "--file", "h"], args].concat()).text()
}

#[test]
fn zsh_spells_out_a_command_wherever_it_stands() {
    let odd: [(&[u8], &str); 5] = [
        (b"a\tb", r"a\tb"),
        (b"a\\\nb", r"a\nb"),
        (b"\x7f", "^?"),
        (b"caf\xc3", r"caf\M-C"),
        ("° é".as_bytes(), "° é"),
    ];
    let (mut file, mut expected) = (Vec::new(), String::new());
    let mut random = fastrand::Rng::with_seed(1);
    for number in 1..=12_000 {
        let (stored, shown) = *odd.get(random.usize(..200)).unwrap_or(&("é".as_bytes(), "é"));
        file.extend([b": 1700000000:0;", stored, b"\n"].concat());
        expected += &format!("{number:5}  {shown}\n");
    }
    let sandbox = Sandbox::new();
    sandbox.write("h", file);
    assert!(run(&sandbox, "zsh", &["fc", "-l", "1"]) == expected);
    let backwards: String = expected.split_inclusive('\n').rev().collect();
    assert!(run(&sandbox, "zsh", &["fc", "-lr", "1"]) == backwards);
}

#[test]
fn a_large_file_is_read_whole_even_if_another_was_joined_to_it() {
    let commands: Vec<_> =
        (0..101_000).map(|n| format!("echo {n} {}", "x".repeat(n % 50))).collect();
    let (zsh, fish) = commands.split_at(100_990);
    let zsh = zsh.iter().map(|command| format!(": 1700000000:0;{command}\n"));
    let fish = fish.iter().map(|command| format!("- cmd: {command}\n  when: 1700000000\n"));
    let sandbox = Sandbox::new();
    sandbox.write("h", zsh.chain(fish).collect::<String>());

    let listed = (1..).zip(&commands).map(|(number, command)| format!("{number:5}  {command}\n"));
    assert!(run(&sandbox, "bash", &["history"]) == listed.collect::<String>());
    let exported = commands.iter().map(|command| format!("#1700000000\n{command}\n"));
    assert!(run(&sandbox, "bash", &["export", "--to", "bash"]) == exported.collect::<String>());
}

#[test]
fn a_rare_escape_or_flaw_among_plain_lines_is_read_as_such() {
    let odd: [(&[u8], &str); 5] = [
        (b"one\\\ntwo\n", r"one\ntwo"),
        (b"to \xe2\x83\xa6\x83\xb2\n", "to →"),
        (b"dos\r\n", "dos"),
        (b"cut\0\0: 1700000000:0;next\n", "cut\nnext"),
        (b"\0\0after\n", "after"),
    ];
    for (stored, shown) in odd {
        // Longer than a block.
        let plain = "echo plain\n".repeat(15_000);
        let sandbox = Sandbox::new();
        sandbox.write("h", [plain.as_bytes(), stored].concat().repeat(3));
        let listed = sandbox.histx(&[
            "--format",
            "zsh",
            "--dialect",
            "zsh",
            "--file",
            "h",
            "fc",
            "-ln",
            "1",
        ]);
        assert!(listed.text() == format!("{plain}{shown}\n").repeat(3), "{shown}");
    }
}
