//! `cargo run --example reedline --features reedline [-- --verify --vi]`

use histx_editors::{Assistant, Dialect, reedline::Editor};
use reedline::{DefaultPrompt, DefaultPromptSegment::Empty, Reedline, Signal, Vi};

fn main() {
    let assistant = Assistant::new(Dialect::Zsh);
    assistant.set_verify(std::env::args().any(|word| word == "--verify"));
    let mut editor = Editor::new(assistant, Reedline::create());
    if std::env::args().any(|word| word == "--vi") {
        editor = editor.with_edit_mode(Box::new(Vi::default()));
    }
    while let Ok(Signal::Success(line)) = editor.read_line(&DefaultPrompt::new(Empty, Empty)) {
        println!("run: {line}");
    }
}
