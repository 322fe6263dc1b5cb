//! The rules of the grammar that a text can be held against.

use super::layout::Layout;
use crate::base::error::{Error, ErrorKind, Result};

const WRONG_RULE: Error = Error::new(ErrorKind::InvalidArgument, 0..0);

/// A rule of the grammar (draft sections 2.2 and 6.1, RFC 3986).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// Has a scheme, and may have a fragment.
    Iri,
    /// An IRI or a relative reference.
    IriReference,
    /// Has a scheme and no fragment.
    AbsoluteIri,
    /// Has no scheme.
    RelativeRef,
    /// An IRI in ASCII.
    Uri,
    /// An IRI reference in ASCII.
    UriReference,
    /// A Legacy Extended IRI, which may hold spaces, controls and more.
    Leiri,
    /// A LEIRI or a relative reference with its characters.
    LeiriReference,
    /// Any text, split as in RFC 3986 appendix B, for programs that must pass invalid identifiers on.
    ///
    /// A scheme counts only if it is valid. The userinfo ends at the last `@`, and the port is what
    /// follows the last `:` outside brackets, if that is all digits or nothing. [`IriRef`](crate::IriRef)
    /// and its kin are always valid, so they refuse this rule.
    Any,
    /// `Any` for bytes that need not be UTF-8, such as file names. They pass through [`ByteParts`](crate::ByteParts) and
    /// into a [`FixedBuffer`](crate::FixedBuffer). Where the result is a `str` or a `String`, this is `Any`.
    Bytes,
    /// The target of an HTTP request (RFC 9112): a path that starts with `/` and its query, `scheme://host` and the same, or `*`.
    ///
    /// In the first form `//x/a` is a path. Browsers send much that no URI may hold, so the path and the query
    /// refuse only spaces, controls and `#`. A userinfo or an empty host is an error.
    ///
    /// This rule and the next are only for [`validate`](crate::validate), [`split`](crate::split) and their forms for bytes.
    RequestTarget,
    /// `host[:port]`, with a host that is not empty, as in `CONNECT` or a `Host` header.
    Authority,
}

impl Rule {
    #[inline(always)]
    pub(crate) const fn needs_scheme(self) -> bool {
        matches!(self, Self::Iri | Self::AbsoluteIri | Self::Uri | Self::Leiri)
    }

    #[inline(always)]
    pub(crate) const fn is_uri(self) -> bool {
        matches!(self, Self::Uri | Self::UriReference)
    }

    #[inline(always)]
    pub(crate) const fn is_leiri(self) -> bool {
        matches!(self, Self::Leiri | Self::LeiriReference)
    }

    /// Whether no text breaks this rule.
    #[inline(always)]
    pub(crate) const fn takes_any(self) -> bool {
        matches!(self, Self::Any | Self::Bytes)
    }

    #[inline(always)]
    pub(crate) const fn is_for_servers(self) -> bool {
        matches!(self, Self::RequestTarget | Self::Authority)
    }

    /// Whether each text that matches this rule is a valid reference of some kind.
    #[inline(always)]
    pub(crate) const fn takes_only_references(self) -> bool {
        !self.takes_any() && !self.is_for_servers()
    }

    /// Whether `text`, a valid IRI reference with that layout, also matches this rule.
    #[inline(always)]
    pub(crate) fn admits(self, layout: &Layout, text: &[u8]) -> bool {
        match self {
            Self::IriReference | Self::Any | Self::Bytes => true,
            Self::Iri => layout.has_scheme(),
            _ => self.admits_otherwise(layout, text),
        }
    }

    #[inline(never)]
    fn admits_otherwise(self, layout: &Layout, text: &[u8]) -> bool {
        if self.needs_scheme() && !layout.has_scheme() {
            return false;
        }
        match self {
            Self::AbsoluteIri => layout.query_end() == text.len(),
            Self::RelativeRef => !layout.has_scheme(),
            Self::RequestTarget => {
                let [scheme_end, host_start, host_end, .., query_end] = layout.edges();
                let is_path = host_start == 0 && text.starts_with(b"/");
                let is_absolute =
                    scheme_end > 0 && host_start == scheme_end + "//".len() && host_end > host_start;
                (is_path || is_absolute) && query_end == text.len()
            }
            Self::Authority => false,
            _ => !self.is_uri() || text.is_ascii(),
        }
    }
}

/// A [`Rule`] and how strictly to apply it. Functions that take these also take a bare rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParseOptions {
    pub(crate) rule: Rule,
    pub(crate) allow_bidi_formatting: bool,
}

impl ParseOptions {
    /// The defaults for `rule`.
    #[inline]
    pub const fn new(rule: Rule) -> Self {
        Self { rule, allow_bidi_formatting: false }
    }

    /// Goes by the ABNF alone, as RDF and JSON Schema do. By default U+200E, U+200F and
    /// U+202A-202E are refused, because sections 4.1 and 6.3 forbid them.
    #[must_use]
    #[inline]
    pub const fn allow_bidi_formatting(self, allow: bool) -> Self {
        Self { allow_bidi_formatting: allow, ..self }
    }

    /// These options, unless they take text that is no kind of reference.
    #[inline(always)]
    pub(crate) const fn validating(self) -> Result<Self> {
        if self.rule.takes_only_references() { Ok(self) } else { Err(WRONG_RULE) }
    }

    /// These options, for an operation that does more than to split.
    #[inline(always)]
    pub(crate) const fn beyond_splitting(self) -> Result<Self> {
        if self.rule.is_for_servers() { Err(WRONG_RULE) } else { Ok(self) }
    }

    /// These options for a text that must be an IRI reference as it stands.
    #[inline(always)]
    pub(crate) const fn without_leiri(self) -> Result<Self> {
        match self.rule {
            Rule::Leiri => Ok(Self { rule: Rule::Iri, ..self }),
            Rule::LeiriReference => Ok(Self { rule: Rule::IriReference, ..self }),
            _ => self.validating(),
        }
    }

    /// These options for a text that must be UTF-8.
    #[inline(always)]
    pub(crate) const fn for_utf8(self) -> Self {
        if matches!(self.rule, Rule::Bytes) { Self { rule: Rule::Any, ..self } } else { self }
    }

    /// The options for a base: the same characters, in any kind of reference.
    #[inline(always)]
    pub(crate) const fn for_base(self) -> Self {
        let rule = match self.rule {
            Rule::Iri | Rule::IriReference | Rule::AbsoluteIri | Rule::RelativeRef => Rule::IriReference,
            Rule::Uri | Rule::UriReference => Rule::UriReference,
            Rule::Leiri | Rule::LeiriReference => Rule::LeiriReference,
            Rule::Any | Rule::Bytes | Rule::RequestTarget | Rule::Authority => self.rule,
        };
        Self { rule, ..self }
    }
}

impl From<Rule> for ParseOptions {
    #[inline]
    fn from(rule: Rule) -> Self {
        Self::new(rule)
    }
}
