//! Layer 6: the operations, a module each.

mod compare;
#[cfg(feature = "idna")]
pub(crate) mod domain;
pub(crate) mod dots;
pub(crate) mod edit;
pub(crate) mod encode;
mod escape;
pub(crate) mod file_name;
mod join;
mod leiri;
#[cfg(feature = "idna")]
pub(crate) mod mailto;
#[cfg(feature = "idna")]
pub(crate) mod moving;
pub(crate) mod normalize;
#[cfg(feature = "idna")]
mod origin;
#[cfg(feature = "idna")]
pub(crate) mod plain;
mod query;
#[cfg(feature = "suffixes")]
pub(crate) mod registrable;
pub(crate) mod relativize;
pub(crate) mod repair;
pub(crate) mod resolve;
#[cfg(feature = "templates")]
pub(crate) mod template;
pub(crate) mod text;
pub(crate) mod to_iri;
pub(crate) mod to_uri;
mod transcode;
pub(crate) mod turtle;
#[cfg(feature = "idna")]
pub(crate) mod urn;
mod verbatim;
#[cfg(feature = "idna")]
pub(crate) mod web;
pub(crate) mod writer;
#[cfg(feature = "charsets")]
pub(crate) mod xml;
