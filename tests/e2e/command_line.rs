//! The global options, and the generated help.

use crate::sandbox::{HISTX, Run, Sandbox};

#[test]
fn the_dialect_and_the_file_come_from_the_environment() {
    let sandbox = Sandbox::new();
    sandbox.write(".bash_history", "from bash.txt\n");
    sandbox.write(".local/share/fish/fish_history", "- cmd: from fish.md\n");
    sandbox.write("named", "from named.rs\n");
    let extension = |variables: &[(&str, &str)]| {
        Run::of(sandbox.command(HISTX).args(["expand", "!$:e"]).envs(variables.iter().copied()), "")
    };
    assert_eq!(extension(&[("SHELL", "/usr/bin/bash-5.2")]).text(), ".txt\n");
    assert_eq!(extension(&[("SHELL", "/bin/fish")]).text(), "md\n");
    assert_eq!(extension(&[("HISTFILE", "named"), ("HISTSIZE", "0")]).text(), "rs\n");
    extension(&[]).assert_fails(1, "the history is empty");
    sandbox.histx(&["--file", "missing", "expand", "!!"]).assert_fails(1, "missing: No such file");
}

#[test]
fn options_add_up_on_both_sides_of_the_command() {
    let args = [
        "-o",
        "Hist_Subst_Pattern",
        "expand",
        "--event",
        "ab12",
        "-o",
        "histchars=@,",
        "--dialect=zsh",
        "@@:s/<->/N/",
    ];
    assert_eq!(Sandbox::new().histx(&args).text(), "abN\n");
}

#[test]
fn a_bad_option_is_a_usage_error() {
    let sandbox = Sandbox::new();
    let cases = [
        ("histsubstpatern", "did you mean HIST_SUBST_PATTERN"),
        ("extglob", "zsh has no option extglob"),
        ("histchars", "needs a value"),
        ("HISTSIZE=many", "HISTSIZE must be a number"),
        ("histdup=some", "all, prev or erase"),
    ];
    for (option, cause) in cases {
        sandbox.histx(&["-o", option, "expand", "x"]).assert_fails(2, cause);
    }
    sandbox.histx(&["--print", "check"]).assert_fails(2, "--print works only with");
}

/// Every command, after checking that `--help` lists it under some job.
fn commands(sandbox: &Sandbox) -> Vec<String> {
    let (help, manual) = (sandbox.histx(&["--help"]).text(), sandbox.histx(&["man"]).text());
    let pages =
        manual.lines().filter_map(|line| line.strip_prefix("histx\\-")?.strip_suffix("(1)"));
    let names: Vec<_> = pages.filter(|&name| name != "help").map(str::to_owned).collect();
    assert!(names.len() > 15, "{manual}");
    assert!(names.iter().all(|name| help.contains(&format!("\n  {name} "))), "{help}");
    names
}

#[test]
fn each_help_text_is_as_it_was_reviewed() {
    let sandbox = Sandbox::new();
    insta::assert_snapshot!("help", sandbox.histx(&["--help"]).text());
    for command in commands(&sandbox) {
        let help = sandbox.histx(&["help", &command]).text();
        insta::assert_snapshot!(format!("help-{command}"), help);
    }
    // A builtin's own `--help` is that of the dialect.
    for dialect in ["zsh", "bash", "tcsh"] {
        let help = ["fc", "history", "r"]
            .map(|builtin| sandbox.histx(&["--dialect", dialect, builtin, "--help"]).text());
        insta::assert_snapshot!(format!("help-builtins-of-{dialect}"), help.join("\n"));
    }
}

#[test]
fn every_command_has_help_with_an_example_and_a_manual_page() {
    let sandbox = Sandbox::new();
    let (manual, completions) =
        (sandbox.histx(&["man"]).text(), sandbox.histx(&["completions", "fish"]).text());
    for command in &commands(&sandbox) {
        assert!(sandbox.histx(&[command, "--help"]).text().contains("Example"), "{command}");
        assert!(sandbox.histx(&["man", command]).text().contains(".TH"), "{command}");
        assert!(
            manual.contains(&format!("histx\\-{command}"))
                && completions.contains(&format!("-a \"{command}\"")),
            "{command}"
        );
    }
}

#[test]
fn the_examples_in_the_help_work_for_zsh_and_bash_users() {
    let help = Sandbox::new().histx(&["--help"]).text();
    let examples =
        help.lines().filter_map(|line| line.strip_prefix("  histx ")?.split("  ").next());
    let examples: Vec<_> = examples.filter(|example| !example.contains("| source")).collect();
    assert!(examples.len() > 4);
    for shell in ["zsh", "bash"] {
        let sandbox = Sandbox::new();
        sandbox.write(&format!(".{shell}_history"), "make\nls /srv/a\n");
        for example in &examples {
            let mut sh = sandbox.command("sh");
            Run::of(
                sh.args(["-c", &format!("\"$0\" {example}"), HISTX]).env("SHELL", shell),
                "secret",
            )
            .text();
        }
    }
}
