//! Looking through a home folder for files with `hist` in their names.

use std::{
    cmp::Reverse,
    collections::BinaryHeap,
    fs::{self, DirEntry},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

/// As deep as `.local/share/powershell/PSReadLine`.
const LEVELS: usize = 4;
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Walked {
    pub files: Vec<PathBuf>,
    pub unvisited: Vec<PathBuf>,
}

/// The least crowded comes first, so that a large cache takes only the time that is left.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Folder {
    /// How many folders are beside it, and beside each that it is in.
    crowd: Reverse<usize>,
    level: usize,
    path: PathBuf,
}

pub(super) fn walk(working_folder: &Path, home: Option<&Path>) -> Walked {
    walk_until(working_folder, home, Instant::now() + PATIENCE)
}

fn walk_until(working_folder: &Path, home: Option<&Path>, deadline: Instant) -> Walked {
    let (mut walked, mut waiting) = (Walked::default(), BinaryHeap::new());
    if let Some(home) = home {
        let mut hidden = walked.read(home, None, |_| true);
        hidden.retain(|path| path.file_name().is_some_and(|it| it.as_encoded_bytes()[0] == b'.'));
        waiting.extend(hidden.into_iter().map(|path| Folder { crowd: Reverse(0), level: 1, path }));
    }
    walked.read(working_folder, None, |_| false);
    // Further down, a link may lead to other people's files, as Wine's to `/` does.
    let real_home = home.and_then(|home| home.canonicalize().ok());
    let is_at_home = |link: &Path| {
        let target = link.canonicalize().ok();
        target.zip(real_home.as_ref()).is_some_and(|(target, home)| target.starts_with(home))
    };
    while let Some(Folder { crowd: Reverse(crowd), level, path }) = waiting.pop() {
        if Instant::now() > deadline {
            walked.unvisited.push(path);
            continue;
        }
        let inner = walked.read(&path, Some(deadline), is_at_home);
        let (crowd, level) = (Reverse(crowd + inner.len()), level + 1);
        if level <= LEVELS {
            waiting.extend(inner.into_iter().map(|path| Folder { crowd, level, path }));
        }
    }
    walked.files.sort();
    walked
}

impl Walked {
    /// Notes the files in `folder`, and gives its folders. A link to one counts if `follows` says so.
    fn read(
        &mut self,
        folder: &Path,
        deadline: Option<Instant>,
        follows: impl Fn(&Path) -> bool,
    ) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        let Ok(entries) = fs::read_dir(folder) else {
            self.unvisited.extend(folder.exists().then(|| folder.to_owned()));
            return folders;
        };
        for entry in entries.flatten() {
            if deadline.is_some_and(|deadline| Instant::now() > deadline) {
                self.unvisited.push(folder.to_owned());
                break;
            }
            let Ok(kind) = entry.file_type() else { continue };
            if kind.is_dir()
                || (kind.is_symlink() && entry.path().is_dir() && follows(&entry.path()))
            {
                folders.push(entry.path());
            } else if has_hist_in_name(&entry) && entry.path().is_file() {
                self.files.push(entry.path());
            }
        }
        folders
    }
}

fn has_hist_in_name(entry: &DirEntry) -> bool {
    entry.file_name().as_encoded_bytes().windows(4).any(|it| it.eq_ignore_ascii_case(b"hist"))
}

#[test]
fn the_folders_that_there_is_no_time_for_are_named() {
    let home = tempfile::tempdir().unwrap();
    let (home, cache) = (home.path(), home.path().join(".cache"));
    fs::create_dir(&cache).unwrap();
    [home, &cache].iter().for_each(|folder| fs::write(folder.join("history"), "").unwrap());
    let walked = walk_until(Path::new(""), Some(home), Instant::now() - PATIENCE);
    assert_eq!((walked.files, walked.unvisited), (vec![home.join("history")], vec![cache]));
}
