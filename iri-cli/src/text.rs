//! Users' text in a form that a terminal shows and does not act on.

use std::borrow::Cow;
use std::fmt::Write;

/// Controls, line separators, and whatever changes the order of the text around it.
pub(crate) fn is_active(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `bytes` with `<U+001B>` for each active character and `<FF>` for each byte that is not UTF-8.
/// No valid reference holds `<`, so these cannot be taken for its text.
pub(crate) fn printable(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.contains(is_active)) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::new();
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            _ = if is_active(c) { write!(shown, "<U+{:04X}>", u32::from(c)) } else { shown.write_char(c) };
        }
        chunk.invalid().iter().for_each(|byte| _ = write!(shown, "<{byte:02X}>"));
    }
    Cow::Owned(shown)
}
