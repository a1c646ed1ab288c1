//! Model-labelled commands, written as people type them and apart from the table of rules.
//! Each line is a template for `Sample`, with `⏎` for a newline.

mod sample;

use histx_secrets::find;
use sample::Sample;

const WITH_SECRETS: &str = include_str!("with_secrets.txt");
const WITHOUT_SECRETS: &str = include_str!("without_secrets.txt");

fn samples(templates: &str, seed: u64) -> impl Iterator<Item = (&str, Sample)> {
    let mut random = fastrand::Rng::with_seed(seed);
    templates.lines().map(move |line| (line, Sample::new(&line.replace('⏎', "\n"), &mut random)))
}

/// The templates whose secrets are not found exactly.
fn misjudged(templates: &str) -> String {
    let is_wrong = |sample: &Sample| {
        !find(&sample.command).iter().map(|it| it.span().range()).eq(sample.secrets.iter().cloned())
    };
    let wrong = samples(templates, 1).filter(|(_, sample)| is_wrong(sample));
    let wrong: Vec<_> = wrong.map(|(template, _)| template).collect();
    format!("{} of {}\n{}", wrong.len(), templates.lines().count(), wrong.join("\n"))
}

#[test]
fn the_misses_are_the_known_ones() {
    insta::assert_snapshot!(misjudged(WITH_SECRETS));
}

#[test]
fn the_false_alarms_are_the_known_ones() {
    insta::assert_snapshot!(misjudged(WITHOUT_SECRETS));
}

#[test]
fn a_masked_command_has_no_secret_left() {
    for (_, Sample { mut command, .. }) in samples(WITH_SECRETS, 2) {
        for secret in find(&command).iter().rev() {
            command.replace_range(secret.span().range(), "***");
        }
        assert_eq!(find(&command), [], "{command}");
    }
}

#[test]
fn pieces_of_commands_in_any_order_give_sound_spans() {
    let commands: Vec<_> =
        samples(WITH_SECRETS, 3).map(|(_, it)| it.command.into_bytes()).collect();
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..5_000 {
        let mut line = Vec::new();
        for _ in 0..3 {
            let command = &commands[random.usize(..commands.len())];
            let start = random.usize(..command.len());
            line.extend(&command[start..random.usize(start..=command.len())]);
        }
        let mut end = 0;
        for span in find(&line).iter().map(|secret| secret.span()) {
            assert!(end <= span.start() && span.start() < span.end() && span.end() <= line.len());
            end = span.end();
        }
    }
}

#[test]
fn each_kind_of_place_is_named() {
    let commands = [
        "API_TOKEN=a1b2c3 run",
        "mysql -pletmein",
        "htpasswd -b file me letmein",
        "echo letmein | sudo -S ls",
        "git clone https://me:letmein@h/r",
        "curl -H 'X-Api-Key: a1b2c3' h",
        r#"curl -d '{"password": "letmein"}' h"#,
        r#"psql -c "ALTER USER me PASSWORD 'letmein'""#,
    ];
    let rows = commands.map(|command| {
        let kinds =
            find(command).into_iter().map(|it| format!("{}: {}", it.kind().name(), it.kind()));
        format!("{command}\n    {}", kinds.collect::<Vec<_>>().join(", "))
    });
    insta::assert_snapshot!(rows.join("\n"));
}
