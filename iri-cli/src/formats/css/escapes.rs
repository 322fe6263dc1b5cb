//! The escapes of CSS.

use super::links::Kind;
use crate::fault::{Fault, Outcome, put};
use crate::item::Unescaped;
use crate::text::first_char;

/// Decodes them in `text`, which has been decoded from its charset or from HTML.
pub(crate) fn unescape(text: &mut Unescaped) -> Outcome {
    if !text.text.contains(&b'\\') {
        return Ok(());
    }
    let (outer, mut at) = (std::mem::take(text), 0);
    while let Some(&byte) = outer.text.get(at) {
        let rest = &outer.text[at..];
        let (c, len) = match byte {
            b'\\' => escape_at(rest),
            _ => first_char(rest).map_or((None, 1), |c| (Some(c), c.len_utf8())),
        };
        let written_len = outer.map.source_of(at..at + len).len();
        match c {
            _ if byte != b'\\' && written_len == len => text.keep(&rest[..len]),
            Some(c) => text.replace_with_char(written_len, c),
            None => text.replace(written_len, b""),
        }?;
        at += len;
    }
    Ok(())
}

/// The character and the length of the escape that `bytes` starts with. One that continues a line has no character.
fn escape_at(bytes: &[u8]) -> (Option<char>, usize) {
    let blank_len = |rest: &[u8]| match rest {
        [b'\r', b'\n', ..] => 2,
        _ => usize::from(rest.first().is_some_and(u8::is_ascii_whitespace)),
    };
    let digits = bytes[1..].iter().take(6).map_while(|&byte| char::from(byte).to_digit(16));
    match (digits.clone().count(), first_char(&bytes[1..])) {
        (0, None | Some('\n' | '\r' | '\x0C')) => (None, 1 + blank_len(&bytes[1..])),
        (0, Some(c)) => (Some(c), 1 + c.len_utf8()),
        (count, _) => {
            let c = char::from_u32(digits.fold(0, |code, digit| code << 4 | digit)).filter(|&c| c != '\0');
            (c.or(Some(char::REPLACEMENT_CHARACTER)), 1 + count + blank_len(&bytes[1 + count..]))
        }
    }
}

/// `result` as a link of that kind writes it. Unless the charset is UTF-8, that is in ASCII.
pub(crate) fn escaped(result: &str, kind: Kind, is_utf8: bool) -> Outcome<String> {
    if result.is_empty() || result.starts_with('#') || result.contains('\0') {
        return Err(Fault::unwritable("to CSS, an empty link or one that starts with '#' is no address"));
    }
    let mut out = Vec::new();
    for c in result.chars() {
        let bytes = &mut [0; 4];
        let raw = c.encode_utf8(bytes).as_bytes();
        match c {
            '"' | '\'' | '\\' => put(&mut out, &[b'\\', c as u8]),
            '(' | ')' | ' ' if kind != Kind::Quoted => put(&mut out, &[b'\\', c as u8]),
            // In a page, `</style` would end the sheet.
            _ if c == '<' || c.is_control() || !(is_utf8 || c.is_ascii()) => {
                put(&mut out, format!("\\{:X} ", u32::from(c)).as_bytes())
            }
            _ => put(&mut out, raw),
        }?;
    }
    Ok(String::from_utf8(out).unwrap_or_default())
}
