//! What the readers share under `move`, where any text that is wholly a link under the old address is an item.

use std::collections::HashMap;

use iri_core::{Move, Moved};

use crate::bases::MAX_DECLARED_LEN;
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

/// How an identifier that cannot be rewritten goes wrong.
#[derive(Clone, Copy)]
pub(super) enum Misfit {
    /// It should move, and its base or prefix stays.
    Stranded,
    /// Its base or prefix moves, and takes it to the wrong place. A second run could not see that.
    Dragged,
}

impl Misfit {
    pub(super) fn of_relative(moving: &Move<'_>, identifier: &[u8], base: &str) -> Option<Self> {
        match moving.move_in(identifier, Some(base), true, &mut Vec::new()) {
            Ok(Moved::No | Moved::Already) => None,
            _ if moved(moving, base.as_bytes()) == base.as_bytes() => Some(Self::Stranded),
            _ => Some(Self::Dragged),
        }
    }

    /// `must_stay` says that the name is within a literal.
    pub(super) fn of_name(
        moving: &Move<'_>,
        namespace: &[u8],
        local: &[u8],
        must_stay: bool,
    ) -> Option<Self> {
        let (old, new) = ([namespace, local].concat(), [&moved(moving, namespace), local].concat());
        match if must_stay { new == old } else { new == moved(moving, &old) } {
            true => None,
            false if new == old => Some(Self::Stranded),
            false => Some(Self::Dragged),
        }
    }

    pub(super) fn fault(self, len: usize) -> Box<Fault> {
        let fault = |why: &str| {
            let message = format!("this identifier {why}; convert the document to Turtle, and move that");
            Fault::new(NOT_MOVED, message, 0..len)
        };
        match self {
            Self::Stranded => fault("should move, but its base or prefix stays"),
            Self::Dragged => fault("follows its base or prefix to the wrong place").spoiling(),
        }
    }
}

/// The prefixes of OWL/XML or JSON-LD, for names such as `ex:a`, which move only with their prefix.
#[derive(Clone, Default)]
pub(super) struct Prefixes(HashMap<Vec<u8>, Vec<u8>>);

impl Prefixes {
    pub(super) fn declare(&mut self, name: &[u8], namespace: &[u8]) {
        if namespace.len() <= MAX_DECLARED_LEN {
            self.0.insert(name.into(), namespace.into());
        }
    }

    pub(super) fn misfit(&self, moving: &Move<'_>, name: &[u8]) -> Option<Misfit> {
        let colon = memchr::memchr(b':', name).filter(|&at| !name[at..].starts_with(b"://"))?;
        Misfit::of_name(moving, self.0.get(&name[..colon])?, &name[colon + 1..], false)
    }
}
