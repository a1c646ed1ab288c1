//! The errors and reports that a user reads.

use std::{fmt::Display, fs};

use histx_store::{Decision, Error, Event, Format, OldText, Output, Size, Transfer};

use crate::Fixture;

const ZSH: &str = ": 1700000000:5;make\n: 1700000060:0;ls\n";

fn worded(fixture: &Fixture, text: impl Display) -> String {
    text.to_string().replace(&format!("{}/", fixture.folder.path().display()), "")
}

fn converted(fixture: &Fixture, format: Format) -> Result<String, Error> {
    let done = Transfer::export(&fixture.file, format).write(Output::File(&fixture.file))?;
    Ok(format!("{done}\n{}", done.losses()))
}

#[test]
fn errors() {
    type Change = fn(&Fixture) -> Option<Error>;
    let add: Change = |it| it.file.append(&[Event::new("x")]).err();
    let cases: [(&str, &[u8], Change); 11] = [
        (".zshrc", b"", add),
        ("deploy.sh", b"make\n", add),
        ("tool", b"[core]\n", add),
        ("package.json", b"{}\n", add),
        ("h.gz", b"\x1f\x8b", add),
        ("ksh", b"\x81\x01ls\n\0", add),
        ("utf16", b"\xff\xfel\0s\0\n\0", add),
        ("h", ZSH.as_bytes(), |it| it.file.clone().with_format(Format::Fish).repair().err()),
        (".zsh_history", ZSH.as_bytes(), |it| converted(it, Format::Fish).err()),
        ("h.jsonl", b"{\"command\":\"a\"}\n{\"command\":\"b\"}\nstray\n", |it| {
            it.file.trim(Size::Events(1)).err()
        }),
        ("emptied", b"", |it| it.file.ensure_not_output(&fs::metadata(&it.path).unwrap()).err()),
    ];
    let errors = cases.map(|(name, content, change)| {
        let fixture = Fixture::named(name, Format::Zsh, content);
        let error = change(&fixture).unwrap();
        format!("{:?}: {}", error.kind(), worded(&fixture, &error))
    });
    insta::assert_snapshot!(errors.join("\n"));
}

#[test]
fn reports() {
    let changes: [fn(&Fixture) -> String; 5] = [
        |it| converted(it, Format::Nu).unwrap(),
        |it| it.file.trim(Size::Events(1)).unwrap().to_string(),
        |it| {
            it.file
                .clone()
                .dry_run()
                .edit(OldText::BackedUp, |_| Ok(|_: &Event<'_>| Decision::Drop))
                .unwrap()
                .to_string()
        },
        |it| it.merge(it).to_string(),
        |it| {
            fs::hard_link(&it.path, it.folder.path().join("link")).unwrap();
            fs::write(&it.path, format!("{ZSH}\0\0\n: 17")).unwrap();
            let (damage, rewritten) = it.file.repair().unwrap();
            damage.iter().map(|damage| format!("{damage}\n")).collect::<String>()
                + &rewritten.to_string()
        },
    ];
    let reports = changes.map(|change| {
        let fixture = Fixture::new(Format::Zsh, ZSH);
        worded(&fixture, change(&fixture))
    });
    insta::assert_snapshot!(reports.join("\n\n"));
}
