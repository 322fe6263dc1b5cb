//! Which of RDF's formats a file plainly holds. Ontologies are saved as `.owl` or `.rdf` in all of them.

use memchr::memmem;

use super::sniff::significant_lines;
use super::{Format, json, ntriples, turtle, xml};

pub(super) const EXTENSIONS: &[&str] = &["nt", "nq", "ttl", "trig", "rdf", "rdfs", "owl", "owx", "jsonld"];

pub(super) enum Held {
    Read(&'static Format),
    /// With what a message calls it.
    Unread(&'static str),
}

pub(super) fn held_in(head: &[u8]) -> Option<Held> {
    let is = |format: &Format| (format.is_unmistakable)(head);
    let holds = |text: &str| memmem::find(head, text.as_bytes()).is_some();
    if let Some(title) = significant_lines(head).next().and_then(unread_syntax) {
        return Some(Held::Unread(title));
    }
    let signs = [
        (&ntriples::FORMAT, ntriples::has_only_statements(head)),
        (&turtle::FORMAT, is(&turtle::FORMAT)),
        (&ntriples::FORMAT, is(&ntriples::FORMAT)),
        (&xml::FORMAT, is(&xml::FORMAT) && (holds(xml::RDF) || holds(xml::OWL))),
        (&json::JSON_LD, is(&json::JSON) && holds("\"@")),
    ];
    signs.into_iter().find(|sign| sign.1).map(|sign| Held::Read(sign.0))
}

/// Whether the format that the extension names is still right for a file that seems to hold `held`.
pub(super) fn reads(named: &Format, held: &Format, head: &[u8]) -> bool {
    match (named.name, held.name) {
        // Turtle includes N-Triples, but not N-Quads.
        ("turtle", "ntriples") => (named.is_unmistakable)(head) || !ntriples::has_only_statements(head),
        // A dump with a damaged line is still a dump.
        ("ntriples", "turtle") => (named.is_unmistakable)(head) && !turtle::starts_with_directive(head),
        (named, held) => named == held,
    }
}

fn unread_syntax(first_line: &[u8]) -> Option<&'static str> {
    let len = first_line.iter().take_while(|byte| byte.is_ascii_alphabetic() || b"-$".contains(byte)).count();
    let (word, rest) = first_line.split_at(len);
    match (word, rest) {
        (
            b"Prefix" | b"Ontology" | b"Class" | b"ObjectProperty" | b"Individual",
            [b':'] | [b':', b' ' | b'\t' | b'<', ..],
        ) => Some("OWL's Manchester syntax"),
        (b"Prefix" | b"Ontology", _) if rest.trim_ascii_start().starts_with(b"(") => {
            Some("OWL's functional syntax")
        }
        (b"format-version" | b"ontology", [b':', b' ', ..]) | (b"", b"[Term]") => Some("OBO"),
        (b"$HDT", _) => Some("HDT"),
        _ => None,
    }
}
