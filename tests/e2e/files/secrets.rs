//! Cleaning secrets changes only what it showed, and calls no home clean without knowing.

use std::{
    fs,
    os::unix::fs::{PermissionsExt, symlink},
};

use super::{histx, searching::token};
use crate::sandbox::{HISTX, Run, Sandbox};

fn home_with(commands: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    let records = commands.iter().map(|command| format!(": 1700000000:0;{command}\n"));
    sandbox.write(".zsh_history", records.collect::<String>());
    sandbox
}

fn commands(sandbox: &Sandbox) -> Vec<String> {
    histx(sandbox, &[], "export --to nu").text().lines().map(str::to_owned).collect()
}

fn has(sandbox: &Sandbox, name: &str, text: &str) -> bool {
    String::from_utf8_lossy(&sandbox.read(name)).contains(text)
}

/// Runs histx under these arguments of `ulimit`.
fn limited(sandbox: &Sandbox, limit: &str, args: &[&str]) -> Run {
    let script = format!(r#"ulimit {limit}; exec "$@""#);
    Run::of(sandbox.command("sh").args(["-c", &script, "sh", HISTX]).args(args), "")
}

#[test]
fn no_password_is_shown_though_another_is_a_word_of_its_command() {
    for word in ["password", "mysql", "root"] {
        let other = format!("docker run -e POSTGRES_PASSWORD={word} db");
        let sandbox = home_with(&[&other, "mysql -u root --password=Maplefalcon4821 shop"]);
        for line in ["search --secrets", "search --secrets --json", "delete --secrets --dry-run"] {
            let shown = histx(&sandbox, &[], line);
            assert!(shown.text().contains("=*** shop"), "{shown:?}");
            assert!(!(shown.text() + &shown.stderr).contains("Maple"), "{shown:?}");
        }
    }
}

#[test]
fn what_the_finder_guesses_goes_only_after_a_yes() {
    let all = ["ls", "mysql -u app -pMadeUp77q shop"];
    let sandbox = home_with(&all);
    histx(&sandbox, &[], "delete --secrets").assert_fails(1, "--yes");
    assert_eq!(commands(&sandbox), all);
    histx(&sandbox, &[], "delete --secrets --yes").text();
    assert_eq!(commands(&sandbox), ["ls"]);
}

#[test]
fn commands_that_merely_have_the_text_stay_and_are_listed() {
    for count in [1, 5, 12] {
        let others = vec!["pip install apache-airflow"; count];
        let sandbox =
            home_with(&[&["docker run -e POSTGRES_PASSWORD=airflow db"], &*others].concat());
        sandbox.write(".python_history", "from airflow import DAG\n");
        let done = histx(&sandbox, &[], "delete --secrets --mask --yes --all");
        done.assert_fails(1, "pip install apache-***");
        assert!(!done.stderr.contains("airflow") && done.stderr.contains("--contains -"));
        let left = [&["docker run -e POSTGRES_PASSWORD=*** db"], &*others].concat();
        assert_eq!(commands(&sandbox), left);
        assert!(has(&sandbox, ".python_history", "from airflow import DAG"));
    }
}

#[test]
fn our_own_option_is_text_only_after_an_equals_sign() {
    for option in ["--dry-run", "--help", "--all", "--mask", "--yes"] {
        let command = format!("tool {option} a");
        let sandbox = home_with(&["ls", &command]);
        histx(&sandbox, &[], &format!("delete --contains {option}")).assert_fails(2, "=");
        assert_eq!(commands(&sandbox), ["ls", &command]);
        histx(&sandbox, &[], &format!("delete --contains={option}")).text();
        assert_eq!(commands(&sandbox), ["ls"]);
    }
}

#[test]
fn a_history_in_a_place_that_no_table_has_is_cleaned() {
    let (sandbox, token) = (home_with(&["ls"]), token());
    sandbox.write(".cache/zsh/history", format!("export GH_TOKEN={token}\n"));
    assert!(histx(&sandbox, &[], "search --secrets").text().contains("GH_TOKEN=ghp_***"));
    histx(&sandbox, &[], "delete --secrets --yes --mask --all").text();
    assert_eq!(sandbox.read(".cache/zsh/history"), b"export GH_TOKEN=***\n");
}

#[test]
fn any_other_file_that_may_be_a_history_is_cleaned_or_named() {
    let places = [
        ("", ".local/share/pry/pry_history"),
        ("", ".local/share/ghc/ghci_history"),
        ("", ".scala_history_jline3"),
        ("", ".dotty_history"),
        ("", ".psql_history-shop"),
        ("VALKEYCLI_HISTFILE", "moved/a"),
        ("PHP_HISTFILE", "moved/a"),
        ("DUCKDB_HISTORY", "moved/a"),
        ("XONSH_HISTORY_FILE", "moved/a.json"),
    ];
    for (variable, name) in places {
        let sandbox = home_with(&["echo madeup77"]);
        let path = sandbox.write(name, "a = 1\nb = \"madeup77\"\n");
        let variables = [(variable, path.to_str().unwrap())];
        let variables = if variable.is_empty() { &[][..] } else { &variables };
        let done = histx(&sandbox, variables, "delete --contains madeup77 --all");
        match has(&sandbox, name, "madeup77") {
            true => done.assert_fails(1, name),
            false => assert!(done.status == Some(0) && has(&sandbox, name, "a = 1"), "{done:?}"),
        }
    }
}

#[test]
fn a_secret_that_is_only_in_a_backup_is_found() {
    let sandbox = home_with(&["ls"]);
    sandbox.write("work/notes", format!(": 1700000000:0;export GH_TOKEN={}\n", token()));
    histx(&sandbox, &[], "delete work/notes --regex ghp_").text();
    let mode = fs::metadata(sandbox.path("work/notes.bak")).unwrap().permissions().mode();
    assert_eq!(mode & 0o777, 0o600);
    assert!(histx(&sandbox, &[], "search --secrets").text().contains("notes.bak"));
    histx(&sandbox, &[], "delete --secrets --yes --all").text();
    assert_eq!(sandbox.read("work/notes.bak"), b"");
}

#[test]
fn a_copy_that_cannot_be_read_or_held_is_not_called_clean() {
    let sandbox = home_with(&["login madeup77"]);
    let image = sandbox.write(".zsh_history.img", b"\x7fELF\x02\x01\x01");
    let mut image = fs::File::options().append(true).open(image).unwrap();
    image.set_len(300 << 20).unwrap();
    std::io::Write::write_all(&mut image, b"madeup77").unwrap();
    limited(&sandbox, "-v 262144", &["delete", "--contains", "madeup77", "--all"])
        .assert_fails(1, ".zsh_history.img");

    // Nobody, not even root, can open this one.
    let sandbox = home_with(&["login madeup77"]);
    symlink("/proc/self/mem", sandbox.path(".zsh_history.bak")).unwrap();
    histx(&sandbox, &[], "delete --contains madeup77 --all").assert_fails(1, ".zsh_history.bak");
}

#[test]
fn a_pipe_beside_the_history_is_not_read() {
    let sandbox = home_with(&["ls", "login madeup77"]);
    Run::of(sandbox.command("mkfifo").args([".zsh_history-wal", ".zsh_history.bak"]), "").text();
    histx(&sandbox, &[], "delete --contains madeup77 --all").text();
    assert_eq!(commands(&sandbox), ["ls"]);
}

#[test]
fn the_work_on_a_command_is_in_step_with_its_size() {
    let sandbox = home_with(&[&"API_TOKEN=madeup77 ".repeat(10_000)]);
    let shown = limited(&sandbox, "-v 1048576", &["search", "--secrets"]).text();
    assert_eq!(shown.matches("API_TOKEN=***").count(), 10_000);

    // Finding every match of this pattern would take hours.
    let sandbox = home_with(&[&"A".repeat(2_000_000)]);
    let shown = sandbox.histx(&["search", "--regex", ".*[^A-Z]|[A-Z]"]).text();
    assert!(shown.len() > 2_000_000);
}

#[test]
fn a_running_shell_is_named_though_no_file_has_the_secret() {
    let sandbox = Sandbox::new();
    sandbox.write(".bash_history", "ls\n");
    let done = histx(&sandbox, &[("SHELL", "/bin/bash")], "delete --secrets --yes --all");
    assert!(done.status == Some(0) && done.stderr.contains("a running bash may"), "{done:?}");
}

#[test]
fn a_file_that_only_a_start_up_file_names_is_cleaned() {
    for value in ["~/Sync/zsh", "\"$HOME/Sync/zsh\"", "${HOME}/Sync/zsh"] {
        let sandbox = home_with(&["ls"]);
        sandbox.write(".zshrc", format!("SAVEHIST=9; HISTFILE={value} # moved\n"));
        sandbox.write("Sync/zsh", ": 1700000000:0;mysql -pMadeUp77q\n");
        histx(&sandbox, &[], "delete --secrets --yes --all").text();
        assert_eq!(sandbox.read("Sync/zsh"), b"", "{value}");
    }
}

#[test]
fn a_token_in_another_programs_database_is_named_and_a_document_is_not() {
    let sandbox = home_with(&["ls"]);
    sandbox.write("Art history.docx", b"PK\x03\x04\0\0packed");
    histx(&sandbox, &[], "delete --secrets --yes --all").text();
    sandbox.write(
        ".ipython/default/history.sqlite",
        format!("SQLite format 3\0\0t=\"{}\"\0", token()),
    );
    for line in ["search --secrets", "delete --secrets --yes --all"] {
        histx(&sandbox, &[], line).assert_fails(1, "history.sqlite: this file has the text");
    }
}

#[test]
fn a_token_in_a_deleted_row_is_named() {
    let (sandbox, database) = (home_with(&["ls"]), ".config/nushell/history.sqlite3");
    histx(&sandbox, &[], &format!("merge .zsh_history --output {database}")).text();
    // Between the rows and their pointers lies what SQLite has freed.
    let (mut bytes, token) = (sandbox.read(database), token());
    let free = bytes.len() - 2_000;
    bytes[free..free + token.len()].copy_from_slice(token.as_bytes());
    sandbox.write(database, bytes);
    for line in ["search --secrets", "delete --secrets --yes --all"] {
        histx(&sandbox, &[], line).assert_fails(1, "VACUUM");
    }
}

#[test]
fn the_advice_for_the_same_text_in_another_file_takes_it_out() {
    let sandbox = home_with(&["mysql -pMadeUp77q"]);
    sandbox.write(".bash_history", "ls\necho MadeUp77q\n");
    let said = histx(&sandbox, &[], "delete --secrets --yes").stderr;
    let advice = said.split('`').nth(1).unwrap();
    Run::of(sandbox.command(HISTX).args(advice.split(' ').skip(1)), "MadeUp77q\n").text();
    assert_eq!(sandbox.read(".bash_history"), b"ls\n");
}

#[test]
fn a_hard_link_that_is_cleaned_too_is_not_named() {
    let sandbox = home_with(&["ls", "login madeup77"]);
    fs::hard_link(sandbox.path(".zsh_history"), sandbox.path(".zsh_history.bak")).unwrap();
    histx(&sandbox, &[], "delete --contains madeup77 --all").text();
    assert!(
        !has(&sandbox, ".zsh_history", "madeup77")
            && !has(&sandbox, ".zsh_history.bak", "madeup77")
    );
}
