//! What the rest of the command needs to know about a format.

use super::options::ReadOptions;
use super::traits::{Document, Rows};

#[derive(Clone, Copy)]
pub(crate) struct Format {
    /// Its value of `--format`.
    pub(crate) name: &'static str,
    pub(crate) aliases: &'static [&'static str],
    /// What a message calls it.
    pub(crate) title: &'static str,
    pub(crate) extensions: &'static [&'static str],
    /// Whether a file that starts with these bytes is surely in it. They are in UTF-8, without a byte-order mark.
    pub(crate) is_unmistakable: fn(&[u8]) -> bool,
    /// Whether they look enough like it to be worth a note.
    pub(crate) is_suspected: fn(&[u8]) -> bool,
    pub(crate) reads: Reads,
    /// Those that it takes of the options that not all formats do.
    pub(crate) options: &'static [&'static str],
    pub(crate) needs_field: bool,
    /// The default of `--max-length`.
    pub(crate) max_len: usize,
    /// What that limits, as a message puts it.
    pub(crate) limited: &'static str,
    /// How far beyond that its reader may have to look, to know where a statement ends.
    pub(crate) lookahead: usize,
    /// Items go by the ABNF alone, so they may hold bidi formatting characters.
    pub(crate) is_rdf: bool,
    /// An item without a scheme is invalid there.
    pub(crate) needs_scheme: bool,
    /// A record can be left out, and the rest is still in the format.
    pub(crate) can_drop_records: bool,
    /// The text names its own charset, and is written back in that.
    pub(crate) declares_charset: bool,
}

/// Makes a reader at the start of a file. An error is one of usage.
pub(crate) type NewReader<R> = fn(&ReadOptions) -> Result<Box<R>, String>;

/// The three kinds of input.
#[derive(Clone, Copy)]
pub(crate) enum Reads {
    /// One item a line.
    Lines,
    Rows(NewReader<dyn Rows>),
    Document(NewReader<dyn Document>),
}

impl Format {
    /// The others say how they differ from this one.
    pub(super) const LINES: Self = Self {
        name: "lines",
        aliases: &[],
        title: "plain lines",
        extensions: &[],
        is_unmistakable: |_| false,
        is_suspected: |_| false,
        reads: Reads::Lines,
        options: &[],
        needs_field: false,
        max_len: 64 << 20,
        limited: "line",
        lookahead: 0,
        is_rdf: false,
        needs_scheme: false,
        can_drop_records: true,
        declares_charset: false,
    };

    pub(super) const fn rows(new: NewReader<dyn Rows>) -> Self {
        Self { reads: Reads::Rows(new), ..Self::LINES }
    }

    pub(super) const fn document(new: NewReader<dyn Document>) -> Self {
        Self {
            reads: Reads::Document(new),
            max_len: 16 << 20,
            limited: "token that starts here is not closed, or it",
            can_drop_records: false,
            ..Self::LINES
        }
    }

    pub(crate) fn is_lines(&self) -> bool {
        matches!(self.reads, Reads::Lines)
    }

    pub(crate) fn is_json(&self) -> bool {
        self.name.starts_with("json")
    }

    pub(crate) fn is_document(&self) -> bool {
        matches!(self.reads, Reads::Document(_))
    }
}
