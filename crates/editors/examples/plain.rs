//! An SQL prompt, which is no shell: `cargo run --example plain --features rustyline [-- --history FILE]`

use std::{env::args, path::Path};

use histx_editors::{
    Assistant, Dialect,
    rustyline::{Editor, rustyline::Result},
};

fn main() -> Result<()> {
    let file = args().skip_while(|word| word != "--history").nth(1);
    let mut editor = Editor::new(Assistant::new(Dialect::Plain))?;
    if let Some(file) = file.as_ref().filter(|file| Path::new(file).exists()) {
        editor.inner_mut().load_history(file)?;
    }
    while let Ok(line) = editor.read_line("sql> ") {
        println!("run: {line}");
    }
    file.map_or(Ok(()), |file| editor.inner_mut().append_history(&file))
}
