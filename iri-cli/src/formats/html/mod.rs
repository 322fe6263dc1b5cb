//! HTML, as the HTML Standard parses it. A page is held whole, since its base may come last.

mod charset;
mod embedded;
mod links;
mod moving;
mod tags;
mod tree;

use std::ops::Range;
use std::sync::Arc;

use charset::declared_charset;
use links::Holds;
use tags::{Attribute, Tag};

use super::css;
use super::markup::{MarkupCharset, NO_SEQUEL, Selectors, holds_markup, trimmed};
use super::sniff::{first_element, past_comments, starts_ignoring_case};
use crate::bases::Bases;
use crate::fault::{Fault, Outcome, put};
use crate::formats::{
    Document, Field, Format, Found, Purpose, ReadOptions, Section, SectionKind, Spelling, Window,
};
use crate::item::{Context, Item, Unescaped};

// The roles of fields, which are bits. With none it is the text of an element.
const DOUBLE_QUOTED: u8 = 1;
const SINGLE_QUOTED: u8 = 1 << 1;
const UNQUOTED: u8 = 1 << 2;
/// One of several in an attribute.
const LISTED: u8 = 1 << 3;
const MARKUP: u8 = 1 << 4;
const IDENTIFIER: u8 = 1 << 5;
/// The last two bits say what a link is embedded in. Without a quote, that is in a style element.
const EMBEDDED: u8 = 3 << 6;
const IN_URL: u8 = 1 << 6;
const IN_STRING: u8 = 2 << 6;
const IN_REFRESH: u8 = 3 << 6;
const IN_ATTRIBUTE: u8 = DOUBLE_QUOTED | SINGLE_QUOTED | UNQUOTED;

struct Html {
    selectors: Selectors,
    purpose: Purpose,
    takes_embedded: bool,
    bases: Bases,
    named: Option<MarkupCharset>,
    charset: MarkupCharset,
    base: Option<Arc<str>>,
    /// The value of the `href` that declares it.
    base_span: Range<usize>,
}

pub(super) static FORMAT: Format = Format {
    name: "html",
    title: "HTML",
    extensions: &["html", "htm"],
    is_unmistakable,
    options: &["--field"],
    max_len: 64 << 20,
    limited: "page",
    declares_charset: true,
    ..Format::document(|options| Ok(Box::new(Html::new(options)?)))
};

impl Document for Html {
    fn read(&mut self, window: Window<'_>, section: &mut Section) -> Outcome {
        let page = window.bytes;
        section.kind = if window.is_last { SectionKind::Broken } else { SectionKind::Cut };
        (section.end, section.note_on_sequel) = (0..0, Some(NO_SEQUEL));
        if section.kind == SectionKind::Cut {
            return Ok(());
        }
        self.charset = MarkupCharset::of_whole(&window, self.named, declared_charset)?;
        let base =
            tags::for_each(page, &mut |tag| self.add_fields(page, tag, &mut section.found).map(|()| true));
        let read = base.and_then(|base| {
            base.filter(|_| self.bases.is_used).map_or(Ok(()), |span| self.set_base(page, span))
        });
        (section.found.matched, section.encoding) = (self.selectors.matched(), self.charset.legacy());
        read.inspect_err(|_| section.found.fields.clear())?;
        (section.kind, section.end) = (SectionKind::Items, page.len()..page.len());
        Ok(())
    }

    fn context(&self, field: &Field) -> Context<'_> {
        let is_base = !self.base_span.is_empty()
            && (self.base_span.start..=self.base_span.end).contains(&field.inside.start);
        let base = if is_base { &self.bases.given } else { &self.base };
        let query_charset = self.charset.for_queries();
        Context {
            base: base.as_deref(),
            is_base,
            is_identifier: field.role & IDENTIFIER != 0,
            query_charset,
            needs_text: true,
            ..Context::NONE
        }
    }
}

impl Spelling for Html {
    fn decode(&self, field: &Field, written: &[u8], text: &mut Unescaped) -> Outcome<bool> {
        let (is_css, is_in_attribute) =
            (matches!(field.role & EMBEDDED, IN_URL | IN_STRING), field.role & IN_ATTRIBUTE != 0);
        if field.role & MARKUP != 0 {
            return Err(if is_css { css::lacks_quotes(written.len()) } else { holds_markup() });
        }
        if is_css && !is_in_attribute {
            self.charset.decode(written, 0, text)?;
        } else {
            self.unescape(written, is_in_attribute, text)?;
        }
        if is_css { css::unescape(text) } else { Ok(()) }.map(|()| true)
    }

    fn encode(&self, result: &str, field: &Field, _: &[u8], out: &mut Vec<u8>) -> Outcome {
        let kind = match field.role & EMBEDDED {
            IN_URL => css::Kind::Unquoted,
            IN_STRING => css::Kind::Quoted,
            IN_REFRESH if result.is_empty() || result.contains(['"', '\'']) => {
                return Err(Fault::unwritable("a refresh cannot hold an empty link, or one with a quote"));
            }
            _ => return self.escape(result, field.role & !IDENTIFIER, out),
        };
        match field.role & IN_ATTRIBUTE {
            0 => put(out, css::escaped(result, kind, self.charset.writes_utf8())?.as_bytes()),
            _ => self.escape(&css::escaped(result, kind, true)?, field.role, out),
        }
    }
}

impl Html {
    fn new(options: &ReadOptions) -> Result<Self, String> {
        Ok(Self {
            selectors: Selectors::new(options.fields.iter().map(|field| field.to_ascii_lowercase()))?,
            purpose: options.purpose,
            takes_embedded: options.takes_embedded,
            bases: options.bases.clone(),
            named: MarkupCharset::named(options.encoding),
            charset: MarkupCharset::UTF_8,
            base: options.bases.given.clone(),
            base_span: 0..0,
        })
    }

    fn escape(&self, result: &str, mut role: u8, out: &mut Vec<u8>) -> Outcome {
        // No reference helps: a list is split after decoding, and the references of C1 controls mean other characters.
        if role & LISTED != 0
            && (result.is_empty()
                || result.starts_with(',')
                || result.ends_with(',')
                || result.contains(|c: char| c.is_ascii_whitespace()))
        {
            return Err(Fault::unwritable(
                "a list of URLs cannot hold an empty one, a blank, or a comma at either end",
            ));
        }
        if result
            .contains(|c| c == '\0' || (matches!(c, '\u{80}'..='\u{9F}') && self.charset.legacy().is_some()))
        {
            return Err(Fault::unwritable("the page cannot hold a control character of the result"));
        }
        let ends_unquoted =
            |c: char| c.is_ascii_whitespace() || matches!(c, '"' | '\'' | '=' | '<' | '>' | '`');
        let adds_quotes = role == UNQUOTED && (result.is_empty() || result.contains(ends_unquoted));
        let quote: &[u8] = if adds_quotes { b"\"" } else { b"" };
        role = if adds_quotes { DOUBLE_QUOTED } else { role & IN_ATTRIBUTE };
        let needs_reference = |c: char| match (c, role) {
            ('&' | '\r', _) | ('"', DOUBLE_QUOTED) | ('\'', SINGLE_QUOTED) | ('<', 0) => true,
            _ => role == UNQUOTED && ends_unquoted(c),
        };
        put(out, quote)?;
        self.charset.encode(result, needs_reference, [""; 2], out).and_then(|()| put(out, quote))
    }

    fn unescape(&self, written: &[u8], is_in_attribute: bool, text: &mut Unescaped) -> Outcome {
        let mut at = 0;
        while let Some(len) = memchr::memchr(b'&', &written[at..]) {
            self.charset.decode(&written[at..at + len], at, text)?;
            at += len;
            at += tags::unescape_reference(&written[at..], is_in_attribute, text)?;
        }
        self.charset.decode(&written[at..], at, text)
    }

    fn set_base(&mut self, page: &[u8], span: Range<usize>) -> Outcome {
        let (mut text, start) = (Unescaped::default(), span.start);
        let base =
            self.unescape(&page[span.clone()], true, &mut text).and_then(|()| {
                match iri_core::as_utf8(text.text.trim_ascii())? {
                    link if self.bases.is_ignored_in_page(link) => Ok(self.bases.given.clone()),
                    link => self.bases.after(self.bases.given.as_ref(), link, self.charset.for_queries()),
                }
            });
        (self.base, self.base_span) = (base.map_err(|fault| fault.with_span(|_| start..start))?, span);
        Ok(())
    }

    fn add_fields(&self, page: &[u8], tag: &Tag, found: &mut Found) -> Outcome {
        let takes_all = self.purpose == Purpose::Search && self.selectors.is_empty();
        let is_selected = |attribute: Option<&[u8]>| {
            self.selectors.any(|selector| {
                (selector.element.is_empty()
                    || [&tag.name, tag.element()].contains(&selector.element.as_bytes()))
                    && match (&selector.attribute, attribute) {
                        (Some(wanted), Some(name)) => name.eq_ignore_ascii_case(wanted.as_bytes()),
                        (wanted, name) => wanted.is_none() && name.is_none(),
                    }
            })
        };
        if tag.follows_text {
            self.add_text(page, tag, tag.before.clone(), takes_all, found)?;
        } else if self.takes_embedded && tag.previous == b"style" {
            self.add_css(page, &Item::at(tag.before.start, &page[tag.before.clone()]), 0, found)?;
        }
        let moving = self.bases.moving.as_ref().filter(|_| self.selectors.is_empty());
        moving.map_or(Ok(()), |moving| self.add_old_text(moving, page, tag, found))?;
        for attribute in &tag.attributes {
            let name = &page[attribute.name.clone()];
            let holds = links::held_by(tag.element(), name);
            let embedded = (self.takes_embedded && holds.is_none() && !takes_all)
                .then(|| embedded::held_by(page, tag, name, &page[attribute.value.clone()]))
                .flatten();
            let is_wanted = if self.selectors.is_empty() {
                holds.is_some() || takes_all
            } else {
                is_selected(Some(name))
            } || embedded.is_some();
            // Of two attributes with one name, a browser takes the first.
            if is_wanted
                && attribute.has_value
                && (takes_all || tag.attribute(page, name).is_some_and(|first| first.name == attribute.name))
            {
                let unknown = if takes_all { Holds::Url } else { links::guessed(name) };
                self.add_attribute(page, attribute, holds.or(embedded).unwrap_or(unknown), found)?;
            } else if let Some(moving) = moving.filter(|_| attribute.has_value) {
                self.add_old_value(moving, page, attribute, found)?;
            }
        }
        Ok(())
    }

    /// The text before `tag`, which belongs to the start tag before it.
    fn add_text(
        &self,
        page: &[u8],
        tag: &Tag,
        text: Range<usize>,
        takes_all: bool,
        found: &mut Found,
    ) -> Outcome {
        let mut add = |span| match trimmed(page, span) {
            span if span.is_empty() => Ok(()),
            span => self.add(page, span, 0, found),
        };
        if takes_all {
            return tag.texts_before().try_for_each(add);
        }
        if !self
            .selectors
            .any(|selector| selector.attribute.is_none() && selector.element.as_bytes() == tag.previous)
        {
            return Ok(());
        }
        let is_closed = tag.is_end && (tag.name == tag.previous || tag.name.is_empty());
        if is_closed && !page[text.clone()].contains(&b'<') {
            add(text)
        } else {
            self.add(page, trimmed(page, text), MARKUP, found)
        }
    }

    fn add_attribute(&self, page: &[u8], attribute: &Attribute, holds: Holds, found: &mut Found) -> Outcome {
        let (span, mut text) = (trimmed(page, attribute.value.clone()), Unescaped::default());
        let role = match page[attribute.value.start - 1] {
            b'"' => DOUBLE_QUOTED,
            b'\'' => SINGLE_QUOTED,
            _ => UNQUOTED,
        } | if holds == Holds::Identifiers { IDENTIFIER } else { 0 };
        match holds {
            Holds::Url if span.is_empty() => Ok(()),
            Holds::Url | Holds::Hyperlink => self.add(page, span, role, found),
            _ if self.unescape(&page[span.clone()], true, &mut text).is_ok() => {
                let value = Item { map: &text.map, ..Item::at(span.start, &text.text) };
                match holds {
                    Holds::Css => self.add_css(page, &value, role, found),
                    Holds::Refresh => self.add_refresh(page, &value, role, found),
                    _ => links::split(value.text, holds).try_for_each(|url| {
                        self.add(
                            page,
                            value.in_chunk(url.start)..value.in_chunk(url.end),
                            role | LISTED,
                            found,
                        )
                    }),
                }
            }
            // It fails as an item, which reports the bytes that do not decode.
            _ => self.add(page, span, role, found),
        }
    }

    fn add(&self, page: &[u8], span: Range<usize>, role: u8, found: &mut Found) -> Outcome {
        let written = &page[span.clone()];
        let has_escapes = role & (MARKUP | IDENTIFIER | EMBEDDED) != 0
            || written.contains(&b'&')
            || (self.charset.legacy().is_some() && !written.is_ascii());
        found.add(Field { whole: span.clone(), inside: span, needs_decoding: has_escapes, role })
    }
}

fn is_unmistakable(head: &[u8]) -> bool {
    const USUAL_FIRST: &str = "html head body meta title link base script style div p a span img table ul ol h1 h2 nav main section article form";
    let is_usual =
        |name: &[u8]| USUAL_FIRST.split(' ').any(|usual| name.eq_ignore_ascii_case(usual.as_bytes()));
    [&b"<!doctype html"[..], b"<html>"].iter().any(|start| starts_ignoring_case(past_comments(head), start))
        || first_element(head).is_some_and(is_usual)
}
