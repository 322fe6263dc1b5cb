//! Finding a table's header, and with it the delimiter and the column.

use std::ops::Range;

use super::rows::Rows;
use crate::input::line_at;
use crate::options::{Common, Format};
use crate::records::record::BYTE_ORDER_MARK;
use crate::text::printable;

/// The header is among so many first lines, blank ones aside.
const MAX_TITLE_LINES: usize = 100;

#[derive(Clone)]
pub(crate) struct Header {
    pub(super) rows: Rows,
    pub(super) column: usize,
    pub(super) width: usize,
    /// In the file, without its line end. With `--no-header` it is empty, at the start.
    pub(crate) span: Range<usize>,
    /// Where the data starts.
    pub(crate) body: usize,
}

/// A row as one delimiter splits it.
struct Reading {
    rows: Rows,
    names: Vec<String>,
    span: Range<usize>,
    body: usize,
}

impl Header {
    /// `None` where more input is needed, or there is none but blank lines.
    pub(crate) fn find(args: &Common, bytes: &[u8], is_last: bool) -> Result<Option<Self>, String> {
        let field = args.field.as_deref().unwrap_or("");
        let number = field.parse::<usize>().ok();
        if number == Some(0) || (args.no_header && number.is_none()) {
            return Err("--field counts columns from 1, and without a header it must be such a number".into());
        }
        let column_in = |reading: &Reading| match number {
            Some(_) if !args.no_header && reading.is_padded_title() => None,
            Some(number) if number <= reading.names.len() => Some(number - 1),
            _ if args.no_header => None,
            _ => reading.names.iter().position(|name| name == field).or_else(|| reading.position(field)),
        };
        let usual = if args.format() == Format::Tsv { *b"\t,;" } else { *b",;\t" };
        let delimiters = args.delimiter.as_ref().map_or(&usual[..], std::slice::from_ref);
        let mut all_rows: Vec<_> = delimiters
            .iter()
            .map(|&delimiter| Rows::new(delimiter, args.format() == Format::Tsv, args.max_length()))
            .collect();

        let mut start = if bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let (mut widest, mut lines) = (None::<Reading>, 0);
        while start < bytes.len() && lines < MAX_TITLE_LINES {
            let line = line_at(&bytes[start..], false);
            let text = &bytes[start..start + line.start];
            let is_blank = text.iter().all(|byte| b" \t".contains(byte) || delimiters.contains(byte));
            if !is_blank && !matches!(text, [b's', b'e', b'p', b'=', _]) {
                let Some(mut readings) = all_rows
                    .iter_mut()
                    .map(|rows| Reading::of(rows, bytes, start, is_last))
                    .collect::<Option<Vec<_>>>()
                else {
                    return Ok(None);
                };
                rank(&mut readings, args, number.is_some())?;
                if let Some((column, reading)) =
                    readings.iter().find_map(|reading| Some((column_in(reading)?, reading)))
                {
                    return reading.as_header(args, column).map(Some);
                }
                widest = widest
                    .into_iter()
                    .chain(readings)
                    .reduce(|a, b| if b.names.len() > a.names.len() { b } else { a });
                lines += 1;
            }
            start += line.end;
        }
        let Some(widest) = widest.filter(|_| is_last || lines == MAX_TITLE_LINES) else { return Ok(None) };
        let field = printable(field.as_bytes());
        Err(match number {
            Some(_) => format!(
                "there is no column {field}: the first rows have at most {}; --delimiter names another delimiter",
                widest.names.len()
            ),
            None => format!("no header has the column '{field}'; the columns are {}", widest.listed()),
        })
    }
}

/// Puts the likeliest reading of a row first. They come with the format's own delimiter first.
fn rank(readings: &mut [Reading], args: &Common, is_by_number: bool) -> Result<(), &'static str> {
    // Data may hold any delimiter, so without a header the usual one wins if it can.
    if args.no_header || (is_by_number && args.format() == Format::Tsv) {
        return Ok(());
    }
    let splits = |reading: &Reading| reading.names.len() > 1;
    readings.sort_by_key(|reading| {
        std::cmp::Reverse((reading.rows.delimiter == b'\t' && splits(reading), reading.names.len()))
    });
    match readings {
        [first, second, ..] if is_by_number && first.rows.delimiter != b'\t' && splits(second) => {
            Err("the header has both commas and semicolons; say which one is the --delimiter")
        }
        _ => Ok(()),
    }
}

impl Reading {
    /// `None` where more input is needed.
    fn of(rows: &mut Rows, bytes: &[u8], start: usize, is_last: bool) -> Option<Self> {
        let mut cells = Vec::new();
        let row = rows.read(&bytes[start..], usize::MAX, |_, cell| cells.push(cell));
        let names = cells
            .iter()
            .map(|cell| String::from_utf8_lossy(&rows.text_of(&bytes[start..], cell)).into_owned())
            .collect();
        let reading =
            Self { rows: rows.clone(), names, span: start..start + row.end.start, body: start + row.end.end };
        (is_last || !(row.is_open || row.end.is_empty())).then_some(reading)
    }

    /// Spreadsheets fill the rest of a title's row with empty cells.
    fn is_padded_title(&self) -> bool {
        self.names.len() > 1 && self.names[1..].iter().all(String::is_empty)
    }

    fn position(&self, wanted: &str) -> Option<usize> {
        let wanted = wanted.trim().to_lowercase();
        self.names.iter().position(|name| name.trim().to_lowercase() == wanted)
    }

    fn as_header(&self, args: &Common, column: usize) -> Result<Header, String> {
        if let Some(name) =
            args.into.as_deref().filter(|name| !args.no_header && self.position(name).is_some())
        {
            return Err(format!(
                "the table has a column '{}' already; give --into another name",
                printable(name.as_bytes())
            ));
        }
        let (span, body) = if args.no_header { (0..0, 0) } else { (self.span.clone(), self.body) };
        Ok(Header { rows: self.rows.clone(), column, width: self.names.len(), span, body })
    }

    /// A row that is data may hold a password, which follows a colon.
    fn listed(&self) -> String {
        let shown = |name: &String| {
            let short: String =
                name.trim().split_inclusive(':').next().unwrap_or("").chars().take(40).collect();
            format!(
                "'{}{}'",
                printable(short.as_bytes()),
                if short.len() < name.trim().len() { "..." } else { "" }
            )
        };
        let advice = if self.names.iter().any(|name| name.contains('\u{FFFD}')) {
            "; name the input's encoding with --encoding"
        } else {
            ""
        };
        self.names.iter().take(200).map(shown).collect::<Vec<_>>().join(", ") + advice
    }
}
