//! Which attributes and elements are items.

use crate::bases::has_scheme;
use crate::formats::markup::Selectors;

/// The namespaces that choose items.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Space {
    None,
    Rdf,
    Owl,
    Atom,
    Sparql,
    Xhtml,
    /// It has no scheme.
    Relative,
    Other,
}

pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";

impl Space {
    pub(super) fn of(namespace: &[u8]) -> Self {
        match str::from_utf8(namespace) {
            // RSS 2.0 has no namespace, but some feeds declare the address of its specification as one.
            Ok("" | "http://backend.userland.com/rss2" | "http://blogs.law.harvard.edu/tech/rss") => {
                Self::None
            }
            Ok(RDF) => Self::Rdf,
            Ok(OWL) => Self::Owl,
            Ok("http://www.w3.org/2005/Atom" | "http://purl.org/atom/ns#") => Self::Atom,
            Ok("http://www.w3.org/2005/sparql-results#") => Self::Sparql,
            Ok("http://www.w3.org/1999/xhtml") => Self::Xhtml,
            _ if !has_scheme(namespace) => Self::Relative,
            _ => Self::Other,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub(super) space: Space,
    pub(super) local: &'a [u8],
    /// With its prefix.
    pub(super) written: &'a [u8],
}

impl Name<'_> {
    /// A name with a colon is compared as it is written.
    fn is(&self, wanted: &str) -> bool {
        wanted.as_bytes() == if wanted.contains(':') { self.written } else { self.local }
    }

    pub(super) fn declares_namespace(&self) -> bool {
        self.written == b"xmlns" || self.written.starts_with(b"xmlns:")
    }
}

/// What the root element says that the document is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Vocabulary {
    Rdf,
    Owl,
    Sitemap,
    Feed,
    Sparql,
    Other,
}

impl Vocabulary {
    /// RDF/XML may leave out `rdf:RDF` around a single node.
    pub(super) fn of(root: Name<'_>, has_rdf_attribute: bool) -> Self {
        match (root.space, root.local) {
            (space, _) if space == Space::Rdf || has_rdf_attribute => Self::Rdf,
            (Space::Owl, b"Ontology") => Self::Owl,
            (_, b"urlset" | b"sitemapindex") => Self::Sitemap,
            (Space::None, b"rss") | (Space::Atom, b"feed" | b"entry") => Self::Feed,
            (Space::Sparql, b"sparql") => Self::Sparql,
            _ => Self::Other,
        }
    }

    /// Whether an attribute of `element`, or else its text, is an IRI.
    #[inline(always)]
    pub(super) fn takes(self, element: Name<'_>, attribute: Option<Name<'_>>) -> bool {
        use Space::{Atom, Owl, Rdf, Sparql};
        const PLAIN: Space = Space::None;
        let Some(attribute) = attribute else {
            return matches!(
                (self, element.space, element.local),
                (Self::Owl, Owl, b"IRI" | b"Import")
                    | (Self::Sitemap, _, b"loc" | b"content_loc" | b"player_loc" | b"thumbnail_loc")
                    | (Self::Feed, PLAIN, b"link" | b"url" | b"docs" | b"comments" | b"guid")
                    | (Self::Feed, Atom, b"id" | b"uri" | b"icon" | b"logo")
                    | (Self::Sparql, Sparql, b"uri")
            );
        };
        matches!(
            (self, element.space, element.local, attribute.space, attribute.local),
            (Self::Rdf, _, _, Rdf, b"about" | b"resource" | b"datatype" | b"annotation")
                | (
                    Self::Owl,
                    Owl,
                    _,
                    PLAIN,
                    b"IRI" | b"ontologyIRI" | b"versionIRI" | b"datatypeIRI" | b"facet"
                )
                | (Self::Sitemap | Self::Sparql, _, b"link", PLAIN, b"href")
                | (Self::Feed, PLAIN, b"enclosure" | b"source", PLAIN, b"url")
                | (Self::Feed, Atom, b"link", PLAIN, b"href")
                | (Self::Feed, Atom, b"content", PLAIN, b"src")
                | (Self::Feed, Atom, b"generator", PLAIN, b"uri")
                | (Self::Feed, Atom, b"category", PLAIN, b"scheme")
                | (Self::Sparql, Sparql, b"literal", PLAIN, b"datatype")
                | (Self::Other, _, _, _, b"href" | b"src")
        ) && !attribute.declares_namespace()
            || attribute.written == b"xml:base"
    }
}

/// Likewise, by `--field`.
pub(super) fn is_selected(selectors: &Selectors, element: Name<'_>, attribute: Option<Name<'_>>) -> bool {
    selectors.any(|selector| {
        (selector.element.is_empty() || element.is(&selector.element))
            && match (selector.attribute.as_deref(), attribute) {
                (Some(wanted), Some(name)) if name.declares_namespace() => {
                    wanted == "xmlns" || wanted.as_bytes() == name.written
                }
                (Some(wanted), Some(name)) => name.is(wanted),
                (wanted, name) => wanted.is_none() && name.is_none(),
            }
    })
}
