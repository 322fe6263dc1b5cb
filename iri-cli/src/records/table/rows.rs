//! Where the cells and rows of a table end.

use std::ops::Range;

use csv_core::ReadFieldResult;

use crate::input::line_at;

pub(crate) struct Rows {
    pub(super) delimiter: u8,
    /// As in TSV, a quote that opens no well-formed cell is data.
    has_free_quotes: bool,
    /// A quote must close within so many bytes of its row's start.
    max_len: usize,
    /// It is built for the first quoted cell.
    quoted: Option<Box<csv_core::Reader>>,
}

/// The reader's own `clone` loses some of its tables.
impl Clone for Rows {
    fn clone(&self) -> Self {
        Self::new(self.delimiter, self.has_free_quotes, self.max_len)
    }
}

pub(super) struct Cell {
    pub(super) span: Range<usize>,
    pub(super) is_quoted: bool,
}

pub(super) struct Row {
    /// Its line end, which is empty where there is none.
    pub(super) end: Range<usize>,
    pub(super) cells: usize,
    /// A quote that opens no well-formed cell. The row ends with that line, so one slip costs one row.
    pub(super) stray_quote: Option<usize>,
    /// More input could close a quote, and so change all this.
    pub(super) is_open: bool,
    pub(super) has_quoted_cell: bool,
}

impl Row {
    fn with_stray_quote(self, bytes: &[u8], at: usize) -> Self {
        let end = line_at(&bytes[at..], false);
        Self { end: at + end.start..at + end.end, stray_quote: Some(at), ..self }
    }
}

fn opens_quote(cell: &[u8]) -> bool {
    cell.trim_ascii_start().starts_with(b"\"") && memchr::memchr_iter(b'"', cell).count() % 2 == 1
}

enum Quote {
    ClosedAt(usize),
    Stray,
    Open,
}

impl Rows {
    pub(super) fn new(delimiter: u8, has_free_quotes: bool, max_len: usize) -> Self {
        Self { delimiter, has_free_quotes, max_len, quoted: None }
    }

    /// Gives `take` each cell of the row that `bytes` starts with, and its index. Those after
    /// `last` may be passed over, and then count as one.
    #[inline]
    pub(super) fn read(&mut self, bytes: &[u8], last: usize, mut take: impl FnMut(usize, Cell)) -> Row {
        let (mut row, mut start) =
            (Row { end: 0..0, cells: 0, stray_quote: None, is_open: false, has_quoted_cell: false }, 0);
        loop {
            let quote = (bytes.get(start) == Some(&b'"')).then(|| self.quoted_cell(bytes, start, |_| {}));
            row.is_open |= matches!(quote, Some(Quote::Open));
            let (end, is_quoted) = match quote {
                Some(Quote::ClosedAt(end)) => (end, true),
                Some(_) if !self.has_free_quotes => return row.with_stray_quote(bytes, start),
                _ => {
                    let end_at = |stop: u8| {
                        memchr::memchr3(stop, b'\n', b'\r', &bytes[start..])
                            .map_or(bytes.len(), |len| start + len)
                    };
                    let line_end = (row.cells.checked_sub(1) == Some(last))
                        .then(|| end_at(b'"'))
                        .filter(|&end| bytes.get(end) != Some(&b'"'));
                    (line_end.unwrap_or_else(|| end_at(self.delimiter)), false)
                }
            };
            // In `a, "b,c"` the quotes are data to a CSV reader, but the writer did not mean three cells.
            if !self.has_free_quotes && bytes.get(start) == Some(&b' ') && opens_quote(&bytes[start..end]) {
                return row.with_stray_quote(bytes, start);
            }
            take(row.cells, Cell { span: start..end, is_quoted });
            (row.cells, row.has_quoted_cell, start) =
                (row.cells + 1, row.has_quoted_cell || is_quoted, end + 1);
            if bytes.get(end) != Some(&self.delimiter) {
                return Row {
                    end: end..bytes.len().min(end + 1 + usize::from(bytes[end..].starts_with(b"\r\n"))),
                    ..row
                };
            }
        }
    }

    /// Reads the cell whose opening quote is at `start`, and gives `take` its text piece by piece.
    fn quoted_cell(&mut self, bytes: &[u8], start: usize, mut take: impl FnMut(&[u8])) -> Quote {
        let within = &bytes[..bytes.len().min(self.max_len + 1).max(start)];
        let (mut at, mut spelled_len, mut piece) = (start, "\"\"".len(), [0; 256]);
        let reader = self.quoted.get_or_insert_with(|| {
            Box::new(csv_core::ReaderBuilder::new().delimiter(self.delimiter).build())
        });
        reader.reset();
        let end = loop {
            let (outcome, read, written) = reader.read_field(&within[at..], &mut piece);
            take(&piece[..written]);
            at += read;
            spelled_len += written + piece[..written].iter().filter(|&&byte| byte == b'"').count();
            match outcome {
                ReadFieldResult::Field { .. } if read > 0 => break at - 1,
                ReadFieldResult::Field { .. } | ReadFieldResult::End => break at,
                _ => {}
            }
        };
        // The reader takes anything, but only a well-formed cell is exactly as long as its text when quoted.
        match end - start == spelled_len && bytes[end - 1] == b'"' {
            _ if end > self.max_len => Quote::Stray,
            true => Quote::ClosedAt(end),
            false if end == bytes.len() => Quote::Open,
            false => Quote::Stray,
        }
    }

    pub(super) fn text_of(&mut self, row: &[u8], cell: &Cell) -> Vec<u8> {
        let mut text = Vec::new();
        if cell.is_quoted {
            self.quoted_cell(row, cell.span.start, |piece| text.extend(piece));
        } else {
            text.extend(&row[cell.span.clone()]);
        }
        text
    }

    /// Whether `text` would not come back from a cell without quotes.
    pub(super) fn needs_quotes(&self, text: &[u8]) -> bool {
        let has_quote =
            if self.has_free_quotes { text.starts_with(b"\"") } else { memchr::memchr(b'"', text).is_some() };
        has_quote || memchr::memchr3(self.delimiter, b'\n', b'\r', text).is_some()
    }
}
