//! `cargo run --example rustyline --features rustyline [-- --verify]`

use histx_editors::{Assistant, Dialect, rustyline::Editor};

fn main() -> rustyline::Result<()> {
    let assistant = Assistant::new(Dialect::Zsh);
    assistant.set_verify(std::env::args().any(|word| word == "--verify"));
    let mut editor = Editor::new(assistant)?;
    while let Ok(line) = editor.read_line("> ") {
        println!("run: {line}");
    }
    Ok(())
}
