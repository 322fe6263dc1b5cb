//! The options that every command has. The doc comments are the help.

pub(crate) mod values;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;

use values::{encoding, size};

#[derive(Args)]
pub(crate) struct Common {
    /// Items, taken exactly as they are. With none and no --file, standard input is read
    #[arg(value_name = "ITEM")]
    pub(crate) operands: Vec<OsString>,
    /// Read one item a line from FILE; - is standard input
    #[arg(short, long = "file", value_name = "FILE", help_heading = "Input")]
    pub(crate) files: Vec<PathBuf>,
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
    /// Refuse a longer line; takes K, M or G, up to 1G
    #[arg(long, value_name = "BYTES", default_value = "64M", value_parser = size, help_heading = "Input")]
    pub(crate) max_length: usize,
    /// Use this many threads for large input [default: all cores]
    #[arg(short, long, value_name = "N", help_heading = "Input")]
    pub(crate) jobs: Option<NonZeroUsize>,
    /// Print JSON Lines, errors included
    #[arg(long, help_heading = "Output")]
    pub(crate) json: bool,
    /// What standard output gets for a bad item: nothing, the item, an empty line, or nothing more at all
    #[arg(long, value_name = "ACTION", default_value = "skip", help_heading = "Output")]
    pub(crate) on_error: OnError,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum OnError {
    Skip,
    Keep,
    Blank,
    Stop,
}
