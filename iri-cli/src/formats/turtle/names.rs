//! The base and the prefixes, both as they were read and as they are rewritten.

use std::cell::Cell;
use std::collections::HashMap;

use iri_core::Rule;

use super::tokens::{ESCAPABLE, local_end};
use crate::bases::{Bases, bounded, has_scheme, joined};
use crate::fault::{Fault, Outcome, put_all};
use crate::formats::moving::moved;
use crate::item::{Context, Unescaped};

/// The limit for all prefixes together, which keeps the memory bounded.
const MAX_TOTAL_LEN: usize = 4 << 20;

/// What each prefix counts for that, besides its text.
const OVERHEAD: usize = 64;

pub(super) struct Names {
    old_base: Option<String>,
    new_base: Option<String>,
    by_label: HashMap<Vec<u8>, usize>,
    /// Guesses at `by_label`, which spare most names its keyed hash.
    recent: [Cell<usize>; 32],
    prefixes: Vec<Prefix>,
    total_len: usize,
}

struct Prefix {
    label: Vec<u8>,
    old: String,
    new: String,
    has_failed: bool,
    is_absolute: bool,
    /// It is valid and unchanged, and ends where letters and digits cannot make it invalid.
    is_open: bool,
}

/// A prefixed name's label with its colon, and its local part.
fn split(name: &[u8]) -> (&[u8], &[u8]) {
    name.split_at(name.iter().position(|&byte| byte == b':').map_or(0, |colon| colon + 1))
}

/// A name is appended once its prefix is resolved, by when a last `.` or `..` has become a slash.
fn as_namespace(mut prefix: String) -> String {
    let last = prefix.rsplit('/').next();
    if matches!(last, Some("." | "..")) && !prefix.contains(['?', '#']) && !has_scheme(prefix.as_bytes()) {
        prefix.push('/');
    }
    prefix
}

impl Prefix {
    /// What must precede a name's text, which would otherwise seem to start with a scheme or a host.
    fn guard(&self, local: &[u8]) -> &'static str {
        let first_delimiter =
            || self.old.bytes().chain(local.iter().copied()).find(|byte| b":/?#".contains(byte));
        let misleads =
            || first_delimiter() == Some(b':') || (self.old.is_empty() && local.starts_with(br"\/\/"));
        if !self.is_absolute && misleads() { "./" } else { "" }
    }
}

impl Names {
    pub(super) fn new(bases: &Bases) -> Self {
        let base = bases.given.as_deref().map(String::from);
        Self {
            old_base: base.clone(),
            new_base: match (base, &bases.moving) {
                (Some(base), Some(moving)) => String::from_utf8(moved(moving, base.as_bytes())).ok(),
                (base, _) => base,
            },
            by_label: HashMap::new(),
            recent: Default::default(),
            prefixes: Vec::new(),
            total_len: 0,
        }
    }

    pub(super) fn base(&self) -> Option<&str> {
        self.old_base.as_deref()
    }

    pub(super) fn check_room(&self, label: Option<&[u8]>, iri: &str) -> Outcome {
        let len = bounded(joined(self.base(), iri))?.len();
        if label.is_some_and(|label| self.total_len + label.len() + len > MAX_TOTAL_LEN) {
            return Err(Fault::new(
                "too-long",
                format!("the prefixes have more than {MAX_TOTAL_LEN} bytes together"),
                0..0,
            ));
        }
        Ok(())
    }

    /// Without a label, this is the base.
    pub(super) fn declare(&mut self, label: Option<Vec<u8>>, old: &str, new: &str, has_failed: bool) {
        let (old, new) = (joined(self.base(), old), joined(self.new_base.as_deref(), new));
        let Some(label) = label else {
            return (self.old_base, self.new_base) = (Some(old), Some(new));
        };
        let (old, new) = (as_namespace(old), as_namespace(new));
        let is_open = |parts: iri_core::Parts<'_>| {
            parts.path.contains('/')
                || parts.query.or(parts.fragment).is_some()
                || (parts.scheme.is_some() && parts.host.is_none())
        };
        let is_open = old == new && iri_core::split(&old, Rule::IriReference).is_ok_and(is_open);
        let prefix = Prefix {
            label: label.clone(),
            is_absolute: has_scheme(old.as_bytes()),
            old,
            new,
            has_failed,
            is_open,
        };
        self.total_len += prefix.old.len();
        match self.by_label.get(&label) {
            Some(&index) => self.total_len -= std::mem::replace(&mut self.prefixes[index], prefix).old.len(),
            None => {
                self.total_len += label.len() + OVERHEAD;
                self.by_label.insert(label, self.prefixes.len());
                self.prefixes.push(prefix);
            }
        }
    }

    #[inline]
    pub(super) fn prefix_of(&self, name: &[u8]) -> Option<usize> {
        let label = split(name).0;
        let recent = &self.recent
            [label.iter().fold(0, |sum, &byte| (3 * sum + usize::from(byte)) % self.recent.len())];
        if self.prefixes.get(recent.get()).is_none_or(|prefix| prefix.label != label) {
            recent.set(*self.by_label.get(label)?);
        }
        Some(recent.get())
    }

    /// Whether a name stands for a valid reference that will not change, as far as that is seen at a glance.
    #[inline]
    pub(super) fn is_surely_valid(&self, prefix: usize, name: &[u8]) -> bool {
        self.prefixes[prefix].is_open && name.is_ascii() && !name.contains(&b'\\')
    }

    pub(super) fn context_of(&self, prefix: usize) -> Context<'_> {
        let prefix = &self.prefixes[prefix];
        // A prefix that is still relative is so to the document's address, whatever the base is by now.
        let base = self.base().filter(|_| prefix.is_absolute);
        Context { base, inherited: prefix.old.len(), inherits_fault: prefix.has_failed, ..Context::RDF }
    }

    /// Gives `text` what a name stands for, and tells whether it still does under the rewritten directives.
    pub(super) fn expand(&self, name: &[u8], text: &mut Unescaped) -> Outcome<bool> {
        let (label, mut local) = split(name);
        let Some(prefix) = self.prefix_of(name).map(|index| &self.prefixes[index]) else {
            return Err(Fault::new("undeclared-prefix", "this prefix has not been declared", 0..label.len()));
        };
        match prefix.guard(local) {
            "" => text.replace(label.len(), prefix.old.as_bytes())?,
            guard => text.replace(label.len(), [guard, &prefix.old].concat().as_bytes())?,
        }
        while let Some(at) = local.iter().position(|&byte| byte == b'\\') {
            text.keep(&local[..at]).and_then(|()| text.replace(2, &local[at + 1..at + 2]))?;
            local = &local[at + 2..];
        }
        text.keep(local).map(|()| prefix.old == prefix.new)
    }

    /// Appends a name with the same prefix that stands for `result`, and tells whether there is one. Without one,
    /// angle brackets will do.
    pub(super) fn respell(&self, name: &[u8], result: &str, out: &mut Vec<u8>) -> Outcome<bool> {
        let Some(prefix) = self.prefix_of(name).map(|index| &self.prefixes[index]) else { return Ok(false) };
        let (label, local) = split(name);
        let target = joined(self.new_base.as_deref().filter(|_| prefix.is_absolute), result);
        // No reference in angle brackets can say "the document's address, and then this".
        let extends_address = prefix.old.is_empty() && !has_scheme(result.as_bytes());
        if let Some(rest) =
            target.strip_prefix(prefix.guard(local)).unwrap_or(&target).strip_prefix(&prefix.new)
        {
            if local.iter().filter(|&&byte| byte != b'\\').eq(rest.as_bytes()) {
                return put_all(out, [label, local]).map(|()| true);
            }
            let new = if extends_address { escaped_local(rest) } else { rest.into() };
            if result.ends_with(rest) && !rest.contains('\\') && local_end(&new, 0) == new.len() {
                return put_all(out, [label, &new]).map(|()| true);
            }
        }
        if extends_address
            || (!prefix.is_absolute && self.new_base.is_some() && !has_scheme(result.as_bytes()))
        {
            return Err(Fault::unwritable(
                "the result is not relative to the base that is in force here; run `iri resolve --base` first",
            ));
        }
        Ok(false)
    }
}

fn escaped_local(text: &str) -> Vec<u8> {
    let escape = |byte: u8| (ESCAPABLE.contains(&byte) && !b"_%".contains(&byte)).then_some(b'\\');
    text.bytes().flat_map(|byte| escape(byte).into_iter().chain([byte])).collect()
}
