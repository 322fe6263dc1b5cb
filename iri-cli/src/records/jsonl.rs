//! JSON Lines. `serde_json` checks each record, and lends the text of its values, so all else can stay as it is.

use std::fmt;

use serde::Deserializer as _;
use serde::de::{DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::record::{Field, Record, Syntax, malformed, past_blanks};
use crate::fault::{Fault, Outcome, put};
use crate::input::line_at;
use crate::item::Spelling;
use crate::text::put_json_string;

/// As deep as `serde_json` itself would build a value.
const MAX_DEPTH: usize = 128;

#[derive(Clone)]
pub(crate) struct JsonLines {
    /// The keys or indices that lead to the item.
    path: Vec<String>,
    into: Option<String>,
    /// The last record can take the new key.
    is_extensible: bool,
}

impl JsonLines {
    /// `field` is a key, or a JSON Pointer if it starts with `/`.
    pub(crate) fn new(field: &str, into: Option<String>) -> Self {
        let steps = |pointer: &str| {
            pointer.split('/').map(|step| step.replace("~1", "/").replace("~0", "~")).collect()
        };
        Self {
            path: field.strip_prefix('/').map_or_else(|| vec![field.into()], steps),
            into,
            is_extensible: false,
        }
    }

    /// Adds a field for each value that `path` leads to from `container`. A key may be there twice.
    fn find(&self, line: &str, container: &str, path: &[String], fields: &mut Vec<Field>) -> Outcome<bool> {
        let offset = |part: &str| part.as_ptr().addr() - line.as_ptr().addr();
        let (mut outcome, mut has_new_key) = (Ok(()), false);
        let mut take = |value: &str| {
            let (start, end) = (offset(value), offset(value) + value.len());
            match value.as_bytes()[0] {
                b'{' | b'[' if path.len() > 1 => self.find(line, value, &path[1..], fields).map(drop),
                _ if path.len() > 1 || matches!(value, "null" | "\"\"") => Ok(()),
                b'"' => {
                    let spelling = if value.contains('\\') { Spelling::Json } else { Spelling::Plain };
                    fields
                        .try_reserve(1)
                        .map(|()| {
                            fields.push(Field { whole: start..end, inside: start + 1..end - 1, spelling })
                        })
                        .map_err(|_| Fault::no_memory())
                }
                _ => Err(Fault::new("not-a-string", "the field's value is not a string", start..end)),
            }
        };
        let members = Members {
            names: [Some(&path[0]), self.into.as_ref().filter(|_| path.len() == self.path.len())]
                .map(|name| name.map(String::as_str)),
            take: &mut |[is_wanted, is_new], value| {
                has_new_key |= is_new;
                if is_wanted && outcome.is_ok() {
                    outcome = take(value);
                }
            },
        };
        let mut reader = serde_json::Deserializer::from_str(container);
        reader.deserialize_any(members).and_then(|()| reader.end()).map_err(|error| {
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            let advice =
                if matches!(line.trim(), "[" | "{") { "; `jq -c` puts each record on one line" } else { "" };
            malformed(
                format!("the line is not a JSON record: {cause}{advice}"),
                offset(container) + error.column().saturating_sub(1),
            )
        })?;
        outcome.map(|()| has_new_key)
    }
}

impl Syntax for JsonLines {
    fn read(&mut self, bytes: &[u8], record: &mut Record) -> Outcome {
        record.end = line_at(bytes, false);
        let start = past_blanks(bytes, 0);
        (record.is_data, self.is_extensible) = (start < record.end.start, false);
        if !record.is_data {
            return Ok(());
        }
        let line = iri_core::as_utf8(&bytes[..record.end.start])?;
        check_depth(line.as_bytes())?;
        let found = self.find(line, line, &self.path, &mut record.fields);
        let is_object = bytes[start] == b'{';
        self.is_extensible = is_object
            && found.as_ref().map_or_else(|fault| fault.kind == "not-a-string", |has_new_key| !has_new_key);
        match found? {
            true => Err(Fault::new("field-exists", "the record has the key of --into already", start..start)),
            false if self.into.is_some() && !is_object => {
                Err(malformed("--into needs a record that is an object", start))
            }
            false => Ok(()),
        }
    }

    fn decode(&mut self, written: &[u8], text: &mut Vec<u8>) -> Outcome<bool> {
        // The record was valid JSON, which lets only this through.
        let decoded: String = serde_json::from_slice(&[b"\"", written, b"\""].concat())
            .map_err(|_| iri_core::Error::new(iri_core::ErrorKind::UnpairedSurrogate, 0..0))?;
        put(text, decoded.as_bytes()).map(|()| true)
    }

    fn encode(&self, result: &str, _: Option<(&Field, &[u8])>, out: &mut Vec<u8>) -> Outcome {
        put_json_string(out, result)
    }

    fn nothing(&self) -> Option<&'static [u8]> {
        Some(b"null")
    }

    fn put_extended(&self, record: &[u8], value: &[u8], out: &mut Vec<u8>) -> Outcome {
        let Some(key) = self.into.as_ref().filter(|_| self.is_extensible) else { return put(out, record) };
        let members = record[..record.trim_ascii_end().len() - 1].trim_ascii_end();
        put(out, members)?;
        put(out, if members.ends_with(b"{") { b"" } else { b"," })?;
        put_json_string(out, key)?;
        [b":", value, &record[members.len()..]].into_iter().try_for_each(|piece| put(out, piece))
    }
}

fn check_depth(line: &[u8]) -> Outcome {
    if memchr::memchr2_iter(b'[', b'{', line).nth(MAX_DEPTH).is_none() {
        return Ok(());
    }
    let (mut depth, mut is_in_string, mut is_escaped) = (0usize, false, false);
    for (at, byte) in line.iter().enumerate() {
        match byte {
            _ if std::mem::take(&mut is_escaped) => {}
            b'\\' => is_escaped = true,
            b'"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            b'[' | b'{' if depth == MAX_DEPTH => {
                return Err(malformed(format!("the JSON is nested more than {MAX_DEPTH} deep"), at));
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// Gives `take` the text of each member of an object or array, and which of `names` it has.
struct Members<'a> {
    names: [Option<&'a str>; 2],
    take: &'a mut dyn FnMut([bool; 2], &str),
}

impl<'de> Visitor<'de> for Members<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or an array")
    }

    /// The default would quote the string, which may hold a password.
    fn visit_str<E: serde::de::Error>(self, _: &str) -> Result<(), E> {
        Err(E::invalid_type(serde::de::Unexpected::Other("string"), &self))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(matches) = map.next_key_seed(Key(self.names))? {
            (self.take)(matches, map.next_value::<&RawValue>()?.get());
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let (wanted, mut index) = (self.names[0].and_then(|name| name.parse::<usize>().ok()), 0);
        while let Some(value) = list.next_element::<&RawValue>()? {
            (self.take)([wanted == Some(index), false], value.get());
            index += 1;
        }
        Ok(())
    }
}

/// Compares a key with two names, without copying it.
struct Key<'a>([Option<&'a str>; 2]);

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = [bool; 2];

    fn deserialize<D: serde::Deserializer<'de>>(self, reader: D) -> Result<[bool; 2], D::Error> {
        reader.deserialize_str(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = [bool; 2];

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E>(self, key: &str) -> Result<[bool; 2], E> {
        Ok(self.0.map(|name| name == Some(key)))
    }
}
