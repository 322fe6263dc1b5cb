//! One JSON text, and JSON-LD.

use std::sync::Arc;

use super::lines::{add_string, starts_container};
use super::moving::{OldLinks, fault_of};
use super::select::Selection;
use super::strings;
use super::walker::{Event, Then, Walker};
use crate::bases::has_scheme;
use crate::fault::{Fault, Outcome};
use crate::formats::{Document, Field, Format, Purpose, ReadOptions, Section, SectionKind, Spelling, Window};
use crate::item::{Context, Unescaped};
use crate::text::put_json_string;

pub(crate) static JSON: Format = Format {
    name: "json",
    title: "JSON",
    extensions: &["json"],
    is_unmistakable: starts_container,
    options: &["--field"],
    needs_field: true,
    ..Format::document(|options| Ok(Box::new(Json::new(options, false)?)))
};

pub(crate) static JSON_LD: Format = Format {
    name: "jsonld",
    title: "JSON-LD",
    extensions: &["jsonld"],
    is_unmistakable: |head| starts_container(head) && memchr::memmem::find(head, br#""@context""#).is_some(),
    options: &["--field"],
    is_rdf: true,
    ..Format::document(|options| Ok(Box::new(Json::new(options, true)?)))
};

/// The role of a field that was named, and is no string.
const NO_STRING: u8 = 1;

const ONLY_IDS: &str =
    "only the values of @id are read; IRIs in the context, in @type and under other keys need --field";

struct Json {
    walker: Walker,
    is_linked_data: bool,
    /// The items are the values of `@id`.
    takes_ids: bool,
    uses_base: bool,
    base: Option<Arc<str>>,
    is_prose: bool,
    old_links: Option<OldLinks>,
}

impl Json {
    fn new(options: &ReadOptions, is_linked_data: bool) -> Result<Self, String> {
        let is_prose = options.purpose == Purpose::Search;
        let old_links = OldLinks::new(options, is_linked_data);
        let takes_ids = is_linked_data && options.fields.is_empty() && !is_prose && old_links.is_none();
        let fields = if takes_ids { &["$..['@id']".into()] } else { &options.fields[..] };
        let selection = (!fields.is_empty()).then(|| Selection::of(fields)).transpose()?;
        let uses_base = is_linked_data && options.bases.is_used;
        let mut walker = Walker::new(selection);
        walker.gives_keys = old_links.is_some();
        Ok(Self {
            walker,
            old_links,
            is_linked_data,
            takes_ids,
            uses_base,
            base: options.bases.given.clone(),
            is_prose,
        })
    }
}

impl Document for Json {
    fn read(&mut self, window: Window<'_>, section: &mut Section) -> Outcome {
        let (bytes, found) = (window.bytes, &mut section.found);
        let undecodable = if self.is_prose { None } else { iri_core::as_utf8(bytes).err() };
        let text = &bytes[..undecodable.map_or(bytes.len(), |error| error.span().start)];
        let (is_last, mut has_base) = (window.is_last && undecodable.is_none(), false);
        let walked = self.walker.walk(text, is_last, |event| {
            if let Some(old_links) = &mut self.old_links {
                return old_links.take(event, text, found);
            }
            if self.takes_ids && matches!(event, Event::Key(b"@context" | b"@type", _)) {
                found.note.get_or_insert(ONLY_IDS);
            }
            match event {
                // An empty `@id` is the document itself.
                Event::String(inside, has_escapes) if self.takes_ids => {
                    let mut decoded = Unescaped::default();
                    let id = match &text[inside.clone()] {
                        written if has_escapes => {
                            strings::unescape(written, true, &mut decoded).map(|()| &decoded.text[..])?
                        }
                        written => written,
                    };
                    if has_odd_prefix(id) {
                        found.note =
                            Some("an @id whose prefix is no scheme is taken for a compact IRI, and not read");
                    } else if is_identifier(id) {
                        found.add(Field {
                            whole: inside.start - 1..inside.end + 1,
                            inside,
                            needs_decoding: has_escapes,
                            role: 0,
                        })?;
                    }
                }
                Event::String(inside, has_escapes) => add_string(found, inside, has_escapes)?,
                Event::NoString(span) => found.add(Field {
                    whole: span.clone(),
                    inside: span,
                    needs_decoding: true,
                    role: NO_STRING,
                })?,
                Event::Key(b"@base", _) => has_base = true,
                // A value is a literal, and the `@id` of a term is not relative to the base.
                Event::Key(key, _)
                    if self.takes_ids && (key == b"@value" || (key == b"@context" && self.uses_base)) =>
                {
                    return Ok(Then::SkipValue);
                }
                Event::Key(..) | Event::KeyString { .. } => {}
            }
            Ok(Then::GoOn)
        });
        (found.matched, section.hides_identifiers) = (self.walker.matched, self.is_linked_data);
        if has_base && self.uses_base {
            section.kind = SectionKind::Refused;
            let at = memchr::memmem::find(text, b"@base").unwrap_or(0);
            return Err(Fault::malformed(
                "the document has @base, and contexts are not processed; convert it to Turtle first",
                at,
            ));
        }
        let read = walked.and_then(|len| match undecodable {
            Some(error) => Err(error.into()),
            None if is_last && !self.walker.is_done() => {
                Err(Fault::malformed("the JSON ends within a value", len))
            }
            None => Ok(len),
        });
        let last_end = found.fields.last().map_or(0, |field| field.whole.end);
        (section.kind, section.end) = match read {
            Ok(0) if !is_last => (SectionKind::Cut, 0..0),
            Ok(len) => (SectionKind::Items, len..len),
            Err(_) => (SectionKind::Broken, last_end..last_end),
        };
        read.map(drop).map_err(|mut fault| {
            if self.walker.is_done() && matches!(text.get(fault.span.start), Some(b'{' | b'[')) {
                fault.message += "; --format jsonl reads one value a line";
            }
            fault
        })
    }

    fn context(&self, _: &Field) -> Context<'_> {
        Context {
            base: self.base.as_deref(),
            needs_text: !self.takes_ids,
            is_rdf: self.is_linked_data,
            ..Context::NONE
        }
    }
}

impl Spelling for Json {
    fn decode(&self, field: &Field, written: &[u8], text: &mut Unescaped) -> Outcome<bool> {
        if field.role == NO_STRING {
            return Err(super::lines::not_a_string(0..written.len()));
        }
        fault_of(field).map_or(Ok(()), Err)?;
        strings::unescape(written, self.is_prose, text).map(|()| true)
    }

    fn encode(&self, result: &str, _: &Field, _: &[u8], out: &mut Vec<u8>) -> Outcome {
        // A processor would ignore `@alice` as a keyword that it does not know.
        if self.takes_ids && result.starts_with('@') && !is_identifier(result.as_bytes()) {
            return put_json_string(out, &format!("./{result}"));
        }
        put_json_string(out, result)
    }
}

/// Whether the value of an `@id` is neither a blank node nor a keyword.
pub(super) fn is_identifier(id: &[u8]) -> bool {
    match id {
        [b'_', b':', ..] => false,
        [b'@', name @ ..] => name.is_empty() || !name.iter().all(u8::is_ascii_alphabetic),
        _ => true,
    }
}

/// Whether an `@id` is like `dc_terms:title` or `3d:model`. It is no reference, and its repair would be another
/// identifier. Before `//` JSON-LD sees no prefix.
fn has_odd_prefix(id: &[u8]) -> bool {
    let (prefix, rest) = id.split_at(id.iter().position(|byte| b":/?#".contains(byte)).unwrap_or(id.len()));
    // A blank or a bracket around a reference is dirt, which repair removes.
    let is_term = !matches!(prefix, [] | b"_" | [..=b' ' | b'<' | b'"', ..]);
    rest.starts_with(b":") && !rest.starts_with(b"://") && is_term && !has_scheme(id)
}
