//! Layer 8: decisions about links. They work on text, never look a name up, and refuse what is in doubt.

pub(crate) mod class;
#[cfg(feature = "idna")]
pub(crate) mod filter;
#[cfg(feature = "idna")]
mod host;
#[cfg(feature = "idna")]
mod host_class;
#[cfg(all(feature = "lint", feature = "suffixes"))]
pub(crate) mod imitation;
#[cfg(feature = "idna")]
mod pattern;
#[cfg(feature = "idna")]
mod pattern_tree;
#[cfg(feature = "lint")]
pub(crate) mod skeleton;
#[cfg(feature = "suffixes")]
pub(crate) mod suffix_list;
#[cfg(feature = "idna")]
mod tree;
