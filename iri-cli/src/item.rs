//! What a command works on, and where it came from.

use encoding_rs::Encoding;

/// One line, record or operand.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub(crate) line: u64,
    pub(crate) text: &'a [u8],
    /// The number of blanks that were trimmed before it.
    pub(crate) indent: usize,
    /// It is a record or an operand, so nothing in it may be trimmed.
    pub(crate) is_exact: bool,
}

impl<'a> Item<'a> {
    pub(crate) fn exact(line: u64, text: &'a [u8]) -> Self {
        Self { line, text, indent: 0, is_exact: true }
    }
}

/// Where a chunk came from.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    /// The file's name, safe to print.
    pub(crate) name: String,
    /// The encoding that was converted to UTF-8, with `FF` for each sequence that it could not decode.
    pub(crate) transcoded_from: Option<&'static Encoding>,
    /// The items have left whatever charset they were in: they were converted, or came from Windows.
    pub(crate) is_unicode: bool,
}
