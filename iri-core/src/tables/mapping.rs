//! The mapping step of UTS #46, which checks no rule about labels.

use icu_normalizer::uts46::Uts46MapperBorrowed;

use crate::base::chars;

/// The characters after mapping and normalization, with U+FFFD for those that are disallowed.
pub(crate) fn mapped<'a>(text: impl Iterator<Item = char> + 'a) -> impl Iterator<Item = char> + 'a {
    static MAPPER: Uts46MapperBorrowed<'static> = Uts46MapperBorrowed::new();
    MAPPER.map_normalize(text)
}

/// Whether a character that mapping gave makes the name invalid.
pub(crate) fn is_refused(c: char) -> bool {
    c == char::REPLACEMENT_CHARACTER || (c.is_ascii() && !chars::REG_NAME.contains_ascii(c))
}
