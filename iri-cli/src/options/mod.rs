//! The options that every command has. The doc comments are the help.

pub(crate) mod values;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;
use values::{delimiter, encoding, quoting, scheme, size};

use crate::formats::Quoting;
use crate::on_error::OnError;

#[derive(Args)]
pub(crate) struct Common {
    /// The references or texts to work on, which are not trimmed. With none and no --file, standard input is read
    #[arg(value_name = "ITEM")]
    pub(crate) operands: Vec<OsString>,
    /// Read FILE, or each file below a folder whose extension names a format; - is standard input
    #[arg(short, long = "file", value_name = "FILE", help_heading = "Input")]
    pub(crate) files: Vec<PathBuf>,
    /// What the input is. In all but lines, each result takes its item's place [default: by the file's extension, or else lines]
    #[arg(long, help_heading = "Records")]
    pub(crate) format: Option<String>,
    /// Where the item is: a column's name or number from 1, a JSON key, Pointer or Path, or in markup NAME, @NAME or ELEMENT@NAME. Repeat it for more
    #[arg(long = "field", value_name = "NAME", help_heading = "Records")]
    pub(crate) fields: Vec<String>,
    /// In HTML, also read the links in CSS, in a meta refresh, in inline SVG and in background
    #[arg(long, help_heading = "Records")]
    pub(crate) embedded: bool,
    /// Print each result on a line of its own, in place of the records
    #[arg(long, conflicts_with = "into", help_heading = "Records")]
    pub(crate) extract: bool,
    /// Treat this text, such as NULL, as an empty cell. Repeat it for more
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = "Records")]
    pub(crate) missing: Vec<String>,
    /// Put the result in a new last column or key, and leave the field alone
    #[arg(long, value_name = "NAME", help_heading = "Records")]
    pub(crate) into: Option<String>,
    /// The table has no header
    #[arg(long, help_heading = "Records")]
    pub(crate) no_header: bool,
    /// What stands between cells, such as ';' or tab [default: detected from the first rows]
    #[arg(long, value_name = "CHAR", value_parser = delimiter, help_heading = "Records")]
    pub(crate) delimiter: Option<u8>,
    /// How a quoted cell writes a quote, or that the table has no quoted cells [default: double]
    #[arg(long, value_name = "STYLE", value_parser = quoting(), help_heading = "Records")]
    pub(crate) quoting: Option<Quoting>,
    /// Do not put ' before a new cell that a spreadsheet would run as a formula
    #[arg(long, help_heading = "Records")]
    pub(crate) allow_formulas: bool,
    /// Items and results end in NUL, and are taken exactly as they are
    #[arg(short = '0', long, help_heading = "Input")]
    pub(crate) null: bool,
    /// The encoding of the input, if it is neither UTF-8 nor UTF-16
    #[arg(long, value_name = "LABEL", value_parser = encoding, help_heading = "Input")]
    pub(crate) encoding: Option<&'static Encoding>,
    /// Repair each item first. The help of each command says what that means there
    #[arg(long, help_heading = "Input")]
    pub(crate) lenient: bool,
    /// Put this scheme before an item that starts with a host, such as www.example.org/a. It implies --lenient
    #[arg(long, value_name = "NAME", value_parser = scheme, help_heading = "Input")]
    pub(crate) default_scheme: Option<String>,
    /// Accept the direction marks U+200E, U+200F and U+202A to U+202E, as RDF does
    #[arg(long, help_heading = "Input")]
    pub(crate) allow_bidi_formatting: bool,
    /// Refuse a longer line or record; takes K, M or G, up to 1G [default: 64M; 8M for tables; 16M for a statement or token of a document]
    #[arg(long, value_name = "BYTES", value_parser = size, help_heading = "Input")]
    pub(crate) max_length: Option<usize>,
    /// Use this many threads for large input [default: all cores]
    #[arg(short, long, value_name = "N", help_heading = "Input")]
    pub(crate) jobs: Option<NonZeroUsize>,
    /// Write each file's result over that file, safely
    #[arg(long, requires = "files", conflicts_with_all = ["extract", "json", "null"], help_heading = "Output")]
    pub(crate) in_place: bool,
    /// Put the file's name before each result that has a line of its own
    #[arg(short = 'H', long, help_heading = "Output")]
    pub(crate) with_filename: bool,
    /// Print JSON Lines, errors included
    #[arg(long, help_heading = "Output")]
    pub(crate) json: bool,
    /// What to do with a bad item: leave it out, print it unchanged, print an empty line, or end the run
    /// [default: skip for lines, keep for records]
    #[arg(long, value_name = "ACTION", help_heading = "Output")]
    pub(crate) on_error: Option<OnError>,
    /// Print a blank line for each blank line of the input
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
    /// Exit with 0 although items failed; bad usage and I/O errors still give 2
    #[arg(long, help_heading = "Output")]
    pub(crate) exit_zero: bool,
    /// The files that a command read for its options.
    #[arg(skip)]
    pub(crate) option_files: Vec<PathBuf>,
}

impl Common {
    /// What ends a result.
    pub(crate) fn terminator(&self) -> u8 {
        if self.null { 0 } else { b'\n' }
    }

    pub(crate) fn has_folder(&self) -> bool {
        self.files.iter().any(|path| crate::input::is_folder(path))
    }

    /// The options that not all formats take, and whether each was given.
    pub(crate) fn format_options(&self) -> [(&'static str, bool); 6] {
        [
            ("--field", !self.fields.is_empty()),
            ("--quoting", self.quoting.is_some()),
            ("--into", self.into.is_some()),
            ("--no-header", self.no_header),
            ("--delimiter", self.delimiter.is_some()),
            ("--allow-formulas", self.allow_formulas),
        ]
    }
}
