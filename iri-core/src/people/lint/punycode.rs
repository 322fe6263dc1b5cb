//! Looking through Punycode, valid or not.

use alloc::borrow::Cow;

use crate::tables::uts46;

/// A longer label is no DNS label in any spelling. It is not decoded, since Punycode takes
/// quadratic time, and not held against ASCII.
pub(super) const MAX_LABEL_LEN: usize = 1024;

/// What a Punycode label stands for, and any other label as it is.
pub(crate) fn decoded(label: &str) -> Cow<'_, str> {
    let encoded =
        uts46::punycode_of(label).filter(|encoded| encoded.is_ascii() && encoded.len() <= MAX_LABEL_LEN);
    let unicode = encoded.and_then(|encoded| idna::punycode::decode_to_string(&encoded.to_ascii_lowercase()));
    unicode.map_or(Cow::Borrowed(label), Cow::Owned)
}
