//! Style sheets, each of which is held whole.

mod escapes;
mod links;

use std::sync::Arc;

pub(super) use escapes::{escaped, unescape};
pub(super) use links::{Kind, Link, for_each};

use super::markup::MarkupCharset;
use crate::fault::{Fault, Outcome, put};
use crate::formats::{Document, Field, Format, Purpose, ReadOptions, Section, SectionKind, Spelling, Window};
use crate::item::{Context, Unescaped};

// The roles of fields, which are bits.
const QUOTED: u8 = 1;
const BAD: u8 = 1 << 1;
const IDENTIFIER: u8 = 1 << 2;

struct Css {
    named: Option<MarkupCharset>,
    charset: MarkupCharset,
    base: Option<Arc<str>>,
    purpose: Purpose,
}

pub(super) static FORMAT: Format = Format {
    name: "css",
    title: "CSS",
    extensions: &["css"],
    max_len: 64 << 20,
    limited: "style sheet",
    declares_charset: true,
    ..Format::document(|options| Ok(Box::new(Css::new(options))))
};

impl Css {
    fn new(options: &ReadOptions) -> Self {
        Self {
            named: MarkupCharset::named(options.encoding),
            charset: MarkupCharset::UTF_8,
            base: options.bases.given.clone(),
            purpose: options.purpose,
        }
    }
}

impl Link {
    /// A link that browsers ignore is only worth a report.
    pub(super) fn is_item_for(&self, purpose: Purpose) -> bool {
        self.kind != Kind::Bad || purpose == Purpose::Check
    }
}

pub(super) fn lacks_quotes(len: usize) -> Box<Fault> {
    Fault::new("malformed-record", "this url() holds a blank, a quote or a '(', so it needs quotes", 0..len)
}

impl Document for Css {
    fn read(&mut self, window: Window<'_>, section: &mut Section) -> Outcome {
        let sheet = window.bytes;
        section.kind = if window.is_last { SectionKind::Broken } else { SectionKind::Cut };
        section.end = 0..0;
        if section.kind == SectionKind::Cut {
            return Ok(());
        }
        self.charset = MarkupCharset::of_whole(&window, self.named, declared_charset)?;
        section.encoding = self.charset.legacy();
        let read = for_each(sheet, self.charset, |link| {
            if !link.is_item_for(self.purpose) {
                return Ok(());
            }
            let role = match link.kind {
                Kind::Unquoted => 0,
                Kind::Quoted => QUOTED,
                Kind::Bad => BAD,
            } | if link.is_identifier { IDENTIFIER } else { 0 };
            section.found.add(Field {
                whole: link.span.clone(),
                inside: link.span,
                needs_decoding: true,
                role,
            })
        });
        read.inspect_err(|_| section.found.fields.clear())?;
        (section.kind, section.end) = (SectionKind::Items, sheet.len()..sheet.len());
        Ok(())
    }

    fn context(&self, field: &Field) -> Context<'_> {
        let is_identifier = field.role & IDENTIFIER != 0;
        Context { base: self.base.as_deref(), is_identifier, needs_text: true, ..Context::NONE }
    }
}

impl Spelling for Css {
    fn decode(&self, field: &Field, written: &[u8], text: &mut Unescaped) -> Outcome<bool> {
        if field.role & BAD != 0 {
            return Err(lacks_quotes(written.len()));
        }
        self.charset.decode(written, 0, text).and_then(|()| unescape(text)).map(|()| true)
    }

    fn encode(&self, result: &str, field: &Field, _: &[u8], out: &mut Vec<u8>) -> Outcome {
        let kind = if field.role & QUOTED != 0 { Kind::Quoted } else { Kind::Unquoted };
        put(out, escaped(result, kind, self.charset.writes_utf8())?.as_bytes())
    }
}

/// CSS takes a declaration only in exactly this spelling.
fn declared_charset(sheet: &[u8]) -> Option<Outcome<MarkupCharset>> {
    let rest = sheet.strip_prefix(b"@charset \"")?;
    let len = memchr::memchr(b'"', rest).filter(|&len| rest[len..].starts_with(b"\";"))?;
    MarkupCharset::labelled(&rest[..len])
}
