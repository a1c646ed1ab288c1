//! For any password: nothing shows it, and it goes from where it was found and nowhere else.

use fastrand::Rng;
use histx_search::{Deletion, Findings, Manner, Search, Selection};
use histx_store::{Event, Format};

use crate::{Fixture, written};

const WITH_PASSWORD: [&str; 4] = [
    "mysql -u app -p{} shop",
    "mysql -u root --password={} shop",
    "docker run -e POSTGRES_PASSWORD={} postgres",
    "curl -u app:{} https://example.test",
];
const WITH_TEXT: [&str; 4] = ["pip install apache-{}", "cd ~/src/{}", "{} list", "make shop"];
/// They are in the commands above too, where they are no password.
const WORDS: [&str; 12] = [
    "password", "mysql", "postgres", "root", "shop", "airflow", "docker", "PASSWORD", "word",
    "1700", "when", "command",
];

struct Case {
    fixture: Fixture,
    /// Each command, and what it is with its secrets masked.
    commands: Vec<(String, String)>,
    passwords: Vec<String>,
}

impl Case {
    fn new(random: &mut Rng) -> Self {
        let texts = [(); 3].map(|()| match random.bool() {
            true => random.choice(WORDS).unwrap().to_owned(),
            false => (0..random.usize(4..40)).map(|_| random.alphanumeric()).collect(),
        });
        let (mut commands, mut passwords) = (Vec::new(), Vec::new());
        for _ in 0..random.usize(1..14) {
            let forms = if random.bool() { WITH_PASSWORD } else { WITH_TEXT };
            let command =
                random.choice(forms).unwrap().replace("{}", random.choice(&texts).unwrap());
            let mut masked = command.clone();
            for secret in histx_secrets::find(&command).iter().rev() {
                passwords.push(command[secret.span().range()].to_owned());
                masked.replace_range(secret.span().range(), "***");
            }
            commands.push((command, masked));
        }
        let times = 1_700_000_000..;
        let events: Vec<_> =
            commands.iter().zip(times).map(|(it, at)| Event::new(&it.0).with_time(at)).collect();
        let format = *random.choice(Format::WRITABLE).unwrap();
        Self { fixture: Fixture::new(format, written(format, &events)), commands, passwords }
    }

    fn has_password(&self, text: &str) -> bool {
        self.passwords.iter().any(|password| text.contains(password))
    }
}

fn cases() -> impl Iterator<Item = Case> {
    let mut random = Rng::with_seed(31);
    (0..200).map(move |_| Case::new(&mut random))
}

#[test]
fn no_result_has_a_password() {
    let (selection, mut checked) = (Selection::default().secrets().containing(" "), 0);
    for case in cases() {
        let (scope, mut shown) = (case.fixture.scope(), Vec::new());
        let searched = Search::new(&scope, &selection).for_each(|found| {
            shown.push(found.event().text().into_owned());
            Ok(())
        });
        assert_eq!(searched.unwrap().matches(), case.commands.len() as u64);
        let (stats, _) = Search::new(&scope, &selection).stats().unwrap();
        shown.extend(stats.commands().iter().chain(stats.subcommands()).map(|(it, _)| it.clone()));
        let secrets = Selection::default().secrets();
        for manner in [Manner::Mask, Manner::Remove] {
            let deletion = Deletion::new(Findings::new(&scope, &secrets), manner);
            shown.extend(deletion.changes().map(|it| String::from_utf8(it.command()).unwrap()));
            shown.extend(
                deletion.approve().mentions().map(|it| String::from_utf8(it.command()).unwrap()),
            );
        }
        assert!(!shown.iter().any(|it| case.has_password(it)), "{shown:?} {:?}", case.passwords);
        checked += case.passwords.len();
    }
    assert!(checked > 400, "only {checked} passwords were found");
}

#[test]
fn a_password_goes_only_from_where_it_was_found_and_other_uses_are_counted() {
    for (case, manner) in cases().zip([Manner::Mask, Manner::Remove].into_iter().cycle()) {
        let deleted = case.fixture.delete(Selection::default().secrets(), manner);
        let stays =
            |(before, masked): &&(String, String)| manner == Manner::Mask || before == masked;
        let left: Vec<_> = case.commands.iter().filter(stays).map(|(_, it)| it.clone()).collect();
        let mentions = left.iter().filter(|command| case.has_password(command)).count();
        assert_eq!((case.fixture.commands(), deleted.mentions_left()), (left, mentions as u64));
        assert_eq!((deleted.leftovers().len(), case.fixture.file_count()), (0, 1));
    }
}

#[test]
fn with_every_mention_accepted_no_command_has_a_password() {
    for (case, manner) in cases().zip([Manner::Mask, Manner::Remove].into_iter().cycle()) {
        let (scope, selection) = (case.fixture.scope(), Selection::default().secrets());
        let mut approved = Deletion::new(Findings::new(&scope, &selection), manner).approve();
        approved.review_mentions(|_| Ok::<_, ()>(true)).unwrap();
        assert_eq!(approved.carry_out().leftovers().len(), 0);

        let (mut left, mut clean) = (case.fixture.commands(), case.commands.clone());
        assert!(!left.iter().any(|command| case.has_password(command)), "{left:?}");
        left.retain(|command| !command.contains("***"));
        clean.retain(|(command, _)| !case.has_password(command));
        assert!(left.iter().eq(clean.iter().map(|(command, _)| command)));
    }
}

#[test]
fn a_command_with_thousands_of_secrets_is_masked_in_one_go() {
    let fixture = Fixture::new(Format::Zsh, "API_TOKEN=madeup77 ".repeat(5000) + "x\n");
    fixture.delete(Selection::default().secrets(), Manner::Mask);
    assert_eq!(fixture.commands(), ["API_TOKEN=*** ".repeat(5000) + "x"]);
}
