//! What a command works on, and where it came from.

use std::sync::Arc;

use encoding_rs::Encoding;
use iri_core::{Charset, SourceMap};

use crate::fault::{Outcome, put};

/// A line, an operand, or a field of a record.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub(crate) text: &'a [u8],
    /// Where it is written in its chunk.
    pub(crate) start: usize,
    /// From `text` to what is written there.
    pub(crate) map: &'a SourceMap,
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
    /// It names something and is compared as it is written, so it has a scheme and no base applies.
    pub(crate) is_identifier: bool,
    /// How many of its first bytes come from a declaration, which was an item too.
    pub(crate) inherited: usize,
    /// That declaration failed, and has been reported.
    pub(crate) inherits_fault: bool,
    pub(crate) query_charset: Option<Charset>,
    /// The empty reference would mean that there is none.
    pub(crate) needs_text: bool,
    /// The item is in RDF, which goes by the ABNF alone and so allows bidi formatting characters.
    pub(crate) is_rdf: bool,
    /// It is part of a literal, and an item only so that it can be kept as it was.
    pub(crate) is_literal: bool,
}

impl Context<'_> {
    pub(crate) const NONE: Self = Self {
        base: None,
        is_base: false,
        is_identifier: false,
        inherited: 0,
        inherits_fault: false,
        query_charset: None,
        needs_text: false,
        is_rdf: false,
        is_literal: false,
    };

    pub(crate) const RDF: Self = Self { is_rdf: true, ..Self::NONE };
}

impl<'a> Item<'a> {
    #[inline]
    pub(crate) fn at(start: usize, text: &'a [u8]) -> Self {
        static AS_WRITTEN: SourceMap = SourceMap::new();
        Self { text, start, map: &AS_WRITTEN, is_exact: true, context: &Context::NONE }
    }

    /// Another text that is to be read as this one would be, such as a part of it or its base.
    #[inline]
    pub(crate) fn with_text(&self, text: &'a [u8]) -> Self {
        Self { context: self.context, ..Self::at(self.start, text) }
    }

    /// Where in the chunk the byte at `offset` of the text is written.
    pub(crate) fn in_chunk(&self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        self.start + self.map.source_of(offset..offset).start
    }
}

/// An item's text, built from left to right out of what is written. Both have at most 1 GiB.
#[derive(Default)]
pub(crate) struct Unescaped {
    pub(crate) text: Vec<u8>,
    pub(crate) map: SourceMap,
}

impl Unescaped {
    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.map.clear();
    }

    /// The next bytes stand for themselves.
    #[inline]
    pub(crate) fn keep(&mut self, bytes: &[u8]) -> Outcome {
        self.map.keep(bytes.len());
        put(&mut self.text, bytes)
    }

    /// The next `len` bytes stand for `text`.
    #[inline]
    pub(crate) fn replace(&mut self, len: usize, text: &[u8]) -> Outcome {
        let start = self.text.len();
        put(&mut self.text, text)?;
        Ok(self.map.replace(len, start..self.text.len())?)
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
    /// The file's own address, which is its first base.
    pub(crate) address: Option<Arc<str>>,
}
