//! `cargo run --example reedline --features reedline [-- --verify --vi --plain --history FILE]`

use std::env::args;

use histx_editors::{
    Assistant, Dialect,
    reedline::{
        Editor,
        reedline::{
            DefaultPrompt, DefaultPromptSegment::Empty, FileBackedHistory, Reedline, Result,
            Signal, Vi,
        },
    },
};

fn main() -> Result<()> {
    let has = |flag: &str| args().any(|word| word == flag);
    let assistant = Assistant::new(if has("--plain") { Dialect::Plain } else { Dialect::Zsh });
    assistant.set_verify(has("--verify"));
    let mut editor = Editor::new(assistant, Reedline::create());
    if has("--vi") {
        editor = editor.with_edit_mode(Box::new(Vi::default()));
    }
    if let Some(file) = args().skip_while(|word| word != "--history").nth(1) {
        editor = editor.with_history(Box::new(FileBackedHistory::with_file(1000, file.into())?));
    }
    while let Ok(Signal::Success(line)) = editor.read_line(&DefaultPrompt::new(Empty, Empty)) {
        println!("run: {line}");
    }
    Ok(editor.inner_mut().sync_history()?)
}
