//! The one definition of "not appropriate" (draft section 5.1), for URI to IRI, lint and display.

use core::hint::select_unpredictable;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use icu_normalizer::ComposingNormalizerBorrowed;
use icu_properties::CodePointMapData;
use icu_properties::props::{CanonicalCombiningClass, GeneralCategory, JoiningType};

use super::{category, direction, mapping};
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
    ) || category::is_ignorable(c)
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

/// NFKC neither changes `c`, nor joins it to what precedes it. Below U+10000, only marks and Hangul's jamo are joined.
pub(super) fn is_stable(c: char) -> bool {
    !category::is_mark(c)
        && !matches!(c, '\u{1100}'..='\u{11FF}' | '\u{10000}'..)
        && ComposingNormalizerBorrowed::new_nfkc().is_normalized(c.encode_utf8(&mut [0; 4]))
}

fn is_left_alone_in_name(c: char) -> bool {
    !direction::is_right_to_left(c) && mapping::mapped([c].into_iter()).eq([c]) && !mapping::is_refused(c)
}

/// The character is appropriate alone.
const FIT: u8 = 1;
/// A mark may follow it.
const BASE: u8 = 2;
/// It is no mark. This is the next bit, so that a base can lend it to what follows.
const SUPPORTED: u8 = BASE << 1;
/// It is fit and stable, UTS #46 takes it as it is, and it is not right to left.
const READY_FOR_NAME: u8 = 8;

/// The traits of each character below U+10000 that has been met, and 0 for the others. Every
/// character has a trait, and all threads work out the same ones, so no order is needed.
static KNOWN_TRAITS: [AtomicU8; 1 << 16] = [const { AtomicU8::new(0) }; 1 << 16];

/// Those of these that hold for `c`. The rules search and normalize, so each answer is kept.
#[inline]
fn traits_of(c: char) -> u8 {
    #[cold]
    fn work_out(c: char) -> u8 {
        let bit = |holds: bool, bit: u8| if holds { bit } else { 0 };
        bit(is_appropriate_alone(c), FIT)
            | bit(category::is_letter_mark_or_number(c), BASE)
            | bit(!category::is_mark(c), SUPPORTED)
            | bit(is_appropriate_alone(c) && is_stable(c) && is_left_alone_in_name(c), READY_FOR_NAME)
    }
    let Some(known) = KNOWN_TRAITS.get(c as usize) else { return work_out(c) };
    if known.load(Relaxed) == 0 {
        known.store(work_out(c), Relaxed);
    }
    known.load(Relaxed)
}

#[inline]
pub(super) fn is_ready_for_name(c: char) -> bool {
    c <= '\u{FFFF}' && traits_of(c) & READY_FOR_NAME != 0
}

/// Whether `c` is appropriate alone.
#[cfg(feature = "lint")]
#[inline]
pub(crate) fn is_fit(c: char) -> bool {
    traits_of(c) & FIT != 0
}

/// The leads of UTF-8 whose characters are all fit, and no marks: Latin, basic Cyrillic, Han, most
/// Hangul and some Arabic.
static FIT_LEADS: ByteSet =
    ByteSet::range(0xC3, 0xCA).with(b"\xD0\xD1\xD3\xDA\xEB\xEC").union(ByteSet::range(0xE4, 0xE9));

pub(crate) static DOUBTFUL_LEADS: VectorSet =
    VectorSet::new(ByteSet::range(0, 0xBF).union(FIT_LEADS).complement());

/// Holds only if all of `text` from `start` on is appropriate, and always if all of it is. Its
/// characters are below U+10000.
///
/// It looks only at characters outside `FIT_LEADS`. That settles it where all are known to be
/// fit, and each mark follows a base among them.
#[inline(always)]
pub(crate) fn scan_for_appropriate<S: Simd>(simd: S, text: &str, mut start: usize) -> bool {
    let bytes = text.as_bytes();
    let (mut common, mut lent, mut last_end) = (FIT | SUPPORTED, 0, 0);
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
            let traits = KNOWN_TRAITS[usize::from(value)].load(Relaxed);
            common &= traits | select_unpredictable(at == last_end, lent, 0);
            (lent, last_end, leads) = (traits << 1 & SUPPORTED, at + len, leads & (leads - 1));
        }
        start += BLOCK;
    }
    common == FIT | SUPPORTED || is_all_appropriate(text)
}

/// [`is_all_appropriate`], for text whose characters are below U+10000.
#[cfg(feature = "lint")]
pub(crate) fn is_bmp_text_appropriate(text: &str) -> bool {
    let start = 0;
    crate::scan::dispatch!(scan_for_appropriate(text: &str, start: usize) -> bool)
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
    let traits = traits_of(c);
    traits & FIT != 0 && (traits & SUPPORTED != 0 || before.next().is_some_and(|c| traits_of(c) & BASE != 0))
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
    use crate::scan::portable::Portable;

    #[test]
    fn fit_leads_start_only_fit_characters_that_are_no_marks() {
        for c in ('\0'..=char::MAX).filter(|c| FIT_LEADS.contains(c.encode_utf8(&mut [0; 4]).as_bytes()[0])) {
            assert!(is_appropriate_alone(c) && !category::is_mark(c), "{c:?}");
        }
    }

    #[test]
    fn no_stable_character_composes_with_what_precedes_it() {
        let pairs = icu_normalizer::properties::CanonicalDecompositionBorrowed::new();
        for c in '\0'..=char::MAX {
            if let icu_normalizer::properties::Decomposed::Expansion(_, second) = pairs.decompose(c) {
                assert!(!is_stable(second), "{c:?}");
            }
        }
    }

    #[test]
    fn every_character_has_a_trait() {
        assert_eq!(('\0'..='\u{FFFF}').find(|&c| traits_of(c) == 0), None);
    }

    #[test]
    fn the_scan_agrees_with_the_rules_on_characters_that_it_has_met() {
        let chars = ['a', '-', 'é', 'ب', '\u{64E}', 'क', '\u{94D}', '।', ZWNJ, '\u{34F}', '\u{FF0F}', 'の'];
        chars.iter().for_each(|&c| _ = traits_of(c));
        for index in 0..chars.len().pow(3) {
            let three = [0, 1, 2].map(|place| chars[index / chars.len().pow(place) % chars.len()]);
            for padding in [0, BLOCK - 4, BLOCK - 1] {
                let text: alloc::string::String = core::iter::repeat_n('/', padding).chain(three).collect();
                assert_eq!(scan_for_appropriate(Portable, &text, 0), is_all_appropriate(&text), "{text:?}");
            }
        }
    }
}
