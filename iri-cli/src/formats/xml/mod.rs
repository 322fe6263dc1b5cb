//! XML: RDF/XML, OWL/XML, sitemaps, feeds, XHTML and any other.

mod entities;
mod items;
mod moving;
mod rdf;
mod reading;
mod scope;
mod tokens;

use std::sync::Arc;

use entities::Entities;
use items::Vocabulary;
pub(super) use items::{OWL, RDF};
use scope::Scope;
use tokens::{CDATA_END, CDATA_START, Token};

use super::markup::{MarkupCharset, NO_SEQUEL, Selectors, holds_markup};
use super::moving::{Misfit, Prefixes};
use super::sniff::first_element;
use crate::bases::{Bases, MAX_DECLARED_LEN};
use crate::fault::{Fault, Outcome, put, shifted};
use crate::formats::{Document, Field, Format, Purpose, ReadOptions, Section, SectionKind, Spelling, Window};
use crate::item::{Context, Unescaped};

// The roles of fields. That of an attribute is its quote.
const TEXT: u8 = 0;
const CDATA: u8 = 1;
const MARKUP: u8 = 2;
/// An `rdf:ID` or `rdf:nodeID` that is no name.
const BAD_ID: u8 = 3;
/// A name in RDF/XML whose namespace is relative.
const BAD_NAME: u8 = 4;
/// A name or an `rdf:ID` that is such a `Misfit`.
const STRANDED: u8 = 5;
const DRAGGED: u8 = 6;
/// The text of an entity, where it is declared.
const ENTITY: u8 = 7;
// Bits that are added to those.
const IDENTIFIER: u8 = 1 << 7;
const LITERAL: u8 = 1 << 6;

fn kind_of(field: &Field) -> u8 {
    field.role & !(IDENTIFIER | LITERAL)
}

struct Xml {
    selectors: Selectors,
    /// Every attribute and text is an item.
    takes_all: bool,
    purpose: Purpose,
    /// An `&` that starts no reference is data, if it is in an item.
    is_lenient: bool,
    bases: Bases,
    named: Option<MarkupCharset>,
    /// Known once the XML declaration has been read.
    charset: Option<MarkupCharset>,
    /// Known once the root has been read.
    vocabulary: Option<Vocabulary>,
    entities: Entities,
    /// The same after a move, if that changes any.
    moved_entities: Option<Entities>,
    /// Those of OWL/XML, in a move.
    prefixes: Prefixes,
    scope: Scope,
    base: Option<Arc<str>>,
    /// That of an XHTML page, unless it is UTF-8.
    query_charset: Option<iri_core::Charset>,
    has_page_base: bool,
    has_item: bool,
    /// Where in the last section each base comes into force, and whether that is for a declaration of one.
    base_changes: Vec<(usize, Option<Arc<str>>, bool)>,
}

pub(super) static FORMAT: Format = Format {
    name: "xml",
    title: "XML",
    extensions: &["xml", "rdf", "rdfs", "owl", "owx", "rss", "atom", "xhtml", "srx", "svg"],
    is_unmistakable,
    options: &["--field"],
    declares_charset: true,
    ..Format::document(|options| Ok(Box::new(Xml::new(options)?)))
};

impl Document for Xml {
    fn read(&mut self, window: Window<'_>, section: &mut Section) -> Outcome {
        let (found, mut len) = (&mut section.found, 0);
        let read = self.read_tokens(window, found, &mut len);
        while found.fields.last().is_some_and(|field| field.whole.start >= len) {
            found.fields.pop();
        }
        self.has_item |= !found.fields.is_empty();
        if read.is_ok() && self.has_ended_unread() {
            found.note.get_or_insert(
                "this kind of XML is not known and has no href or src, so nothing was read; give --field to say where its IRIs are",
            );
        }
        found.matched = self.selectors.matched();
        (section.encoding, section.hides_identifiers) = (self.charset().legacy(), self.is_rdf());
        (section.end, section.note_on_sequel) = (len..len, Some(NO_SEQUEL));
        section.kind = match read {
            Err(_) => SectionKind::Broken,
            Ok(()) if len == 0 && !window.is_last => SectionKind::Cut,
            Ok(()) => SectionKind::Items,
        };
        read
    }

    fn context(&self, field: &Field) -> Context<'_> {
        let passed = self.base_changes.partition_point(|change| change.0 <= field.inside.start);
        self.base_changes[..passed].last().map_or(Context::NONE, |(_, base, is_base)| Context {
            base: base.as_deref(),
            is_base: *is_base,
            is_rdf: self.is_rdf(),
            query_charset: self.query_charset,
            needs_text: matches!(kind_of(field), TEXT | CDATA),
            is_identifier: field.role & IDENTIFIER != 0,
            is_literal: field.role & LITERAL != 0,
            ..Context::NONE
        })
    }
}

impl Spelling for Xml {
    fn decode(&self, field: &Field, written: &[u8], text: &mut Unescaped) -> Outcome<bool> {
        match kind_of(field) {
            MARKUP => Err(holds_markup()),
            BAD_ID => Err(Fault::new(
                "invalid-character",
                "an rdf:ID or rdf:nodeID must be an XML name without a colon",
                0..written.len(),
            )),
            BAD_NAME => Err(Fault::new(
                "missing-scheme",
                "the namespace of this name has no scheme",
                0..written.len(),
            )),
            STRANDED => Err(Misfit::Stranded.fault(written.len())),
            DRAGGED => Err(Misfit::Dragged.fault(written.len())),
            CDATA => self.charset().decode(written, 0, text).map(|()| true),
            role => {
                let is_legal = self.unescape(written, role != TEXT, text)?;
                Ok(is_legal
                    && self.meaning_after_move(written, role != TEXT).is_none_or(|new| new == text.text))
            }
        }
    }

    fn encode(&self, result: &str, field: &Field, section: &[u8], out: &mut Vec<u8>) -> Outcome {
        let (role, written) = (kind_of(field), &section[field.whole.clone()]);
        if role != CDATA
            && self.meaning_after_move(written, role != TEXT).is_some_and(|new| new == result.as_bytes())
        {
            return put(out, written);
        }
        if !result.chars().all(entities::is_allowed) {
            return Err(Fault::unwritable("XML cannot hold a control character of the result"));
        }
        if role == TEXT
            && [&b"<!--"[..], b"<?"].iter().any(|aside| memchr::memmem::find(written, aside).is_some())
        {
            return Err(Fault::unwritable("a comment within the item would be lost"));
        }
        let needs_reference = |c: char| match c {
            '>' | '\r' => true,
            '&' | '<' => role != CDATA,
            '"' | '\'' | '%' if role == ENTITY => true,
            '"' | '\'' => c as u8 == role,
            '\t' | '\n' => role > MARKUP,
            _ => self.charset().lacks_for_parsers(c),
        };
        self.charset().encode(
            result,
            needs_reference,
            if role == CDATA { ["]]>", "<![CDATA["] } else { [""; 2] },
            out,
        )
    }
}

impl Xml {
    fn new(options: &ReadOptions) -> Result<Self, String> {
        Ok(Self {
            selectors: Selectors::new(options.fields.iter())?,
            takes_all: options.purpose == Purpose::Search && options.fields.is_empty(),
            purpose: options.purpose,
            is_lenient: options.is_lenient,
            bases: options.bases.clone(),
            named: MarkupCharset::named(options.encoding),
            charset: None,
            vocabulary: None,
            entities: Entities::default(),
            moved_entities: None,
            prefixes: Prefixes::default(),
            scope: Scope::default(),
            base: options.bases.given.clone(),
            query_charset: None,
            has_page_base: false,
            has_item: false,
            base_changes: Vec::new(),
        })
    }

    fn charset(&self) -> MarkupCharset {
        self.charset.unwrap_or(MarkupCharset::UTF_8)
    }

    fn is_rdf(&self) -> bool {
        matches!(self.vocabulary, Some(Vocabulary::Rdf | Vocabulary::Owl))
    }

    /// Whether the root has been closed with no item found, in a document that may keep its IRIs anywhere.
    fn has_ended_unread(&self) -> bool {
        self.vocabulary == Some(Vocabulary::Other)
            && self.scope.is_empty()
            && self.selectors.is_empty()
            && !(self.has_item || self.takes_all || self.purpose == Purpose::Move)
    }

    /// Decodes an attribute's value or an element's content, and tells whether each `&` in it was a reference.
    fn unescape(&self, written: &[u8], is_in_attribute: bool, text: &mut Unescaped) -> Outcome<bool> {
        self.unescape_with(&self.entities, written, is_in_attribute, text)
    }

    fn unescape_with(
        &self,
        entities: &Entities,
        written: &[u8],
        is_in_attribute: bool,
        text: &mut Unescaped,
    ) -> Outcome<bool> {
        let (charset, mut at, mut is_legal, mut room) = (self.charset(), 0, true, MAX_DECLARED_LEN);
        while let Some(len) =
            written[at..].iter().position(|byte| matches!(byte, b'&' | b'<' | b'\t' | b'\n' | b'\r'))
        {
            charset.decode(&written[at..at + len], at, text)?;
            at += len;
            at += match written[at] {
                b'&' => match entities.unescape(&written[at..], is_in_attribute, &mut room, text) {
                    Ok(Some(len)) => len,
                    Ok(None) if self.is_lenient => {
                        is_legal = false;
                        text.keep(b"&").map(|()| 1)?
                    }
                    Ok(None) => return Err(entities::stray_ampersand(at)),
                    Err(fault) => return Err(fault.with_span(|span| shifted(span, at))),
                },
                b'<' => match tokens::declaration_at(written, at, charset)? {
                    Some((Token::Cdata, end)) => {
                        text.replace(CDATA_START, b"")?;
                        charset.decode(
                            &written[at + CDATA_START..end - CDATA_END],
                            at + CDATA_START,
                            text,
                        )?;
                        text.replace(CDATA_END, b"").map(|()| end - at)?
                    }
                    Some((_, end)) => text.replace(end - at, b"").map(|()| end - at)?,
                    None => return Err(holds_markup()),
                },
                blank => {
                    let len = 1 + usize::from(written[at..].starts_with(b"\r\n"));
                    let normal = if is_in_attribute {
                        b' '
                    } else if blank == b'\r' {
                        b'\n'
                    } else {
                        blank
                    };
                    text.replace(len, &[normal]).map(|()| len)?
                }
            };
        }
        charset.decode(&written[at..], at, text).map(|()| is_legal)
    }
}

fn is_unmistakable(head: &[u8]) -> bool {
    [&b"<?xml"[..], b"<!DOCTYPE ", b"<!--"].iter().any(|start| head.trim_ascii_start().starts_with(start))
        || first_element(head).is_some()
}
