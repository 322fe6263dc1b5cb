//! Finding a table's header, and with it the delimiter and the columns.

use std::ops::Range;

use super::rows::Dialect;
use super::shape::{Head, Reading, Unfinished, holds_link};
use crate::text::{line_at, printable};

/// The header is among so many first rows, blank ones aside.
const MAX_TITLE_ROWS: usize = 100;

/// What the options say about a table.
pub(super) struct Wanted {
    /// With none, every cell is wanted.
    pub(super) fields: Vec<String>,
    pub(super) into: Option<String>,
    pub(super) has_header: bool,
    /// By the format's own delimiter, or the one that was given.
    pub(super) dialect: Dialect,
    pub(super) is_delimiter_given: bool,
    pub(super) is_quoting_given: bool,
}

#[derive(Clone)]
pub(super) struct Header {
    pub(super) dialect: Dialect,
    /// In order. With none, all.
    pub(super) columns: Vec<usize>,
    pub(super) width: usize,
    /// The width without the empty cells at its end, if the table has a header.
    pub(super) filled_len: Option<usize>,
    /// The row of names in the file, and its line end. Without a header both are empty, where the data starts.
    pub(super) start: usize,
    pub(super) end: Range<usize>,
    pub(super) note: Option<&'static str>,
}

/// Why there is no header.
pub(super) enum Missing {
    /// More input is needed, or there is none but blank lines.
    Unfinished,
    Refused(String),
}

impl From<Unfinished> for Missing {
    fn from(_: Unfinished) -> Self {
        Self::Unfinished
    }
}

fn refused<T>(message: impl Into<String>) -> Result<T, Missing> {
    Err(Missing::Refused(message.into()))
}

impl Wanted {
    fn is_by_number(&self) -> bool {
        self.fields.iter().all(|field| field.parse::<usize>().is_ok())
    }

    pub(super) fn find(&self, head: Head<'_>) -> Result<Header, Missing> {
        let mut start = 0;
        let delimiters = self.delimiters(head.bytes, &mut start);
        let (mut widest, mut title) = (None::<Reading>, None::<Reading>);
        let (mut rows, mut filled_above, mut doubt) = (0, 0, None);
        while start < head.bytes.len() && rows < MAX_TITLE_ROWS {
            let line = line_at(&head.bytes[start..], false);
            if head.bytes[start..start + line.start]
                .iter()
                .all(|byte| b" \t\"".contains(byte) || delimiters.contains(byte))
            {
                (start, filled_above) = (start + line.end, 0);
                continue;
            }
            let readings =
                delimiters.iter().map(|&delimiter| head.read(Dialect { delimiter, ..self.dialect }, start));
            let readings = readings.collect::<Result<Vec<_>, _>>()?;
            let usual = readings[0].clone();
            let reading = match head.choose(readings, self.is_by_number(), self.has_header)? {
                Ok(reading) if self.may_be_header(&reading, rows, filled_above)? => {
                    match (self.columns_in(&reading), &title) {
                        // A title may be padded to the table's width. So may a header of one name.
                        (Ok(_), None) if self.has_header && self.is_by_number() && reading.is_padded() => {
                            title = Some(reading.clone())
                        }
                        (Ok(columns), Some(_)) if columns.contains(&0) => {
                            return refused(
                                "the first row may be a title or the header; give the column's name",
                            );
                        }
                        (Ok(columns), _) => {
                            let mut header = self.header(&reading, columns)?;
                            if filled_above >= reading.filled().max(2) {
                                header.note.get_or_insert(
                                    "this row is taken for the header, and those above it for a title, although the last is as wide",
                                );
                            }
                            return Ok(header);
                        }
                        (Err(_), _) => {}
                    }
                    reading
                }
                Ok(reading) => match title {
                    Some(title) if rows == 1 => return self.padded_header(&title),
                    _ => reading,
                },
                // A title need not look like a row, unless a number might pick it for the header.
                Err(cause) if self.is_by_number() && self.columns_in(&usual).is_ok() => {
                    return refused(cause);
                }
                Err(cause) => {
                    doubt.get_or_insert(cause);
                    usual
                }
            };
            (start, filled_above, rows) = (reading.end.end, reading.filled(), rows + 1);
            let rank = |row: &Reading| (self.is_by_number() || !row.is_data(usize::MAX), row.filled());
            widest = widest.filter(|widest| rank(widest) >= rank(&reading)).or(Some(reading));
        }
        let Some(widest) = widest.filter(|_| head.is_last || rows == MAX_TITLE_ROWS) else {
            return Err(Missing::Unfinished);
        };
        if let Some(title) = title {
            return self.padded_header(&title);
        }
        let field = printable(
            self.columns_in(&widest).err().or(self.fields.first()).map_or(&[], |field| field.as_bytes()),
        );
        refused(match doubt {
            Some(cause) => cause.into(),
            None if self.is_by_number() => format!(
                "no header has a column {field}: the first rows have at most {}; --delimiter names another delimiter, and --no-header says that there is no header",
                widest.cells.len()
            ),
            None => format!("no header has the column '{field}'; the columns are {}", listed(&widest.cells)),
        })
    }

    /// Those that the table may have, its format's own first. It passes Excel's line `sep=;`, which names one.
    fn delimiters(&self, bytes: &[u8], start: &mut usize) -> Vec<u8> {
        let (own, line) = (self.dialect.delimiter, line_at(&bytes[*start..], false));
        let text = &bytes[*start..*start + line.start];
        let named = match text.strip_prefix(b"\"").unwrap_or(text).split_at_checked(4) {
            Some((key, [named, rest @ ..]))
                if key.eq_ignore_ascii_case(b"sep=")
                    && rest.iter().all(|byte| byte == named || *byte == b'"') =>
            {
                *start += line.end;
                Some(*named).filter(|&named| named != b'"' && named.is_ascii())
            }
            _ => None,
        };
        match named {
            _ if self.is_delimiter_given => vec![own],
            Some(named) => vec![named],
            // A first column needs no delimiter, so only a header can speak against the one that `tsv` names.
            None if own == b'\t'
                && self.fields.iter().all(|field| field == "1")
                && !(self.has_header
                    && text.windows(2).any(|pair| matches!(pair, [b',' | b';', b'!'..=0xFF]))
                    && !text.contains(&b'/')) =>
            {
                vec![own]
            }
            None => [own].into_iter().chain(b",;\t".iter().copied().filter(|&other| other != own)).collect(),
        }
    }

    fn may_be_header(
        &self,
        reading: &Reading,
        rows_above: usize,
        filled_above: usize,
    ) -> Result<bool, Missing> {
        let is_variable = |cell: &String| {
            cell.strip_prefix('?')
                .is_some_and(|name| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_'))
        };
        if rows_above == 0 && self.has_header && reading.cells.iter().all(is_variable) {
            return refused(
                "these are SPARQL's results, whose cells are RDF terms; ask for the results as CSV, XML or JSON",
            );
        }
        Ok(!self.has_header || rows_above == 0 || !reading.is_data(filled_above))
    }

    /// The columns of all fields, or the first field that has none.
    fn columns_in(&self, reading: &Reading) -> Result<Vec<usize>, &String> {
        let mut columns = Vec::new();
        for field in &self.fields {
            let count = columns.len();
            match field.parse::<usize>() {
                Ok(number) if number <= reading.cells.len() => columns.push(number - 1),
                _ if self.has_header => columns.extend(positions(&reading.cells, field)),
                _ => {}
            }
            if columns.len() == count {
                return Err(field);
            }
        }
        columns.sort_unstable();
        columns.dedup();
        Ok(columns)
    }

    /// Data follows a padded row, or nothing does, so that row was no title.
    fn padded_header(&self, reading: &Reading) -> Result<Header, Missing> {
        self.header(reading, self.columns_in(reading).unwrap_or_default())
    }

    fn header(&self, reading: &Reading, columns: Vec<usize>) -> Result<Header, Missing> {
        let Reading { start, cells, filled_len, .. } = reading;
        if let Some(name) = &self.into {
            if self.has_header && positions(cells, name).next().is_some() {
                return refused(format!(
                    "the table has a column '{}' already; give --into another name",
                    printable(name.as_bytes())
                ));
            }
            if columns.len() > 1 {
                return refused("several columns have that name, and --into takes one; give its number");
            }
        }
        if self.has_header && reading.is_malformed {
            return refused(
                "the header has a stray quote, or too many cells; --quoting says how quotes are written",
            );
        }
        if let [name] = &cells[..]
            && self.has_header
            && !self.is_delimiter_given
            && name.contains('|')
            && self.is_by_number()
        {
            return refused("the header is one cell with '|' in it; say whether that is the --delimiter");
        }
        let is_link = self.has_header
            && self.is_by_number()
            && columns.iter().any(|&column| holds_link(&cells[column]));
        let guesses_quotes = self.dialect.has_free_quotes && !self.is_quoting_given;
        Ok(Header {
            dialect: Dialect { full_row: guesses_quotes.then_some(cells.len()), ..reading.dialect },
            columns,
            width: cells.len(),
            filled_len: self.has_header.then_some(*filled_len),
            start: *start,
            end: if self.has_header { reading.end.clone() } else { *start..*start },
            note: is_link.then_some(
                "this row holds a link, but is taken for the header and not read; --no-header reads it",
            ),
        })
    }
}

/// The cells that are `name`, whatever its case and the blanks around it.
fn positions(cells: &[String], name: &str) -> impl Iterator<Item = usize> {
    let name = name.trim().to_lowercase();
    (0..cells.len()).filter(move |&index| cells[index].to_lowercase() == name)
}

/// A row that is data may hold a password, which follows a colon.
fn listed(cells: &[String]) -> String {
    let shown = |name: &String| {
        let short: String = name.split_inclusive(':').next().unwrap_or("").chars().take(40).collect();
        format!("'{}{}'", printable(short.as_bytes()), if short.len() < name.len() { "..." } else { "" })
    };
    let is_undecoded = cells.iter().any(|name| name.contains('\u{FFFD}'));
    let advice = if is_undecoded { "; name the input's encoding with --encoding" } else { "" };
    cells.iter().take(200).map(shown).collect::<Vec<_>>().join(", ") + advice
}
