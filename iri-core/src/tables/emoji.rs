//! The invisible characters of emoji sequences (UTS #51).

use icu_properties::CodePointSetData;
use icu_properties::props::Emoji;

/// Digits, `#` and `*` have the property too, but show as emoji only in a keycap.
fn is_emoji(c: char) -> bool {
    !c.is_ascii() && CodePointSetData::new::<Emoji>().contains(c)
}

/// The length of the presentation selector, or of the tags with their terminator, that `after`
/// starts with, if they complete the emoji `last`. Otherwise 0.
pub(crate) fn ending_len(last: char, after: &str) -> usize {
    const CANCEL_TAG: char = '\u{E007F}';
    if !is_emoji(last) {
        return 0;
    }
    let rest = after.strip_prefix(['\u{FE0E}', '\u{FE0F}']).unwrap_or(after);
    let past_tags = rest.trim_start_matches(|c| matches!(c, '\u{E0020}'..='\u{E007E}'));
    let rest = past_tags.strip_prefix(CANCEL_TAG).filter(|_| past_tags.len() < rest.len()).unwrap_or(rest);
    after.len() - rest.len()
}

/// Whether the character at `at` is the joiner or the presentation selector of a well-formed sequence.
#[cfg(feature = "lint")]
pub(crate) fn is_part_of_sequence(text: &str, at: usize) -> bool {
    let (before, mut after) = (&text[..at], text[at..].chars());
    match (after.next(), after.next()) {
        (Some('\u{200D}'), Some(next)) => {
            before.strip_suffix('\u{FE0F}').unwrap_or(before).ends_with(is_emoji) && is_emoji(next)
        }
        (Some('\u{FE0F}'), Some('\u{20E3}')) => before.ends_with(|c| matches!(c, '0'..='9' | '#' | '*')),
        (Some('\u{FE0E}' | '\u{FE0F}'), _) => before.ends_with(is_emoji),
        _ => false,
    }
}
