//! The files of `--rejects` and `--changes`.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::options::Common;
use crate::text::printable;

pub(crate) struct SideFile(Option<(File, PathBuf)>);

impl SideFile {
    /// The rejects and the changes. Creating a file empties it, so neither may be an input, or the other.
    pub(crate) fn create_both(args: &Common) -> io::Result<[Self; 2]> {
        let mut taken: Vec<&Path> = args
            .files
            .iter()
            .map(|path| if path == Path::new("-") { Path::new("/dev/stdin") } else { path })
            .collect();
        taken.push(Path::new("/dev/stdout"));
        let paths = [args.rejects.as_deref(), args.changes.as_deref()];
        let check = |path: &Path, others: &[&Path]| match others.iter().any(|other| is_same_file(path, other))
        {
            true => Err(named(
                path,
                &io::Error::other("this file is an input or another output, and would be emptied"),
            )),
            false => Ok(()),
        };
        paths.into_iter().flatten().try_for_each(|path| check(path, &taken))?;
        let create = |path: &Path| {
            File::create(path).map(|file| (file, path.into())).map_err(|error| named(path, &error))
        };
        let rejects = paths[0].map(create).transpose()?;
        paths[1].map_or(Ok(()), |path| check(path, paths[0].as_slice()))?;
        Ok([rejects, paths[1].map(create).transpose()?].map(Self))
    }

    pub(super) fn write(&self, bytes: &[u8]) -> io::Result<()> {
        self.0
            .as_ref()
            .map_or(Ok(()), |(file, path)| (&*file).write_all(bytes).map_err(|error| named(path, &error)))
    }
}

fn named(path: &Path, error: &io::Error) -> io::Error {
    io::Error::other(format!("{}: {error}", printable(path.as_os_str().as_encoded_bytes())))
}

#[cfg(unix)]
fn is_same_file(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    a.metadata()
        .is_ok_and(|a| a.is_file() && b.metadata().is_ok_and(|b| (a.dev(), a.ino()) == (b.dev(), b.ino())))
}

#[cfg(not(unix))]
fn is_same_file(a: &Path, b: &Path) -> bool {
    a.is_file() && a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
