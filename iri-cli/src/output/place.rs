//! From an offset in a chunk to a line and a column of the input.

use crate::text::{BYTE_ORDER_MARK, count_ends};

/// A line from 1, and the number of characters that precede something in it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub(crate) line: u64,
    pub(crate) before: usize,
}

impl Place {
    pub(crate) fn of_line(line: u64) -> Self {
        Self { line, before: 0 }
    }

    pub(super) fn column(self) -> usize {
        self.before + 1
    }
}

/// What ends the lines of a chunk.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineEnds {
    Breaks,
    Nul,
    /// It is one operand.
    None,
}

/// Counts only as far as it is asked to, and from where it was last, so that many diagnostics count a chunk once.
pub(crate) struct Cursor<'a> {
    chunk: &'a [u8],
    ends: LineEnds,
    /// The chunk's charset, unless that is UTF-8.
    pub(crate) encoding: Option<&'static encoding_rs::Encoding>,
    start: Place,
    offset: usize,
    place: Place,
}

pub(super) fn starts_character(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(chunk: &'a [u8], ends: LineEnds, start: Place) -> Self {
        Self { chunk, ends, encoding: None, start, offset: 0, place: start }
    }

    /// Spares the counting, where the caller knows that so many lines of the chunk precede `offset`.
    #[inline]
    pub(crate) fn start_line(&mut self, offset: usize, lines_before: u64) {
        (self.offset, self.place) = (offset, Place::of_line(self.start.line + lines_before));
    }

    #[inline]
    pub(crate) fn place(&mut self, offset: usize) -> Place {
        if offset == self.offset { self.place } else { self.move_to(offset) }
    }

    fn move_to(&mut self, offset: usize) -> Place {
        let mut offset = offset.min(self.chunk.len());
        // The two bytes of a CRLF are one line end.
        if self.ends == LineEnds::Breaks
            && self.chunk[..offset].ends_with(b"\r")
            && self.chunk[offset..].starts_with(b"\n")
        {
            offset -= 1;
        }
        let (is_ahead, Place { line, before }) = (offset >= self.offset, self.place);
        let between = &self.chunk[offset.min(self.offset)..offset.max(self.offset)];
        let lines = || count_ends(between, self.ends == LineEnds::Nul);
        self.place = match (self.last_line(between), is_ahead) {
            (None, true) => Place { line, before: self.after(before, between) },
            (None, false) => Place { line, before: before.saturating_sub(self.characters(between)) },
            (Some(last), true) => Place { line: line + lines(), before: self.after(0, last) },
            (Some(_), false) => match self.last_line(&self.chunk[..offset]) {
                Some(last) => Place { line: line - lines(), before: self.after(0, last) },
                None => Place { before: self.after(self.start.before, &self.chunk[..offset]), ..self.start },
            },
        };
        self.offset = offset;
        self.place
    }

    /// What follows the last line end, if there is one.
    fn last_line<'b>(&self, bytes: &'b [u8]) -> Option<&'b [u8]> {
        let end = match self.ends {
            LineEnds::Breaks => memchr::memrchr2(b'\n', b'\r', bytes),
            LineEnds::Nul => memchr::memrchr(0, bytes),
            LineEnds::None => None,
        };
        Some(&bytes[end? + 1..])
    }

    /// The number of characters in a line, where `bytes` follow so many. A byte-order mark at its start is none.
    fn after(&self, before: usize, bytes: &[u8]) -> usize {
        let unmarked =
            bytes.strip_prefix(BYTE_ORDER_MARK).filter(|_| before == 0 && self.ends == LineEnds::Breaks);
        before + self.characters(unmarked.unwrap_or(bytes))
    }

    fn characters(&self, bytes: &[u8]) -> usize {
        if let Some(encoding) = self.encoding {
            return encoding.decode_without_bom_handling(bytes).0.chars().count();
        }
        bytes.iter().filter(|&&byte| starts_character(byte)).count()
    }
}
