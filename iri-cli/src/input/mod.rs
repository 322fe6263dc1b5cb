//! Reading: from operands and files, through decompression and decoding, to chunks of whole records.

mod decode;
pub(crate) mod folder;
mod head;
mod lines;
mod unpack;

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

pub(crate) use decode::{Decoded, UNDECODABLE, converted};
pub(crate) use head::peek;
pub(crate) use lines::{Content, Ends, Lines};
pub(crate) use unpack::{Source, unpacked};

use crate::item::Origin;
use crate::options::Common;
use crate::text::printable;

static TAKEN: AtomicU64 = AtomicU64::new(0);

/// The number of bytes that have been read from all files, before any decompression.
pub(crate) fn taken() -> u64 {
    TAKEN.load(Relaxed)
}

struct Counted(Source);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&len| _ = TAKEN.fetch_add(len as u64, Relaxed))
    }
}

/// Opens a file whose reading does not count as progress.
pub(crate) fn open_aside(path: &Path) -> io::Result<Source> {
    unpacked(Box::new(File::open(path)?))
}

/// With `unpacks`, a compressed file gives what it holds.
pub(crate) fn open(path: &Path, unpacks: bool) -> io::Result<Source> {
    let file: Source =
        if is_stdin(path) { Box::new(crate::stdio::input()?) } else { Box::new(File::open(path)?) };
    let file = Box::new(Counted(file));
    if unpacks { unpacked(file) } else { Ok(file) }
}

/// Opens a file that can be replaced by its result.
pub(crate) fn open_to_rewrite(path: &Path) -> io::Result<Source> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("only a plain file can be rewritten in place"));
    }
    unpack::never_packed(open(path, false)?)
}

/// What `source`, which was opened for `path`, holds in UTF-8.
pub(crate) fn decoded(
    source: Source,
    path: &Path,
    named: Option<&'static encoding_rs::Encoding>,
    ends: Ends,
) -> io::Result<(Origin, Decoded<Source>)> {
    let is_console = cfg!(windows) && is_stdin(path) && io::stdin().is_terminal();
    let decoded =
        Decoded::new(source, named.filter(|_| !is_console), ends != Ends::Nul, ends == Ends::Exact)?;
    let transcoded_from = decoded.transcoded_from();
    let is_unicode = is_console || transcoded_from.is_some();
    Ok((Origin { name: name_of(path), transcoded_from, is_unicode, ..Origin::default() }, decoded))
}

pub(crate) fn operands(args: &Common) -> (Origin, impl Iterator<Item = Cow<'_, [u8]>>) {
    // On Windows operands are Unicode already. Elsewhere none can be UTF-16, which holds NUL.
    let encoding =
        args.encoding.filter(|&encoding| !cfg!(windows) && encoding.output_encoding() != encoding_rs::UTF_8);
    let items = args.operands.iter().map(move |operand| match encoding {
        Some(encoding) => Cow::Owned(converted(operand.as_encoded_bytes(), encoding)),
        None => Cow::Borrowed(operand.as_encoded_bytes()),
    });
    let is_unicode = cfg!(windows) || encoding.is_some();
    (Origin { name: "<operand>".into(), transcoded_from: encoding, is_unicode, ..Origin::default() }, items)
}

/// A file that an option names, decompressed and in UTF-8. It is read only once, since a pipe would be empty the second time.
pub(crate) fn read_whole(
    path: &Path,
    named: Option<&'static encoding_rs::Encoding>,
    args: &mut Common,
) -> io::Result<&'static [u8]> {
    static READ: Mutex<Vec<(PathBuf, &[u8])>> = Mutex::new(Vec::new());
    args.option_files.push(path.into());
    let mut read = READ.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, bytes)) = read.iter().find(|file| file.0 == path) {
        return Ok(bytes);
    }
    let (mut bytes, max_len) = (Vec::new(), args.max_length.unwrap_or(64 << 20));
    Decoded::new(open_aside(path)?, named, true, false)?.take(max_len as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > max_len {
        return Err(io::Error::other("the file is too long; --max-length raises the limit"));
    }
    let bytes = &*bytes.leak();
    read.push((path.into(), bytes));
    Ok(bytes)
}

/// The number of bytes to read, if all of them are in plain files.
pub(crate) fn total_len(args: &Common) -> Option<u64> {
    let len = |path: &PathBuf| {
        let path = if is_stdin(path) { Path::new("/dev/stdin") } else { path };
        path.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len())
    };
    args.files.iter().map(len).sum()
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn is_folder(path: &Path) -> bool {
    !is_stdin(path) && path.is_dir()
}

pub(crate) fn name_of(path: &Path) -> String {
    if is_stdin(path) {
        "<stdin>".into()
    } else {
        printable(path.as_os_str().as_encoded_bytes()).into_owned()
    }
}
