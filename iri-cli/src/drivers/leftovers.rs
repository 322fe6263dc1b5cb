//! Finding the old address of a move in text that was not rewritten, such as a script, a comment or a literal.

use std::ops::Range;

use iri_core::Move;
use memchr::memmem;

use crate::output::Out;

/// A slash as it is, and as JSON, a query and HTML escape it.
const SLASHES: [&str; 11] =
    ["/", r"\/", r"\\/", r"\\\/", r"\u002F", r"\u002f", "%2F", "%2f", "&#x2F;", "&#x2f;", "&#47;"];
const COLONS: [&str; 6] = [":", "%3A", "%3a", "&#x3A;", "&#x3a;", "&#58;"];

/// How many bytes before two slashes may be looked at.
pub(crate) const LOOKBEHIND: usize = 64;

/// Likewise after them: enough for a userinfo, and either address with each byte escaped.
pub(crate) fn lookahead(moving: &Move<'_>) -> usize {
    512 + 9 * moving.addresses().iter().map(|address| address.0.len()).max().unwrap_or(0)
}

/// A path alone cannot be told from other text.
pub(crate) fn can_be_found(moving: &Move<'_>) -> bool {
    let [(_, old), _] = moving.addresses();
    old.scheme.or(old.host).is_some()
}

/// Reports each link that is left within `span` of a chunk, which is `bytes`.
pub(crate) fn report(moving: &Move<'_>, out: &mut Out<'_>, bytes: &[u8], span: Range<usize>) {
    if !can_be_found(moving) {
        return;
    }
    let ([(_, old), _], mut marks) = (moving.addresses(), Vec::new());
    let mut find = |mark: &str, skipped, is_in_query| {
        let within = &bytes[span.start..bytes.len().min(span.end + mark.len() - 1)];
        marks.extend(memmem::find_iter(within, mark).map(|at| (span.start + at + skipped, is_in_query)));
    };
    match old.host {
        Some(_) => SLASHES.iter().for_each(|slash| find(&slash.repeat(2), 0, slash.starts_with('%'))),
        None => find(&format!(":{}", old.path), ":".len(), false),
    }
    marks.sort_unstable();
    let slashes = moving.addresses().map(|address| address.0.matches('/').count());
    let (max_slashes, mut text) = (slashes[0].max(slashes[1]) + 1, Vec::new());
    for (at, is_in_query) in marks {
        if out.is_settled(at) || out.has_stopped() {
            continue;
        }
        unescape(&bytes[at..bytes.len().min(at + lookahead(moving))], is_in_query, max_slashes, &mut text);
        let decoded = out.cursor.encoding.unwrap_or(encoding_rs::UTF_8).decode_without_bom_handling(&text).0;
        let scheme = scheme_before(bytes, at);
        let word = scheme.clone().and_then(|scheme| str::from_utf8(&bytes[scheme]).ok());
        if moving.is_left(word, &decoded) {
            let has_other_scheme = old.host.is_some()
                && old
                    .scheme
                    .zip(word)
                    .is_some_and(|(old, word)| !word.to_lowercase().ends_with(&old.to_lowercase()));
            let message = match has_other_scheme {
                true => "the old address is left here, with another scheme; --from //HOST moves every scheme",
                false => "the old address is left here, where it is not rewritten",
            };
            out.report_leftover(bytes, scheme.map_or(at, |scheme| scheme.start), message);
            out.flush_if_full();
        }
    }
}

/// Where the word is that ends with a colon at `at`.
fn scheme_before(bytes: &[u8], at: usize) -> Option<Range<usize>> {
    let end = COLONS.iter().find_map(|colon| bytes[..at].strip_suffix(colon.as_bytes()))?.len();
    let is_in_scheme = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
    let len = bytes[..end].iter().rev().take(LOOKBEHIND / 2).take_while(is_in_scheme).count();
    (len > 0).then_some(end - len..end)
}

/// Gives `text` the link that `written` starts with, as far as a few slashes, without the escapes of any format.
fn unescape(mut written: &[u8], is_in_query: bool, mut max_slashes: usize, text: &mut Vec<u8>) {
    let number =
        |digits: Option<&[u8]>, radix| u32::from_str_radix(str::from_utf8(digits?).ok()?, radix).ok();
    text.clear();
    while let Some(&byte) = written.first() {
        let backslashes = written.iter().take(4).take_while(|&&byte| byte == b'\\').count();
        let escape = match written[backslashes..] {
            [b'/', ..] if backslashes > 0 => Some(('/', backslashes + 1)),
            [b'u', ref rest @ ..] if backslashes > 0 => {
                number(rest.get(..4), 16).and_then(char::from_u32).map(|c| (c, backslashes + 5))
            }
            [b'&', ref rest @ ..] if backslashes == 0 => {
                (rest.iter().take(10).position(|&byte| byte == b';'))
                    .and_then(|len| Some((iri_core::xml_reference(&rest[..len])?, len + "&;".len())))
            }
            _ => None,
        };
        let (start, percent) =
            (text.len(), number(written.get(1..3).filter(|_| is_in_query && byte == b'%'), 16));
        match escape {
            Some((c, _)) => text.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            None => text.push(percent.map_or(byte, |byte| byte as u8)),
        }
        written = &written[escape.map_or(if percent.is_some() { 3 } else { 1 }, |escape| escape.1)..];
        match text[start] {
            b'/' if max_slashes == 0 => return,
            b'/' => max_slashes -= 1,
            ..=b' ' | b'"' | b'<' | b'>' => return,
            _ => {}
        }
    }
}
