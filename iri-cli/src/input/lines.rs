//! Cutting a stream into chunks of whole records, and a chunk into lines, in bounded memory.

use std::io::{self, ErrorKind, Read};

use crate::text::{count_ends, line_at};

/// Below this length, a record that is not yet whole is framed again after each read.
const SMALL: usize = 1 << 20;

/// What the first so many bytes of the buffer are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    /// Whole records. The last of a stream may lack its line end.
    Whole(usize),
    /// The start of a record that is too long to be held.
    TooLong(usize),
    /// The start of a record that there was no memory for.
    NoMemory(usize),
    /// More of such a record.
    Rest(usize),
    /// The end of such a record, with its line end if it has one.
    End(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ends {
    Nul,
    /// LF, CRLF or CR. A chunk may end in the CR of a CRLF, and the LF is then dropped.
    Prompt,
    /// Likewise, but every byte is kept, so a last CR waits for what follows it.
    Exact,
}

/// Says how many bytes are whole records. It gets the bytes, how many of them are whole lines, and whether the stream ends there.
pub(crate) type Frame<'a> = &'a mut dyn FnMut(&[u8], usize, bool) -> io::Result<usize>;

pub(crate) struct Lines<R> {
    source: R,
    ends: Ends,
    max_len: usize,
    chunk_len: usize,
    /// What was read after the last chunk.
    carried: Vec<u8>,
    /// The last chunk ended in CR, so an LF that comes next belongs to it.
    after_cr: bool,
    is_in_long_line: bool,
    is_finished: bool,
    next_line: u64,
}

impl<R: Read> Lines<R> {
    pub(crate) fn new(source: R, ends: Ends, max_len: usize, chunk_len: usize) -> Self {
        Self {
            source,
            ends,
            max_len,
            chunk_len,
            carried: Vec::new(),
            after_cr: false,
            is_in_long_line: false,
            is_finished: false,
            next_line: 1,
        }
    }

    /// Reads until `buffer` holds a whole record, and no longer, so that slow input is answered at
    /// once. Gives the number of its first line.
    pub(crate) fn next(
        &mut self,
        buffer: &mut Vec<u8>,
        frame: Frame<'_>,
    ) -> io::Result<Option<(u64, Content)>> {
        let mut filled = self.carried.len();
        let room = filled + self.chunk_len;
        if buffer.len() > 4 * room {
            *buffer = Vec::new();
        }
        buffer.try_reserve(room.saturating_sub(buffer.len()))?;
        buffer.resize(room.max(buffer.len()), 0);
        buffer[..filled].copy_from_slice(&self.carried);
        self.carried.clear();

        let (mut searched, mut lines_len, mut framed) = (0, 0, 0);
        let (len, content): (_, fn(usize) -> Content) = loop {
            if filled > 0 && std::mem::take(&mut self.after_cr) && buffer[0] == b'\n' {
                buffer.copy_within(1..filled, 0);
                filled -= 1;
            }
            let waits = self.ends == Ends::Exact && !self.is_finished && buffer[..filled].ends_with(b"\r");
            let bytes = &buffer[..filled - usize::from(waits)];
            if self.is_in_long_line && (self.is_finished || !bytes.is_empty()) {
                let end = line_at(bytes, self.ends == Ends::Nul);
                self.is_in_long_line = end.is_empty() && !self.is_finished;
                break (end.end, if self.is_in_long_line { Content::Rest } else { Content::End });
            }
            lines_len = self.last_end(&bytes[searched..]).map_or(lines_len, |last| searched + last + 1);
            searched = bytes.len();
            let is_too_long = bytes.len() > self.max_len;
            if self.is_finished || (lines_len > 0 && (is_too_long || filled < SMALL || filled >= 2 * framed))
            {
                framed = filled;
                match frame(bytes, if self.is_finished { filled } else { lines_len }, self.is_finished)? {
                    0 if !self.is_finished => {}
                    len => break (len, Content::Whole),
                }
            }
            if is_too_long || (filled == buffer.len() && !self.grow(buffer)) {
                self.is_in_long_line = true;
                break (searched, if is_too_long { Content::TooLong } else { Content::NoMemory });
            }
            let end = buffer.len().min(filled + self.chunk_len);
            let len = read_once(&mut self.source, &mut buffer[filled..end])?;
            (filled, self.is_finished) = (filled + len, len == 0);
        };
        self.after_cr = self.ends == Ends::Prompt && buffer[..len].ends_with(b"\r");
        self.carried.try_reserve(filled - len)?;
        self.carried.extend_from_slice(&buffer[len..filled]);
        let first_line = self.next_line;
        self.next_line += count_ends(&buffer[..len], self.ends == Ends::Nul);
        Ok((content(len) != Content::Whole(0)).then_some((first_line, content(len))))
    }

    fn last_end(&self, bytes: &[u8]) -> Option<usize> {
        if self.ends == Ends::Nul { memchr::memrchr(0, bytes) } else { memchr::memrchr2(b'\n', b'\r', bytes) }
    }

    fn grow(&self, buffer: &mut Vec<u8>) -> bool {
        let more = buffer.len().min(self.max_len + self.chunk_len + 1 - buffer.len());
        buffer.try_reserve_exact(more).map(|()| buffer.resize(buffer.len() + more, 0)).is_ok()
    }
}

pub(super) fn read_once(source: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            outcome => return outcome,
        }
    }
}
