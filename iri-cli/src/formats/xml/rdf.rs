//! What can keep RDF/XML from loading, besides the attributes that are always items.

use iri_core::{ParseOptions, Rule, validate_bytes};

use super::items::{Name, Space};
use super::tokens::Attribute;
use super::{BAD_ID, Xml};
use crate::formats::rdf::{is_name_char, is_name_start};
use crate::formats::{Found, Purpose};

const BAD_NAMESPACE: &str =
    "a namespace is not a valid IRI, and is left alone; `iri repair` mends it, and --field @xmlns reads it";
const UNPREFIXED: &str =
    "an about or resource without a prefix is not read; to read those, give --field @about --field @resource";

impl Xml {
    /// The role of such an attribute, if it is an item for this purpose.
    ///
    /// A namespace starts the IRIs of many elements, and `rdf:type` stands for an element's name. So only a
    /// command that changes no valid IRI gets those.
    pub(super) fn role_in_graph(
        &self,
        bytes: &[u8],
        name: Name<'_>,
        attribute: &Attribute,
        found: &mut Found,
    ) -> Option<u8> {
        let (quote, is_thorough) =
            (bytes[attribute.value.end], matches!(self.purpose, Purpose::Check | Purpose::Mend));
        match (name.space, name.local) {
            _ if name.declares_namespace() && is_thorough => (!attribute.value.is_empty()).then_some(quote),
            _ if name.declares_namespace() => {
                let rule = ParseOptions::new(Rule::IriReference).allow_bidi_formatting(true);
                if self
                    .value(bytes, attribute)
                    .is_ok_and(|namespace| validate_bytes(&namespace, rule).is_err())
                {
                    found.note = Some(BAD_NAMESPACE);
                }
                None
            }
            (Space::Rdf, b"type") => is_thorough.then_some(quote),
            (Space::Rdf, b"ID" | b"nodeID") if self.purpose == Purpose::Check => {
                self.value(bytes, attribute).is_ok_and(|id| !is_name(&id)).then_some(BAD_ID)
            }
            // RDF/XML's readers still take these for RDF's own (its section 6.1.4).
            (Space::None, b"about" | b"resource") => {
                found.note = Some(UNPREFIXED);
                None
            }
            _ => None,
        }
    }
}

/// `NCName`.
fn is_name(text: &[u8]) -> bool {
    let Ok(text) = str::from_utf8(text) else { return false };
    text.starts_with(|c| is_name_start(c) || c == '_') && text.chars().all(|c| is_name_char(c) || c == '.')
}
