//! The one definition of "not appropriate" (draft section 5.1), for URI to IRI, lint and display.

use icu_normalizer::ComposingNormalizerBorrowed;
use icu_properties::props::{
    CanonicalCombiningClass, DefaultIgnorableCodePoint, GeneralCategory, GeneralCategoryGroup as Group,
    JoiningType,
};
use icu_properties::{CodePointMapData, CodePointSetData};

use super::category;
use crate::base::chars::{self, ByteSet};
use crate::scan::{BLOCK, Block, Simd, VectorSet, lowest};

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

/// Ranges in which each character is appropriate alone, unless it is a format character or
/// unassigned. They spare running text the searches and the normalization of `is_appropriate_alone`.
const PLAIN_RANGES: [(usize, usize); 10] = [
    (0xB6, 0xB7),
    (0xB9, 0x2CF),
    (0x386, 0x114F),
    (0x1E00, 0x1FAF),
    (0x2010, 0x2016),
    (0x2018, 0x2023),
    (0x3001, 0x309A),
    (0x309D, 0x30FF),
    (0x3400, 0x9FFF),
    (0xAC00, 0xD7FF),
];

#[inline(always)]
fn is_in_plain_range(value: u16) -> bool {
    static BITS: [u64; 1024] = {
        let (mut bits, mut index) = ([0; 1024], 0);
        while index < PLAIN_RANGES.len() {
            let (mut value, last) = PLAIN_RANGES[index];
            while value <= last {
                bits[value / 64] |= 1 << (value % 64);
                value += 1;
            }
            index += 1;
        }
        bits
    };
    BITS[usize::from(value / 64)] >> (value % 64) & 1 == 1
}

const NOT_PLAIN: Group = Group::Format.union(Group::Unassigned);

/// A quick test that holds for most text, and only for characters that are appropriate alone.
#[inline]
pub(crate) fn is_plain(c: char) -> bool {
    u16::try_from(c).is_ok_and(is_in_plain_range) && !NOT_PLAIN.contains(category::of(c))
}

/// The leads of UTF-8 whose characters are all plain, and no marks: Latin, basic Cyrillic, Han and most Hangul.
static PLAIN_LEADS: ByteSet =
    ByteSet::range(0xC3, 0xCA).with(b"\xD0\xD1\xD3\xEB\xEC").union(ByteSet::range(0xE4, 0xE9));

pub(crate) static DOUBTFUL_LEADS: VectorSet =
    VectorSet::new(ByteSet::range(0, 0xBF).union(PLAIN_LEADS).complement());

/// [`is_all_appropriate`], for text whose characters are below U+10000.
///
/// It looks only at characters outside `PLAIN_LEADS`, and gathers their categories in a set.
/// That settles it where all are plain, and each mark follows a letter, mark or number among them.
#[inline(always)]
pub(crate) fn scan_for_appropriate<S: Simd>(simd: S, text: &str) -> bool {
    let bytes = text.as_bytes();
    let (mut in_range, mut seen, mut starting_a_run, mut run_end) = (true, 0, 0, usize::MAX);
    let mut start = 0;
    while start < bytes.len() {
        let mut leads = simd.load(&bytes[start..]).in_set(&DOUBTFUL_LEADS);
        while leads != 0 {
            let at = start + lowest(leads);
            let (value, len) = match bytes[at..] {
                [lead @ ..0xE0, tail, ..] => (u16::from(lead & 0x1F) << 6 | u16::from(tail & 0x3F), 2),
                [lead, middle, tail, ..] => {
                    (u16::from(lead) << 12 | u16::from(middle & 0x3F) << 6 | u16::from(tail & 0x3F), 3)
                }
                _ => return false,
            };
            let category = 1 << CodePointMapData::<GeneralCategory>::new().get32(value.into()) as u32;
            in_range &= is_in_plain_range(value);
            seen |= category;
            starting_a_run |= core::hint::select_unpredictable(at == run_end, 0, category);
            (run_end, leads) = (at + len, leads & (leads - 1));
        }
        start += BLOCK;
    }
    let has_any = |categories: u32, group: Group| categories & u32::from(group) != 0;
    let bases = Group::Letter.union(Group::Mark).union(Group::Number);
    let marks_have_bases = !has_any(seen, Group::Mark)
        || !(has_any(starting_a_run, Group::Mark) || has_any(seen, bases.complement()));
    (in_range && !has_any(seen, NOT_PLAIN) && marks_have_bases) || is_all_appropriate(text)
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

/// The characters of `text` backwards, as context for what follows it. The last digit of an escape
/// is no letter or number for a mark to sit on.
#[inline]
pub(crate) fn before(text: &str) -> impl Iterator<Item = char> {
    let ends_in_escape = text.as_bytes().iter().nth_back(2) == Some(&b'%');
    if ends_in_escape { "" } else { text }.chars().rev()
}

/// Whether all of `text`, in which a `%` starts an escape, may be shown raw.
pub(crate) fn is_all_appropriate(text: &str) -> bool {
    text.char_indices().all(|(at, c)| {
        c.is_ascii() || is_appropriate(c, before(&text[..at]), text[at + c.len_utf8()..].chars())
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
        for c in ('\0'..=char::MAX).filter(|c| PLAIN_LEADS.contains(c.encode_utf8(&mut [0; 4]).as_bytes()[0]))
        {
            assert!(is_appropriate_alone(c) && !category::is_mark(c), "{c:?}");
        }
    }
}
