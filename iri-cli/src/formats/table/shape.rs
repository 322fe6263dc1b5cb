//! What the first rows say about a table: its delimiter, and which rows are data.

use iri_core::FindOptions;

use super::rows::{Cells, Dialect};
use crate::item::Unescaped;

/// So many rows after a line show its shape.
const SAMPLE_ROWS: usize = 20;

/// No header has more.
const MAX_COLUMNS: usize = 1 << 16;

/// More input is needed to tell.
pub(super) struct Unfinished;

/// The start of a file.
#[derive(Clone, Copy)]
pub(super) struct Head<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) is_last: bool,
}

/// A row as one dialect splits it.
#[derive(Clone)]
pub(super) struct Reading {
    pub(super) dialect: Dialect,
    pub(super) start: usize,
    pub(super) end: std::ops::Range<usize>,
    pub(super) cells: Vec<String>,
    pub(super) filled_len: usize,
    pub(super) is_malformed: bool,
}

/// How well the following rows go with one way to split a row.
struct Fit {
    /// Those with as many cells.
    alike: usize,
    /// Those that it splits at all.
    split: usize,
    rows: usize,
}

impl Head<'_> {
    fn row(
        &self,
        dialect: &Dialect,
        start: usize,
        take: impl FnMut(usize, super::rows::Cell),
    ) -> Result<Cells, Unfinished> {
        let row = dialect.read(&self.bytes[start..], usize::MAX, take);
        if self.is_last || !(row.is_open || row.end.is_empty()) { Ok(row) } else { Err(Unfinished) }
    }

    pub(super) fn read(&self, dialect: Dialect, start: usize) -> Result<Reading, Unfinished> {
        let mut cells = Vec::new();
        let row = self.row(&dialect, start, |index, cell| {
            let (written, mut text) = (&self.bytes[start..][cell.inside()], Unescaped::default());
            if index < MAX_COLUMNS {
                let name = if cell.is_quoted && dialect.unescape(written, &mut text).is_ok() {
                    &text.text
                } else {
                    written
                };
                cells.push(String::from_utf8_lossy(name).trim().into());
            }
        })?;
        let (end, is_malformed) = (
            start + row.end.start..start + row.end.end,
            row.stray_quote.is_some() || row.count > MAX_COLUMNS,
        );
        Ok(Reading { dialect, start, end, cells, filled_len: row.filled_len, is_malformed })
    }

    fn fit(&self, reading: &Reading) -> Result<Fit, Unfinished> {
        let (mut fit, mut start) = (Fit { alike: 0, split: 0, rows: 0 }, reading.end.end);
        while fit.rows < SAMPLE_ROWS && (start < self.bytes.len() || !self.is_last) {
            let row = self.row(&reading.dialect, start, |_, _| {})?;
            if row.filled_len > 0 || row.stray_quote.is_some() {
                let cells = if row.stray_quote.is_some() { 0 } else { row.count };
                fit = Fit {
                    alike: fit.alike + usize::from(cells == reading.cells.len()),
                    split: fit.split + usize::from(cells > 1),
                    rows: fit.rows + 1,
                };
            }
            start += row.end.end;
        }
        Ok(fit)
    }

    /// The one of `readings` that the shape of the rows bears out. They are of one row, and the first is by the
    /// format's own delimiter. The inner error says what is in doubt.
    ///
    /// A name has to be found in the chosen reading, which checks it. Nothing checks a number, so then more is in doubt.
    pub(super) fn choose(
        &self,
        mut readings: Vec<Reading>,
        is_by_number: bool,
        has_header: bool,
    ) -> Result<Result<Reading, &'static str>, Unfinished> {
        const SEVERAL: &str = "the rows have both commas and semicolons; say which one is the --delimiter";
        const UNLIKE: &str =
            "the first row is not split as the others are; give the --delimiter, or the column's name";
        let splitting: Vec<_> = (0..readings.len()).filter(|&index| readings[index].splits()).collect();
        // Where the row leaves no doubt, slow input is answered at once.
        match splitting[..] {
            _ if readings.len() == 1 => return Ok(Ok(readings.swap_remove(0))),
            [] if !is_by_number => return Ok(Ok(readings.swap_remove(0))),
            [only] if !is_by_number || readings[only].dialect.delimiter == b'\t' => {
                return Ok(Ok(readings.swap_remove(only)));
            }
            _ => {}
        }
        let fits = readings.iter().map(|reading| self.fit(reading)).collect::<Result<Vec<_>, _>>()?;
        let rank = |&index: &usize| {
            let reading = &readings[index];
            // In prose a space follows a comma or a semicolon.
            let is_tight = !self.bytes[reading.start..reading.end.start]
                .windows(2)
                .any(|pair| pair == [reading.dialect.delimiter, b' ']);
            let by_look =
                if is_by_number { (!has_header && index == 0, 0) } else { (is_tight, reading.cells.len()) };
            (fits[index].alike, reading.dialect.delimiter == b'\t', by_look)
        };
        let best = splitting.iter().copied().max_by_key(rank);
        if splitting.iter().filter(|index| best.as_ref().map(rank) == Some(rank(index))).count() > 1 {
            return Ok(Err(SEVERAL));
        }
        let is_borne_out = |&index: &usize| 2 * fits[index].split >= fits[index].rows;
        if let Some(best) = best.filter(|best| !is_by_number || is_borne_out(best)) {
            return Ok(Ok(readings.swap_remove(best)));
        }
        // With a header, a stray delimiter in the first row is unlikely. Without one, it is likely part of a link.
        let chosen = best.filter(|_| has_header).unwrap_or(0);
        let splits_all =
            |(index, fit): (usize, &Fit)| index != chosen && fit.rows > 0 && fit.split == fit.rows;
        Ok(if fits.iter().enumerate().any(splits_all) {
            Err(UNLIKE)
        } else {
            Ok(readings.swap_remove(chosen))
        })
    }
}

impl Reading {
    fn splits(&self) -> bool {
        self.cells.len() > 1 && !self.is_malformed
    }

    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// Spreadsheets fill the rest of a title's row with empty cells.
    pub(super) fn is_padded(&self) -> bool {
        self.cells.len() > 1 && self.filled_len == 1
    }

    /// Whether this, which is not the first row, is no header. The row directly above has `filled_above` cells that are not empty.
    pub(super) fn is_data(&self, filled_above: usize) -> bool {
        let is_number = |cell: &String| is_plain_number(&cell.replacen(',', ".", 1));
        self.cells.iter().any(|cell| holds_link(cell))
            || (filled_above >= self.filled() && self.cells.iter().any(is_number))
    }
}

pub(super) fn holds_link(cell: &str) -> bool {
    cell.starts_with("www.")
        || iri_core::find_with(cell, FindOptions::new().any_scheme(true)).next().is_some()
}

/// Digits, with at most a sign, a decimal point and an exponent.
pub(super) fn is_plain_number(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte)) && text.parse::<f64>().is_ok()
}
