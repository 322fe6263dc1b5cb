//! Reading: from operands and files, through decoding, to chunks of whole items.

mod decode;
mod lines;

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::slice;

use crate::item::Origin;
use crate::options::Common;
use crate::text::printable;
use decode::Decoded;
pub(crate) use lines::{Content, Lines, for_each_line};

type FileLines = Lines<Decoded<Box<dyn Read + Send>>>;

pub(crate) enum Chunk<'a> {
    /// Lines or records, which are in the buffer that was given.
    Read {
        origin: Origin,
        first_line: u64,
        content: Content,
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
pub(crate) struct Input<'a> {
    args: &'a Common,
    chunk_len: usize,
    operands_are_done: bool,
    paths: slice::Iter<'a, PathBuf>,
    current: Option<(Origin, FileLines)>,
}

impl<'a> Input<'a> {
    /// `args` names a file unless it has operands.
    pub(crate) fn new(args: &'a Common, chunk_len: usize) -> Self {
        Self {
            args,
            chunk_len,
            operands_are_done: args.operands.is_empty(),
            paths: args.files.iter(),
            current: None,
        }
    }

    pub(crate) fn next(&mut self, buffer: &mut Vec<u8>) -> Option<Chunk<'a>> {
        if !std::mem::replace(&mut self.operands_are_done, true) {
            return Some(self.operands());
        }
        loop {
            let (origin, lines) = match &mut self.current {
                Some(current) => current,
                None => {
                    let path = self.paths.next()?;
                    match self.open(path) {
                        Ok(opened) => self.current.insert(opened),
                        Err(error) => return Some(Chunk::Unreadable { name: name_of(path), error }),
                    }
                }
            };
            match lines.next(buffer) {
                Ok(Some((first_line, content))) => {
                    return Some(Chunk::Read { origin: origin.clone(), first_line, content });
                }
                Ok(None) => self.current = None,
                Err(error) => {
                    return self
                        .current
                        .take()
                        .map(|(origin, _)| Chunk::Unreadable { name: origin.name, error });
                }
            }
        }
    }

    fn operands(&self) -> Chunk<'a> {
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
        let file: Box<dyn Read + Send> =
            if is_stdin(path) { Box::new(crate::stdio::input()?) } else { Box::new(File::open(path)?) };
        let is_console = cfg!(windows) && is_stdin(path) && io::stdin().is_terminal();
        let decoded = Decoded::new(file, self.args.encoding.filter(|_| !is_console), !self.args.null)?;
        let transcoded_from = decoded.transcoded_from();
        let origin = Origin {
            name: name_of(path),
            transcoded_from,
            is_unicode: is_console || transcoded_from.is_some(),
        };
        Ok((origin, Lines::new(decoded, self.args.null, self.args.max_length, self.chunk_len)))
    }

    /// The number of bytes to read, if all of them are in plain files.
    pub(crate) fn total_len(args: &Common) -> Option<u64> {
        let len = |path: &PathBuf| {
            let path = if is_stdin(path) { Path::new("/dev/stdin") } else { path };
            path.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len())
        };
        args.files.iter().map(len).sum()
    }
}

fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

fn name_of(path: &Path) -> String {
    if is_stdin(path) {
        "<stdin>".into()
    } else {
        printable(path.as_os_str().as_encoded_bytes()).into_owned()
    }
}
