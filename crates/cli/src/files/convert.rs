//! `export` and `merge`.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
};

use histx_store::{Error, Format, HistoryFile, List, Reader, Rewritten, Writer};

use super::folder::with_folder;
use crate::{
    failure::{Failure, warn},
    settings::{Flag, Settings},
    signals,
    terminal::Guarded,
};

#[derive(Debug, clap::Args)]
pub struct Output {
    /// A new or empty file, or one of the inputs [default: stdout]
    #[arg(long = "output", value_name = "PATH")]
    path: Option<PathBuf>,
}

enum Destination {
    File(HistoryFile),
    Stream(Box<dyn Write>),
}

impl Output {
    pub fn is_unnamed(&self) -> bool {
        self.path.is_none()
    }

    fn open(self, settings: &Settings) -> Result<Destination, Failure> {
        let is_stream = |path: &Path| {
            path.starts_with("/dev/fd")
                || path == Path::new("/dev/stderr")
                || fs::metadata(path).is_ok_and(|file| !file.is_file() && !file.is_dir())
        };
        Ok(
            match self
                .path
                .filter(|path| path != Path::new("-") && path != Path::new("/dev/stdout"))
            {
                Some(path) if !is_stream(&path) => {
                    signals::defer()?;
                    Destination::File(settings.file_at(&path))
                }
                _ if settings.dry_run => {
                    return Err(Failure::usage(
                        "--dry-run tells what would become of a file: name one with --output",
                    ));
                }
                Some(path) => Destination::Stream(Box::new(Guarded::new(
                    fs::File::options().append(true).open(path)?,
                ))),
                None => Destination::Stream(Box::new(Guarded::stdout())),
            },
        )
    }
}

type Sift = Box<dyn Fn(&mut List)>;

/// What the options take out of the events before they are written, if anything.
fn sift(settings: &Settings) -> Option<Sift> {
    if settings.options.flag(Flag::ExtendedHistory) == Some(false) {
        warn(
            "NO_EXTENDED_HISTORY does not apply to `export` and `merge`, which keep each time that the format can hold",
        );
    }
    let (policy, size) = (settings.options.policy().clone(), settings.options.file_size());
    (policy.sifts() || size.is_some()).then(|| -> Sift {
        Box::new(move |list| {
            policy.sift(list);
            size.into_iter().for_each(|size| size.trim(list));
        })
    })
}

pub fn export(settings: &Settings, format: Format, output: Output) -> Result<(), Failure> {
    let (sift, input) = (sift(settings), settings.history_file()?);
    if let Some(absence) = settings.absence().filter(|_| !output.is_unnamed()) {
        return Err(Failure::failed(absence));
    }
    let mut writer = match (output.open(settings)?, &sift) {
        (Destination::File(file), None) => {
            return fill(settings, &file, || file.convert_from(&input, format));
        }
        (Destination::File(file), Some(sift)) => {
            return fill(settings, &file, || file.convert_sifted_from(&input, format, sift));
        }
        (Destination::Stream(stream), _) => writer(settings, stream, format),
    };
    let reader = settings.open()?;
    let unreadable = match sift {
        None => reader.for_each(
            #[inline(always)]
            |event| writer.write(&event),
        )?,
        Some(sift) => {
            let mut list = List::new();
            let unreadable = list.read(&reader)?;
            write_sifted(list, &sift, &mut writer).map(|()| unreadable)?
        }
    };
    warn(writer.finish()?);
    match unreadable {
        0 => Ok(()),
        _ => Err(Failure::failed(format!(
            "{}: {unreadable} of its lines cannot be read; `histx check` shows them",
            reader.path().display()
        ))),
    }
}

pub fn merge(
    settings: &Settings,
    paths: &[PathBuf],
    format: Option<Format>,
    output: Output,
) -> Result<(), Failure> {
    let sift = sift(settings);
    let files = paths.iter().map(|path| settings.input_at(path)).collect::<Result<Vec<_>, _>>()?;
    let stream = match (output.open(settings)?, &sift) {
        (Destination::File(file), None) => {
            return fill(settings, &file, || file.merge_from(&files, format));
        }
        (Destination::File(file), Some(sift)) => {
            return fill(settings, &file, || file.merge_sifted_from(&files, format, sift));
        }
        (Destination::Stream(stream), _) => stream,
    };
    let readers = files.iter().map(HistoryFile::open).collect::<Result<Vec<_>, _>>()?;
    let first = readers.first().map(Reader::format).unwrap_or(settings.usual_format());
    let mut writer = writer(settings, stream, format.unwrap_or(first.written_as()));
    match sift {
        None => writer.write_merge(&readers)?,
        Some(sift) => write_sifted(histx_store::merge(&readers)?, &sift, &mut writer)?,
    }
    warn(writer.finish()?);
    Ok(())
}

/// The file's listener tells all but the losses.
fn fill(
    settings: &Settings,
    file: &HistoryFile,
    write: impl FnOnce() -> Result<Rewritten, Error>,
) -> Result<(), Failure> {
    let rewritten = if settings.dry_run { write()? } else { with_folder(file.path(), write)? };
    warn(rewritten.losses());
    Ok(())
}

fn writer(settings: &Settings, stream: Box<dyn Write>, format: Format) -> Writer<Box<dyn Write>> {
    Writer::new(stream, format).with_comment(settings.stamp_comment().unwrap_or(b'#'))
}

fn write_sifted(
    mut list: List,
    sift: &Sift,
    writer: &mut Writer<impl Write>,
) -> Result<(), Failure> {
    sift(&mut list);
    Ok(list.iter().try_for_each(|(_, event)| writer.write(&event))?)
}
