//! Prints the lines of its input that have secrets, with those masked, and how long the search took.
//!
//! `cargo run --release -p histx-secrets --example scan < commands.txt`

use std::{
    io::{self, Read, Write},
    time::Instant,
};

use bstr::ByteSlice;

fn main() -> io::Result<()> {
    let mut input = Vec::new();
    io::stdin().read_to_end(&mut input)?;

    let start = Instant::now();
    let searched = input.lines().map(|line| (line, histx_secrets::find(line)));
    let found: Vec<_> = searched.filter(|(_, secrets)| !secrets.is_empty()).collect();
    eprintln!("{} of {} lines, in {:.0?}", found.len(), input.lines().count(), start.elapsed());

    for (line, secrets) in found {
        let mut masked = line.to_vec();
        for secret in secrets.iter().rev() {
            masked.splice(secret.span().range(), format!("<{}>", secret.kind()).into_bytes());
        }
        writeln!(io::stdout(), "{}", masked.as_bstr())?;
    }
    Ok(())
}
