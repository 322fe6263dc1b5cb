//! Following a document from token to token: whether it is well-formed, and where its items are.

use std::ops::Range;

use super::entities::Entities;
use super::items::{self, Name, Space, Vocabulary};
use super::tokens::{self, Attribute, CDATA_END, CDATA_START, Token};
use super::{BAD_ID, BAD_NAME, CDATA, DRAGGED, IDENTIFIER, MARKUP, STRANDED, TEXT, Xml};
use crate::fault::{Fault, Outcome, shifted};
use crate::formats::markup::{MarkupCharset, trimmed};
use crate::formats::{Field, Found, Purpose, Window};
use crate::item::Unescaped;
use crate::text::{has_any, printable};

impl Xml {
    /// Reads as many whole tokens as there are. `at` ends up after the last sound one.
    pub(super) fn read_tokens(&mut self, window: Window<'_>, found: &mut Found, at: &mut usize) -> Outcome {
        let bytes = window.bytes;
        if self.charset.is_none() {
            let known = if window.is_unicode { Some(MarkupCharset::UTF_8) } else { self.named };
            let Some(charset) = known.map(Ok).or_else(|| declared_charset(bytes, window.is_last)) else {
                return Ok(());
            };
            self.charset = Some(charset?);
        }
        self.base_changes.clear();
        self.note_base(0);
        let bad_byte = self.first_bad_byte(bytes);
        let bytes = &bytes[..bad_byte.as_ref().map_or(bytes.len(), |fault| fault.span.start)];
        let (is_last, mut attributes) = (window.is_last && bad_byte.is_none(), Vec::new());
        let charset = self.charset();
        loop {
            // Most tokens are indentation, or the end tag that is due.
            *at = tokens::past_indentation(bytes, *at);
            if let Some(len) = tokens::end_tag_len(&bytes[*at..], self.scope.innermost_name()) {
                *at += len;
                self.close(*at);
                continue;
            }
            let Some((token, end)) = tokens::token_at(bytes, *at, charset, &mut attributes)? else { break };
            let Some(end) = self.follow(bytes, token, *at..end, &attributes, is_last, found)? else { break };
            *at = end;
        }
        let missing = match self.scope.innermost_name() {
            _ if !is_last => return bad_byte.map_or(Ok(()), Err),
            _ if *at < bytes.len() => "the document ends before this is closed".into(),
            Some(name) => format!("the document ends before </{}>", shown(name)),
            None if self.vocabulary.is_none() => "the document has no element".into(),
            None => return Ok(()),
        };
        Err(Fault::malformed(missing, *at))
    }

    fn first_bad_byte(&self, bytes: &[u8]) -> Option<Box<Fault>> {
        let control = tokens::first_control(bytes);
        let before = &bytes[..control.unwrap_or(bytes.len())];
        let undecodable = (self.charset().legacy().is_none() && self.purpose != Purpose::Search)
            .then(|| iri_core::as_utf8(before).err())
            .flatten();
        undecodable
            .map(Into::into)
            .or_else(|| control.map(|at| Fault::malformed("XML does not allow this control character", at)))
    }

    /// Gives where to go on, or `None` if that takes more input.
    #[inline(always)]
    fn follow(
        &mut self,
        bytes: &[u8],
        token: Token,
        mut span: Range<usize>,
        attributes: &[Attribute],
        is_last: bool,
        found: &mut Found,
    ) -> Outcome<Option<usize>> {
        let is_outside = self.scope.is_empty();
        match token {
            Token::Text if tokens::past_space(bytes, span.start) == span.end => {}
            // A move must see whether all of a text is one link.
            Token::Text
                if !is_outside && span.end == bytes.len() && !is_last && self.purpose == Purpose::Move =>
            {
                return Ok(None);
            }
            Token::Text | Token::Cdata if is_outside => {
                return Err(Fault::malformed(
                    "there is text outside the root element",
                    tokens::past_space(bytes, span.start),
                ));
            }
            Token::Text => {
                // Long text goes by in pieces, which end after a blank so that no reference, link or character is cut.
                if span.end == bytes.len() && !is_last {
                    let is_cut = |byte: &u8| byte.is_ascii_whitespace() || (!self.takes_all && *byte == b';');
                    let plain = (!self.takes_all
                        && self.charset().legacy().is_none()
                        && memchr::memchr2(b'&', b']', &bytes[span.clone()]).is_none())
                    .then(|| span.len());
                    let Some(len) = plain.or_else(|| Some(bytes[span.clone()].iter().rposition(is_cut)? + 1))
                    else {
                        return Ok(None);
                    };
                    span.end = span.start + len;
                }
                self.text(bytes, span.clone(), found)?;
            }
            Token::Cdata if self.takes_all => {
                self.add(bytes, span.start + CDATA_START..span.end - CDATA_END, CDATA, found)?
            }
            Token::Cdata => {
                self.add_old_text(bytes, span.start + CDATA_START..span.end - CDATA_END, CDATA, found)?
            }
            Token::Aside => {}
            Token::Doctype if self.vocabulary.is_some() => {
                return Err(Fault::malformed("a DOCTYPE must come before the root element", span.start));
            }
            Token::Doctype => {
                self.entities = Entities::of(&bytes[span.clone()], self.charset())
                    .map_err(|fault| fault.with_span(|inner| shifted(inner, span.start)))?;
                self.add_old_entities(bytes, span.start, found)?;
            }
            Token::End(name) => match self.scope.innermost_name() {
                Some(open) if *open == bytes[name] => self.close(span.end),
                Some(open) => {
                    return Err(Fault::malformed(format!("expected </{}>", shown(open)), span.start));
                }
                None => return Err(Fault::malformed("this end tag has no start tag", span.start)),
            },
            Token::Start { .. } if is_outside && self.vocabulary.is_some() => {
                return Err(Fault::malformed("the document has a second root element", span.start));
            }
            Token::Start { name, is_empty } => {
                return self.element(bytes, name, attributes, is_empty, span.end, found);
            }
        }
        Ok(Some(span.end))
    }

    #[inline]
    fn text(&self, bytes: &[u8], span: Range<usize>, found: &mut Found) -> Outcome {
        if has_any::<16>(&bytes[span.clone()], |byte| (byte == b'&') | (byte == b'>')) {
            if let Some(len) = memchr::memmem::find(&bytes[span.clone()], b"]]>")
                .filter(|_| self.charset().legacy().is_none())
            {
                return Err(Fault::malformed("text may not hold ']]>'", span.start + len));
            }
            if self.entities.check(bytes, span.clone())? {
                found.note = Some("an entity holds markup, in which no items are read");
            }
        }
        if self.takes_all {
            self.add(bytes, span, TEXT, found)
        } else {
            self.add_old_text(bytes, span, TEXT, found)
        }
    }

    #[inline(always)]
    fn element(
        &mut self,
        bytes: &[u8],
        name: Range<usize>,
        attributes: &[Attribute],
        is_empty: bool,
        end: usize,
        found: &mut Found,
    ) -> Outcome<Option<usize>> {
        let undeclared = |at| Fault::malformed("the prefix of this name has not been declared", at);
        self.scope.begin(name.start)?;
        let is_literal = self.scope.innermost().is_some_and(|element| element.holds_literal);
        for attribute in attributes {
            if let Some(prefix @ ([] | [b':', ..])) = bytes[attribute.name.clone()].strip_prefix(b"xmlns") {
                let namespace = self.value(bytes, attribute).ok();
                let may_move = namespace.as_deref().filter(|_| self.purpose == Purpose::Move && !is_literal);
                let space = namespace.as_deref().map_or(Space::Other, Space::of);
                self.scope.bind(prefix.get(1..).unwrap_or_default(), space, may_move.unwrap_or_default());
            }
        }
        self.scope.name_innermost(&bytes[name.clone()]);
        let element =
            self.scope.resolve(&bytes[name.clone()], false).ok_or_else(|| undeclared(name.start))?;
        let vocabulary = self.vocabulary.unwrap_or_else(|| {
            let is_rdf = |attribute: &Attribute| {
                self.scope
                    .resolve(&bytes[attribute.name.clone()], true)
                    .is_some_and(|name| name.space == Space::Rdf)
            };
            Vocabulary::of(element, attributes.iter().any(is_rdf))
        });
        // RSS says of a guid that it is a link, unless it says otherwise.
        let is_no_link = |attribute: &Attribute| {
            bytes[attribute.name.clone()] == *b"isPermaLink" && bytes[attribute.value.clone()] != *b"true"
        };
        let mut content = None;
        if !is_empty
            && self.takes(vocabulary, element, None, is_literal)
            && !(self.selectors.is_empty() && attributes.iter().any(is_no_link))
        {
            content = content_at(bytes, end, self.charset())?;
            if content.is_none() {
                self.scope.end();
                return Ok(None);
            }
        }
        if self.vocabulary.replace(vocabulary).is_none() && element.space == Space::Xhtml {
            self.query_charset = self.charset().for_queries();
        }
        if self.bases.is_used
            && let Some(base) =
                attributes.iter().find(|attribute| bytes[attribute.name.clone()] == *b"xml:base")
        {
            self.enter_base(bytes, name.start, base)?;
        }
        let is_page_base = self.bases.is_used
            && vocabulary == Vocabulary::Other
            && element.local == b"base"
            && self.scope.is_in_head();
        if is_page_base
            && let Some(href) = attributes.iter().find(|attribute| bytes[attribute.name.clone()] == *b"href")
            && !std::mem::replace(&mut self.has_page_base, true)
            && !self.bases.is_ignored_in_page(&String::from_utf8_lossy(&self.value(bytes, href)?))
        {
            // XHTML's base holds for the rest of the page.
            self.enter_base(bytes, href.name.start, href)?;
            self.scope.take_outer_base();
        }
        let is_in_graph =
            vocabulary == Vocabulary::Rdf && !is_literal && self.selectors.is_empty() && !self.takes_all;
        let checks_names = is_in_graph && self.purpose == Purpose::Check;
        if checks_names && element.space == Space::Relative {
            self.add(bytes, name.clone(), BAD_NAME, found)?;
        }
        let is_moving = self.moving().is_some();
        if is_moving && vocabulary == Vocabulary::Owl && bytes[name.clone()].ends_with(b"Prefix") {
            self.declare_prefix(bytes, attributes)?;
        }
        if is_moving {
            self.add_stranded_name(bytes, name, element, is_literal, found)?;
        }
        for attribute in attributes {
            let name = self
                .scope
                .resolve(&bytes[attribute.name.clone()], true)
                .ok_or_else(|| undeclared(attribute.name.start))?;
            if checks_names && name.space == Space::Relative {
                self.add(bytes, attribute.name.clone(), BAD_NAME, found)?;
            }
            if is_moving {
                self.add_stranded_name(bytes, attribute.name.clone(), name, is_literal, found)?;
            }
            if self.takes(vocabulary, element, Some(name), is_literal) {
                self.add(bytes, attribute.value.clone(), bytes[attribute.value.end], found)?;
            } else if is_moving {
                self.entities.check(bytes, attribute.value.clone())?;
                self.add_old_value(bytes, name, attribute, is_literal, found)?;
            } else {
                match is_in_graph.then(|| self.role_in_graph(bytes, name, attribute, found)).flatten() {
                    Some(role) => self.add(bytes, attribute.value.clone(), role, found)?,
                    None if attribute.has_reference => {
                        _ = self.entities.check(bytes, attribute.value.clone())?
                    }
                    None => {}
                }
            }
            if vocabulary == Vocabulary::Rdf && (name.space, name.local) == (Space::Rdf, b"parseType") {
                let is_literal =
                    !matches!(&*self.value(bytes, attribute)?, b"Resource" | b"Collection" | b"Triple");
                self.scope.innermost().into_iter().for_each(|element| element.holds_literal |= is_literal);
            }
        }
        if is_empty {
            self.close(end);
        }
        let Some(Content { item, role, end }) = content else { return Ok(Some(end)) };
        if !(item.is_empty() || (is_moving && role == MARKUP)) {
            let is_id = (element.space, element.local) == (Space::Atom, b"id");
            self.add(bytes, item, if is_id { role | IDENTIFIER } else { role }, found)?;
        }
        Ok(Some(end))
    }

    /// Whether an attribute of `element`, or else its text, is an item.
    #[inline(always)]
    fn takes(
        &self,
        vocabulary: Vocabulary,
        element: Name<'_>,
        attribute: Option<Name<'_>>,
        is_literal: bool,
    ) -> bool {
        match self.selectors.is_empty() {
            _ if self.takes_all => attribute.is_some_and(|name| !name.declares_namespace()),
            true => !is_literal && vocabulary.takes(element, attribute),
            false => items::is_selected(&self.selectors, element, attribute),
        }
    }

    pub(super) fn value(&self, bytes: &[u8], attribute: &Attribute) -> Outcome<Vec<u8>> {
        let (span, mut text) = (attribute.value.clone(), Unescaped::default());
        self.unescape(&bytes[span.clone()], true, &mut text)
            .map_err(|fault| fault.with_span(|inner| shifted(inner, span.start)))?;
        Ok(text.text)
    }

    /// The new base holds for the whole tag, but for its own declaration.
    fn enter_base(&mut self, bytes: &[u8], tag_start: usize, attribute: &Attribute) -> Outcome {
        let (declared, Range { start, end }) = (self.value(bytes, attribute)?, attribute.value.clone());
        let inner = self
            .bases
            .after(self.base.as_ref(), &String::from_utf8_lossy(&declared), self.query_charset)
            .map_err(|fault| fault.with_span(|_| start..start))?;
        let outer = std::mem::replace(&mut self.base, inner);
        self.note_base(tag_start);
        self.base_changes.push((start, outer.clone(), true));
        self.note_base(end + 1);
        self.scope.set_outer_base(outer);
        Ok(())
    }

    fn note_base(&mut self, at: usize) {
        self.base_changes.push((at, self.base.clone(), false));
    }

    #[inline(always)]
    fn close(&mut self, at: usize) {
        if let Some(outer) = self.scope.end() {
            self.base = outer;
            self.note_base(at);
        }
    }

    #[inline]
    pub(super) fn add(&self, bytes: &[u8], span: Range<usize>, role: u8, found: &mut Found) -> Outcome {
        let written = &bytes[span.clone()];
        let has_escapes = matches!(role, MARKUP | BAD_ID | BAD_NAME | STRANDED | DRAGGED)
            || role & IDENTIFIER != 0
            || has_any::<16>(written, |byte| (byte < b' ') | (byte == b'&') | (byte == b'<'))
            || (self.charset().legacy().is_some() && !written.is_ascii());
        found.add(Field { whole: span.clone(), inside: span, needs_decoding: has_escapes, role })
    }
}

/// What an element holds, up to the next tag.
struct Content {
    /// Without the blanks and comments around it.
    item: Range<usize>,
    role: u8,
    end: usize,
}

/// `None` if the bytes end first.
fn content_at(bytes: &[u8], start: usize, charset: MarkupCharset) -> Outcome<Option<Content>> {
    let mut content = Content { item: start..start, role: TEXT, end: start };
    while let Some((token, end)) = tokens::token_at(bytes, content.end, charset, &mut Vec::new())? {
        let piece = trimmed(bytes, content.end..end);
        match token {
            Token::End(_) => {
                if content.role == CDATA {
                    content.item =
                        trimmed(bytes, content.item.start + CDATA_START..content.item.end - CDATA_END);
                }
                return Ok(Some(content));
            }
            Token::Start { .. } | Token::Doctype => {
                return Ok(Some(Content { item: start - 1..start, role: MARKUP, end: start }));
            }
            Token::Text | Token::Cdata if !piece.is_empty() => {
                let is_first = content.item.is_empty();
                content.role = if is_first && matches!(token, Token::Cdata) { CDATA } else { TEXT };
                content.item = if is_first { piece } else { content.item.start..piece.end };
            }
            _ => {}
        }
        content.end = end;
    }
    Ok(None)
}

/// By the XML declaration, or UTF-8 without one. `None` if that takes more input.
fn declared_charset(bytes: &[u8], is_last: bool) -> Option<Outcome<MarkupCharset>> {
    let start = tokens::past_space(bytes, 0);
    match bytes[start..].strip_prefix(b"<?xml") {
        Some([b' ' | b'\t' | b'\n' | b'\r', ..]) => {}
        _ => return (is_last || !b"<?xml".starts_with(&bytes[start..])).then_some(Ok(MarkupCharset::UTF_8)),
    }
    let end = memchr::memmem::find(bytes, b"?>").or(is_last.then_some(0))?;
    let attribute = memchr::memmem::find(&bytes[..end], b"encoding")
        .and_then(|at| tokens::attribute_at(&bytes[..end], at).ok()?);
    let Some(Attribute { value, .. }) = attribute else { return Some(Ok(MarkupCharset::UTF_8)) };
    let charset = MarkupCharset::labelled(&bytes[value.clone()]).unwrap_or_else(|| {
        Err(Fault::malformed("this charset is not known; name the right one with --encoding", 0))
    });
    Some(charset.map_err(|fault| fault.with_span(|_| value)))
}

fn shown(name: &[u8]) -> String {
    printable(&name[..name.len().min(80)]).into()
}
