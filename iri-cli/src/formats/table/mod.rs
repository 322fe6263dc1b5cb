//! CSV and TSV.

mod header;
mod rows;
mod shape;

use std::ops::Range;
use std::sync::Arc;

use header::{Header, Missing, Wanted};
use iri_core::Rule;
use rows::{Cell, Cells, Dialect};
use shape::Head;

use crate::fault::{Fault, Outcome, put, put_all};
use crate::field_set::FieldSet;
use crate::formats::{
    Escapes, Field, Format, Found, NewReader, Quoting, ReadOptions, Row, RowKind, Rows, Spelling, Trim,
};
use crate::item::Unescaped;
use crate::text::{BYTE_ORDER_MARK, past_blanks};

pub(super) static CSV: Format = Format {
    name: "csv",
    extensions: &["csv"],
    is_suspected: |head| is_suspected(head, b','),
    ..table(|options| Ok(Box::new(Table::new(options, b',')?)))
};

pub(super) static TSV: Format = Format {
    name: "tsv",
    extensions: &["tsv", "tab"],
    is_suspected: |head| is_suspected(head, b'\t'),
    ..table(|options| Ok(Box::new(Table::new(options, b'\t')?)))
};

const fn table(new: NewReader<dyn Rows>) -> Format {
    Format {
        title: "a table",
        options: &["--field", "--into", "--no-header", "--delimiter", "--quoting", "--allow-formulas"],
        needs_field: true,
        // It is also how far an unclosed quote is followed.
        max_len: 8 << 20,
        ..Format::rows(new)
    }
}

#[derive(Clone)]
struct Table {
    wanted: Arc<Wanted>,
    /// The file's first chunk holds it.
    header: Option<Header>,
    /// What precedes the data has not been read yet.
    is_at_start: bool,
    has_begun: bool,
    /// The blanks around a cell without quotes are no part of the item.
    trims: bool,
    guards_formulas: bool,
}

impl Rows for Table {
    fn whole_len(&mut self, bytes: &[u8], lines_len: usize, is_last: bool) -> Result<usize, String> {
        let mark_len =
            |at: usize| if bytes[at..].starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        // Without a header, the first chunk may take several calls.
        self.is_at_start = !self.has_begun;
        let header = match &mut self.header {
            Some(header) => header,
            None => {
                let is_full = bytes.len() > self.wanted.dialect.max_len;
                match self.wanted.find(Head {
                    bytes: &bytes[mark_len(0).min(lines_len)..lines_len],
                    is_last: is_last || is_full,
                }) {
                    Ok(header) => self.header.insert(header),
                    Err(Missing::Unfinished) => return Ok(if is_last { lines_len } else { 0 }),
                    Err(Missing::Refused(message)) => return Err(message),
                }
            }
        };
        let mut start = if self.is_at_start { mark_len(0) + header.end.end } else { 0 };
        while !is_last && let Some(quote) = memchr::memchr(b'"', &bytes[start..lines_len]) {
            start += memchr::memrchr2(b'\n', b'\r', &bytes[start..start + quote]).map_or(0, |end| end + 1);
            let mark = mark_len(start);
            let row = header.dialect.read(&bytes[start + mark..lines_len], usize::MAX, |_, _| {});
            if row.is_open && bytes.len() - start <= header.dialect.max_len {
                self.has_begun |= start > 0;
                return Ok(start);
            }
            start += mark + row.end.end;
        }
        self.has_begun = true;
        Ok(lines_len)
    }

    fn fork(&self) -> Box<dyn Rows> {
        Box::new(self.clone())
    }

    fn read(&mut self, bytes: &[u8], row: &mut Row) -> Outcome {
        row.found.matched = FieldSet::ALL;
        let Some(header) = self.header.as_ref().filter(|_| !self.is_at_start) else {
            return self.read_start(bytes, row);
        };
        let (mut columns, mut added) = (&header.columns[..], Ok(()));
        let wanted = columns.last().map_or(usize::MAX, |last| last + 1);
        let cells = header.dialect.read(
            bytes,
            wanted,
            #[inline(always)]
            |index, cell| {
                if columns.first() == Some(&index) || wanted == usize::MAX {
                    columns = columns.get(1..).unwrap_or_default();
                    if let Some(field) = field_of(bytes, cell, self.trims, &header.dialect)
                        && let Err(fault) = row.found.add(field)
                    {
                        added = Err(fault);
                    }
                }
            },
        );
        row.end = cells.end.clone();
        row.nothing = Some(if self.is_one_quotable_column() { b"\"\"" } else { b"" });
        if cells.count == 1 && cells.stray_quote.is_none() && past_blanks(bytes, 0) >= row.end.start {
            row.kind = RowKind::Filler;
        }
        if let Some(missing) = header.width.checked_sub(cells.count).filter(|_| cells.stray_quote.is_none()) {
            self.offer_room(row, missing);
        }
        if cells.stray_quote.is_some()
            || cells.doubt.is_some()
            || cells.count > header.filled_len.unwrap_or(header.width)
        {
            check(header, &self.wanted, &cells, bytes, &mut row.found)?;
        }
        added
    }
}

impl Spelling for Table {
    fn decode(&self, _: &Field, written: &[u8], text: &mut Unescaped) -> Outcome<bool> {
        self.dialect().unescape(written, text).map(|()| true)
    }

    fn encode(&self, result: &str, field: &Field, row: &[u8], out: &mut Vec<u8>) -> Outcome {
        let dialect = self.dialect();
        let [before, after] =
            [&row[field.whole.start..field.inside.start], &row[field.inside.end..field.whole.end]];
        let is_formula =
            result.starts_with(['=', '+', '-', '@', '\t', '\r']) && !shape::is_plain_number(result);
        let guard: &[u8] = if self.guards_formulas && is_formula { b"'" } else { b"" };
        let is_alone = result.is_empty() && self.is_one_quotable_column();
        if before != b"\""
            && !is_alone
            && !dialect.needs_quotes(result.as_bytes())
            && !guard.contains(&dialect.delimiter)
        {
            return [before, guard, result.as_bytes(), after]
                .into_iter()
                .filter(|piece| !piece.is_empty())
                .try_for_each(|piece| put(out, piece));
        }
        if dialect.quoting == Quoting::None {
            return Err(Fault::unwritable(
                "the result holds the delimiter or a line break, and the table has no quotes",
            ));
        }
        put_all(out, [b"\"", guard])?;
        dialect.put_escaped(out, result.as_bytes()).and_then(|()| put(out, b"\""))
    }
}

impl Table {
    /// `usual` is the format's own delimiter.
    fn new(options: &ReadOptions, usual: u8) -> Result<Self, String> {
        let table = options.table;
        if options
            .fields
            .iter()
            .any(|field| field.parse::<usize>().map_or(table.lacks_header, |number| number == 0))
        {
            return Err("--field counts columns from 1, and without a header it must be such a number".into());
        }
        let quoting = table.quoting.unwrap_or(Quoting::Double);
        let wanted = Wanted {
            fields: options.fields.clone(),
            into: options.into.clone(),
            has_header: !table.lacks_header && !options.fields.is_empty(),
            dialect: Dialect {
                delimiter: table.delimiter.unwrap_or(usual),
                quoting,
                has_free_quotes: usual == b'\t',
                full_row: None,
                max_len: options.max_len,
            },
            is_delimiter_given: table.delimiter.is_some(),
            is_quoting_given: table.quoting.is_some(),
        };
        let trims = options.trim == Trim::Both && options.escapes != Escapes::Mended;
        Ok(Self {
            wanted: Arc::new(wanted),
            header: None,
            is_at_start: false,
            has_begun: false,
            trims,
            guards_formulas: !table.allows_formulas,
        })
    }

    fn dialect(&self) -> &Dialect {
        self.header.as_ref().map_or(&self.wanted.dialect, |header| &header.dialect)
    }

    /// There an empty cell needs quotes, since an empty row would be no record at all.
    #[inline]
    fn is_one_quotable_column(&self) -> bool {
        self.header.as_ref().is_some_and(|header| header.width == 1)
            && self.wanted.into.is_none()
            && self.dialect().quoting != Quoting::None
    }

    /// The new cell comes after those that the row lacks.
    #[inline]
    fn offer_room(&self, row: &mut Row, missing: usize) {
        if self.wanted.into.is_some() {
            row.room = Some(0);
            row.lead.resize(missing + 1, self.dialect().delimiter);
        }
    }

    /// Gives the title as one record, and then the header. Where none was found, the file has only blank lines.
    #[cold]
    fn read_start(&mut self, bytes: &[u8], row: &mut Row) -> Outcome {
        let empty_at = |at: usize| -> Range<usize> { at..at };
        (row.kind, row.end) = (RowKind::Filler, empty_at(bytes.len()));
        let Some(header) = &mut self.header else { return Ok(()) };
        let start = std::mem::take(&mut header.start);
        if start > 0 {
            row.end = empty_at(start);
            header.end = header.end.start - start..header.end.end - start;
            return Ok(());
        }
        (row.end, row.found.note) =
            (header.end.start.min(bytes.len())..header.end.end.min(bytes.len()), header.note);
        row.kind = if self.wanted.has_header { RowKind::Header } else { RowKind::Filler };
        self.is_at_start = false;
        self.offer_room(row, 0);
        Ok(())
    }
}

/// A header has names, and the row after it something like an IRI.
fn is_suspected(head: &[u8], usual: u8) -> bool {
    let mut lines = super::sniff::significant_lines(head);
    let (Some(first), Some(second)) = (lines.next(), lines.next()) else { return false };
    let splits_both = |delimiter: u8| first.contains(&delimiter) && second.contains(&delimiter);
    let is_header = !first.contains(&b'/') && !first.contains(&b':');
    second.iter().any(|byte| b"/.:".contains(byte))
        && if usual == b'\t' {
            splits_both(b'\t')
        } else {
            is_header && !splits_both(b'\t') && (splits_both(b',') || splits_both(b';'))
        }
}

/// An empty cell is no field.
#[inline(always)]
fn field_of(row: &[u8], cell: Cell, trims: bool, dialect: &Dialect) -> Option<Field> {
    let mut inside = cell.inside();
    if trims && !cell.is_quoted {
        inside.start = past_blanks(&row[..inside.end], inside.start);
        inside.end = inside.start + row[inside.clone()].trim_ascii_end().len();
    }
    let text = &row[inside.clone()];
    let has_escapes = cell.is_quoted && text.contains(&dialect.escape());
    (!text.trim_ascii().is_empty()).then_some(Field {
        whole: cell.span,
        inside,
        needs_decoding: has_escapes,
        role: 0,
    })
}

/// Judges a row that has an odd quote, or more cells than the header has names.
#[cold]
fn check(header: &Header, wanted: &Wanted, row: &Cells, bytes: &[u8], found: &mut Found) -> Outcome {
    if let Some(at) = row.stray_quote {
        let message = match bytes[at..row.end.start] {
            [b' ', ..] => "a blank precedes the quote that opens this cell",
            ref rest
                if header.dialect.quoting == Quoting::Double
                    && memchr::memmem::find(rest, b"\\\"").is_some() =>
            {
                "this quote is not closed before a delimiter or the end of a line; for quotes that are written \\\", as Spark does, give --quoting backslash"
            }
            _ => {
                "this quote is not closed before a delimiter or the end of a line; --quoting says how quotes are written"
            }
        };
        return Err(Fault::malformed(message, at));
    }
    found.note = row.doubt;
    let (cells, width) = (row.count, header.width);
    if wanted.into.is_some() && cells > width {
        return Err(Fault::malformed(
            format!(
                "the row has {cells} cells, and the table {width} columns, so the new one would be out of place"
            ),
            0,
        ));
    }
    let Some(names) = header.filled_len else { return Ok(()) };
    if cells > 1 && width == 1 {
        return Err(Fault::malformed(
            "the table has one column, and this row has more; quote a cell that holds the delimiter",
            0,
        ));
    }
    let has_scheme = |text: &[u8]| {
        iri_core::split_bytes(text.trim_ascii(), Rule::Any).is_ok_and(|parts| parts.scheme.is_some())
    };
    let is_link = |field: &Field| has_scheme(&bytes[field.inside.clone()]);
    if row.filled_len <= names {
        // Where the last column is empty, a delimiter within an earlier cell shows only by where the link has moved to.
        let mut has_moved = false;
        if cells > width && !found.fields.iter().all(is_link) {
            header.dialect.read(bytes, usize::MAX, |index, cell| {
                let column = index.checked_sub(cells - width);
                has_moved |= column.is_some_and(|column| header.columns.binary_search(&column).is_ok())
                    && has_scheme(&bytes[cell.inside()]);
            });
        }
        return if has_moved { Err(too_many(cells, width)) } else { Ok(()) };
    }
    found.note = Some(
        "a row has more cells than the header; such a row is read only if the field has a scheme and is not in the last column",
    );
    if found.fields.len() == header.columns.len()
        && found.fields.iter().all(is_link)
        && !header.columns.contains(&(width - 1))
    {
        return Ok(());
    }
    Err(too_many(row.filled_len, names))
}

fn too_many(cells: usize, names: usize) -> Box<Fault> {
    Fault::malformed(
        format!("the row has {cells} cells, and the header {names}; quote a cell that holds the delimiter"),
        0,
    )
}
