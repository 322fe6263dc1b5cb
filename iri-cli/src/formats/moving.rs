//! What the readers share under `move`, where any text that is wholly a link under the old address is an item.

use iri_core::{Move, Moved};

use crate::fault::{Fault, NOT_MOVED};

/// Whether `written` may stand for such a link, in any format's spelling.
#[inline]
pub(super) fn may_be_link(written: &[u8]) -> bool {
    !written.iter().any(u8::is_ascii_whitespace) && written.iter().any(|byte| b"/:&\\".contains(byte))
}

pub(super) fn is_old_link(moving: &Move<'_>, text: &[u8]) -> bool {
    !text.iter().any(u8::is_ascii_whitespace) && moving.covers(text)
}

/// Whether an element's text can be told to be a link. A lone `/`, or `/usr/bin`, is under the address `/` too.
pub(super) fn reads_text(moving: &Move<'_>) -> bool {
    moving.addresses()[0].0 != "/"
}

/// What an identifier becomes. One that cannot move stays.
pub(super) fn moved(moving: &Move<'_>, identifier: &[u8]) -> Vec<u8> {
    let mut result = Vec::new();
    if moving.move_in(identifier, None, true, &mut result) == Ok(Moved::Yes) {
        result
    } else {
        identifier.into()
    }
}

/// Whether a relative identifier would lead to the wrong place after the move.
pub(super) fn is_stranded(moving: &Move<'_>, identifier: &[u8], base: Option<&str>) -> bool {
    !matches!(moving.move_in(identifier, base, true, &mut Vec::new()), Ok(Moved::No | Moved::Already))
}

pub(super) fn stranded(len: usize) -> Box<Fault> {
    let message = "this stands for the wrong IRI after the move, and cannot be rewritten; convert the document to Turtle first";
    Fault::new(NOT_MOVED, message, 0..len)
}
