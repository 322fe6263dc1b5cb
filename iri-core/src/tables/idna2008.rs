//! What RFC 5891 section 5.4 asks of a label and UTS #46 omits.
//!
//! The label has passed UTS #46, which settles the joiners, the bidi rule, and the categories
//! Unstable, IgnorableProperties and Unassigned of RFC 5892.

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, HangulSyllableType, Script};

use super::category;

pub(super) fn has_misplaced_hyphen(label: &str) -> bool {
    label.starts_with('-') || label.ends_with('-') || label.chars().skip(2).take(2).eq(['-', '-'])
}

pub(super) fn refused_character(label: &str) -> Option<char> {
    label.char_indices().find(|&(at, c)| !is_permitted(c, label, at)).map(|(_, c)| c)
}

/// RFC 5892: the exceptions of section 2.6 with their rules from appendix A, then the derivation of section 3.
fn is_permitted(c: char, label: &str, at: usize) -> bool {
    use GeneralCategory::*;
    let script = |c| CodePointMapData::<Script>::new().get(c);
    let (before, after) = (label[..at].chars().next_back(), label[at + c.len_utf8()..].chars().next());
    match c {
        'a'..='z' | '0'..='9' | '-' | '\u{200C}' | '\u{200D}' => true,
        'ß' | 'ς' | '\u{6FD}' | '\u{6FE}' | '\u{F0B}' | '\u{3007}' => true,
        '\u{640}' | '\u{7FA}' | '\u{302E}' | '\u{302F}' | '\u{3031}'..='\u{3035}' | '\u{303B}' => false,
        '\u{B7}' => before == Some('l') && after == Some('l'),
        '\u{375}' => after.map(script) == Some(Script::Greek),
        '\u{5F3}' | '\u{5F4}' => before.map(script) == Some(Script::Hebrew),
        '\u{30FB}' => {
            label.chars().any(|c| [Script::Hiragana, Script::Katakana, Script::Han].contains(&script(c)))
        }
        '\u{660}'..='\u{669}' => !label.contains(|c| matches!(c, '\u{6F0}'..='\u{6F9}')),
        '\u{6F0}'..='\u{6F9}' => !label.contains(|c| matches!(c, '\u{660}'..='\u{669}')),
        // IgnorableBlocks: marks for symbols, and musical notation.
        '\u{20D0}'..='\u{20FF}' | '\u{1D100}'..='\u{1D24F}' => false,
        _ if is_old_hangul_jamo(c) => false,
        _ => matches!(
            category::of(c),
            LowercaseLetter
                | UppercaseLetter
                | OtherLetter
                | DecimalNumber
                | ModifierLetter
                | NonspacingMark
                | SpacingMark
        ),
    }
}

fn is_old_hangul_jamo(c: char) -> bool {
    [HangulSyllableType::LeadingJamo, HangulSyllableType::VowelJamo, HangulSyllableType::TrailingJamo]
        .contains(&CodePointMapData::<HangulSyllableType>::new().get(c))
}
