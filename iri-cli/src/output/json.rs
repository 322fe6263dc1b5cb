//! JSON Lines.
//!
//! A JSON crate would leave DEL, C1 controls and bidi formatting characters raw, and abort when a
//! long line does not fit in memory. With a few kinds of value, writing it here is shorter than mending that.

use std::fmt::Display;
use std::io::Write;
use std::ops::Range;

use crate::fault::{Outcome, put};
use crate::text::put_json_string;

/// An object or a list that is being written.
pub(crate) struct Json<'a> {
    buffer: &'a mut Vec<u8>,
    is_empty: bool,
}

impl Json<'_> {
    pub(super) fn line(buffer: &mut Vec<u8>, fill: impl FnOnce(&mut Json<'_>) -> Outcome) -> Outcome {
        Self::enclose(buffer, b"{", b"}\n", fill)
    }

    fn enclose(
        buffer: &mut Vec<u8>,
        open: &[u8],
        close: &[u8],
        fill: impl FnOnce(&mut Json<'_>) -> Outcome,
    ) -> Outcome {
        put(buffer, open)?;
        fill(&mut Json { buffer, is_empty: true })?;
        put(buffer, close)
    }

    fn separate(&mut self) -> Outcome {
        put(self.buffer, if std::mem::take(&mut self.is_empty) { b"" } else { b"," })
    }

    fn key(&mut self, key: &'static str) -> Outcome {
        self.separate()?;
        [b"\"", key.as_bytes(), b"\":"].into_iter().try_for_each(|piece| put(self.buffer, piece))
    }

    /// A number or a Boolean.
    pub(crate) fn literal(&mut self, key: &'static str, value: impl Display) -> Outcome {
        self.key(key)?;
        self.short(format_args!("{value}"))
    }

    fn short(&mut self, text: std::fmt::Arguments<'_>) -> Outcome {
        let mut digits = std::io::Cursor::new([0; 24]);
        _ = digits.write_fmt(text);
        put(self.buffer, &digits.get_ref()[..digits.position() as usize])
    }

    pub(crate) fn span(&mut self, span: &Range<usize>) -> Outcome {
        self.literal("offset", span.start)?;
        self.literal("length", span.len())
    }

    pub(crate) fn string(&mut self, key: &'static str, text: &str) -> Outcome {
        self.bytes(key, text.as_bytes())
    }

    pub(crate) fn optional(&mut self, key: &'static str, text: Option<&str>) -> Outcome {
        match text {
            Some(text) => self.string(key, text),
            None => self.literal(key, "null"),
        }
    }

    /// A string, with U+FFFD for what is not UTF-8.
    pub(super) fn bytes(&mut self, key: &'static str, bytes: &[u8]) -> Outcome {
        self.key(key)?;
        put_json_string(self.buffer, bytes)
    }

    pub(crate) fn object(
        &mut self,
        key: &'static str,
        fill: impl FnOnce(&mut Json<'_>) -> Outcome,
    ) -> Outcome {
        self.key(key)?;
        Self::enclose(self.buffer, b"{", b"}", fill)
    }

    pub(crate) fn strings<'t>(
        &mut self,
        key: &'static str,
        mut texts: impl Iterator<Item = &'t str>,
    ) -> Outcome {
        self.key(key)?;
        Self::enclose(self.buffer, b"[", b"]", |list| {
            texts.try_for_each(|text| {
                list.separate().and_then(|()| put_json_string(list.buffer, text.as_bytes()))
            })
        })
    }

    /// A list with an object for each of `items`.
    pub(crate) fn list<T>(
        &mut self,
        key: &'static str,
        items: impl IntoIterator<Item = T>,
        fill: impl Fn(&mut Json<'_>, T) -> Outcome,
    ) -> Outcome {
        self.key(key)?;
        Self::enclose(self.buffer, b"[", b"]", |list| {
            items.into_iter().try_for_each(|item| {
                list.separate()?;
                Self::enclose(list.buffer, b"{", b"}", |json| fill(json, item))
            })
        })
    }
}
