//! Each format at two sizes.

use anyhow::Result;
use histx_store::Format;

use super::{
    data,
    setting::{Bench, MILLION, call},
};

impl Bench {
    pub fn scaling(&self) -> Result<()> {
        println!("\nMilliseconds at 1,000,000 and at 10,000,000 events, with time stamps\n");
        println!(
            "| Format | MB | `!!` | Far search | List all | Load | Most memory, but for loading |\n|---|---|---|---|---|---|---|"
        );
        for &format in Format::WRITABLE {
            // Only its name tells the loader that plain lines are nushell's.
            let file = &format!("{format}_history");
            let measure = |events| {
                let megabytes = self.write(file, format, true, events)?;
                let histx = |args: &[&str]| {
                    self.histx("bash", file, &[&["--format", format.name()], args].concat())
                };
                let search = histx(&["expand", &format!("!?{}?", data::RARE)]);
                let calls = [
                    histx(&["expand", "!!"]),
                    search,
                    histx(&["history"]),
                    call(&self.in_process, &[file]),
                ];
                let costs = self.costs(3, calls)?;
                std::fs::remove_file(self.folder().join(file))?;
                anyhow::Ok((megabytes, costs))
            };
            let ((small_size, small), (large_size, large)) =
                (measure(MILLION)?, measure(10 * MILLION)?);
            let times = small.iter().zip(&large).map(|(small, large)| {
                let earlier = large
                    .earlier
                    .map(|(it, _)| format!(" ({:.2}x the earlier)", large.seconds / it));
                let (small, large) = (small.seconds * 1e3, large.seconds * 1e3);
                format!("{small:.1} → {large:.1}{}", earlier.unwrap_or_default())
            });
            let memory = large[..3].iter().map(|cost| cost.megabytes).fold(0.0, f64::max);
            println!(
                "| {format} | {small_size:.0} → {large_size:.0} | {} | {memory:.0} MB |",
                times.collect::<Vec<_>>().join(" | ")
            );
        }
        Ok(())
    }
}
