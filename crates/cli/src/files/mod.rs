//! `add`, `export`, `merge`, `check` and `repair`.

use std::{
    ffi::OsString,
    fs,
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
    process::ExitCode,
};

use histx_store::{Damage, Event, Format, HistoryFile, Rewritten, Size, Writer, merge};

use crate::{
    args::one_of,
    failure::{Failure, warn},
    settings::Settings,
    signals,
    terminal::{self, Guarded},
};

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Append one event to the history file, under its shell's lock
    #[command(after_help = "Example:\n  histx add -- 'git commit --amend'")]
    Add {
        /// The command's text
        command: OsString,
    },
    /// Convert the history file to another format
    #[command(
        after_help = "Example:\n  histx --file ~/.zsh_history export --to fish --output fish_history"
    )]
    Export {
        /// The format to write
        #[arg(long, value_name = "FORMAT", value_parser = one_of(Format::ALL, Format::name))]
        to: Format,
        #[command(flatten)]
        output: Output,
    },
    /// Merge history files by time, dropping only events equal in both time and text
    #[command(
        after_help = "Example:\n  histx merge ~/.zsh_history laptop.hist --output ~/.zsh_history"
    )]
    Merge {
        /// The files, in any formats
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// The format to write [default: that of the output if it is an input, else of the first file]
        #[arg(long, value_name = "FORMAT", value_parser = one_of(Format::ALL, Format::name))]
        to: Option<Format>,
        #[command(flatten)]
        output: Output,
    },
    /// Report damage in the history file, with its place
    #[command(after_help = "Example:\n  histx --file ~/.zsh_history check")]
    Check,
    /// Mend the history file, and keep a backup
    #[command(after_help = "Example:\n  histx --file ~/.zsh_history repair")]
    Repair,
}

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
                None => Destination::Stream(Box::new(Guarded::stdout())),
                Some(path) if is_stream(&path) => Destination::Stream(Box::new(Guarded::new(
                    fs::File::options().append(true).open(path)?,
                ))),
                Some(path) => {
                    signals::defer()?;
                    Destination::File(settings.file_at(&path))
                }
            },
        )
    }
}

impl Command {
    pub fn run(self, settings: &Settings) -> Result<ExitCode, Failure> {
        match self {
            Self::Add { command } => add(settings, command.as_bytes())?,
            Self::Export { to, output } => export(settings, to, output.open(settings)?)?,
            Self::Merge { files, to, output } => {
                merge_files(settings, &files, to, output.open(settings)?)?
            }
            Self::Check => return check(settings),
            Self::Repair => repair(settings)?,
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn add(settings: &Settings, command: &[u8]) -> Result<(), Failure> {
    if command.trim_ascii().is_empty() {
        return Err(Failure::usage("the command is empty, and no shell records that"));
    }
    let (file, policy, size) =
        (settings.history_file()?, settings.policy()?, settings.file_size()?);
    if let (None, Some(folder)) = (&settings.file, file.path().parent()) {
        fs::create_dir_all(folder)?;
    }
    signals::defer()?;
    warn(file.record(Event::now(command), &policy)?);
    trim(&file, size)
}

fn export(settings: &Settings, format: Format, destination: Destination) -> Result<(), Failure> {
    let stream = match destination {
        Destination::File(file) => {
            return finish(settings, &file, &file.convert_from(&settings.history_file()?, format)?);
        }
        Destination::Stream(stream) => stream,
    };
    let (reader, mut writer) = (settings.open()?, writer(settings, stream, format));
    let unreadable = reader.for_each(|event| writer.write(&event))?;
    warn(writer.finish()?);
    match unreadable {
        0 => Ok(()),
        _ => Err(Failure::failed(format!(
            "{}: {unreadable} of its lines cannot be read; `histx check` shows them",
            reader.path().display()
        ))),
    }
}

fn merge_files(
    settings: &Settings,
    paths: &[PathBuf],
    format: Option<Format>,
    destination: Destination,
) -> Result<(), Failure> {
    let mut files: Vec<HistoryFile> = Vec::new();
    for file in paths.iter().map(|path| settings.file_at(path)) {
        if !files.iter().any(|earlier| earlier.is_same_file(&file)) {
            files.push(file);
        }
    }
    let stream = match destination {
        Destination::File(file) => {
            return finish(settings, &file, &file.merge_from(&files, format)?);
        }
        Destination::Stream(stream) => stream,
    };
    let readers = files.iter().map(HistoryFile::open).collect::<Result<Vec<_>, _>>()?;
    let mut writer = writer(settings, stream, format.unwrap_or(readers[0].format()));
    merge(&readers)?.iter().try_for_each(|(_, event)| writer.write(&event))?;
    warn(writer.finish()?);
    Ok(())
}

fn writer(settings: &Settings, stream: Box<dyn Write>, format: Format) -> Writer<Box<dyn Write>> {
    Writer::new(stream, format).with_comment(settings.stamp_comment().unwrap_or(b'#'))
}

fn finish(settings: &Settings, file: &HistoryFile, rewritten: &Rewritten) -> Result<(), Failure> {
    report(rewritten);
    trim(file, settings.file_size()?)
}

fn trim(file: &HistoryFile, size: Option<Size>) -> Result<(), Failure> {
    size.map(|size| file.trim(size)).transpose()?.iter().for_each(report);
    Ok(())
}

fn report(rewritten: &Rewritten) {
    warn(rewritten.losses());
    rewritten
        .backup()
        .iter()
        .for_each(|backup| warn(format!("the old file is kept as a backup: {}", backup.display())));
}

fn check(settings: &Settings) -> Result<ExitCode, Failure> {
    let reader = settings.open()?;
    let damage = reader.check()?;
    list_damage(reader.path(), &damage)?;
    if damage.is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    Err(Failure::failed(format!(
        "read as {}, the file is damaged; `histx repair` mends it and keeps a backup",
        reader.format()
    )))
}

fn repair(settings: &Settings) -> Result<(), Failure> {
    let file = settings.history_file()?;
    if settings.file.is_none() && !file.path().exists() {
        return Ok(list_damage(file.path(), &[])?);
    }
    signals::defer()?;
    let (damage, rewritten) = file.repair()?;
    report(&rewritten);
    Ok(list_damage(file.path(), &damage)?)
}

fn list_damage(path: &Path, damage: &[Damage]) -> io::Result<()> {
    let (mut out, path) = (io::stdout().lock(), terminal::harmless(path.as_os_str().as_bytes()));
    if damage.is_empty() {
        return writeln!(out, "{path}: no damage");
    }
    damage.iter().try_for_each(|damage| writeln!(out, "{path}: {damage}"))
}
