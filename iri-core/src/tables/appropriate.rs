//! The one definition of "not appropriate" (draft section 5.1), for URI to IRI, lint and display.

use icu_normalizer::ComposingNormalizerBorrowed;
use icu_properties::props::{
    CanonicalCombiningClass, DefaultIgnorableCodePoint, GeneralCategory, JoiningType,
};
use icu_properties::{CodePointMapData, CodePointSetData};

use super::category;
use crate::base::chars;

const ZWNJ: char = '\u{200C}';
const ZWJ: char = '\u{200D}';

pub(crate) fn is_joiner(c: char) -> bool {
    c == ZWNJ || c == ZWJ
}

/// Controls, formatting, unassigned, spaces, separators, and whatever else is drawn as nothing.
pub(crate) fn is_invisible(c: char) -> bool {
    use GeneralCategory::*;
    if c.is_ascii() {
        return !c.is_ascii_graphic();
    }
    matches!(
        category::of(c),
        Control | Format | Unassigned | SpaceSeparator | LineSeparator | ParagraphSeparator
    ) || CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(c)
}

pub(crate) fn is_width_variant(c: char) -> bool {
    matches!(c, '\u{FF00}'..='\u{FFEF}')
}

/// What RFC 3491 prohibits beyond the other rules: two tone marks, and ideographic description.
fn is_prohibited(c: char) -> bool {
    matches!(c, '\u{340}' | '\u{341}' | '\u{2FF0}'..='\u{2FFB}')
}

/// Whether `c` can pass for a delimiter, a dot, a `%`, or ASCII that no URI may hold.
pub(crate) fn is_syntax_lookalike(c: char) -> bool {
    /// Colons and slashes that have no compatibility mapping.
    const BY_SHAPE: [char; 11] = [
        '\u{2D0}', '\u{1735}', '\u{2044}', '\u{2215}', '\u{2216}', '\u{2236}', '\u{2571}', '\u{29F5}',
        '\u{29F8}', '\u{29F9}', '\u{A789}',
    ];
    let is_syntax = |c: char| c.is_ascii() && (c == '.' || !chars::REG_NAME.contains_ascii(c));
    !c.is_ascii()
        && (BY_SHAPE.contains(&c)
            || ComposingNormalizerBorrowed::new_nfkc().normalize_iter([c].into_iter()).any(is_syntax))
}

/// RFC 5892, appendix A.1 and A.2. `before` runs backwards.
pub(crate) fn is_joiner_in_context(
    joiner: char,
    before: impl Iterator<Item = char>,
    after: impl Iterator<Item = char>,
) -> bool {
    fn joins(side: impl Iterator<Item = char>, one_way: JoiningType) -> bool {
        let mut types = side.map(|c| CodePointMapData::<JoiningType>::new().get(c));
        types
            .find(|&t| t != JoiningType::Transparent)
            .is_some_and(|t| t == one_way || t == JoiningType::DualJoining)
    }
    let is_virama = |&c: &char| {
        CodePointMapData::<CanonicalCombiningClass>::new().get(c) == CanonicalCombiningClass::Virama
    };
    let mut before = before.peekable();
    before.peek().is_some_and(is_virama)
        || (joiner == ZWNJ
            && joins(before, JoiningType::LeftJoining)
            && joins(after, JoiningType::RightJoining))
}

/// The rules that look at a character alone.
fn is_appropriate_alone(c: char) -> bool {
    chars::is_ucschar(c)
        && !(is_invisible(c) || is_width_variant(c) || is_prohibited(c) || is_syntax_lookalike(c))
}

/// Ranges in which every letter, mark and number is appropriate alone. They spare running text
/// the searches and the normalization that `is_appropriate_alone` needs.
#[inline(always)]
fn has_plain_letters(c: char) -> bool {
    matches!(c as u32, 0xC0..=0x2CF | 0x380..=0x114F | 0x1E00..=0x1FAF | 0x3041..=0x30FF | 0x3400..=0x9FFF | 0xAC00..=0xD7FF)
}

/// A quick test that holds for most text, and only for characters that are appropriate alone.
#[inline]
pub(crate) fn is_plain(c: char) -> bool {
    has_plain_letters(c) && category::is_letter_mark_or_number(c)
}

/// Whether a character beyond ASCII may be shown raw between `before`, which runs backwards, and `after`.
#[inline]
pub(crate) fn is_appropriate(
    c: char,
    mut before: impl Iterator<Item = char>,
    after: impl Iterator<Item = char>,
) -> bool {
    if is_joiner(c) {
        return is_joiner_in_context(c, before, after);
    }
    (is_plain(c) || is_appropriate_alone(c))
        && (!category::is_mark(c) || before.next().is_some_and(category::is_letter_mark_or_number))
}

/// Whether all of `text` may be shown raw.
pub(crate) fn is_all_appropriate(text: &str) -> bool {
    text.char_indices().all(|(at, c)| {
        c.is_ascii() || is_appropriate(c, text[..at].chars().rev(), text[at + c.len_utf8()..].chars())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortcut_agrees_with_the_rules() {
        for c in ('\0'..=char::MAX).filter(|&c| is_plain(c)) {
            assert!(is_appropriate_alone(c), "{c:?}");
        }
    }
}
