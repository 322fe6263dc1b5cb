//! Layer 4: what needs Unicode or charset tables. Each module is behind a feature.

#[cfg(feature = "idna")]
pub(crate) mod appropriate;
#[cfg(feature = "lint")]
pub(crate) mod bidi;
#[cfg(any(feature = "idna", feature = "find"))]
pub(crate) mod category;
#[cfg(feature = "charsets")]
pub(crate) mod charset;
#[cfg(feature = "idna")]
pub(crate) mod direction;
#[cfg(any(feature = "idna", feature = "find"))]
pub(crate) mod emoji;
#[cfg(feature = "idna")]
pub(crate) mod idna2003;
#[cfg(feature = "idna")]
mod idna2008;
#[cfg(feature = "lint")]
pub(crate) mod letters;
#[cfg(feature = "idna")]
pub(crate) mod mapping;
#[cfg(feature = "lint")]
pub(crate) mod scripts;
#[cfg(any(feature = "find", feature = "suffixes"))]
pub(crate) mod suffixes;
#[cfg(feature = "idna")]
mod unicode_3_2;
#[cfg(feature = "idna")]
mod unmapped_names;
#[cfg(feature = "idna")]
pub(crate) mod uts46;
#[cfg(any(feature = "idna", feature = "find"))]
pub(crate) mod version;
