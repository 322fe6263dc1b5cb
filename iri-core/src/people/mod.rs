//! Layer 7: IRIs that people read, type and get fooled by (draft sections 5.1, 7 and 9).

#[cfg(feature = "lint")]
pub(crate) mod display;
#[cfg(feature = "find")]
pub(crate) mod find;
#[cfg(feature = "lint")]
pub(crate) mod lint;
#[cfg(feature = "match-key")]
pub(crate) mod match_key;
#[cfg(feature = "lint")]
mod shown;
