//! The options that every command has. The doc comments are the help.

pub(crate) mod values;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;

use values::{delimiter, encoding, size};

#[derive(Args)]
pub(crate) struct Common {
    /// Items, taken exactly as they are. With none and no --file, standard input is read
    #[arg(value_name = "ITEM")]
    pub(crate) operands: Vec<OsString>,
    /// Read one item a line from FILE; - is standard input
    #[arg(short, long = "file", value_name = "FILE", help_heading = "Input")]
    pub(crate) files: Vec<PathBuf>,
    /// What the input is. In all but lines, items are rewritten in place [default: lines]
    #[arg(long, help_heading = "Records")]
    pub(crate) format: Option<Format>,
    /// Where the item is: a column's name or number from 1, or a JSON key or Pointer
    #[arg(long, value_name = "NAME", help_heading = "Records")]
    pub(crate) field: Option<String>,
    /// Put the result in a new last column or key, and leave the field alone
    #[arg(long, value_name = "NAME", help_heading = "Records")]
    pub(crate) into: Option<String>,
    /// The table has no header
    #[arg(long, help_heading = "Records")]
    pub(crate) no_header: bool,
    /// What stands between cells, such as ';' or tab [default: told from the header]
    #[arg(long, value_name = "CHAR", value_parser = delimiter, help_heading = "Records")]
    pub(crate) delimiter: Option<u8>,
    /// Put no ' before a new cell that starts with =, +, - or @
    #[arg(long, help_heading = "Records")]
    pub(crate) allow_formulas: bool,
    /// Items and results end in NUL, and are taken exactly as they are
    #[arg(short = '0', long, help_heading = "Input")]
    pub(crate) null: bool,
    /// The encoding of the input, if it is neither UTF-8 nor UTF-16
    #[arg(long, value_name = "LABEL", value_parser = encoding, help_heading = "Input")]
    pub(crate) encoding: Option<&'static Encoding>,
    /// Repair each item first
    #[arg(long, help_heading = "Input")]
    pub(crate) lenient: bool,
    /// Accept the direction marks U+200E, U+200F and U+202A to U+202E, as RDF does
    #[arg(long, help_heading = "Input")]
    pub(crate) allow_bidi_formatting: bool,
    /// Refuse a longer line or record; takes K, M or G, up to 1G [default: 64M; 8M for tables]
    #[arg(long, value_name = "BYTES", value_parser = size, help_heading = "Input")]
    max_length: Option<usize>,
    /// Use this many threads for large input [default: all cores]
    #[arg(short, long, value_name = "N", help_heading = "Input")]
    pub(crate) jobs: Option<NonZeroUsize>,
    /// Print JSON Lines, errors included
    #[arg(long, help_heading = "Output")]
    pub(crate) json: bool,
    /// What standard output gets for a bad item: nothing, the item, an empty line, or nothing more at all
    /// [default: skip for lines, keep for records]
    #[arg(long, value_name = "ACTION", help_heading = "Output")]
    on_error: Option<OnError>,
    /// Answer a blank line with a blank line
    #[arg(long, help_heading = "Output")]
    pub(crate) keep_blank_lines: bool,
    /// Write each failed line or record to FILE, as it was
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(crate) rejects: Option<PathBuf>,
    /// Write the line, the old item and the new item of each change to FILE, with tabs between them
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(crate) changes: Option<PathBuf>,
    /// End with counts on standard error, in place of a message for each fault
    #[arg(long, help_heading = "Output")]
    pub(crate) summary: bool,
    /// Exit with 0 although items failed; trouble still gives 2
    #[arg(long, help_heading = "Output")]
    pub(crate) exit_zero: bool,
}

impl Common {
    pub(crate) fn format(&self) -> Format {
        self.format.unwrap_or(Format::Lines)
    }

    /// A table's limit is lower, since it is also how far an unclosed quote is followed.
    #[inline]
    pub(crate) fn max_length(&self) -> usize {
        self.max_length.unwrap_or(if self.format().is_table() { 8 << 20 } else { 64 << 20 })
    }

    pub(crate) fn on_error(&self) -> OnError {
        self.on_error.unwrap_or(if self.format() == Format::Lines { OnError::Skip } else { OnError::Keep })
    }

    /// Refuses options that the format has no use for, or lacks.
    pub(crate) fn check_format(&self) -> Result<(), &'static str> {
        let (format, has_fields) =
            (self.format(), self.format().is_table() || self.format() == Format::Jsonl);
        let rules = [
            (has_fields && self.field.is_none(), "this format needs --field, to say where the item is"),
            (
                !has_fields && (self.field.is_some() || self.into.is_some()),
                "--field and --into need --format csv, tsv or jsonl",
            ),
            (
                !format.is_table() && (self.no_header || self.delimiter.is_some() || self.allow_formulas),
                "--no-header, --delimiter and --allow-formulas need --format csv or tsv",
            ),
            (format != Format::Lines && self.null, "-0 is for --format lines"),
            (
                format != Format::Lines && !self.operands.is_empty(),
                "records come from standard input or from -f FILE, not from operands",
            ),
            (self.into.is_some() && self.json, "--into adds to the records, which --json does not print"),
        ];
        rules.into_iter().find(|rule| rule.0).map_or(Ok(()), |rule| Err(rule.1))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Lines,
    #[value(alias = "nquads")]
    Ntriples,
    Csv,
    Tsv,
    Jsonl,
}

impl Format {
    pub(crate) fn is_table(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum OnError {
    Skip,
    Keep,
    Blank,
    Stop,
}
