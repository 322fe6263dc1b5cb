//! What a command works on, and where it came from.

use encoding_rs::Encoding;

/// A line, an operand, or a field of a record.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    /// Where its record starts.
    pub(crate) line: u64,
    pub(crate) text: &'a [u8],
    /// The line or record, in which the item is written from `start` on.
    pub(crate) record: &'a [u8],
    pub(crate) start: usize,
    pub(crate) spelling: Spelling,
    /// Nothing in it may be trimmed.
    pub(crate) is_exact: bool,
}

impl<'a> Item<'a> {
    #[inline]
    pub(crate) fn exact(line: u64, text: &'a [u8]) -> Self {
        Self { line, text, record: text, start: 0, spelling: Spelling::Whole, is_exact: true }
    }
}

/// How an item is written in its record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// As it is, and a line break in it starts no new line.
    Whole,
    Plain,
    DoubledQuotes,
    Json,
    Turtle,
}

impl Spelling {
    /// How many bytes at the start of `written` spell the character `c`, which is given as its bytes.
    pub(crate) fn len_of(self, c: &[u8], written: &[u8]) -> usize {
        match (self, written) {
            (Self::DoubledQuotes, [b'"', ..]) => 2,
            (Self::Turtle, [b'\\', ..])
                if c == b"\\"
                    && !written.get(..6).is_some_and(|escape| escape.eq_ignore_ascii_case(br"\u005c")) =>
            {
                1
            }
            (Self::Turtle, [b'\\', b'U', ..]) => 10,
            (Self::Json | Self::Turtle, [b'\\', b'u', ..]) => {
                if c.len() == 4 {
                    12
                } else {
                    6
                }
            }
            (Self::Json, [b'\\', ..]) => 2,
            _ => c.len(),
        }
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
