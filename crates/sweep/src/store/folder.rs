//! A sweep's folder, in which nobody's work is lost.
//!
//! A sweep replaces only files that a sweep wrote, and refuses to start if another is in its way.
//! Before it replaces one with other contents, it copies that to `earlier/`. Runs that share the
//! folder take turns to write.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use jamsearch_check::Certificate;
use jamsearch_sim::input::Source;
use serde_json::{Value, json};

use crate::error::Error;
use crate::report::{self, summary};
use crate::store::files;

const CERTIFICATES: &str = "certificates";
/// What a later sweep has replaced.
const EARLIER: &str = "earlier";
/// All that is in this folder is the sweep's own.
const PROGRESS: &str = ".progress";
/// The checksums of the last summary's files, by which an edit shows.
const WRITTEN: &str = ".progress/written";
/// The start of a draft's name, which no record's name has.
const DRAFT: &str = "~draft";
/// Runs take turns by locking this file.
const LOCK: &str = ".progress/lock";

/// A certificate's place within the folder, with the same separator on every system.
pub(crate) fn certificate(stem: &str) -> PathBuf {
    format!("{CERTIFICATES}/{stem}.json").into()
}

pub(crate) fn record(stem: &str) -> PathBuf {
    format!("{PROGRESS}/{stem}.record").into()
}

/// The place of an unfinished point's certificate, where it replaces no finished one.
pub(crate) fn partial(stem: &str) -> PathBuf {
    format!("{PROGRESS}/{stem}.partial.json").into()
}

/// The summary's files, each with texts of which it holds one if a sweep wrote it.
fn summary_files() -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
    let tables: [(_, &[_]); 2] =
        [(summary::CSV, &[summary::FIRST_COLUMNS]), (summary::JSON, &[summary::FORMAT])];
    report::FILES.iter().copied().chain(tables)
}

/// Paths given to its methods start from the folder.
pub(crate) struct Folder<'a> {
    root: &'a Path,
    /// This run's threads take turns by this lock.
    set_aside: Mutex<SetAside>,
}

/// What this run has copied to `earlier/`.
#[derive(Default)]
struct SetAside {
    folders: BTreeSet<PathBuf>,
    /// The length and time of the last summary that it copied, and the copy. Reading a large
    /// summary again for each of its certificates would take minutes.
    summary: Option<((u64, SystemTime), PathBuf)>,
}

/// The right to write to a folder.
pub(crate) struct Turn<'a> {
    folder: &'a Folder<'a>,
    set_aside: &'a mut SetAside,
}

impl<'a> Folder<'a> {
    /// Opens the folder for a sweep with these certificates, unless a user's file is in the way.
    pub(crate) fn open(
        root: &'a Path,
        certificates: impl Iterator<Item = PathBuf>,
    ) -> Result<Self, Error> {
        let folder = Self { root, set_aside: Mutex::default() };
        folder.refuse_foreign_summary()?;
        for path in certificates {
            folder
                .refuse_unless(&path, |text| Certificate::read(&Source::new("", text)).is_ok())?;
        }
        files::probe(&root.join(certificate("any")))?;
        let ignore = root.join(PROGRESS).join(".gitignore");
        fs::create_dir_all(root.join(PROGRESS)).map_err(Error::file(root, "write"))?;
        folder.in_turn(|_| files::write(&ignore, "*\n"))?;
        Ok(folder)
    }

    pub(crate) fn read(&self, path: impl AsRef<Path>) -> Option<String> {
        // Reading a pipe could take for ever.
        let path = self.root.join(path);
        if !path.is_file() {
            return None;
        }
        Some(Source::open(&path).ok()?.text().to_owned())
    }

    /// Runs `write` while no other thread or run writes here.
    pub(crate) fn in_turn<T>(
        &self,
        write: impl FnOnce(&mut Turn<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut set_aside = self.set_aside.lock().unwrap_or_else(PoisonError::into_inner);
        let path = self.root.join(LOCK);
        let _lock = files::lock(&path).map_err(Error::file(&path, "lock"))?;
        write(&mut Turn { folder: self, set_aside: &mut set_aside })
    }

    /// The folders to which this run has copied what it replaced.
    pub(crate) fn into_set_aside(self) -> Vec<PathBuf> {
        let set_aside = self.set_aside.into_inner().unwrap_or_else(PoisonError::into_inner);
        set_aside.folders.into_iter().collect()
    }

    fn refuse_unless(&self, path: &Path, is_ours: impl Fn(&str) -> bool) -> Result<(), Error> {
        let full = self.root.join(path);
        if !full.exists() || self.read(path).is_some_and(|text| is_ours(&text)) {
            return Ok(());
        }
        Err(Error::Foreign(full))
    }

    fn refuse_foreign_summary(&self) -> Result<(), Error> {
        let written = self.read_json(WRITTEN);
        let is_as_written =
            |name: &str, text: &str| written[name] == files::checksum(text.as_bytes());
        // The first release kept no checksums, and git may have brought a newer summary.
        let checksums_apply =
            self.read(summary::JSON).is_some_and(|text| is_as_written(summary::JSON, &text));
        summary_files().try_for_each(|(name, marks)| {
            self.refuse_unless(Path::new(name), |text| match written.get(name) {
                Some(_) if checksums_apply => is_as_written(name, text),
                _ => marks.iter().any(|mark| text.contains(mark)),
            })
        })
    }

    fn summary_stamp(&self) -> Option<(u64, SystemTime)> {
        let file = fs::metadata(self.root.join(summary::JSON)).ok()?;
        Some((file.len(), file.modified().ok()?))
    }

    /// `null` if there is no such JSON file.
    fn read_json(&self, path: &str) -> Value {
        self.read(path).and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
    }

    /// The summary's files, and the certificates that it lists.
    fn summary_and_certificates(&self) -> Vec<PathBuf> {
        let summary = self.read_json(summary::JSON);
        let points = summary["points"].as_array().into_iter().flatten();
        let listed = points.flat_map(|point| [&point["file"], &point["upper_file"]]);
        let listed = listed.filter_map(Value::as_str).map(PathBuf::from);
        listed
            .filter(|path| path.parent() == Some(Path::new(CERTIFICATES)))
            .chain(summary_files().map(|(name, _)| name.into()))
            .collect()
    }
}

impl Turn<'_> {
    pub(crate) fn read(&self, path: &Path) -> Option<String> {
        self.folder.read(path)
    }

    /// Writes a file that holds nothing worth keeping.
    pub(crate) fn write(&self, path: impl AsRef<Path>, contents: &str) -> Result<(), Error> {
        let root = self.folder.root;
        files::write_by_way_of(&root.join(PROGRESS).join(DRAFT), &root.join(path), contents)
    }

    pub(crate) fn remove(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::remove(&self.folder.root.join(path))
    }

    /// Writes a certificate over a weaker one, which only a summary that lists it still needs.
    pub(crate) fn outdo(&mut self, path: &Path, contents: &str) -> Result<(), Error> {
        let is_listed = || self.folder.summary_and_certificates().iter().any(|file| file == path);
        if self.copy_of_summary().is_none() && is_listed() {
            self.set_summary_aside()?;
        }
        self.write(path, contents)
    }

    /// Writes or removes a certificate, and keeps what stood in its place.
    pub(crate) fn replace(&mut self, path: &Path, contents: Option<&str>) -> Result<(), Error> {
        if let Some(old) = self.folder.read(path).filter(|old| Some(&old[..]) != contents) {
            let kept = self.set_summary_aside()?.and_then(|copy| self.folder.read(copy.join(path)));
            if kept.as_ref() != Some(&old) {
                self.set_aside(path, &old)?;
            }
        }
        contents.map_or_else(|| self.remove(path), |contents| self.write(path, contents))
    }

    /// Keeps a file's contents under `earlier/`.
    pub(crate) fn set_aside(&mut self, path: &Path, contents: &str) -> Result<(), Error> {
        let copy = self.place_for(contents);
        self.write(copy.join(path), contents)
    }

    /// Writes the summary's files, and keeps those that stood in their place.
    pub(crate) fn replace_summary(&mut self, summary: &[(&str, String)]) -> Result<(), Error> {
        self.folder.refuse_foreign_summary()?;
        let changes =
            |(name, new): &(&str, String)| self.folder.read(name).is_some_and(|old| old != *new);
        if summary.iter().any(changes) {
            self.set_summary_aside()?;
            // A kill among the writes below must not look like a user's edit.
            self.remove(WRITTEN)?;
        }
        let mut written = json!({});
        for (name, contents) in summary {
            self.write(name, contents)?;
            written[name] = files::checksum(contents.as_bytes()).into();
        }
        self.write(WRITTEN, &files::json_text(&written))?;
        self.remove_drafts()
    }

    /// A folder under `earlier/` that is named for a file's contents, so that no two collide.
    fn place_for(&mut self, contents: &str) -> PathBuf {
        let place = Path::new(EARLIER).join(files::checksum(contents.as_bytes()));
        self.set_aside.folders.insert(place.clone());
        place
    }

    /// The copy that this run has made of the summary, unless that has changed since.
    fn copy_of_summary(&self) -> Option<PathBuf> {
        let (stamp, copy) = self.set_aside.summary.as_ref()?;
        (self.folder.summary_stamp()? == *stamp).then(|| copy.clone())
    }

    /// Copies the summary with its certificates, once, and returns the copy's folder.
    fn set_summary_aside(&mut self) -> Result<Option<PathBuf>, Error> {
        if let Some(copy) = self.copy_of_summary() {
            return Ok(Some(copy));
        }
        let texts = summary_files().filter_map(|(name, _)| self.folder.read(name));
        let Some(texts) = texts.reduce(|all, text| all + &text) else { return Ok(None) };
        let copy = self.place_for(&texts);
        // The JSON is copied last, so a copy that has it is whole.
        if self.folder.read(copy.join(summary::JSON)).is_none() {
            for path in self.folder.summary_and_certificates() {
                let text = self.folder.read(&path);
                text.map_or(Ok(()), |text| self.write(copy.join(&path), &text))?;
            }
        }
        self.set_aside.summary = self.folder.summary_stamp().map(|stamp| (stamp, copy.clone()));
        Ok(Some(copy))
    }

    /// Removes what a kill has left. The first release drafted a file beside it, so there a draft
    /// goes only if it is a mere copy of one of the sweep's files.
    fn remove_drafts(&self) -> Result<(), Error> {
        let ours = self.folder.summary_and_certificates();
        let is_copy = |path: &Path, name: &str| {
            let target = files::target_of_draft(name).map(|target| path.with_file_name(target));
            target.is_some_and(|target| {
                ours.contains(&target) && self.folder.read(target) == self.folder.read(path)
            })
        };
        for place in ["", CERTIFICATES, PROGRESS] {
            let entries =
                fs::read_dir(self.folder.root.join(place)).into_iter().flatten().flatten();
            for name in entries.filter_map(|entry| entry.file_name().into_string().ok()) {
                let path = Path::new(place).join(&name);
                let is_draft = name.trim_start_matches('.').starts_with(&format!("{DRAFT}."));
                if place == PROGRESS && is_draft || is_copy(&path, &name) {
                    self.remove(path)?;
                }
            }
        }
        Ok(())
    }
}
