//! The base in force in a document.

use std::sync::Arc;

use iri_core::{Charset, Move, ResolveOptions, Rule};

use crate::fault::{Fault, Outcome};

/// The limit for what a document declares once and then uses without end: a base, a prefix or an entity.
pub(crate) const MAX_DECLARED_LEN: usize = 8 << 10;

/// How a command follows a document's declarations of a base.
#[derive(Clone)]
pub(crate) struct Bases {
    /// The document's own address.
    pub(crate) given: Option<Arc<str>>,
    /// The command's results depend on the base.
    pub(crate) is_used: bool,
    /// The charset for a query, whatever the page's is.
    pub(crate) query_charset: Option<Charset>,
    /// The move that the command makes, which takes bases and declarations along.
    pub(crate) moving: Option<Move<'static>>,
    /// Resolves a reference against a base, with the charset of its query. It gives `None` for one that is to be ignored.
    pub(crate) join: fn(Option<&str>, &str, Option<Charset>) -> Option<String>,
}

impl Bases {
    pub(crate) const UNUSED: Self = Self {
        given: None,
        is_used: false,
        query_charset: None,
        moving: None,
        join: |base, reference, _| Some(joined(base, reference)),
    };

    /// Whether HTML ignores a `base` element with this link.
    pub(crate) fn is_ignored_in_page(&self, declared: &str) -> bool {
        let link = (self.join)(None, declared, None).unwrap_or_default();
        let scheme = iri_core::split(&link, Rule::Any).ok().and_then(|parts| parts.scheme);
        scheme.is_some_and(|scheme| {
            ["data", "javascript"].iter().any(|ignored| scheme.eq_ignore_ascii_case(ignored))
        })
    }

    /// The base after `declared` has replaced `current`, in a page with this charset.
    pub(crate) fn after(
        &self,
        current: Option<&Arc<str>>,
        declared: &str,
        charset: Option<Charset>,
    ) -> Outcome<Option<Arc<str>>> {
        match (self.join)(current.map(|base| &**base), declared, self.query_charset.or(charset)) {
            Some(base) => bounded(base).map(|base| Some(base.into())),
            None => Ok(current.cloned()),
        }
    }
}

pub(crate) fn bounded(declared: String) -> Outcome<String> {
    if declared.len() > MAX_DECLARED_LEN {
        return Err(Fault::new(
            "too-long",
            format!("a base or a prefix may have at most {MAX_DECLARED_LEN} bytes"),
            0..0,
        ));
    }
    Ok(declared)
}

pub(crate) fn has_scheme(text: &[u8]) -> bool {
    iri_core::split_bytes(text, Rule::Any).is_ok_and(|parts| parts.scheme.is_some())
}

/// Resolves a relative reference as far as `base` allows. Neither need be valid: they are judged as items.
pub(crate) fn joined(base: Option<&str>, reference: &str) -> String {
    let (mut target, options) = (String::new(), ResolveOptions::new().relative_base(true));
    let base = base.filter(|_| !has_scheme(reference.as_bytes()));
    match base.map(|base| iri_core::resolve_text(base, reference, Rule::Any, options, &mut target)) {
        Some(Ok(())) => target,
        _ => reference.into(),
    }
}
