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
