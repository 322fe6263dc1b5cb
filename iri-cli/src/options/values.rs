//! Parsers for the values of options.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use encoding_rs::Encoding;
use iri_core::{Charset, Level, Place, Rule};

use crate::formats::Quoting;

/// A parser for the values of a type of the core, which knows nothing of clap.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl Into<Vec<(&'static str, T)>>,
) -> impl TypedValueParser<Value = T> {
    let choices = choices.into();
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(move |name| {
        choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or("unknown name")
    })
}

pub(crate) fn named<T: Copy + Send + Sync + 'static>(
    all: &[T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    one_of(all.iter().map(|&value| (name(value), value)).collect::<Vec<_>>())
}

const RULES: [(&str, Rule); 8] = [
    ("iri", Rule::Iri),
    ("iri-reference", Rule::IriReference),
    ("absolute-iri", Rule::AbsoluteIri),
    ("relative-ref", Rule::RelativeRef),
    ("uri", Rule::Uri),
    ("uri-reference", Rule::UriReference),
    ("leiri", Rule::Leiri),
    ("leiri-reference", Rule::LeiriReference),
];

const ANY: [(&str, Rule); 1] = [("any", Rule::Any)];
const FOR_SERVERS: [(&str, Rule); 2] =
    [("request-target", Rule::RequestTarget), ("authority", Rule::Authority)];

pub(crate) fn rule_to_check() -> impl TypedValueParser<Value = Rule> {
    one_of([&RULES[..], &FOR_SERVERS].concat())
}

pub(crate) fn rule_to_split() -> impl TypedValueParser<Value = Rule> {
    one_of([&RULES[..], &ANY, &FOR_SERVERS].concat())
}

pub(crate) fn rule_or_any() -> impl TypedValueParser<Value = Rule> {
    one_of([&RULES[..], &ANY].concat())
}

pub(crate) fn level() -> impl TypedValueParser<Value = Level> {
    one_of([("string", Level::String), ("syntax", Level::Syntax), ("scheme", Level::Scheme)])
}

pub(crate) fn place() -> impl TypedValueParser<Value = Place> {
    one_of([
        ("userinfo", Place::Userinfo),
        ("user", Place::User),
        ("password", Place::Password),
        ("host", Place::Host),
        ("path", Place::Path),
        ("segment", Place::Segment),
        ("query", Place::Query),
        ("query-key", Place::QueryKey),
        ("query-value", Place::QueryValue),
        ("fragment", Place::Fragment),
    ])
}

pub(crate) fn quoting() -> impl TypedValueParser<Value = Quoting> {
    one_of([("double", Quoting::Double), ("backslash", Quoting::Backslash), ("none", Quoting::None)])
}

pub(crate) fn explained(error: iri_core::Error) -> String {
    error.hint().map_or_else(|| error.message().to_string(), |hint| format!("{}; {hint}", error.message()))
}

pub(crate) fn charset(label: &str) -> Result<Charset, String> {
    label.parse().map_err(explained)
}

pub(crate) fn encoding(label: &str) -> Result<&'static Encoding, String> {
    charset(label)?;
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| "this encoding is not safe to decode".into())
}

pub(crate) fn scheme(name: &str) -> Result<String, String> {
    let parts = iri_core::Parts { scheme: Some(name), ..Default::default() };
    iri_core::IriRef::build(parts).map(|_| name.into()).map_err(explained)
}

pub(crate) fn size(text: &str) -> Result<usize, &'static str> {
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.trim_start().to_ascii_lowercase().as_str() {
        "" => 0,
        "k" | "kib" => 10,
        "m" | "mib" => 20,
        "g" | "gib" => 30,
        _ => return Err("expected a number of bytes, perhaps with K, M or G"),
    };
    let bytes = digits.parse::<usize>().ok().and_then(|number| number.checked_mul(1 << shift));
    bytes.filter(|bytes| (1..=iri_core::MAX_LEN).contains(bytes)).ok_or("expected a length from 1 to 1G")
}

pub(crate) fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | br"\t" => Ok(b'\t'),
        &[byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(byte),
        _ => Err("expected tab, or one ASCII character other than a quote or a line break"),
    }
}
