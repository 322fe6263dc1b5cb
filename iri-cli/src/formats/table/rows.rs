//! Where the cells and rows of a table end.

use std::ops::Range;

use crate::fault::{Outcome, put, put_all};
use crate::formats::Quoting;
use crate::item::Unescaped;
use crate::text::line_at;

/// How one table is written.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub(super) delimiter: u8,
    pub(super) quoting: Quoting,
    /// As in TSV, a quote that opens no well-formed cell is data.
    pub(super) has_free_quotes: bool,
    /// With free quotes, one is data too if each line that it would span has so many cells by itself.
    pub(super) full_row: Option<usize>,
    /// A quote must close within so many bytes of its row's start.
    pub(super) max_len: usize,
}

pub(super) struct Cell {
    pub(super) span: Range<usize>,
    pub(super) is_quoted: bool,
}

/// What is known of a row once its cells have been read.
#[derive(Default)]
pub(super) struct Cells {
    /// Its line end, which is empty where there is none.
    pub(super) end: Range<usize>,
    pub(super) count: usize,
    /// The number of cells up to the last one that is not empty.
    pub(super) filled_len: usize,
    /// A quote that opens no well-formed cell. The row ends with that line, so one slip costs one row.
    pub(super) stray_quote: Option<usize>,
    /// More input could close a quote, and so change all this.
    pub(super) is_open: bool,
    /// What the user should know of a quote that can be read in two ways.
    pub(super) doubt: Option<&'static str>,
}

impl Cells {
    fn with_stray_quote(self, bytes: &[u8], at: usize) -> Self {
        let end = line_at(&bytes[at..], false);
        Self { end: at + end.start..at + end.end, stray_quote: Some(at), ..self }
    }
}

impl Cell {
    /// Without its quotes.
    #[inline(always)]
    pub(super) fn inside(&self) -> Range<usize> {
        let quote = usize::from(self.is_quoted);
        self.span.start + quote..self.span.end - quote
    }
}

/// How far around a quoted cell its lines are counted, so that a row of very many such cells takes linear time.
const MAX_LOOK_AROUND: usize = 16 << 10;

const TAKEN_FOR_DATA: &str = "a quote is taken for data, since each line that it would span is a full row; --quoting double takes it to open a cell";
const TAKEN_FOR_CELL: &str = "a quote is taken to open a cell, although the first and last lines of that are full rows; --quoting none takes it for data";

enum Quote {
    ClosedAt(usize),
    Stray,
    /// It would close, but each line is a row by itself.
    WithinFullRows,
    /// It closes there, but its first and last lines are rows by themselves.
    ClosedAcrossRows(usize),
    Open,
}

fn opens_quote(cell: &[u8]) -> bool {
    cell.trim_ascii_start().starts_with(b"\"") && memchr::memchr_iter(b'"', cell).count() % 2 == 1
}

impl Dialect {
    /// Gives `take` each cell of the row that `bytes` starts with, and its index. Those from `wanted` on may be passed over.
    #[inline(always)]
    pub(super) fn read(&self, bytes: &[u8], wanted: usize, mut take: impl FnMut(usize, Cell)) -> Cells {
        let (mut row, mut start, has_quotes) = (Cells::default(), 0, self.quoting != Quoting::None);
        let end_at = |stop: u8, start: usize| {
            memchr::memchr3(stop, b'\n', b'\r', &bytes[start..]).map_or(bytes.len(), |len| start + len)
        };
        let end = loop {
            if row.count == wanted
                && let end = end_at(b'"', start)
                && bytes.get(end) != Some(&b'"')
            {
                self.count_unquoted(&bytes[start..end], &mut row);
                break end;
            }
            let quote = (has_quotes && bytes.get(start) == Some(&b'"')).then(|| self.quote_at(bytes, start));
            row.is_open |= matches!(quote, Some(Quote::Open));
            match quote {
                Some(Quote::WithinFullRows) => row.doubt = Some(TAKEN_FOR_DATA),
                Some(Quote::ClosedAcrossRows(_)) => row.doubt = Some(TAKEN_FOR_CELL),
                _ => {}
            }
            let cell = match quote {
                Some(Quote::ClosedAt(end) | Quote::ClosedAcrossRows(end)) => {
                    Cell { span: start..end, is_quoted: true }
                }
                Some(_) if !self.has_free_quotes => return row.with_stray_quote(bytes, start),
                _ => Cell { span: start..end_at(self.delimiter, start), is_quoted: false },
            };
            let end = cell.span.end;
            // In `a, "b,c"` the quotes are data to a CSV reader, but the writer did not mean three cells.
            if bytes.get(start) == Some(&b' ')
                && has_quotes
                && !self.has_free_quotes
                && opens_quote(&bytes[start..end])
            {
                return row.with_stray_quote(bytes, start);
            }
            if bytes[cell.inside()].iter().any(|&byte| byte > b' ') {
                row.filled_len = row.count + 1;
            }
            take(row.count, cell);
            (row.count, start) = (row.count + 1, end + 1);
            if bytes.get(end) != Some(&self.delimiter) {
                break end;
            }
        };
        Cells { end: end..bytes.len().min(end + 1 + usize::from(bytes[end..].starts_with(b"\r\n"))), ..row }
    }

    /// Adds the last cells of a row, none of which has a quote.
    #[inline(always)]
    fn count_unquoted(&self, rest: &[u8], row: &mut Cells) {
        let filled_len =
            rest.iter().rposition(|&byte| byte > b' ' && byte != self.delimiter).map_or(0, |last| last + 1);
        let [filled, empty] =
            [&rest[..filled_len], &rest[filled_len..]].map(|cells| self.count_delimiters(cells));
        if filled_len > 0 {
            row.filled_len = row.count + filled + 1;
        }
        row.count += filled + empty + 1;
    }

    #[inline(always)]
    fn count_delimiters(&self, bytes: &[u8]) -> usize {
        bytes.iter().filter(|&&byte| byte == self.delimiter).count()
    }

    /// The byte before a quote that is data.
    pub(super) fn escape(&self) -> u8 {
        if self.quoting == Quoting::Backslash { b'\\' } else { b'"' }
    }

    /// What the quote at `start`, with which a cell starts, turns out to be.
    fn quote_at(&self, bytes: &[u8], start: usize) -> Quote {
        let (within, mut at) = (&bytes[..bytes.len().min(self.max_len)], start + 1);
        let end = loop {
            let Some(len) = within.get(at..).and_then(|rest| memchr::memchr2(b'"', self.escape(), rest))
            else {
                return if bytes.len() > self.max_len { Quote::Stray } else { Quote::Open };
            };
            at += len;
            match bytes[at..] {
                [b'\\', ..] => at += 2,
                [b'"', b'"', ..] if self.quoting == Quoting::Double => at += 2,
                _ => break at + 1,
            }
        };
        match bytes.get(end) {
            Some(&next) if next != self.delimiter && next != b'\n' && next != b'\r' => Quote::Stray,
            _ => self
                .full_row
                .map_or(Quote::ClosedAt(end), |width| self.judge_by_rows(bytes, start..end, width)),
        }
    }

    /// What the quotes around `cell` are, by which of its lines would be rows of `width` cells if they were data.
    fn judge_by_rows(&self, bytes: &[u8], cell: Range<usize>, width: usize) -> Quote {
        if memchr::memchr3(self.delimiter, b'\n', b'\r', &bytes[cell.clone()]).is_none()
            || cell.start > MAX_LOOK_AROUND
        {
            return Quote::ClosedAt(cell.end);
        }
        let after = &bytes[cell.end..bytes.len().min(cell.end + MAX_LOOK_AROUND)];
        let start = memchr::memrchr2(b'\n', b'\r', &bytes[..cell.start]).map_or(0, |end| end + 1);
        let text = &bytes[start..cell.end + line_at(after, false).start];
        let widths = text
            .split(|byte| matches!(byte, b'\n' | b'\r'))
            .filter(|line| !line.is_empty())
            .map(|line| self.count_delimiters(line) + 1);
        // On one line, a delimiter in a real cell makes one cell too many.
        let is_one_line = line_at(text, false).is_empty();
        let mut are_full = widths.map(|cells| if is_one_line { cells == width } else { cells >= width });
        if are_full.clone().all(|is_full| is_full) {
            Quote::WithinFullRows
        } else if [are_full.next(), are_full.next_back()] == [Some(true); 2] {
            Quote::ClosedAcrossRows(cell.end)
        } else {
            Quote::ClosedAt(cell.end)
        }
    }

    /// Decodes the inside of a quoted cell. A backslash that escapes neither a quote nor itself is data.
    pub(super) fn unescape(&self, mut written: &[u8], text: &mut Unescaped) -> Outcome {
        while let Some(at) = memchr::memchr(self.escape(), written) {
            match written.get(at + 1).filter(|&&next| next == b'"' || next == self.escape()) {
                Some(&next) => text.keep(&written[..at]).and_then(|()| text.replace(2, &[next]))?,
                None => text.keep(&written[..written.len().min(at + 2)])?,
            }
            written = written.get(at + 2..).unwrap_or_default();
        }
        text.keep(written)
    }

    /// Whether `text` would not come back from a cell without quotes.
    #[inline]
    pub(super) fn needs_quotes(&self, text: &[u8]) -> bool {
        let has_quote = match self.quoting {
            Quoting::None => false,
            _ if self.has_free_quotes => text.starts_with(b"\""),
            _ => memchr::memchr(b'"', text).is_some(),
        };
        has_quote || memchr::memchr3(self.delimiter, b'\n', b'\r', text).is_some()
    }

    /// Appends the inside of a quoted cell.
    pub(super) fn put_escaped(&self, out: &mut Vec<u8>, text: &[u8]) -> Outcome {
        let mut copied = 0;
        for at in memchr::memchr2_iter(b'"', self.escape(), text) {
            put_all(out, [&text[copied..at], &[self.escape()]])?;
            copied = at;
        }
        put(out, &text[copied..])
    }
}
