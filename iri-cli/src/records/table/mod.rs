//! CSV and TSV.

mod header;
mod rows;

use super::record::{BYTE_ORDER_MARK, Field, Record, Syntax, malformed, past_blanks};
use crate::fault::{Outcome, put};
use crate::input::count_ends;
use crate::item::Spelling;
pub(crate) use header::Header;

pub(crate) struct Table {
    pub(crate) header: Header,
    /// The blanks around a cell without quotes are no part of the item.
    pub(crate) trims: bool,
    pub(crate) guards_formulas: bool,
    pub(crate) adds_column: bool,
    /// The cells that the last row lacks, or `None` where it can take no new one.
    pub(crate) missing: Option<usize>,
}

impl Header {
    /// How many of `bytes`, which start at a row, are whole rows. The first `lines_len` are whole lines.
    pub(super) fn whole_len(&mut self, bytes: &[u8], lines_len: usize) -> usize {
        let mut start = 0;
        while let Some(quote) = memchr::memchr(b'"', &bytes[start..lines_len]) {
            start += memchr::memrchr2(b'\n', b'\r', &bytes[start..start + quote]).map_or(0, |end| end + 1);
            let mark = if bytes[start..].starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
            let row = self.rows.read(&bytes[start + mark..], 0, |_, _| {});
            if row.is_open || row.end.is_empty() {
                return start;
            }
            start += mark + row.end.end;
        }
        lines_len
    }
}

impl Syntax for Table {
    #[inline]
    fn read(&mut self, bytes: &[u8], record: &mut Record) -> Outcome {
        let (column, mut wanted) = (self.header.column, None);
        let row = self.header.rows.read(
            bytes,
            if self.adds_column { usize::MAX } else { column },
            |index, cell| {
                if index == column {
                    wanted = Some(cell);
                }
            },
        );
        record.end = row.end.clone();
        record.inner_lines = if row.has_quoted_cell { count_ends(&bytes[..row.end.start], false) } else { 0 };
        record.is_data = row.cells > 1 || row.stray_quote.is_some() || past_blanks(bytes, 0) < row.end.start;
        self.missing = self.header.width.checked_sub(row.cells).filter(|_| row.stray_quote.is_none());
        if let Some(at) = row.stray_quote {
            return Err(malformed(
                if bytes[at] == b'"' {
                    "this quote is not closed before a delimiter or the end of a line"
                } else {
                    "a blank precedes the quote that opens this cell"
                },
                at,
            ));
        }
        if self.adds_column && row.cells > self.header.width {
            return Err(malformed(
                format!(
                    "the row has {} cells, and the table {} columns, so the new one would be out of place",
                    row.cells, self.header.width
                ),
                0,
            ));
        }
        if row.cells > 1 && self.header.width == 1 && self.header.body > 0 {
            return Err(malformed(
                "the table has one column, and this row has more; quote a cell that holds the delimiter",
                0,
            ));
        }
        let Some(cell) = wanted else { return Ok(()) };
        let (mut inside, mut spelling) = (cell.span.clone(), Spelling::Plain);
        if cell.is_quoted {
            inside = inside.start + 1..inside.end - 1;
            spelling = if bytes[inside.clone()].contains(&b'"') { Spelling::DoubledQuotes } else { spelling };
        } else if self.trims {
            inside.start = past_blanks(&bytes[..inside.end], inside.start);
            inside.end = inside.start + bytes[inside.clone()].trim_ascii_end().len();
        }
        if !bytes[inside.clone()].trim_ascii().is_empty() {
            record.fields.push(Field { whole: cell.span, inside, spelling });
        }
        Ok(())
    }

    fn decode(&mut self, written: &[u8], text: &mut Vec<u8>) -> Outcome<bool> {
        // Every other piece is the second quote of a pair.
        written.split_inclusive(|&byte| byte == b'"').step_by(2).try_for_each(|piece| put(text, piece))?;
        Ok(true)
    }

    fn encode(&self, result: &str, field: Option<(&Field, &[u8])>, out: &mut Vec<u8>) -> Outcome {
        let [before, after] = field.map_or([&[][..]; 2], |(field, row)| {
            [&row[field.whole.start..field.inside.start], &row[field.inside.end..field.whole.end]]
        });
        let guard: &[u8] =
            if self.guards_formulas && result.starts_with(['=', '+', '-', '@']) { b"'" } else { b"" };
        // An empty row would be no record at all.
        let is_alone = result.is_empty() && self.header.width == 1 && field.is_some();
        if before != b"\""
            && !is_alone
            && !self.header.rows.needs_quotes(result.as_bytes())
            && !guard.contains(&self.header.rows.delimiter)
        {
            return [before, guard, result.as_bytes(), after]
                .into_iter()
                .filter(|piece| !piece.is_empty())
                .try_for_each(|piece| put(out, piece));
        }
        put(out, b"\"").and_then(|()| put(out, guard))?;
        for piece in result.split_inclusive('"') {
            put(out, piece.as_bytes())
                .and_then(|()| put(out, if piece.ends_with('"') { b"\"" } else { b"" }))?;
        }
        put(out, b"\"")
    }

    fn nothing(&self) -> Option<&'static [u8]> {
        Some(if self.header.width == 1 && !self.adds_column { b"\"\"" } else { b"" })
    }

    fn put_extended(&self, record: &[u8], value: &[u8], out: &mut Vec<u8>) -> Outcome {
        put(out, record)?;
        let Some(missing) = self.missing else { return Ok(()) };
        (0..=missing).try_for_each(|_| put(out, &[self.header.rows.delimiter]))?;
        put(out, value)
    }
}
