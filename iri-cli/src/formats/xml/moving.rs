//! What `move` adds: each value, text and entity that is wholly a link under the old address, and keeping RDF's
//! literals and names right.

use std::ops::Range;

use iri_core::Move;

use super::entities::references_in;
use super::items::{Name, Space, Vocabulary};
use super::tokens::Attribute;
use super::{CDATA, DRAGGED, ENTITY, IDENTIFIER, LITERAL, STRANDED, TEXT, Xml};
use crate::fault::{Outcome, shifted};
use crate::formats::markup::trimmed;
use crate::formats::moving::{Misfit, is_old_link, may_be_link, moved, reads_text};
use crate::formats::{Field, Found, Spelling};
use crate::item::Unescaped;

impl Xml {
    /// The move, if the reader chooses its items.
    pub(super) fn moving(&self) -> Option<&Move<'static>> {
        self.bases.moving.as_ref().filter(|_| self.selectors.is_empty())
    }

    /// Adds the entities that move. The document type starts at `start`, and has been read.
    pub(super) fn add_old_entities(&mut self, bytes: &[u8], start: usize, found: &mut Found) -> Outcome {
        let Some(moving) = self.moving().filter(|moving| reads_text(moving)) else { return Ok(()) };
        let (entities, spans) =
            self.entities.rewritten(|text| is_old_link(moving, text).then(|| moved(moving, text)));
        self.moved_entities = (!spans.is_empty()).then_some(entities);
        spans
            .into_iter()
            .try_for_each(|span| self.add(bytes, shifted(span, start), ENTITY | IDENTIFIER, found))
    }

    /// `role` is that of text or of CDATA.
    pub(super) fn add_old_text(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        role: u8,
        found: &mut Found,
    ) -> Outcome {
        match (self.moving(), self.vocabulary) {
            (None, _) => Ok(()),
            (Some(moving), Some(Vocabulary::Owl))
                if self.scope.innermost_name().is_some_and(|name| name.ends_with(b"AbbreviatedIRI")) =>
            {
                self.add_abbreviation(moving, bytes, trimmed(bytes, span), role, found)
            }
            (_, Some(Vocabulary::Rdf | Vocabulary::Owl | Vocabulary::Sparql)) if role == CDATA => Ok(()),
            (_, Some(Vocabulary::Rdf | Vocabulary::Owl | Vocabulary::Sparql)) => {
                self.pin_literal(bytes, span, TEXT, found)
            }
            (Some(moving), _) if reads_text(moving) => self.add_if_old(moving, bytes, span, role, found),
            _ => Ok(()),
        }
    }

    /// For an attribute that is otherwise no item. `is_literal` says that it is within an XML literal.
    pub(super) fn add_old_value(
        &self,
        bytes: &[u8],
        name: Name<'_>,
        attribute: &Attribute,
        is_literal: bool,
        found: &mut Found,
    ) -> Outcome {
        let Some(moving) = self.moving() else { return Ok(()) };
        let (span, quote) = (attribute.value.clone(), bytes[attribute.value.end]);
        match (name.space, name.local) {
            _ if is_literal => self.pin_literal(bytes, span, quote, found),
            // Even one that does not move must be looked at, in case its entity does.
            _ if name.declares_namespace() && attribute.has_reference && self.moved_entities.is_some() => {
                self.add(bytes, span, quote | IDENTIFIER, found)
            }
            _ if name.declares_namespace() => self.add_if_old(moving, bytes, span, quote | IDENTIFIER, found),
            (Space::None, b"abbreviatedIRI") if self.vocabulary == Some(Vocabulary::Owl) => {
                self.add_abbreviation(moving, bytes, span, quote, found)
            }
            _ if self.vocabulary != Some(Vocabulary::Rdf) => {
                self.add_if_old(moving, bytes, span, quote, found)
            }
            // RDF/XML's readers take these without a prefix too (its section 6.1.4).
            (Space::Rdf, b"type") | (Space::None, b"about" | b"resource" | b"type") => {
                self.add(bytes, span, quote, found)
            }
            (Space::Rdf | Space::None, b"ID") => {
                let fragment = [b"#", &*self.value(bytes, attribute)?].concat();
                let misfit = self.base.as_ref().and_then(|base| Misfit::of_relative(moving, &fragment, base));
                self.add_misfit(bytes, span, misfit, found)
            }
            _ => self.pin_literal(bytes, span, quote, found),
        }
    }

    /// A name of RDF/XML moves only with its namespace. This adds one for which that is wrong, so that it fails.
    pub(super) fn add_stranded_name(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        name: Name<'_>,
        is_literal: bool,
        found: &mut Found,
    ) -> Outcome {
        let Some(moving) = self.moving().filter(|_| self.vocabulary == Some(Vocabulary::Rdf)) else {
            return Ok(());
        };
        let namespace = if name.space == Space::None { &[] } else { self.scope.namespace_of(name) };
        if namespace.is_empty() {
            return Ok(());
        }
        let mut local = Unescaped::default();
        self.charset().decode(name.local, span.start, &mut local)?;
        self.add_misfit(bytes, span, Misfit::of_name(moving, namespace, &local.text, is_literal), found)
    }

    /// For OWL/XML's element `Prefix`.
    pub(super) fn declare_prefix(&mut self, bytes: &[u8], attributes: &[Attribute]) -> Outcome {
        let named = |name: &[u8]| attributes.iter().find(|attribute| bytes[attribute.name.clone()] == *name);
        if let (Some(name), Some(namespace)) = (named(b"name"), named(b"IRI")) {
            let (name, namespace) = (self.value(bytes, name)?, self.value(bytes, namespace)?);
            self.prefixes.declare(&name, &namespace);
        }
        Ok(())
    }

    fn add_abbreviation(
        &self,
        moving: &Move<'_>,
        bytes: &[u8],
        span: Range<usize>,
        role: u8,
        found: &mut Found,
    ) -> Outcome {
        let mut name = Unescaped::default();
        let decoded = self.decode(&Field { role, ..Field::NEW }, &bytes[span.clone()], &mut name);
        self.add_misfit(
            bytes,
            span,
            decoded.ok().and_then(|_| self.prefixes.misfit(moving, &name.text)),
            found,
        )
    }

    fn add_misfit(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        misfit: Option<Misfit>,
        found: &mut Found,
    ) -> Outcome {
        match misfit {
            None => Ok(()),
            Some(Misfit::Stranded) => self.add(bytes, span, STRANDED, found),
            Some(Misfit::Dragged) => self.add(bytes, span, DRAGGED, found),
        }
    }

    fn add_if_old(
        &self,
        moving: &Move<'_>,
        bytes: &[u8],
        span: Range<usize>,
        role: u8,
        found: &mut Found,
    ) -> Outcome {
        let (span, mut text) = (trimmed(bytes, span), Unescaped::default());
        let (written, field) = (&bytes[span.clone()], Field { role, ..Field::NEW });
        let is_old = may_be_link(written)
            && self.decode(&field, written, &mut text).is_ok()
            && is_old_link(moving, &text.text);
        if is_old { self.add(bytes, span, role, found) } else { Ok(()) }
    }

    /// Adds each reference to an entity that moves. It fails, and is written as the text that it stood for.
    fn pin_literal(&self, bytes: &[u8], span: Range<usize>, role: u8, found: &mut Found) -> Outcome {
        if self.moved_entities.is_none() {
            return Ok(());
        }
        let field = Field { role, ..Field::NEW };
        references_in(&bytes[span.clone()]).map(|reference| shifted(reference, span.start)).try_for_each(
            |reference| match self.decode(&field, &bytes[reference.clone()], &mut Unescaped::default()) {
                Ok(true) => Ok(()),
                _ => self.add(bytes, reference, role | LITERAL, found),
            },
        )
    }

    /// What `written` stands for once the entities have moved, if any have and it uses one.
    pub(super) fn meaning_after_move(&self, written: &[u8], is_in_attribute: bool) -> Option<Vec<u8>> {
        let (entities, mut text) =
            (self.moved_entities.as_ref().filter(|_| written.contains(&b'&'))?, Unescaped::default());
        self.unescape_with(entities, written, is_in_attribute, &mut text).ok().map(|_| text.text)
    }
}
