//! References, and the entities that a document declares. None outside the document is ever read.

use std::collections::HashMap;
use std::ops::Range;

use super::tokens::{self, name_end, past_space};
use crate::bases::MAX_DECLARED_LEN;
use crate::fault::{Fault, Outcome};
use crate::formats::markup::MarkupCharset;
use crate::item::Unescaped;

const MAX_DEPTH: usize = 32;

/// An entity that expands to more is refused even where it is not part of an item.
const MAX_LEN: usize = 16 << 20;

#[derive(Clone, Default)]
pub(super) struct Entities {
    declared: HashMap<Vec<u8>, Entity>,
    /// There may be more, in a part of the document type that is not read.
    is_incomplete: bool,
}

#[derive(Clone)]
struct Entity {
    /// In UTF-8, with character references replaced. An external entity has none.
    text: Option<Vec<u8>>,
    /// Where the document type has that, if it is written without any reference.
    plain_span: Option<Range<usize>>,
    /// What it expands to, with a byte for each reference on the way.
    len: Option<usize>,
    /// That holds markup.
    has_markup: bool,
}

enum Reference<'a> {
    Character(char),
    Entity(&'a [u8]),
}

/// The reference that `bytes` starts with, and its length.
fn reference_at(bytes: &[u8]) -> Option<(Reference<'_>, usize)> {
    let is_number = bytes.get(1) == Some(&b'#');
    let end = if is_number {
        2 + bytes[2..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count()
    } else {
        name_end(bytes, 1)
    };
    let name = bytes.get(1..end).filter(|name| !name.is_empty() && bytes.get(end) == Some(&b';'))?;
    let reference = match iri_core::xml_reference(name) {
        // Unlike `from-xml`, which takes HTML's references too, this must refuse what XML does.
        Some(c) if is_allowed(c) && !name.starts_with(b"#X") => Reference::Character(c),
        _ if is_number => return None,
        _ => Reference::Entity(name),
    };
    Some((reference, end + 1))
}

pub(super) fn is_allowed(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

pub(super) fn stray_ampersand(at: usize) -> Box<Fault> {
    let mut fault = Fault::malformed("this '&' starts no reference; write it as &amp;", at);
    fault.hint = Some("within an item, --lenient mends it".into());
    fault
}

fn names_in(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    references_in(text).map(|reference| &text[reference.start + 1..reference.end - 1])
}

/// Where `text` refers to entities.
pub(super) fn references_in(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    memchr::memchr_iter(b'&', text).filter_map(|at| match reference_at(&text[at..])? {
        (Reference::Entity(_), len) => Some(at..at + len),
        _ => None,
    })
}

impl Entities {
    /// Reads a whole document type. The span of a fault is in that.
    pub(super) fn of(doctype: &[u8], charset: MarkupCharset) -> Outcome<Self> {
        let subset = memchr::memchr_iter(b'[', doctype).find(|&at| !charset.continues_character(doctype, at));
        let head = &doctype[..subset.unwrap_or(doctype.len())];
        let mut entities =
            Self { is_incomplete: head.iter().any(|byte| b"\"'".contains(byte)), ..Self::default() };
        let (mut order, mut follows_parameter) = (Vec::new(), false);
        tokens::doctype_end(doctype, 0, charset, &mut |at| {
            // A parameter entity is not read, and may have declared any name first (XML's section 5.1).
            follows_parameter |= doctype[at] == b'%';
            entities.is_incomplete |= follows_parameter;
            if follows_parameter || !doctype[at..].starts_with(b"<!ENTITY") {
                return Ok(());
            }
            let start = past_space(doctype, at + "<!ENTITY".len());
            entities.is_incomplete |= doctype[start] == b'%';
            let name = &doctype[start..name_end(doctype, start)];
            let (opener, mut plain_span) = (past_space(doctype, start + name.len()), None);
            let text = match &doctype[opener..] {
                [quote @ (b'"' | b'\''), rest @ ..] => {
                    let literal = rest.split(|byte| byte == quote).next().unwrap_or_default();
                    plain_span = (!literal.contains(&b'&')).then(|| opener + 1..opener + 1 + literal.len());
                    Some(replacement(literal, charset).map_err(|fault| fault.with_span(|_| at..at))?)
                }
                _ => None,
            };
            order.push(name);
            // The first declaration counts.
            entities.declared.entry(name.into()).or_insert(Entity {
                text,
                plain_span,
                len: None,
                has_markup: false,
            });
            Ok(())
        })?;
        order.into_iter().for_each(|name| _ = entities.measure(name, 0));
        Ok(entities)
    }

    /// These with the texts that `rewrite` gives for plain ones, and where those stand, in order.
    pub(super) fn rewritten(&self, rewrite: impl Fn(&[u8]) -> Option<Vec<u8>>) -> (Self, Vec<Range<usize>>) {
        let (mut entities, mut spans) = (self.clone(), Vec::new());
        for entity in entities.declared.values_mut() {
            if let (Some(span), Some(text)) = (&entity.plain_span, &mut entity.text)
                && let Some(new) = rewrite(text)
            {
                *text = new.split(|&byte| byte == b'&').collect::<Vec<_>>().join(&b"&amp;"[..]);
                spans.push(span.clone());
            }
        }
        spans.sort_by_key(|span| span.start);
        (entities, spans)
    }

    fn measure(&mut self, name: &[u8], depth: usize) -> usize {
        let Some(entity) = self.declared.get_mut(name) else { return 0 };
        if let Some(len) = entity.len.or((depth == MAX_DEPTH).then_some(usize::MAX)) {
            return len;
        }
        // An entity that meets itself has no end.
        entity.len = Some(usize::MAX);
        let text = entity.text.clone().unwrap_or_default();
        let len =
            names_in(&text).fold(text.len(), |len, inner| len.saturating_add(self.measure(inner, depth + 1)));
        let has_markup = text.contains(&b'<')
            || names_in(&text).any(|inner| self.declared.get(inner).is_some_and(|inner| inner.has_markup));
        self.declared
            .entry(name.into())
            .and_modify(|entity| (entity.len, entity.has_markup) = (Some(len), has_markup));
        len
    }

    /// Checks the references in text that is no item, and tells whether one of them stands for markup.
    pub(super) fn check(&self, bytes: &[u8], span: Range<usize>) -> Outcome<bool> {
        let mut hides_markup = false;
        for at in memchr::memchr_iter(b'&', &bytes[span.clone()]).map(|len| span.start + len) {
            let (Reference::Entity(name), _) =
                reference_at(&bytes[at..span.end]).ok_or_else(|| stray_ampersand(at))?
            else {
                continue;
            };
            match self.declared.get(name) {
                None if !self.is_incomplete => {
                    return Err(Fault::malformed("this entity has not been declared", at));
                }
                Some(entity) if entity.len > Some(MAX_LEN) => {
                    return Err(Fault::new(
                        "too-long",
                        format!("this entity expands to more than {MAX_LEN} bytes"),
                        at..at,
                    ));
                }
                entity => hides_markup |= entity.is_some_and(|entity| entity.has_markup),
            }
        }
        Ok(hides_markup)
    }

    /// Gives `text` what the reference that `written` starts with stands for, and gives its length, if it is one. Entities
    /// take from `room`. A fault's span is in `written`.
    pub(super) fn unescape(
        &self,
        written: &[u8],
        is_in_attribute: bool,
        room: &mut usize,
        text: &mut Unescaped,
    ) -> Outcome<Option<usize>> {
        let Some((reference, len)) = reference_at(written) else { return Ok(None) };
        match reference {
            Reference::Character(c) => text.replace_with_char(len, c)?,
            Reference::Entity(name) => {
                let needed = self.declared.get(name).and_then(|entity| entity.len).unwrap_or(0);
                let too_long = || {
                    Fault::new(
                        "too-long",
                        format!("the item's entities expand to more than {MAX_DECLARED_LEN} bytes"),
                        0..len,
                    )
                };
                *room = room.checked_sub(needed).ok_or_else(too_long)?;
                let mut expanded = Vec::new();
                self.expand(name, is_in_attribute, 0, &mut expanded)
                    .map_err(|message| Fault::new("malformed-record", message, 0..len))?;
                text.replace(len, &expanded)?;
            }
        }
        Ok(Some(len))
    }

    fn expand(
        &self,
        name: &[u8],
        is_in_attribute: bool,
        depth: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), &'static str> {
        let entity = self.declared.get(name).ok_or("this entity is not declared in the document, or only after a parameter entity, which is not read")?;
        let mut rest = entity.text.as_deref().ok_or("this entity is external, and no other file is read")?;
        while let Some(&byte) = rest.first() {
            let mut len = 1;
            match byte {
                _ if depth == MAX_DEPTH => return Err("the entities are nested too deep"),
                b'<' => return Err("this entity holds markup"),
                b'&' => {
                    let reference;
                    (reference, len) =
                        reference_at(rest).ok_or("this entity holds a '&' that starts no reference")?;
                    match reference {
                        Reference::Character(c) => out.extend(c.encode_utf8(&mut [0; 4]).bytes()),
                        Reference::Entity(inner) => self.expand(inner, is_in_attribute, depth + 1, out)?,
                    }
                }
                b'\t' | b'\n' | b'\r' if is_in_attribute => out.push(b' '),
                _ => out.push(byte),
            }
            rest = &rest[len..];
        }
        Ok(())
    }
}

/// An entity's text: character references are replaced when it is declared, and the others when it is used.
fn replacement(mut literal: &[u8], charset: MarkupCharset) -> Outcome<Vec<u8>> {
    let mut text = Unescaped::default();
    while let Some(at) = memchr::memmem::find(literal, b"&#") {
        let Some((Reference::Character(c), len)) = reference_at(&literal[at..]) else {
            return Err(stray_ampersand(0));
        };
        charset.decode(&literal[..at], 0, &mut text).and_then(|()| text.replace_with_char(len, c))?;
        literal = &literal[at + len..];
    }
    charset.decode(literal, 0, &mut text).map(|()| text.text)
}
