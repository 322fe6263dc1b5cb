//! The templates of `parse --get`.

use std::str::FromStr;

use iri_core::{HostKind, Part, Parts, decoded_bytes};

use crate::fault::{Fault, Outcome};
use crate::item::Item;
use crate::output::Out;

pub(super) const COMPONENTS: [Part; 7] =
    [Part::Scheme, Part::Userinfo, Part::Host, Part::Port, Part::Path, Part::Query, Part::Fragment];

/// A text and its components. Under the rule `any` it need not be valid.
pub(super) struct Split<'a> {
    pub(super) text: &'a [u8],
    pub(super) parts: Parts<'a>,
}

impl<'a> Split<'a> {
    #[inline(always)]
    pub(super) fn get(&self, part: Part) -> Option<&'a str> {
        let parts = &self.parts;
        match part {
            Part::Scheme => parts.scheme,
            Part::Userinfo => parts.userinfo,
            Part::User => parts.user(),
            Part::Password => parts.password(),
            Part::Host => parts.host,
            Part::Port => parts.port,
            Part::Path => Some(parts.path),
            Part::Query => parts.query,
            Part::Fragment => parts.fragment,
            _ => {
                let offset = |part: &str| part.as_ptr().addr() - self.text.as_ptr().addr();
                str::from_utf8(&self.text[offset(parts.userinfo.or(parts.host)?)..offset(parts.path)]).ok()
            }
        }
    }
}

#[derive(Clone)]
pub(crate) struct Template(Vec<Piece>);

#[derive(Clone)]
enum Piece {
    Literal(String),
    AsWritten(Field),
    Decoded(Field),
}

#[derive(Clone)]
enum Field {
    Whole,
    Part(Part),
    HostKind,
    /// The value of the first pair with this decoded key.
    QueryValue(String),
}

impl Field {
    fn named(name: &str) -> Result<Self, String> {
        match (name, name.strip_prefix("query:")) {
            (_, Some(key)) => Ok(Self::QueryValue(key.into())),
            ("iri" | "url", _) => Ok(Self::Whole),
            ("host_kind", _) => Ok(Self::HostKind),
            _ => Part::ALL.iter().find(|part| part.name() == name).map(|&part| Self::Part(part)).ok_or_else(
                || {
                    let parts: Vec<_> = Part::ALL.iter().map(|part| part.name()).collect();
                    format!(
                        "unknown field {name:?}; there are {}, host_kind, iri and query:KEY",
                        parts.join(", ")
                    )
                },
            ),
        }
    }

    /// What is absent gives nothing.
    #[inline(always)]
    fn of<'a>(&self, iri: &Split<'a>) -> &'a str {
        let text = match self {
            Self::Part(part) => iri.get(*part),
            Self::Whole => str::from_utf8(iri.text).ok(),
            Self::HostKind => iri.parts.host_kind().map(HostKind::name),
            Self::QueryValue(key) => iri
                .parts
                .query_pairs()
                .find(|pair| decoded_bytes(pair.key).eq(key.bytes()))
                .and_then(|pair| pair.value),
        };
        text.unwrap_or("")
    }
}

impl FromStr for Template {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (mut pieces, mut chars) = (Vec::new(), text.chars());
        while let Some(c) = chars.next() {
            let literal = match c {
                '{' => {
                    let (name, rest) = chars
                        .as_str()
                        .split_once('}')
                        .ok_or("a '{' is not closed; write a plain one as \\{")?;
                    chars = rest.chars();
                    pieces.push(match name.strip_prefix("decode:") {
                        Some(name) => Piece::Decoded(Field::named(name)?),
                        None => Piece::AsWritten(Field::named(name)?),
                    });
                    continue;
                }
                '\\' => match chars.next() {
                    Some('t') => '\t',
                    Some('n') => '\n',
                    Some('r') => '\r',
                    Some(c @ ('\\' | '{' | '}')) => c,
                    _ => return Err("a backslash must be followed by t, n, r, a brace or a backslash".into()),
                },
                _ => c,
            };
            match pieces.last_mut() {
                Some(Piece::Literal(text)) => text.push(literal),
                _ => pieces.push(Piece::Literal(literal.into())),
            }
        }
        Ok(Self(pieces))
    }
}

impl Template {
    /// Writes the record for `iri`.
    #[inline(always)]
    pub(super) fn write(
        &self,
        iri: &Split<'_>,
        item: &Item<'_>,
        out: &mut Out<'_>,
        scratch: &mut Vec<u8>,
    ) -> Outcome {
        for piece in &self.0 {
            match piece {
                Piece::AsWritten(field) => out.bytes(field.of(iri).as_bytes())?,
                Piece::Literal(text) => out.verbatim(text.as_bytes())?,
                Piece::Decoded(field) => {
                    decode(field.of(iri), item, out, scratch)?;
                    out.bytes(scratch)?;
                }
            }
        }
        out.verbatim(&[out.style.terminator])
    }

    /// The text for `iri`, for JSON.
    pub(super) fn fill(&self, iri: &Split<'_>, item: &Item<'_>, out: &Out<'_>) -> Outcome<String> {
        let (mut filled, mut scratch) = (String::new(), Vec::new());
        for piece in &self.0 {
            let text = match piece {
                Piece::AsWritten(field) => field.of(iri),
                Piece::Literal(text) => text,
                Piece::Decoded(field) => {
                    decode(field.of(iri), item, out, &mut scratch)?;
                    iri_core::as_utf8(&scratch)?
                }
            };
            filled.try_reserve(text.len()).map_err(|_| Fault::no_memory())?;
            filled.push_str(text);
        }
        Ok(filled)
    }
}

fn decode(text: &str, item: &Item<'_>, out: &Out<'_>, decoded: &mut Vec<u8>) -> Outcome {
    iri_core::decode_into(text, iri_core::DecodeOptions::new().lenient(true), decoded)?;
    out.check_data(item, decoded)
}
