//! All that a reader is told.

use encoding_rs::Encoding;

use crate::bases::Bases;

#[derive(Clone)]
pub(crate) struct ReadOptions {
    /// Where the items are, if the format's own choice is not wanted.
    pub(crate) fields: Vec<String>,
    /// The name of a new field, for which each row says where it has room.
    pub(crate) into: Option<String>,
    /// The links in a page's CSS and the like are items too.
    pub(crate) takes_embedded: bool,
    pub(crate) purpose: Purpose,
    pub(crate) escapes: Escapes,
    pub(crate) trim: Trim,
    /// An item whose spelling is not legal is still an item.
    pub(crate) is_lenient: bool,
    /// An item that is surely a valid reference need not be given.
    pub(crate) passes_valid: bool,
    pub(crate) table: TableOptions,
    /// The charset of markup, whatever that declares.
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) bases: Bases,
    /// The limit for one row, statement or token.
    pub(crate) max_len: usize,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            fields: Vec::new(),
            into: None,
            takes_embedded: false,
            purpose: Purpose::Convert,
            escapes: Escapes::Decoded,
            trim: Trim::Both,
            is_lenient: false,
            passes_valid: false,
            table: TableOptions::default(),
            encoding: None,
            bases: Bases::UNUSED,
            max_len: iri_core::MAX_LEN,
        }
    }
}

/// What the items are wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Convert,
    /// All that could keep the document from loading is wanted.
    Check,
    /// Only what is invalid will change, and so no identifier.
    Mend,
    /// Whatever was not given as an item will be withheld.
    Judge,
    /// All text is wanted, and bytes that do not decode are no error.
    Search,
    /// Only what is under the old address of a move will change, and nothing else is judged.
    Move,
}

/// Who deals with an item's escapes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Escapes {
    Decoded,
    /// The command mends blanks and bad escapes, so the reader leaves those to it.
    Mended,
    /// The command decodes the `\u` escapes of Turtle itself.
    Kept,
}

/// Which blanks around an item are no part of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trim {
    Both,
    /// The line is a pair, and its last tab may be the one after the base.
    Start,
    Nothing,
}

/// What is `None` is found out from the first rows.
#[derive(Clone, Copy, Default)]
pub(crate) struct TableOptions {
    pub(crate) lacks_header: bool,
    pub(crate) delimiter: Option<u8>,
    pub(crate) quoting: Option<Quoting>,
    pub(crate) allows_formulas: bool,
}

/// How a quoted cell writes a quote.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quoting {
    Double,
    Backslash,
    /// No cell is quoted.
    None,
}
