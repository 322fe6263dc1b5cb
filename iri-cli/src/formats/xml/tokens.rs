//! XML's tokens, in any charset that keeps ASCII. Converting it there and back could change other bytes.

use std::ops::Range;

use memchr::memmem;

use crate::fault::{Fault, Outcome};
use crate::formats::markup::MarkupCharset;

/// More would make the search for a repeated one slow.
const MAX_ATTRIBUTES: usize = 1024;

pub(super) enum Token {
    Text,
    /// With its name. The attributes are in the list that was given.
    Start {
        name: Range<usize>,
        is_empty: bool,
    },
    End(Range<usize>),
    Cdata,
    /// A comment or a processing instruction.
    Aside,
    Doctype,
}

pub(super) struct Attribute {
    pub(super) name: Range<usize>,
    /// Without its quotes.
    pub(super) value: Range<usize>,
    /// It holds `&`.
    pub(super) has_reference: bool,
}

pub(super) const CDATA_START: usize = "<![CDATA[".len();
pub(super) const CDATA_END: usize = "]]>".len();

/// Any byte beyond ASCII counts as a letter.
static IS_IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([true; 256], 0);
    while byte < 128 {
        table[byte] =
            matches!(byte as u8, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b':' | b'-' | b'.');
        byte += 1;
    }
    table
};

/// The end of the name that starts at `at`, which is `at` if none does.
#[inline(always)]
pub(super) fn name_end(bytes: &[u8], at: usize) -> usize {
    if matches!(bytes.get(at), Some(b'0'..=b'9' | b'-' | b'.')) {
        return at;
    }
    let mut end = at;
    // The second byte of a character may be ASCII from `@` on, in Shift_JIS for one.
    while bytes.get(end).is_some_and(|&byte| {
        IS_IN_NAME[usize::from(byte)] || (byte >= b'@' && end > at && bytes[end - 1] >= 0x80)
    }) {
        end += 1;
    }
    end
}

#[inline(always)]
pub(super) fn past_space(bytes: &[u8], mut at: usize) -> usize {
    while matches!(bytes.get(at), Some(b' ' | b'\t' | b'\n' | b'\r')) {
        at += 1;
    }
    at
}

/// The start of the next markup if only blanks precede it, and otherwise `at`.
#[inline(always)]
pub(super) fn past_indentation(bytes: &[u8], at: usize) -> usize {
    let next = past_space(bytes, at);
    if bytes.get(next) == Some(&b'<') { next } else { at }
}

/// The length of `</name>`, if `bytes` starts with just that.
#[inline(always)]
pub(super) fn end_tag_len(bytes: &[u8], name: Option<&[u8]>) -> Option<usize> {
    let rest = bytes.strip_prefix(b"</")?.strip_prefix(name?)?.strip_prefix(b">")?;
    Some(bytes.len() - rest.len())
}

/// The token at `at` and its end, or `None` if the bytes end within it. Text ends where they do.
#[inline(always)]
pub(super) fn token_at(
    bytes: &[u8],
    at: usize,
    charset: MarkupCharset,
    attributes: &mut Vec<Attribute>,
) -> Outcome<Option<(Token, usize)>> {
    match bytes[at..] {
        [] | [b'<'] => Ok(None),
        [b'<', b'/', ..] => {
            let name = at + 2..name_end(bytes, at + 2);
            let close = past_space(bytes, name.end);
            match bytes.get(close) {
                Some(b'>') => Ok(Some((Token::End(name), close + 1))),
                Some(_) => Err(Fault::malformed("expected the '>' of the end tag", close)),
                None => Ok(None),
            }
        }
        [b'<', b'!' | b'?', ..] => declaration_at(bytes, at, charset),
        [b'<', ..] => start_tag_at(bytes, at, attributes),
        _ => Ok(Some((Token::Text, memchr::memchr(b'<', &bytes[at..]).map_or(bytes.len(), |len| at + len)))),
    }
}

#[inline(always)]
fn start_tag_at(
    bytes: &[u8],
    open: usize,
    attributes: &mut Vec<Attribute>,
) -> Outcome<Option<(Token, usize)>> {
    let name = open + 1..name_end(bytes, open + 1);
    if name.is_empty() {
        return Err(Fault::malformed("expected an element's name; in text, write '<' as &lt;", open));
    }
    attributes.clear();
    let mut end = name.end;
    loop {
        let at = past_space(bytes, end);
        match bytes[at..] {
            [] | [b'/'] => return Ok(None),
            [b'>', ..] => return Ok(Some((Token::Start { name, is_empty: false }, at + 1))),
            [b'/', b'>', ..] => return Ok(Some((Token::Start { name, is_empty: true }, at + 2))),
            _ if at == end => return Err(Fault::malformed("expected a space or the '>' of the tag", at)),
            _ => {}
        }
        let Some(attribute) = attribute_at(bytes, at)? else { return Ok(None) };
        if attributes.iter().any(|earlier| bytes[earlier.name.clone()] == bytes[attribute.name.clone()]) {
            return Err(Fault::malformed("the tag has this attribute already", at));
        }
        if attributes.len() == MAX_ATTRIBUTES {
            return Err(Fault::malformed(format!("the tag has more than {MAX_ATTRIBUTES} attributes"), at));
        }
        end = attribute.value.end + 1;
        attributes.push(attribute);
    }
}

#[inline(always)]
pub(super) fn attribute_at(bytes: &[u8], at: usize) -> Outcome<Option<Attribute>> {
    let name = at..name_end(bytes, at);
    let equals = past_space(bytes, name.end);
    let open = past_space(bytes, equals + 1);
    let quote = match (bytes.get(equals), bytes.get(open)) {
        (None, _) | (Some(b'='), None) => return Ok(None),
        (Some(b'='), Some(&quote @ (b'"' | b'\''))) if !name.is_empty() => quote,
        _ => return Err(Fault::malformed("expected an attribute, with '=' and a value in quotes", at)),
    };
    let (mut close, mut has_reference) = (open, false);
    loop {
        let Some(len) = memchr::memchr3(quote, b'<', b'&', &bytes[close + 1..]) else { return Ok(None) };
        close += 1 + len;
        match bytes[close] {
            b'&' => has_reference = true,
            b'<' => {
                return Err(Fault::malformed(
                    "an attribute's value is not closed, or holds a '<' that should be &lt;",
                    close,
                ));
            }
            _ => return Ok(Some(Attribute { name, value: open + 1..close, has_reference })),
        }
    }
}

/// What starts with `<!` or `<?`.
pub(super) fn declaration_at(
    bytes: &[u8],
    at: usize,
    charset: MarkupCharset,
) -> Outcome<Option<(Token, usize)>> {
    let rest = &bytes[at..];
    let past = |from: usize, close: &[u8]| {
        memmem::find(&rest[from..], close).map(|len| at + from + len + close.len())
    };
    if rest.starts_with(b"<?") {
        return Ok(past(2, b"?>").map(|end| (Token::Aside, end)));
    }
    if rest.starts_with(b"<!--") {
        return match past(4, b"--").filter(|&end| end < bytes.len()) {
            Some(end) if bytes[end] != b'>' => Err(Fault::malformed("a comment may not hold '--'", end - 2)),
            end => Ok(end.map(|end| (Token::Aside, end + 1))),
        };
    }
    if rest.starts_with(b"<![CDATA[") {
        let is_markup = |&len: &usize| !charset.continues_character(rest, len);
        return Ok(memmem::find_iter(rest, b"]]>")
            .find(is_markup)
            .map(|len| (Token::Cdata, at + len + CDATA_END)));
    }
    if rest.starts_with(b"<!DOCTYPE") {
        return Ok(doctype_end(bytes, at, charset, &mut |_| Ok(()))?.map(|end| (Token::Doctype, end)));
    }
    if [&b"<!--"[..], b"<![CDATA[", b"<!DOCTYPE"].iter().any(|known| known.starts_with(rest)) {
        return Ok(None);
    }
    Err(Fault::malformed("expected a comment, CDATA or DOCTYPE after '<!'", at))
}

/// The end of the document type that starts at `at`. `take` gets the start of each declaration within it, and of each
/// reference to a parameter entity.
pub(super) fn doctype_end(
    bytes: &[u8],
    mut at: usize,
    charset: MarkupCharset,
    take: &mut dyn FnMut(usize) -> Outcome,
) -> Outcome<Option<usize>> {
    let mut is_in_subset = false;
    loop {
        at += 1;
        match bytes[at..] {
            [] => return Ok(None),
            [quote @ (b'"' | b'\''), ..] => match memchr::memchr(quote, &bytes[at + 1..]) {
                Some(len) => at += 1 + len,
                None => return Ok(None),
            },
            [b'<', b'?', ..] | [b'<', b'!', b'-', b'-', ..] => match declaration_at(bytes, at, charset)? {
                Some((_, end)) => at = end - 1,
                None => return Ok(None),
            },
            [b'<', ..] => take(at)?,
            [b'%', ..] if name_end(bytes, at + 1) > at + 1 => take(at)?,
            [bracket @ (b'[' | b']'), ..] if !charset.continues_character(bytes, at) => {
                is_in_subset = bracket == b'['
            }
            [b'>', ..] if !is_in_subset => return Ok(Some(at + 1)),
            _ => {}
        }
    }
}

/// The first control character that XML does not allow.
pub(super) fn first_control(bytes: &[u8]) -> Option<usize> {
    let is_control = |byte: &u8| (*byte < b' ') & (*byte != b'\t') & (*byte != b'\n') & (*byte != b'\r');
    // A block is tested without a branch, so that it is done with vectors.
    let block = bytes
        .chunks(256)
        .position(|block| block.iter().fold(false, |found, byte| found | is_control(byte)))?;
    bytes[256 * block..].iter().position(is_control).map(|len| 256 * block + len)
}
