//! Internationalized Resource Identifiers, as draft-ietf-iri-3987bis-11 defines them.
//!
//! ```
//! # #[cfg(feature = "idna")] {
//! use iri_core::{Iri, IriRef, ToUriHost};
//!
//! let iri = Iri::parse("https://例え.jp/résumé")?;
//! assert_eq!(iri.host(), Some("例え.jp"));
//!
//! let uri = iri.to_uri_with(ToUriHost::Auto)?;
//! assert_eq!(uri, "https://xn--r8jz45g.jp/r%C3%A9sum%C3%A9");
//! assert_eq!(uri.to_iri()?, iri);
//!
//! assert_eq!(iri.resolve(IriRef::parse("../写真?q")?)?, "https://例え.jp/写真?q");
//! # }
//! # Ok::<(), iri_core::Error>(())
//! ```
//!
//! Start with [`Iri::parse`] for an identifier that must stay as it is, or `Iri::from_web` for a link that should be read
//! as a browser reads it. [`IriRef`] has the accessors and nearly all operations, and an [`Iri`] dereferences to it.
//!
//! # The forms of an operation
//!
//! | Form | Example | |
//! |---|---|---|
//! | short | [`IriRef::to_uri`] | with the defaults; borrows its input if nothing changes |
//! | `_with` | [`IriRef::to_uri_with`] | the same, with options |
//! | `_into` | [`IriRef::to_uri_into`] | replaces the contents of your buffer; on failure the buffer is empty |
//! | `_text` | [`resolve_text`] | from text to text, under any rule; with a [`FixedBuffer`] it never allocates |
//!
//! An operation that has no default for an option, such as [`encode`], has no `_with` form. With a warm
//! buffer, percent-encoding, resolving and syntax normalization allocate nothing; others may take scratch memory.
//!
//! Every failure is an [`Error`], running out of memory included. No input causes a panic.
//!
//! # Features
//!
//! A feature adds functions and options; it never changes a result. All but `getenv`, `serde`, `url` and `http` are on by
//! default. With none, the crate needs only `alloc` and holds no Unicode table, and it still
//! parses, maps by percent-encoding, resolves, relativizes, edits, repairs and normalizes syntax.
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` | conversions from and to `Path`, and reading the environment variable `IRI_SIMD` |
//! | `getenv` | reading `IRI_SIMD` without `std`, through the C library |
//! | `idna` | Punycode hosts, domain names, the safe policy, level `Scheme`, repair of typed text, links as browsers read them, moving links |
//! | `charsets` | legacy charsets, and XML and HTML documents |
//! | `lint` | lint and display |
//! | `find` | finding IRIs in text |
//! | `match-key` | keys for look-up |
//! | `suffixes` | registrable domains, by the Public Suffix List |
//! | `templates` | expanding and matching URI templates |
//! | `serde` | `Serialize` and `Deserialize`, as a string; reading allows bidi formatting, so that whatever was stored opens |
//! | `url`, `http` | `TryFrom` between [`Iri`] and `url::Url` or `http::Uri`, in both directions |

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(any(feature = "std", test, fuzzing))]
extern crate std;

// The layers. Each uses only those above it.
mod base;

mod scan;

mod syntax;

mod tables;

mod types;

mod ops;

mod people;

mod decisions;

mod interop;

#[cfg(test)]
mod tier_tests;

/// The Rust samples of the manual.
#[cfg(all(doctest, feature = "lint", feature = "find", feature = "std"))]
#[doc = concat!(include_str!("../../README.md"), include_str!("../../docs/rust.md"))]
struct Manual;

pub use base::buffer::MAX_LEN;
pub use base::error::{Error, ErrorKind};
pub use base::fixed::FixedBuffer;
pub use base::part::Part;
#[doc(hidden)]
pub use base::rewritten::{Rewritten, SourceMap};
pub use decisions::class::HostClass;
#[cfg(feature = "idna")]
pub use decisions::filter::Filter;
#[cfg(all(feature = "lint", feature = "suffixes"))]
pub use decisions::imitation::ProtectedNames;
#[cfg(feature = "lint")]
pub use decisions::skeleton::{domain_to_skeleton, domain_to_skeleton_into};
#[cfg(feature = "suffixes")]
pub use decisions::suffix_list::SuffixList;
#[cfg(feature = "idna")]
pub use ops::domain::*;
pub use ops::edit::Edit;
pub use ops::encode::*;
pub use ops::file_name::{PathOptions, PathStyle};
#[cfg(feature = "idna")]
pub use ops::moving::Move;
#[cfg(feature = "idna")]
#[doc(hidden)]
pub use ops::moving::Moved;
pub use ops::normalize::{Level, NormalizeOptions};
#[cfg(feature = "suffixes")]
pub use ops::registrable::{
    SUFFIX_LIST_VERSION, SuffixOptions, domain_to_registrable, domain_to_registrable_with,
};
pub use ops::relativize::{RelativizeOptions, RelativizeStyle};
pub use ops::repair::{
    Change, ChangeKind, RepairOptions, repair_changes, repair_with_sources, traced_repair,
};
pub use ops::resolve::ResolveOptions;
#[cfg(feature = "templates")]
#[doc(hidden)]
pub use ops::template::RouteValue;
#[cfg(feature = "templates")]
pub use ops::template::{
    ExpandOptions, Route, RouteVariable, Variables, expand, expand_into, expand_with, validate_template,
};
pub use ops::text::*;
pub use ops::to_iri::{Policy, ToIriHost, ToIriOptions, with_escaped_query};
pub use ops::to_uri::{ToUriHost, ToUriOptions, bytes_to_uri_into, text_to_uri, text_to_uri_into};
pub use ops::turtle::{FromTurtleOptions, turtle_escape_at, without_turtle_escapes};
#[cfg(feature = "idna")]
pub use ops::web::{FromWebOptions, from_web_href, from_web_href_into, from_web_href_with};
#[cfg(feature = "charsets")]
pub use ops::xml::{FromXmlOptions, xml_reference};
#[cfg(feature = "lint")]
pub use people::display::DisplayOptions;
#[cfg(feature = "find")]
pub use people::find::{FindOptions, Match, Matches, find, find_bytes, find_with};
#[cfg(feature = "lint")]
pub use people::lint::password::secret_in;
#[cfg(feature = "lint")]
pub use people::lint::{Finding, LintCode, Severity, lint, lint_into};
#[cfg(feature = "match-key")]
pub use people::match_key::MatchKeyOptions;
pub use scan::as_utf8;
#[cfg(fuzzing)]
pub use scan::tier::on_each_tier;
pub use scan::tier::simd_tier;
#[doc(hidden)]
pub use syntax::fused::{Found, SplitCaller};
pub use syntax::host::HostKind;
pub use syntax::parts::{ByteParts, Parts};
pub use syntax::rule::{ParseOptions, Rule};
pub use syntax::{scheme_len, split, split_bytes, validate, validate_bytes};
#[cfg(feature = "charsets")]
pub use tables::charset::Charset;
#[cfg(feature = "lint")]
pub use tables::scripts::Scripts;
#[cfg(any(feature = "idna", feature = "find"))]
pub use tables::version::{unicode_version, unicode_version_with_nul};
pub use types::{Iri, IriRef, QueryPair, QueryPairs, Segments, Uri, UriRef};
