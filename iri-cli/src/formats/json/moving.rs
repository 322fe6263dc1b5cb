//! The items of `move` where there is no `--field`: each string and key that is wholly a link under the old address.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use iri_core::Move;

use super::document::is_identifier;
use super::strings;
use super::walker::{Event, Then};
use crate::bases::{bounded, has_scheme, joined};
use crate::fault::{Fault, Outcome};
use crate::formats::moving::{Misfit, Prefixes, is_old_link, may_be_link, moved};
use crate::formats::{Field, Found, ReadOptions};
use crate::item::Unescaped;

// The roles of the fields that only fail.
const STRANDED: u8 = 2;
const DRAGGED: u8 = 3;
const REPEATED_KEY: u8 = 4;

#[derive(Clone)]
pub(super) struct OldLinks {
    moving: Move<'static>,
    is_linked_data: bool,
    given_base: Option<String>,
    /// The last `@base`. How far it holds is not known, so no link is rewritten by it.
    declared_base: Option<String>,
    /// That of the object whose `@context` is being read.
    context_depth: Option<usize>,
    last_key: Keyword,
    /// The last term of a context.
    term: Vec<u8>,
    prefixes: Prefixes,
    /// For each open object, its number and the hashes of its keys that are links, with whether they have moved.
    keys: Vec<(u64, HashMap<u64, bool>)>,
    hasher: RandomState,
}

#[derive(Clone, Copy)]
enum Keyword {
    Id,
    Base,
    /// A term of a context, or the `@id` in its definition.
    Term,
    Other,
}

pub(super) fn fault_of(field: &Field) -> Option<Box<Fault>> {
    match field.role {
        STRANDED => Some(Misfit::Stranded.fault(field.inside.len())),
        DRAGGED => Some(Misfit::Dragged.fault(field.inside.len())),
        REPEATED_KEY => Some(Fault::malformed("after the move, the object would have this key twice", 0)),
        _ => None,
    }
}

fn role_of(misfit: Misfit) -> u8 {
    match misfit {
        Misfit::Stranded => STRANDED,
        Misfit::Dragged => DRAGGED,
    }
}

impl OldLinks {
    pub(super) fn new(options: &ReadOptions, is_linked_data: bool) -> Option<Self> {
        Some(Self {
            moving: options.bases.moving.filter(|_| options.fields.is_empty())?,
            is_linked_data,
            given_base: options.bases.given.as_deref().map(String::from),
            declared_base: None,
            context_depth: None,
            last_key: Keyword::Other,
            term: Vec::new(),
            prefixes: Prefixes::default(),
            keys: Vec::new(),
            hasher: RandomState::new(),
        })
    }

    pub(super) fn take(&mut self, event: Event<'_>, bytes: &[u8], found: &mut Found) -> Outcome<Then> {
        let keyword = std::mem::replace(&mut self.last_key, Keyword::Other);
        let mut decoded = Unescaped::default();
        let (inside, has_escapes, object) = match event {
            Event::Key(key, depth) => return Ok(self.follow_key(key, depth)),
            Event::NoString(_) => return Ok(Then::GoOn),
            Event::String(inside, has_escapes) => (inside, has_escapes, None),
            Event::KeyString { inside, has_escapes, depth, object } => {
                (inside, has_escapes, Some((depth, object)))
            }
        };
        let mut text = &bytes[inside.clone()];
        if has_escapes {
            strings::unescape(text, true, &mut decoded)?;
            text = &decoded.text;
        }
        let is_old = may_be_link(text) && is_old_link(&self.moving, text);
        let role = match (object, keyword) {
            (Some(object), _) if may_be_link(text) && self.repeats_key(object, text, is_old) => {
                Some(REPEATED_KEY)
            }
            (None, Keyword::Id) => self.role_of_id(text, is_old),
            (None, Keyword::Base) => {
                self.declared_base =
                    Some(bounded(joined(self.given_base.as_deref(), &String::from_utf8_lossy(text)))?);
                is_old.then_some(0)
            }
            (None, Keyword::Term) => {
                self.prefixes.declare(&self.term, text);
                is_old.then_some(0)
            }
            _ => is_old.then_some(0),
        };
        let role = role.or_else(|| self.misfit(text, keyword).map(role_of));
        role.map_or(Ok(()), |role| add(found, inside, has_escapes, role)).map(|()| Then::GoOn)
    }

    fn follow_key(&mut self, key: &[u8], depth: usize) -> Then {
        self.context_depth = self.context_depth.filter(|&outer| outer < depth);
        match key {
            b"@value" => return Then::SkipValue,
            _ if !self.is_linked_data => {}
            b"@context" => _ = self.context_depth.get_or_insert(depth),
            b"@base" => self.last_key = Keyword::Base,
            // The `@id` of a term is not relative to the base.
            b"@id" if self.context_depth.is_none() => self.last_key = Keyword::Id,
            b"@id" => self.last_key = Keyword::Term,
            _ if self.context_depth.is_some() && !key.starts_with(b"@") => {
                key.clone_into(&mut self.term);
                self.last_key = Keyword::Term;
            }
            _ => {}
        }
        Then::GoOn
    }

    /// Contexts are not processed, so any string of JSON-LD that looks compact or relative may be an identifier.
    fn misfit(&self, text: &[u8], keyword: Keyword) -> Option<Misfit> {
        if !self.is_linked_data || text.iter().any(u8::is_ascii_whitespace) {
            return None;
        }
        let base = match keyword {
            Keyword::Term => None,
            Keyword::Base => self.given_base.as_ref(),
            _ => self.declared_base.as_ref().or(self.given_base.as_ref()),
        };
        match (text, base) {
            ([b'#' | b'/', ..] | [b'.', b'.' | b'/', ..], Some(base)) => {
                Misfit::of_relative(&self.moving, text, base)
            }
            _ => self.prefixes.misfit(&self.moving, text),
        }
    }

    fn role_of_id(&self, id: &[u8], is_old: bool) -> Option<u8> {
        let is_compact = || id.iter().find(|byte| b":/?#".contains(byte)) == Some(&b':');
        match &self.declared_base {
            _ if has_scheme(id) => self.moving.covers(id).then_some(0),
            _ if !is_identifier(id) || is_compact() => None,
            Some(base) if !is_old => Misfit::of_relative(&self.moving, id, base).map(role_of),
            _ => Some(0),
        }
    }

    /// Whether the move makes this key the same as an earlier one of its object.
    fn repeats_key(&mut self, (depth, object): (usize, u64), key: &[u8], is_old: bool) -> bool {
        self.keys.resize_with(depth, Default::default);
        let hash =
            if is_old { self.hasher.hash_one(&*moved(&self.moving, key)) } else { self.hasher.hash_one(key) };
        let Some((number, keys)) = self.keys.last_mut() else { return false };
        if std::mem::replace(number, object) != object {
            *keys = HashMap::new();
        }
        keys.insert(hash, is_old).is_some_and(|was_old| was_old != is_old)
    }
}

fn add(found: &mut Found, inside: Range<usize>, has_escapes: bool, role: u8) -> Outcome {
    found.add(Field {
        whole: inside.start - 1..inside.end + 1,
        inside,
        needs_decoding: has_escapes || role != 0,
        role,
    })
}
