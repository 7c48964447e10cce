//! Writes files whole or not at all.

use std::io::{self, Write};
use std::path::Path;

use serde_json::Value;

use crate::output::Failure;

/// Replaces a file atomically, making its folder if need be.
pub(crate) fn write(path: &Path, contents: &str) -> Result<(), Failure> {
    replace(path, contents)
        .map_err(|error| Failure(format!("{}: cannot write: {error}", path.display())))
}

fn replace(path: &Path, contents: &str) -> io::Result<()> {
    let existing = std::fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        // A pipe or a device cannot be replaced.
        return std::fs::write(path, contents);
    }
    // A link is kept, and the file behind it replaced.
    let path = &std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    let mut draft = tempfile::Builder::new()
        .prefix(".jamsearch-")
        .suffix(".tmp")
        .make_in(folder, |path| std::fs::File::create_new(path))?;
    draft.as_file_mut().write_all(contents.as_bytes())?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(path).map(drop).map_err(|error| error.error)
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
