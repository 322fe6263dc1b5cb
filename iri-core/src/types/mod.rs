//! Layer 5: text and offsets together, valid by construction.

mod for_c;
mod iri_ref;
mod kinds;
mod lists;
mod parts;
#[cfg(feature = "serde")]
mod serde;
mod storage;
mod traits;

pub use iri_ref::IriRef;
pub(crate) use iri_ref::{Split, View};
pub use kinds::{Iri, Uri, UriRef};
pub use lists::{QueryPair, QueryPairs, Segments};
