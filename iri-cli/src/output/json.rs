//! JSON Lines.
//!
//! A JSON crate would leave DEL, C1 controls and bidi formatting characters raw, and abort when a
//! long line does not fit in memory. With a few kinds of value, writing it here is shorter than mending that.

use std::ops::Range;

use crate::fault::{Outcome, put};
use crate::text::{put_json_bytes, put_json_string};

/// An object or a list that is being written.
pub(crate) struct Json<'a> {
    buffer: &'a mut Vec<u8>,
    is_empty: bool,
}

impl Json<'_> {
    pub(super) fn line(buffer: &mut Vec<u8>, fill: impl FnOnce(&mut Json<'_>) -> Outcome) -> Outcome {
        Self::enclose(buffer, b"{", b"}\n", fill)
    }

    #[inline(always)]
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

    #[inline(always)]
    fn separate(&mut self) -> Outcome {
        if std::mem::take(&mut self.is_empty) { Ok(()) } else { put(self.buffer, b",") }
    }

    #[inline(always)]
    fn key(&mut self, key: &'static str) -> Outcome {
        self.separate()?;
        put(self.buffer, b"\"")?;
        put(self.buffer, key.as_bytes())?;
        put(self.buffer, b"\":")
    }

    pub(crate) fn boolean(&mut self, key: &'static str, value: bool) -> Outcome {
        self.key(key)?;
        put(self.buffer, if value { b"true" } else { b"false" })
    }

    #[inline(always)]
    pub(crate) fn number(&mut self, key: &'static str, value: impl itoa::Integer) -> Outcome {
        self.key(key)?;
        put(self.buffer, itoa::Buffer::new().format(value).as_bytes())
    }

    pub(crate) fn span(&mut self, span: &Range<usize>) -> Outcome {
        self.number("offset", span.start)?;
        self.number("length", span.len())
    }

    #[inline(always)]
    pub(crate) fn string(&mut self, key: &'static str, text: &str) -> Outcome {
        self.key(key)?;
        put_json_string(self.buffer, text)
    }

    #[inline(always)]
    pub(crate) fn optional(&mut self, key: &'static str, text: Option<&str>) -> Outcome {
        match text {
            Some(text) => self.string(key, text),
            None => self.key(key).and_then(|()| put(self.buffer, b"null")),
        }
    }

    /// A string, with U+FFFD for what is not UTF-8.
    pub(crate) fn bytes(&mut self, key: &'static str, bytes: &[u8]) -> Outcome {
        self.key(key)?;
        put_json_bytes(self.buffer, bytes)
    }

    /// A value that is JSON already.
    pub(crate) fn written(&mut self, key: &'static str, json: &[u8]) -> Outcome {
        self.key(key)?;
        put(self.buffer, json)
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
            texts.try_for_each(|text| list.separate().and_then(|()| put_json_string(list.buffer, text)))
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
