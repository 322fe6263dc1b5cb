//! The files of `--rejects` and `--changes`, and keeping any output from being an input.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::options::Common;
use crate::text::printable;

pub(crate) struct SideFile(Option<(File, PathBuf)>);

impl SideFile {
    /// The rejects and the changes. Neither is emptied unless both are known to be no input, no other output and
    /// none of `read_files`.
    pub(crate) fn create_both<'a>(
        args: &'a Common,
        read_files: impl Iterator<Item = &'a PathBuf>,
    ) -> io::Result<[Self; 2]> {
        let mut taken: Vec<&Path> =
            inputs(args).chain(read_files.map(PathBuf::as_path)).chain(STREAMS.map(Path::new)).collect();
        let (mut files, mut created) = ([Self(None), Self(None)], Vec::new());
        for (file, path) in files.iter_mut().zip([&args.rejects, &args.changes]) {
            let Some(path) = path else { continue };
            created.extend((!path.exists()).then_some(path));
            // A file has to exist before it can be compared.
            let opened =
                File::options().write(true).create(true).truncate(false).open(path).and_then(|opened| {
                    match taken.iter().any(|other| is_same_file(path, other)) || is_in_folder(path, args) {
                        true => Err(io::Error::other(
                            "this file is an input or another output, and would be emptied",
                        )),
                        false => Ok(opened),
                    }
                });
            let opened =
                opened.inspect_err(|_| created.iter().for_each(|path| _ = std::fs::remove_file(path)));
            file.0 = Some((opened.map_err(|error| named(path, &error))?, path.clone()));
            taken.push(path);
        }
        for (file, path) in files.iter().filter_map(|file| file.0.as_ref()).filter(|(_, path)| path.is_file())
        {
            file.set_len(0).map_err(|error| named(path, &error))?;
        }
        Ok(files)
    }

    pub(super) fn write(&self, bytes: &[u8]) -> io::Result<()> {
        self.0
            .as_ref()
            .map_or(Ok(()), |(file, path)| (&*file).write_all(bytes).map_err(|error| named(path, &error)))
    }
}

const STREAMS: [&str; 2] = ["/dev/stdout", "/dev/stderr"];

fn inputs(args: &Common) -> impl Iterator<Item = &Path> {
    args.files.iter().map(|path| if path == Path::new("-") { Path::new("/dev/stdin") } else { path })
}

/// The plain files that the run writes to.
pub(crate) fn written_files(args: &Common) -> Vec<&Path> {
    let side_files = [&args.rejects, &args.changes].into_iter().flatten().map(PathBuf::as_path);
    side_files.chain(STREAMS.map(Path::new)).filter(|path| path.is_file()).collect()
}

/// Whether `path` is a document that a folder of the input holds already.
fn is_in_folder(path: &Path, args: &Common) -> bool {
    let is_document =
        crate::formats::named_by(path).is_some_and(|format| !format.is_lines() && !format.needs_field);
    let holds = |folder: &PathBuf| {
        folder
            .canonicalize()
            .is_ok_and(|folder| path.canonicalize().is_ok_and(|path| path.starts_with(folder)))
    };
    is_document && path.metadata().is_ok_and(|metadata| metadata.len() > 0) && args.files.iter().any(holds)
}

/// A run that appends to its input would never come to its end.
pub(crate) fn check_not_read(args: &Common) -> io::Result<()> {
    match inputs(args).find(|input| STREAMS.iter().any(|stream| is_same_file(input, Path::new(stream)))) {
        Some(input) => Err(named(input, &io::Error::other("this input is the output too"))),
        None => Ok(()),
    }
}

fn named(path: &Path, error: &io::Error) -> io::Error {
    io::Error::other(format!("{}: {error}", printable(path.as_os_str().as_encoded_bytes())))
}

#[cfg(unix)]
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    a.metadata()
        .is_ok_and(|a| a.is_file() && b.metadata().is_ok_and(|b| (a.dev(), a.ino()) == (b.dev(), b.ino())))
}

#[cfg(not(unix))]
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    a.is_file() && a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
