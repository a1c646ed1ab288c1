//! `export` and `merge`.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    slice,
};

use histx_store::{Format, HistoryFile, List, Output, Transfer};

use crate::{
    failure::{Failure, warn},
    progress,
    settings::{Flag, Settings},
    signals,
    terminal::Guarded,
};

#[derive(Debug, clap::Args)]
pub struct Destination {
    /// The file to write: a new or empty one, or one of the inputs [default: stdout]
    #[arg(long = "output", value_name = "PATH")]
    path: Option<PathBuf>,
}

impl Destination {
    pub fn is_unnamed(&self) -> bool {
        self.path.is_none()
    }

    fn write(
        self,
        settings: &Settings,
        inputs: &[HistoryFile],
        transfer: Transfer<'_>,
    ) -> Result<(), Failure> {
        if settings.options.flag(Flag::ExtendedHistory) == Some(false) {
            warn(
                "NO_EXTENDED_HISTORY does not apply to `export` and `merge`, which always keep the times if the format has them",
            );
        }
        let (policy, size) = (settings.options.policy(), settings.options.file_size());
        let sift = |list: &mut List| {
            policy.sift(list);
            size.into_iter().for_each(|size| size.trim(list));
        };
        let transfer =
            if policy.sifts() || size.is_some() { transfer.sifted(&sift) } else { transfer };
        progress::start("writing");
        let is_stdout = |path: &PathBuf| path == Path::new("-") || path == Path::new("/dev/stdout");
        let written = match self.path.filter(|path| !is_stdout(path)) {
            Some(path) if !is_stream(&path) => {
                signals::defer()?;
                transfer.write(Output::File(&settings.file_at(&path)))
            }
            _ if settings.dry_run => {
                return Err(Failure::usage(
                    "--dry-run shows what would change in a file, so name one with --output",
                ));
            }
            Some(path) => {
                let stream = File::options().append(true).open(path)?;
                let metadata = stream.metadata()?;
                inputs.iter().try_for_each(|input| input.ensure_not_output(&metadata))?;
                transfer.write(Output::Stream(&mut Guarded::new(stream)))
            }
            None => transfer.write(Output::Stream(&mut Guarded::stdout())),
        };
        // The file's listener tells all but the losses.
        warn(written?.losses());
        Ok(())
    }
}

fn is_stream(path: &Path) -> bool {
    path.starts_with("/dev/fd")
        || path == Path::new("/dev/stderr")
        || fs::metadata(path).is_ok_and(|file| !file.is_file() && !file.is_dir())
}

pub fn export(settings: &Settings, format: Format, output: Destination) -> Result<(), Failure> {
    let mut input = settings.history_file()?;
    match settings.absence() {
        Some(absence) if output.is_unnamed() => {
            warn(absence);
            input = input.with_content(io::empty())?;
        }
        Some(absence) => return Err(Failure::failed(absence)),
        None => {}
    }
    output.write(settings, slice::from_ref(&input), Transfer::export(&input, format))
}

pub fn merge(
    settings: &Settings,
    paths: &[PathBuf],
    format: Option<Format>,
    output: Destination,
) -> Result<(), Failure> {
    let inputs = paths.iter().map(|path| settings.input_at(path)).collect::<Result<Vec<_>, _>>()?;
    output.write(settings, &inputs, Transfer::merge(&inputs, format))
}
