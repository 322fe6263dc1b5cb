//! What a command works on, and where it came from.

use std::ops::Range;

use encoding_rs::Encoding;
use iri_core::Charset;

use crate::fault::{Fault, Outcome, put};

/// A line, an operand, or a field of a record.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub(crate) text: &'a [u8],
    /// Where it is written in its chunk.
    pub(crate) start: usize,
    /// Where `text` differs from what is written there.
    pub(crate) escapes: &'a [Escape],
    /// Nothing in it may be trimmed.
    pub(crate) is_exact: bool,
    pub(crate) context: &'a Context<'a>,
}

/// What a document says about one of its items.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// The base in force.
    pub(crate) base: Option<&'a str>,
    /// The item declares a base itself.
    pub(crate) is_base: bool,
    /// How many of its first bytes come from a declaration, which was an item too.
    pub(crate) inherited: usize,
    /// That declaration failed, and has been reported.
    pub(crate) inherits_fault: bool,
    pub(crate) query_charset: Option<Charset>,
    /// The empty reference would mean that there is none.
    pub(crate) needs_text: bool,
    /// The item is in RDF, which goes by the ABNF alone and so allows bidi formatting characters.
    pub(crate) is_rdf: bool,
}

impl Context<'_> {
    pub(crate) const NONE: Self = Self {
        base: None,
        is_base: false,
        inherited: 0,
        inherits_fault: false,
        query_charset: None,
        needs_text: false,
        is_rdf: false,
    };

    pub(crate) const RDF: Self = Self { is_rdf: true, ..Self::NONE };
}

impl<'a> Item<'a> {
    #[inline]
    pub(crate) fn at(start: usize, text: &'a [u8]) -> Self {
        Self { text, start, escapes: &[], is_exact: true, context: &Context::NONE }
    }

    /// Another text that is to be read as this one would be, such as a part of it or its base.
    #[inline]
    pub(crate) fn with_text(&self, text: &'a [u8]) -> Self {
        Self { context: self.context, ..Self::at(self.start, text) }
    }

    /// Where in the chunk the byte at `offset` of the text is written.
    pub(crate) fn in_chunk(&self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        let passed = self.escapes.partition_point(|escape| escape.text.start as usize <= offset);
        self.start
            + match self.escapes[..passed].last() {
                Some(last) if offset < last.text.end as usize => last.written.start as usize,
                Some(last) => last.written.end as usize + (offset - last.text.end as usize),
                None => offset,
            }
    }
}

/// A stretch of an item that is not written as itself.
pub(crate) struct Escape {
    text: Range<u32>,
    written: Range<u32>,
}

/// An item's text, built from left to right out of what is written. Both have at most 1 GiB.
#[derive(Default)]
pub(crate) struct Unescaped {
    pub(crate) text: Vec<u8>,
    pub(crate) escapes: Vec<Escape>,
    written_len: u32,
}

impl Unescaped {
    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.escapes.clear();
        self.written_len = 0;
    }

    /// The next bytes stand for themselves.
    #[inline]
    pub(crate) fn keep(&mut self, bytes: &[u8]) -> Outcome {
        self.written_len += bytes.len() as u32;
        put(&mut self.text, bytes)
    }

    /// The next `len` bytes stand for `text`.
    #[inline]
    pub(crate) fn replace(&mut self, len: usize, text: &[u8]) -> Outcome {
        let (start, written_start) = (self.text.len() as u32, self.written_len);
        put(&mut self.text, text)?;
        self.written_len += len as u32;
        self.escapes.try_reserve(1).map_err(|_| Fault::no_memory())?;
        self.escapes
            .push(Escape { text: start..self.text.len() as u32, written: written_start..self.written_len });
        Ok(())
    }

    pub(crate) fn replace_with_char(&mut self, len: usize, c: char) -> Outcome {
        self.replace(len, c.encode_utf8(&mut [0; 4]).as_bytes())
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
    /// What a converted document is copied in: UTF-8, or the UTF-16 that it came from.
    pub(crate) written_in: Option<&'static Encoding>,
}
