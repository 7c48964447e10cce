//! Writes files whole or not at all. A link stays a link, and the file behind it is written.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
pub(crate) use jamsearch_sim::input::checksum;
use serde_json::Value;

use crate::error::Error;

/// The most links that are followed from one to the next, as in Linux.
const MAX_LINKS: usize = 40;

/// Replaces a file atomically, making its folder if need be. A pipe, a device or a file that the
/// program was started with, such as `/dev/stdout`, is appended to.
///
/// # Errors
///
/// If the system refuses the write. A file is then as it was.
pub fn write(path: &Path, contents: &str) -> Result<(), Error> {
    replace(path, contents).map_err(Error::file(path, "write"))
}

/// As [`write`], but a kill leaves a draft nowhere but at `draft`.
pub(crate) fn write_by_way_of(draft: &Path, path: &Path, contents: &str) -> Result<(), Error> {
    if holds(path, contents) {
        return Ok(());
    }
    // Shards on a file system without locks must not share a draft.
    let draft = draft.with_added_extension(checksum(path.as_os_str().as_encoded_bytes()));
    let moved = replace(&draft, contents).and_then(|()| {
        let target = destination(path)?;
        fs::create_dir_all(target.parent().unwrap_or(&target))?;
        rename(&draft, &target)
    });
    // The file may be on another device than the draft.
    moved.or_else(|_| remove(&draft).and(write(path, contents)))
}

/// Fails now if [`write`] would fail later for want of a place or a permission. It leaves nothing.
pub fn probe(path: &Path) -> Result<(), Error> {
    let try_draft = || {
        let target = destination(path)?;
        if target.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::other("this is a folder"));
        }
        if is_stream(&target) {
            return Ok(());
        }
        // The draft stands where the file, or the first folder that is missing, would be made.
        let in_a_folder = |place: &&Path| place.parent().is_some_and(Path::exists);
        let place = target.ancestors().find(in_a_folder).unwrap_or(&target);
        AtomicWriteFile::open(place).map(drop)
    };
    try_draft().map_err(Error::file(path, "write"))
}

/// Waits for the sole use of a file, which lasts until the handle is dropped.
pub(crate) fn lock(path: &Path) -> io::Result<fs::File> {
    // Windows locks only a file that is open for reading or writing; appending is not enough.
    let file = fs::File::options().write(true).create(true).truncate(false).open(path)?;
    match file.lock() {
        // Some clusters' file systems have no locks. Shards write different files, so they are safe.
        Err(error) if !has_no_locks(&error) => Err(error),
        _ => Ok(file),
    }
}

fn has_no_locks(error: &io::Error) -> bool {
    #[cfg(unix)]
    if [libc::ENOLCK, libc::ENOTSUP].map(Some).contains(&error.raw_os_error()) {
        return true;
    }
    error.kind() == io::ErrorKind::Unsupported
}

/// Removes a file if it is there.
pub(crate) fn remove(path: &Path) -> Result<(), Error> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        removed => removed.map_err(Error::file(path, "remove")),
    }
}

/// The absolute path that a write to `path` reaches, whether or not there is a file yet.
pub fn destination(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return Ok(path) };
        path = fs::canonicalize(folder).unwrap_or_else(|_| folder.to_owned()).join(name);
        match fs::read_link(&path) {
            Ok(target) if !is_descriptor(&path) => path = path.with_file_name("").join(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of links"))
}

/// Whether a [`destination`] is added to rather than replaced.
pub fn is_stream(destination: &Path) -> bool {
    is_descriptor(destination) || fs::metadata(destination).is_ok_and(|file| !file.is_file())
}

/// Whether the path names a file that is already open, perhaps for appending.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd")
        || path.starts_with("/proc") && path.parent().is_some_and(|folder| folder.ends_with("fd"))
}

/// Leaving a file alone lets a sweep resume on a full disk, and keeps its time stamp.
fn holds(path: &Path, contents: &str) -> bool {
    fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() == contents.len() as u64)
        && fs::read(path).is_ok_and(|old| old == contents.as_bytes())
}

fn replace(path: &Path, contents: &str) -> io::Result<()> {
    let path = &destination(path)?;
    if is_stream(path) {
        return append(path, contents.as_bytes());
    }
    if holds(path, contents) {
        return Ok(());
    }
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    // On Linux the draft has no name until it is whole, so not even `kill -9` leaves half of one.
    let mut draft = AtomicWriteFile::open(path)?;
    draft.write_all(contents.as_bytes())?;
    match draft.commit() {
        // Giving that draft its name needs /proc, which a container or a chroot may lack.
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            replace_by_named_draft(path, contents)
        }
        committed => committed,
    }
}

fn replace_by_named_draft(path: &Path, contents: &str) -> io::Result<()> {
    let draft = path.with_file_name(format!(".jamsearch-draft-{}", checksum(contents.as_bytes())));
    let replaced = fs::File::create(&draft).and_then(|mut file| {
        file.write_all(contents.as_bytes())?;
        file.sync_all()?;
        rename(&draft, path)
    });
    if replaced.is_err() {
        let _ = fs::remove_file(&draft);
    }
    replaced
}

/// Moves a draft into a file's place, with that file's permissions.
fn rename(draft: &Path, target: &Path) -> io::Result<()> {
    if let Ok(old) = fs::metadata(target) {
        fs::set_permissions(draft, old.permissions())?;
    }
    fs::rename(draft, target)
}

/// Keeps contents that [`write`] has failed to put at `path`: beside it, or else in the system's
/// folder for temporary files. That a file cannot be replaced shows only when it is tried, after the work.
pub fn write_elsewhere(path: &Path, contents: &str) -> Option<PathBuf> {
    let mut name = path.file_stem()?.to_owned();
    name.push(format!("~{}", checksum(contents.as_bytes())));
    let name = Path::new(&name).with_added_extension(path.extension().unwrap_or_default());
    let places = [path.with_file_name(&name), std::env::temp_dir().join(&name)];
    // A link that somebody has left in a shared folder is not followed.
    let is_free = |place: &Path| !place.is_symlink() && (!place.exists() || holds(place, contents));
    places.into_iter().find(|place| is_free(place) && replace(place, contents).is_ok())
}

/// Opening a standard stream again would lose its place in the file behind it.
fn append(stream: &Path, bytes: &[u8]) -> io::Result<()> {
    let is = |name: &str| destination(Path::new(name)).is_ok_and(|place| place == stream);
    if is("/dev/stdout") {
        io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
    } else if is("/dev/stderr") {
        io::stderr().write_all(bytes)
    } else {
        fs::File::options().append(true).open(stream)?.write_all(bytes)
    }
}

/// The name of the file that a draft of this name was to become. A draft ends in six random
/// letters and digits; an ending that could be a word, such as `backup` or `OLD123`, is a user's.
pub(crate) fn target_of_draft(name: &str) -> Option<&str> {
    let (target, ending) = name.strip_prefix('.')?.rsplit_once('.')?;
    let is_random = |rest: &[u8]| {
        rest.iter().any(u8::is_ascii_uppercase) && rest.iter().any(u8::is_ascii_lowercase)
    };
    let fits = ending.len() == 6 && ending.bytes().all(|byte| byte.is_ascii_alphanumeric());
    (fits && is_random(&ending.as_bytes()[1..])).then_some(target)
}

/// JSON with one line for each key and for each item of a list under it.
pub fn json_text(value: &Value) -> String {
    let Some(object) = value.as_object() else {
        return format!("{value}\n");
    };
    let entry = |(key, value): (&String, &Value)| match value.as_array() {
        Some(items) if !items.is_empty() => {
            let items: Vec<String> =
                items.iter().map(|item| format!("    {}", one_line(item))).collect();
            format!("  {}: [\n{}\n  ]", Value::from(key.as_str()), items.join(",\n"))
        }
        _ => format!("  {}: {}", Value::from(key.as_str()), one_line(value)),
    };
    format!("{{\n{}\n}}\n", object.iter().map(entry).collect::<Vec<_>>().join(",\n"))
}

fn one_line(value: &Value) -> String {
    match value {
        Value::Array(items) => {
            format!("[{}]", items.iter().map(one_line).collect::<Vec<_>>().join(", "))
        }
        Value::Object(object) => {
            let entry = |(key, value): (&String, &Value)| {
                format!("{}: {}", Value::from(key.as_str()), one_line(value))
            };
            format!("{{{}}}", object.iter().map(entry).collect::<Vec<_>>().join(", "))
        }
        _ => value.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_named_draft_replaces_the_file_or_leaves_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("a.json");
        let taken = folder.path().join("taken");
        fs::write(&file, "old").unwrap();
        fs::create_dir(&taken).unwrap();
        replace_by_named_draft(&file, "new").unwrap();
        assert!(replace_by_named_draft(&taken, "new").is_err());
        assert_eq!(fs::read_to_string(&file).unwrap(), "new");
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }

    #[test]
    fn a_lock_keeps_another_handle_out_until_it_is_dropped() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("lock");
        let held = lock(&path).unwrap();
        let other = fs::File::open(&path).unwrap();
        assert!(other.try_lock().is_err());
        drop(held);
        assert!(other.try_lock().is_ok());
    }
}
