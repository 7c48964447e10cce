//! Writes files whole or not at all.

use std::io::{self, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;
use serde_json::Value;

use crate::output::Failure;

/// Replaces a file atomically, making its folder if need be.
pub(crate) fn write(path: &Path, contents: &str) -> Result<(), Failure> {
    replace(path, contents)
        .map_err(|error| Failure(format!("{}: cannot write: {error}", path.display())))
}

/// Removes a file if it is there.
pub(crate) fn remove(path: &Path) -> Result<(), Failure> {
    match std::fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            Err(Failure(format!("{}: cannot remove: {error}", path.display())))
        }
        _ => Ok(()),
    }
}

/// The name of the file that a draft of this name was to become. A draft is whole when it is named.
pub(crate) fn target_of_draft(name: &str) -> Option<&str> {
    let (target, random) = name.strip_prefix('.')?.rsplit_once('.')?;
    (random.len() == 6 && random.bytes().all(|byte| byte.is_ascii_alphanumeric())).then_some(target)
}

fn replace(path: &Path, contents: &str) -> io::Result<()> {
    match std::fs::metadata(path) {
        // A pipe or a device cannot be replaced.
        Ok(file) if !file.is_file() => return std::fs::write(path, contents),
        // Leaving it alone lets a sweep resume on a full disk, and keeps its time stamp.
        Ok(file)
            if file.len() == contents.len() as u64
                && std::fs::read(path).is_ok_and(|old| old == contents.as_bytes()) =>
        {
            return Ok(());
        }
        _ => {}
    }
    // A link is kept, and the file behind it replaced.
    let path = &std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    std::fs::create_dir_all(path.parent().unwrap_or(Path::new("")))?;
    // On Linux the draft has no name until it is whole, so not even `kill -9` leaves half of one.
    let mut draft = AtomicWriteFile::open(path)?;
    draft.write_all(contents.as_bytes())?;
    draft.commit()
}

/// Writes JSON with one line for each key and for each item of a list under it.
pub(crate) fn write_json(path: &Path, value: &Value) -> Result<(), Failure> {
    write(path, &json_text(value))
}

pub(crate) fn json_text(value: &Value) -> String {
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

/// Refuses an output file that is the command's own input.
pub(crate) fn refuse_to_replace(input: &Path, output: &Path) -> Result<(), Failure> {
    match (std::fs::canonicalize(input), std::fs::canonicalize(output)) {
        (Ok(read), Ok(written)) if read == written && read.is_file() => {
            Err(Failure(format!("{}: this is the input file; choose another", output.display())))
        }
        _ => Ok(()),
    }
}
