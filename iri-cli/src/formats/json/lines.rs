//! JSON Lines.

use super::moving::{OldLinks, fault_of};
use super::select::{self, Selection};
use super::strings;
use super::walker::{Event, Then, Walker};
use crate::fault::{Fault, Outcome, put};
use crate::formats::sniff::significant_lines;
use crate::formats::{Field, Format, Found, Purpose, ReadOptions, Row, RowKind, Rows, Spelling};
use crate::item::Unescaped;
use crate::text::{BYTE_ORDER_MARK, line_at, past_blanks, put_json_string};

#[derive(Clone)]
struct JsonLines {
    walker: Walker,
    into: Option<String>,
    /// No field could be found in an array, and the file has not yet shown that it is more than one.
    may_be_one_array: bool,
    is_prose: bool,
    old_links: Option<OldLinks>,
}

pub(crate) static JSON_LINES: Format = Format {
    name: "jsonl",
    title: "JSON Lines",
    extensions: &["jsonl", "ndjson"],
    is_unmistakable,
    options: &["--field", "--into"],
    needs_field: true,
    ..Format::rows(|options| Ok(Box::new(JsonLines::new(options)?)))
};

impl JsonLines {
    fn new(options: &ReadOptions) -> Result<Self, String> {
        let fields = &options.fields;
        let mut walker = Walker::new((!fields.is_empty()).then(|| Selection::of(fields)).transpose()?);
        walker.is_strict = options.purpose == Purpose::Judge;
        let old_links = OldLinks::new(options, false);
        walker.gives_keys = old_links.is_some();
        Ok(Self {
            walker,
            old_links,
            into: options.into.clone(),

            may_be_one_array: fields.iter().any(|field| select::is_key(field)),
            is_prose: options.purpose == Purpose::Search,
        })
    }
}

impl Rows for JsonLines {
    fn whole_len(&mut self, bytes: &[u8], lines_len: usize, is_last: bool) -> Result<usize, String> {
        let text = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes).trim_ascii_start();
        if self.may_be_one_array && text.starts_with(b"[") {
            let (first, rest) = text.split_at(line_at(text, false).start);
            let has_more_lines = !rest.trim_ascii().is_empty();
            if !has_more_lines && !is_last {
                return Ok(0);
            }
            if !has_more_lines || !is_one_value(first) {
                return Err("this is one JSON array, and no JSON Lines; use --format json with a path, such as --field '$[*].url'".into());
            }
        }
        self.may_be_one_array &= text.is_empty();
        Ok(lines_len)
    }

    fn fork(&self) -> Box<dyn Rows> {
        Box::new(self.clone())
    }

    fn read(&mut self, bytes: &[u8], row: &mut Row) -> Outcome {
        (row.end, row.nothing) = (line_at(bytes, false), Some(&b"null"[..]));
        let (line, start) = (&bytes[..row.end.start], past_blanks(bytes, 0));
        if start == line.len() {
            row.kind = RowKind::Filler;
            return Ok(());
        }
        if !self.is_prose {
            iri_core::as_utf8(line)?;
        }
        if !matches!(line.trim_ascii(), [b'{' | b'[', ..] | b"null") {
            return Err(Fault::malformed(
                "the line is not a JSON record: expected an object or an array",
                start,
            ));
        }
        let (mut no_string, mut has_new_key) = (None, false);
        self.walker.restart();
        let walked = self.walker.walk(line, true, |event| {
            if let Some(old_links) = &mut self.old_links {
                return old_links.take(event, line, &mut row.found);
            }
            match event {
                Event::KeyString { .. } => {}
                Event::String(inside, has_escapes) => add_string(&mut row.found, inside, has_escapes)?,
                Event::NoString(span) => _ = no_string.get_or_insert(span),
                Event::Key(key, depth) => {
                    has_new_key |= depth == 1 && self.into.as_ref().is_some_and(|into| into.as_bytes() == key)
                }
            }
            Ok(Then::GoOn)
        });
        row.found.matched = self.walker.matched;
        walked.map_err(|mut fault| {
            if !fault.message.starts_with("the JSON") {
                fault.message.insert_str(0, "the line is not a JSON record: ");
            }
            fault
        })?;
        if !self.walker.is_done() {
            let advice =
                if line.trim_ascii().len() == 1 { "; --format json reads indented JSON" } else { "" };
            return Err(Fault::malformed(
                format!("the line is not a JSON record: it ends within a value{advice}"),
                line.len(),
            ));
        }
        if let Some(key) = self.into.as_ref().filter(|_| line[start] == b'{' && !has_new_key) {
            offer_room(line, key, row)?;
        }
        match no_string {
            Some(span) => Err(not_a_string(span)),
            None if has_new_key => {
                Err(Fault::new("field-exists", "the record has the key of --into already", start..start))
            }
            None if self.into.is_some() && line[start] == b'[' => {
                Err(Fault::malformed("--into needs a record that is an object", start))
            }
            None => Ok(()),
        }
    }
}

impl Spelling for JsonLines {
    fn decode(&self, field: &Field, written: &[u8], text: &mut Unescaped) -> Outcome<bool> {
        fault_of(field).map_or(Ok(()), Err)?;
        strings::unescape(written, self.is_prose, text).map(|()| true)
    }

    fn encode(&self, result: &str, _: &Field, _: &[u8], out: &mut Vec<u8>) -> Outcome {
        put_json_string(out, result)
    }
}

/// The new member comes last in the object that `line` is.
fn offer_room(line: &[u8], key: &str, row: &mut Row) -> Outcome {
    let members = line[..line.trim_ascii_end().len() - 1].trim_ascii_end();
    row.room = Some(line.len() - members.len());
    put(&mut row.lead, if members.ends_with(b"{") { b"" } else { b"," })?;
    put_json_string(&mut row.lead, key).and_then(|()| put(&mut row.lead, b":"))
}

fn is_unmistakable(head: &[u8]) -> bool {
    let says_nothing = |line: &&[u8]| matches!(*line, b"null" | b"{}" | b"[]" | [b'`', b'`', b'`', ..]);
    let Some(first) = significant_lines(head).find(|line| !says_nothing(line)) else { return false };
    // One array on one line is rather a JSON text.
    starts_container(first) && is_one_value(first) && !(first.starts_with(b"[") && first == head.trim_ascii())
}

/// An empty string is no item.
#[inline(always)]
pub(super) fn add_string(found: &mut Found, inside: std::ops::Range<usize>, has_escapes: bool) -> Outcome {
    if inside.is_empty() {
        Ok(())
    } else {
        found.add(Field {
            whole: inside.start - 1..inside.end + 1,
            inside,
            needs_decoding: has_escapes,
            role: 0,
        })
    }
}

pub(super) fn not_a_string(span: std::ops::Range<usize>) -> Box<Fault> {
    Fault::new("not-a-string", "the field's value is not a string", span)
}

/// Whether `head` starts as only JSON does: with a bracket, and then sound tokens up to a string.
pub(super) fn starts_container(head: &[u8]) -> bool {
    let up_to_value =
        |event: Event<'_>| Ok(if let Event::Key(..) = event { Then::GoOn } else { Then::Pause });
    matches!(head.trim_ascii_start(), [b'[' | b'{', ..])
        && head.contains(&b'"')
        && Walker::new(None).walk(head, false, up_to_value).is_ok()
}

pub(super) fn is_one_value(line: &[u8]) -> bool {
    let mut walker = Walker::new(None);
    walker.walk(line, true, |_| Ok(Then::GoOn)).is_ok() && walker.is_done()
}
