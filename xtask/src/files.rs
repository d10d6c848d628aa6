//! Lists files in an order that is the same everywhere.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// `path` if it is a file, else every file below it that is not hidden.
pub fn below(path: &Path) -> Result<Vec<PathBuf>> {
    if path.is_file() {
        return Ok(vec![path.into()]);
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(path).with_context(|| format!("cannot read {}", path.display()))? {
        let entry = entry?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            files.extend(below(&entry.path())?);
        }
    }
    files.sort();
    Ok(files)
}
