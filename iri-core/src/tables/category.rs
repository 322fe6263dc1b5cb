//! Groups of Unicode's general categories. ASCII is answered without a table.

use icu_properties::props::{DefaultIgnorableCodePoint, GeneralCategory, GeneralCategoryGroup as Group};
use icu_properties::{CodePointMapData, CodePointSetData};

#[inline]
pub(crate) fn of(c: char) -> GeneralCategory {
    CodePointMapData::<GeneralCategory>::new().get(c)
}

#[inline]
pub(crate) fn is_mark(c: char) -> bool {
    !c.is_ascii() && Group::Mark.contains(of(c))
}

#[cfg(feature = "lint")]
#[inline]
pub(crate) fn is_letter(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphabetic() } else { Group::Letter.contains(of(c)) }
}

#[inline]
pub(crate) fn is_letter_mark_or_number(c: char) -> bool {
    const GROUP: Group = Group::Letter.union(Group::Mark).union(Group::Number);
    if c.is_ascii() { c.is_ascii_alphanumeric() } else { GROUP.contains(of(c)) }
}

/// Whether `c` is drawn as nothing, as bidi formatting characters and U+200B are.
#[inline]
pub(crate) fn is_ignorable(c: char) -> bool {
    !c.is_ascii() && CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(c)
}
