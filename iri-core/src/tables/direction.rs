//! The direction in which a character is written.

use icu_properties::CodePointMapData;
use icu_properties::props::BidiClass;

#[inline]
pub(crate) fn class_of(c: char) -> BidiClass {
    CodePointMapData::<BidiClass>::new().get(c)
}

/// Text without such a character is drawn in its order.
#[inline]
pub(crate) fn is_right_to_left(c: char) -> bool {
    c >= '\u{590}'
        && [BidiClass::RightToLeft, BidiClass::ArabicLetter, BidiClass::ArabicNumber].contains(&class_of(c))
}

#[cfg(feature = "lint")]
pub(crate) fn is_right_to_left_letter(c: char) -> bool {
    matches!(c, '\u{590}'..='\u{8FF}' | '\u{FB1D}'..)
        && [BidiClass::RightToLeft, BidiClass::ArabicLetter].contains(&class_of(c))
        && super::category::is_letter(c)
}

#[cfg(feature = "lint")]
pub(crate) fn is_left_to_right_letter(c: char) -> bool {
    super::category::is_letter(c) && class_of(c) == BidiClass::LeftToRight
}
