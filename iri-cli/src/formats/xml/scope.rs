//! The open elements, and the namespaces that they declare.

use std::collections::HashMap;
use std::sync::Arc;

use super::items::{Name, Space};
use crate::fault::{Fault, Outcome};

const MAX_DEPTH: usize = 1024;

/// The limit for the names of all open elements and their prefixes, which keeps the memory bounded.
const MAX_NAMES_LEN: usize = 1 << 20;

/// So many of the latest declarations are searched one by one, which is faster than hashing.
const FEW: usize = 16;

type Base = Option<Arc<str>>;

#[derive(Default)]
pub(super) struct Scope {
    open: Vec<Element>,
    /// The names of those, each after the prefixes that it declares.
    names: Vec<u8>,
    bindings: Vec<Binding>,
    /// For each prefix, the index of its latest binding.
    latest: HashMap<Vec<u8>, usize>,
    /// For each open element that declares a base, its depth and the base around it.
    outer_bases: Vec<(usize, Base)>,
}

pub(super) struct Element {
    names_start: usize,
    name_start: usize,
    first_binding: usize,
    /// What it holds is an XML literal of RDF.
    pub(super) holds_literal: bool,
}

struct Binding {
    prefix: std::ops::Range<usize>,
    /// It follows the prefix in the names, if it is kept.
    namespace_len: usize,
    space: Space,
    hidden: Option<usize>,
}

impl Scope {
    pub(super) fn innermost(&mut self) -> Option<&mut Element> {
        self.open.last_mut()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    pub(super) fn innermost_name(&self) -> Option<&[u8]> {
        self.open.last().map(|element| &self.names[element.name_start..])
    }

    /// Whether the innermost element is a child of XHTML's `head`.
    pub(super) fn is_in_head(&self) -> bool {
        matches!(&self.open[..], [_, head, child] if self.names[head.name_start..child.names_start] == *b"head")
    }

    /// Starts an element. Its declarations follow, and then its name.
    #[inline]
    pub(super) fn begin(&mut self, at: usize) -> Outcome {
        if self.open.len() == MAX_DEPTH || self.names.len() > MAX_NAMES_LEN {
            return Err(Fault::malformed(
                format!("the elements are nested more than {MAX_DEPTH} deep, or their names are too long"),
                at,
            ));
        }
        let holds_literal = self.open.last().is_some_and(|parent| parent.holds_literal);
        let (names_start, first_binding) = (self.names.len(), self.bindings.len());
        self.open.push(Element { names_start, name_start: names_start, first_binding, holds_literal });
        Ok(())
    }

    /// The default namespace has the empty prefix.
    pub(super) fn bind(&mut self, prefix: &[u8], space: Space, namespace: &[u8]) {
        let (start, hidden) = (self.names.len(), self.latest.insert(prefix.into(), self.bindings.len()));
        self.names.extend_from_slice(prefix);
        self.bindings.push(Binding {
            prefix: start..self.names.len(),
            namespace_len: namespace.len(),
            space,
            hidden,
        });
        self.names.extend_from_slice(namespace);
    }

    /// What was kept of the namespace of a name.
    pub(super) fn namespace_of(&self, name: Name<'_>) -> &[u8] {
        let prefix = &name.written[..(name.written.len() - name.local.len()).saturating_sub(":".len())];
        let binding = self.latest.get(prefix).map(|&index| &self.bindings[index]);
        binding.map_or(&[], |binding| &self.names[binding.prefix.end..][..binding.namespace_len])
    }

    #[inline]
    pub(super) fn name_innermost(&mut self, name: &[u8]) {
        if let Some(element) = self.open.last_mut() {
            element.name_start = self.names.len();
            self.names.extend_from_slice(name);
        }
    }

    /// Notes the base that holds again after the innermost element.
    pub(super) fn set_outer_base(&mut self, base: Base) {
        self.take_outer_base();
        self.outer_bases.push((self.open.len(), base));
    }

    #[inline(always)]
    pub(super) fn take_outer_base(&mut self) -> Option<Base> {
        self.outer_bases.pop_if(|(depth, _)| *depth == self.open.len()).map(|(_, base)| base)
    }

    /// Ends the innermost element, and gives the base around it if it declared another.
    #[inline(always)]
    pub(super) fn end(&mut self) -> Option<Base> {
        let outer_base = self.take_outer_base();
        let Element { first_binding, names_start, .. } = self.open.pop()?;
        if self.bindings.len() > first_binding {
            self.unbind_from(first_binding);
        }
        self.names.truncate(names_start);
        outer_base
    }

    fn unbind_from(&mut self, first: usize) {
        for Binding { prefix, hidden, .. } in self.bindings.drain(first..).rev() {
            match hidden {
                Some(hidden) => self.latest.insert(self.names[prefix].into(), hidden),
                None => self.latest.remove(&self.names[prefix]),
            };
        }
    }

    /// `None` if its prefix has not been declared.
    #[inline(always)]
    pub(super) fn resolve<'a>(&self, written: &'a [u8], is_attribute: bool) -> Option<Name<'a>> {
        let (prefix, local) = match written.iter().position(|&byte| byte == b':') {
            Some(colon) => (&written[..colon], &written[colon + 1..]),
            None if is_attribute => return Some(Name { space: Space::None, local: written, written }),
            None => (&[][..], written),
        };
        let binding = if self.bindings.len() <= FEW {
            self.bindings.iter().rfind(|binding| {
                binding.prefix.len() == prefix.len() && self.names[binding.prefix.clone()].iter().eq(prefix)
            })
        } else {
            self.latest.get(prefix).map(|&index| &self.bindings[index])
        };
        let space = match (binding, prefix) {
            (Some(binding), _) => binding.space,
            (None, b"") => Space::None,
            (None, b"xml" | b"xmlns") => Space::Other,
            (None, _) => return None,
        };
        Some(Name { space, local, written })
    }
}
