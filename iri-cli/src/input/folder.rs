//! The files below a folder, in sorted order.

use std::io;
use std::path::{Path, PathBuf};

use iri_core::{Place, encode};
use walkdir::WalkDir;

use crate::bases::Bases;

pub(crate) enum Entry {
    File(PathBuf),
    /// Of a folder, nothing more is given.
    Hidden,
    /// A symbolic link, a pipe or a device.
    Special,
    Unreadable(PathBuf, io::Error),
}

pub(crate) fn entries(folder: &Path) -> impl Iterator<Item = Entry> + Send {
    let mut walk = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
    std::iter::from_fn(move || {
        loop {
            let entry = match walk.next()? {
                Ok(entry) => entry,
                Err(error) => {
                    let path = error.path().unwrap_or(folder).to_path_buf();
                    let error = error.into_io_error().unwrap_or_else(|| io::ErrorKind::Other.into());
                    return Some(Entry::Unreadable(path, error));
                }
            };
            let kind = entry.file_type();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                if kind.is_dir() {
                    walk.skip_current_dir();
                }
                return Some(Entry::Hidden);
            }
            if !kind.is_dir() {
                return Some(if kind.is_file() { Entry::File(entry.into_path()) } else { Entry::Special });
            }
        }
    })
}

/// The address of the file at `path` within a folder, if `bases` gives that of the folder.
pub(crate) fn address_of(path: &Path, bases: &Bases) -> io::Result<Option<String>> {
    let Some(folder) = bases.given.as_deref().and_then(|given| given.split(['?', '#']).next()) else {
        return Ok(None);
    };
    let mut reference = String::from(".");
    for name in path {
        reference.push('/');
        reference += &encode(name.as_encoded_bytes(), Place::Segment).map_err(io::Error::other)?;
    }
    let slash = if folder.ends_with('/') || folder.is_empty() { "" } else { "/" };
    Ok((bases.join)(Some(&[folder, slash].concat()), &reference, None))
}
