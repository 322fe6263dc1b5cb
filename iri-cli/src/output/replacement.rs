//! The new content of a file, which takes the place of the old in one step.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use iri_core::Charset;
use tempfile::NamedTempFile;

use crate::text::{BYTE_ORDER_MARK, without_cut_end};

/// It is written to in UTF-8, unless the file was not converted. If it is dropped, the file stays as it was.
pub(crate) struct Replacement {
    path: PathBuf,
    old: BufReader<File>,
    /// How many bytes have been written, while they are all as in the old file.
    same_len: u64,
    /// It is made at the first byte that differs.
    new: Option<NamedTempFile>,
    /// That of the file, if it was converted.
    charset: Option<Charset>,
    unconverted: Vec<u8>,
}

impl Replacement {
    pub(crate) fn new(path: &Path, encoding: Option<&'static Encoding>, has_mark: bool) -> io::Result<Self> {
        let charset =
            encoding.map(|encoding| encoding.name().parse()).transpose().map_err(io::Error::other)?;
        Ok(Self {
            // The link stays, and what it leads to is replaced.
            path: if path.is_symlink() { path.canonicalize()? } else { path.into() },
            old: BufReader::new(File::open(path)?),
            same_len: 0,
            new: None,
            charset,
            unconverted: if has_mark { BYTE_ORDER_MARK.into() } else { Vec::new() },
        })
    }

    /// Ends the writing.
    pub(crate) fn is_unchanged(&mut self) -> io::Result<bool> {
        self.convert(self.unconverted.len())?;
        Ok(self.new.is_none() && self.old.fill_buf()?.is_empty())
    }

    /// Gives nothing if the file has not changed.
    pub(crate) fn finish(mut self) -> io::Result<Option<Written>> {
        if self.is_unchanged()? {
            return Ok(None);
        }
        let new = self.new.take().map_or_else(|| self.begin(), Ok)?;
        let metadata = self.old.into_inner().metadata()?;
        // A new owner clears some permissions, so it comes first.
        give_owner(new.as_file(), &metadata);
        new.as_file().set_permissions(metadata.permissions())?;
        // This starts the writing, so that a later sync has less to wait for.
        #[cfg(target_os = "linux")]
        let _ = rustix::fs::fadvise(&new, 0, None, rustix::fs::Advice::DontNeed);
        Ok(Some(Written { new, path: self.path, old_len: metadata.len() }))
    }

    /// Its name is hidden, so that a later run passes over one that a crash has left.
    fn begin(&mut self) -> io::Result<NamedTempFile> {
        let mut new = tempfile::Builder::new()
            .prefix(".iri-")
            .tempfile_in(self.path.parent().unwrap_or(Path::new(".")))?;
        if self.same_len > 0 {
            self.old.rewind()?;
            if io::copy(&mut (&mut self.old).take(self.same_len), new.as_file_mut())? < self.same_len {
                return Err(io::Error::other("another program has shortened the file"));
            }
        }
        Ok(new)
    }

    fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        let new = match self.new.take() {
            Some(new) => new,
            None if self.old_goes_on_with(bytes)? => return Ok(()),
            None => self.begin()?,
        };
        self.new.insert(new).as_file_mut().write_all(bytes)
    }

    fn old_goes_on_with(&mut self, bytes: &[u8]) -> io::Result<bool> {
        let mut rest = bytes;
        while !rest.is_empty() {
            let old = self.old.fill_buf()?;
            let len = old.len().min(rest.len());
            if len == 0 || old[..len] != rest[..len] {
                return Ok(false);
            }
            self.old.consume(len);
            rest = &rest[len..];
        }
        self.same_len += bytes.len() as u64;
        Ok(true)
    }

    fn convert(&mut self, len: usize) -> io::Result<()> {
        let Some(charset) = self.charset else { return Ok(()) };
        let bytes = iri_core::as_utf8(&self.unconverted[..len]).and_then(|text| charset.encode(text));
        self.unconverted.drain(..len);
        self.put(
            &bytes
                .map_err(|error| io::Error::other(format!("in {}: {}", charset.name(), error.message())))?,
        )
    }
}

/// A whole replacement, which is still beside its file.
pub(crate) struct Written {
    new: NamedTempFile,
    path: PathBuf,
    pub(crate) old_len: u64,
}

impl Written {
    /// Waits until it is on the disk, and gives the step that puts it in the file's place.
    pub(crate) fn sync(self) -> io::Result<impl FnOnce() -> io::Result<()>> {
        self.new.as_file().sync_all()?;
        Ok(move || Ok(self.new.into_temp_path().persist(&self.path)?))
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.charset.is_none() {
            return self.put(bytes).map(|()| bytes.len());
        }
        self.unconverted.try_reserve(bytes.len())?;
        self.unconverted.extend_from_slice(bytes);
        self.convert(without_cut_end(&self.unconverted).len()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Only root may give a file away, and others may still keep its group.
#[cfg(unix)]
fn give_owner(file: &File, like: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    _ = fchown(file, Some(like.uid()), Some(like.gid())).or_else(|_| fchown(file, None, Some(like.gid())));
}

#[cfg(not(unix))]
fn give_owner(_: &File, _: &fs::Metadata) {}
