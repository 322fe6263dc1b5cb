//! Which version of Unicode the tables have. ICU4X does not say, so the number of characters has to.

use core::ffi::CStr;

use icu_properties::CodePointMapData;
use icu_properties::props::GeneralCategory::{self, Control, PrivateUse, Surrogate, Unassigned};

/// The version of Unicode that domain names, character properties and normalization follow, such as `18.0`. It depends
/// on the release of ICU4X that Cargo chose. Data newer than this crate gives the newest version that it knows and a `+`.
///
/// ```
/// assert!(iri_core::unicode_version() >= "17.0");
/// ```
pub fn unicode_version() -> &'static str {
    unicode_version_with_nul().to_str().unwrap_or_default()
}

#[doc(hidden)]
pub fn unicode_version_with_nul() -> &'static CStr {
    let characters = CodePointMapData::<GeneralCategory>::new()
        .iter_ranges()
        .filter(|run| !matches!(run.value, Control | PrivateUse | Surrogate | Unassigned))
        .map(|run| run.range.end() - run.range.start() + 1);
    // The manifest allows no data older than the first of these.
    match characters.sum() {
        159_801_u32 => c"17.0",
        172_808 => c"18.0",
        _ => c"18.0+",
    }
}

#[test]
fn the_version_is_one_that_is_known() {
    // The UAE dirham sign came with 18.0.
    let expected = if super::category::of('\u{20C3}') == Unassigned { "17.0" } else { "18.0" };
    assert_eq!(unicode_version(), expected, "add the new version and its number of characters");
}
