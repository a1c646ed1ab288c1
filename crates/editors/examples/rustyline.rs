//! `cargo run --example rustyline --features rustyline [-- --verify --history FILE]`

use std::{env::args, path::Path};

use histx_editors::{
    Assistant, Dialect,
    rustyline::{Editor, rustyline::Result},
};

fn main() -> Result<()> {
    let file = args().skip_while(|word| word != "--history").nth(1);
    let assistant = Assistant::new(Dialect::Zsh);
    assistant.set_verify(args().any(|word| word == "--verify"));
    let mut editor = Editor::new(assistant)?;
    if let Some(file) = file.as_ref().filter(|file| Path::new(file).exists()) {
        editor.inner_mut().load_history(file)?;
    }
    while let Ok(line) = editor.read_line("> ") {
        println!("run: {line}");
    }
    file.map_or(Ok(()), |file| editor.inner_mut().append_history(&file))
}
