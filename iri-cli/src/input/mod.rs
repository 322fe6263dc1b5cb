//! Reading: from operands and files, through decoding, to chunks of whole items.

mod decode;
mod lines;
mod unpack;

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::slice;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::item::Origin;
use crate::options::{Common, Format};
use crate::text::printable;
use decode::Decoded;
pub(crate) use lines::{Content, count_ends, for_each_line, line_at};
use lines::{Ends, Lines};
use unpack::Source;

type FileLines = Lines<Decoded<Source>>;

/// Knows where the records of one file end. It may learn from the first of them, and each chunk gets a copy.
pub(crate) trait Framing: Clone {
    /// How many of `bytes` are whole records. The first `lines_len` are whole lines.
    fn whole_len(&mut self, bytes: &[u8], lines_len: usize, is_last: bool) -> io::Result<usize>;
}

/// A file, and the number of bytes that have been taken from all files.
struct Counted(Source, Arc<AtomicU64>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&len| _ = self.1.fetch_add(len as u64, Relaxed))
    }
}

pub(crate) enum Chunk<'a, F> {
    /// Lines or records, which are in the buffer that was given.
    Read {
        origin: Origin,
        first_line: u64,
        content: Content,
        framing: F,
    },
    Operands {
        origin: Origin,
        items: Vec<Cow<'a, [u8]>>,
    },
    Unreadable {
        name: String,
        error: io::Error,
    },
}

/// All the input, in order: the operands, then each file.
pub(crate) struct Input<'a, F> {
    /// As it is before a file's first record.
    framing: F,
    unpacks: bool,
    taken: Arc<AtomicU64>,
    args: &'a Common,
    chunk_len: usize,
    operands_are_done: bool,
    paths: slice::Iter<'a, PathBuf>,
    current: Option<(Origin, FileLines, F)>,
}

impl<'a, F: Framing> Input<'a, F> {
    /// `args` names a file unless it has operands.
    pub(crate) fn new(args: &'a Common, chunk_len: usize, framing: F, unpacks: bool) -> Self {
        Self {
            framing,
            unpacks,
            taken: Arc::default(),
            args,
            chunk_len,
            operands_are_done: args.operands.is_empty(),
            paths: args.files.iter(),
            current: None,
        }
    }

    pub(crate) fn next(&mut self, buffer: &mut Vec<u8>) -> Option<Chunk<'a, F>> {
        if !std::mem::replace(&mut self.operands_are_done, true) {
            return Some(self.operands());
        }
        loop {
            let (origin, lines, framing) = match &mut self.current {
                Some(current) => current,
                None => {
                    let path = self.paths.next()?;
                    match self.open(path) {
                        Ok((origin, lines)) => self.current.insert((origin, lines, self.framing.clone())),
                        Err(error) => return Some(Chunk::Unreadable { name: name_of(path), error }),
                    }
                }
            };
            match lines
                .next(buffer, &mut |bytes, lines_len, is_last| framing.whole_len(bytes, lines_len, is_last))
            {
                Ok(Some((first_line, content))) => {
                    return Some(Chunk::Read {
                        origin: origin.clone(),
                        first_line,
                        content,
                        framing: framing.clone(),
                    });
                }
                Ok(None) => self.current = None,
                Err(error) => {
                    return self
                        .current
                        .take()
                        .map(|(origin, ..)| Chunk::Unreadable { name: origin.name, error });
                }
            }
        }
    }

    fn operands(&self) -> Chunk<'a, F> {
        // On Windows operands are Unicode already. Elsewhere none can be UTF-16, which holds NUL.
        let encoding = self
            .args
            .encoding
            .filter(|&encoding| !cfg!(windows) && encoding.output_encoding() != encoding_rs::UTF_8);
        let items = self.args.operands.iter().map(|operand| match encoding {
            Some(encoding) => Cow::Owned(decode::whole(operand.as_encoded_bytes(), encoding)),
            None => Cow::Borrowed(operand.as_encoded_bytes()),
        });
        Chunk::Operands {
            origin: Origin {
                name: "<operand>".into(),
                transcoded_from: encoding,
                is_unicode: cfg!(windows) || encoding.is_some(),
            },
            items: items.collect(),
        }
    }

    fn open(&self, path: &Path) -> io::Result<(Origin, FileLines)> {
        let file: Source =
            if is_stdin(path) { Box::new(crate::stdio::input()?) } else { Box::new(File::open(path)?) };
        let is_console = cfg!(windows) && is_stdin(path) && io::stdin().is_terminal();
        let file = Box::new(Counted(file, self.taken.clone()));
        let file = if self.unpacks { unpack::unpacked(file)? } else { file };
        let ends = match self.args.format() {
            Format::Lines if self.args.null => Ends::Nul,
            Format::Lines => Ends::Prompt,
            _ => Ends::Exact,
        };
        let decoded = Decoded::new(
            file,
            self.args.encoding.filter(|_| !is_console),
            ends != Ends::Nul,
            ends == Ends::Exact,
        )?;
        let transcoded_from = decoded.transcoded_from();
        let origin = Origin {
            name: name_of(path),
            transcoded_from,
            is_unicode: is_console || transcoded_from.is_some(),
        };
        Ok((origin, Lines::new(decoded, ends, self.args.max_length(), self.chunk_len)))
    }

    /// The number of bytes that have been read, before any decompression.
    pub(crate) fn taken(&self) -> u64 {
        self.taken.load(Relaxed)
    }
}

/// A file that an option names, in UTF-8.
pub(crate) fn read_whole(path: &Path, args: &Common) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    Decoded::new(File::open(path)?, args.encoding, true, false)?
        .take(args.max_length() as u64 + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() > args.max_length() {
        Err(io::Error::other("the file is too long; --max-length raises the limit"))
    } else {
        Ok(bytes)
    }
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

fn name_of(path: &Path) -> String {
    if is_stdin(path) {
        "<stdin>".into()
    } else {
        printable(path.as_os_str().as_encoded_bytes()).into_owned()
    }
}
