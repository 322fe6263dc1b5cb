//! Cutting a stream into chunks of whole lines, and a chunk into lines, in bounded memory.

use std::io::{self, ErrorKind, Read};

/// How much of a line that is too long is kept, to say which one it was.
const HEAD_LEN: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    /// The first so many bytes of the buffer are whole lines. The last of a stream may lack its end.
    Lines(usize),
    /// One line was skipped, and the first so many bytes of the buffer are its start.
    TooLong(usize),
    /// Likewise, for a line that there was no memory for.
    NoMemory(usize),
}

pub(crate) struct Lines<R> {
    source: R,
    /// Lines end in NUL, rather than in LF, CRLF or CR.
    null: bool,
    max_len: usize,
    chunk_len: usize,
    /// What was read after the last chunk.
    carried: Vec<u8>,
    /// The last chunk ended in CR, so an LF that comes next belongs to it.
    after_cr: bool,
    is_finished: bool,
    next_line: u64,
}

impl<R: Read> Lines<R> {
    pub(crate) fn new(source: R, null: bool, max_len: usize, chunk_len: usize) -> Self {
        Self {
            source,
            null,
            max_len,
            chunk_len,
            carried: Vec::new(),
            after_cr: false,
            is_finished: false,
            next_line: 1,
        }
    }

    /// Reads until `buffer` holds a whole line, and no longer, so that slow input is answered at
    /// once. Gives the number of its first line.
    pub(crate) fn next(&mut self, buffer: &mut Vec<u8>) -> io::Result<Option<(u64, Content)>> {
        let mut filled = self.carried.len();
        let room = filled + self.chunk_len;
        if buffer.len() > 4 * room {
            *buffer = Vec::new();
        }
        buffer.resize(room.max(buffer.len()), 0);
        buffer[..filled].copy_from_slice(&self.carried);
        self.carried.clear();

        let mut searched = 0;
        let len = loop {
            if filled > 0 && std::mem::take(&mut self.after_cr) && buffer[0] == b'\n' {
                buffer.copy_within(1..filled, 0);
                filled -= 1;
            }
            if let Some(last) = self.last_end(&buffer[searched..filled]) {
                break searched + last + 1;
            }
            if self.is_finished {
                break filled;
            }
            if filled > self.max_len {
                return self.skip_line(buffer, filled, Content::TooLong);
            }
            if filled == buffer.len() && !self.grow(buffer) {
                return self.skip_line(buffer, filled, Content::NoMemory);
            }
            searched = filled;
            let end = buffer.len().min(filled + self.chunk_len);
            filled += self.read(&mut buffer[filled..end])?;
        };
        self.carry(&buffer[..filled], len);
        let first_line = self.next_line;
        self.next_line += count_ends(&buffer[..len], self.null) as u64;
        Ok((len > 0).then_some((first_line, Content::Lines(len))))
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = read_once(&mut self.source, buffer)?;
        self.is_finished = len == 0;
        Ok(len)
    }

    fn last_end(&self, bytes: &[u8]) -> Option<usize> {
        if self.null { memchr::memrchr(0, bytes) } else { memchr::memrchr2(b'\n', b'\r', bytes) }
    }

    fn grow(&self, buffer: &mut Vec<u8>) -> bool {
        let more = buffer.len().min(self.max_len + self.chunk_len - buffer.len());
        buffer.try_reserve_exact(more).map(|()| buffer.resize(buffer.len() + more, 0)).is_ok()
    }

    /// Keeps what follows the first `len` of `bytes` for the next chunk.
    fn carry(&mut self, bytes: &[u8], len: usize) {
        self.after_cr = !self.null && bytes[..len].ends_with(b"\r");
        self.carried.extend_from_slice(&bytes[len..]);
    }

    /// Reads past the end of the line that the first `filled` bytes of `buffer` start.
    fn skip_line(
        &mut self,
        buffer: &mut Vec<u8>,
        filled: usize,
        why: fn(usize) -> Content,
    ) -> io::Result<Option<(u64, Content)>> {
        let head_len = filled.min(HEAD_LEN);
        buffer.resize(head_len + self.chunk_len, 0);
        buffer.shrink_to_fit();
        while !self.is_finished {
            let len = self.read(&mut buffer[head_len..])?;
            let rest = &buffer[head_len..head_len + len];
            if let Some(end) =
                if self.null { memchr::memchr(0, rest) } else { memchr::memchr2(b'\n', b'\r', rest) }
            {
                self.carry(rest, end + 1);
                break;
            }
        }
        self.next_line += 1;
        Ok(Some((self.next_line - 1, why(head_len))))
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

fn count_ends(chunk: &[u8], null: bool) -> usize {
    if null {
        return memchr::memchr_iter(0, chunk).count();
    }
    let lone_crs = memchr::memchr_iter(b'\r', chunk).filter(|&at| chunk.get(at + 1) != Some(&b'\n')).count();
    memchr::memchr_iter(b'\n', chunk).count() + lone_crs
}

/// Gives each line of a chunk to `take`, without its end, until that says to stop.
#[inline]
pub(crate) fn for_each_line(chunk: &[u8], null: bool, mut take: impl FnMut(&[u8]) -> bool) {
    let (one, other) = if null { (0, 0) } else { (b'\n', b'\r') };
    let mut start = 0;
    for end in memchr::memchr2_iter(one, other, chunk) {
        let ends_crlf = start == end && chunk[..=end].ends_with(b"\r\n");
        if !ends_crlf && !take(&chunk[start..end]) {
            return;
        }
        start = end + 1;
    }
    if start < chunk.len() {
        take(&chunk[start..]);
    }
}
