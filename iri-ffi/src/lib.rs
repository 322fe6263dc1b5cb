//! The C interface. Each function checks its arguments, calls the core, and maps the result.
//!
//! cbindgen turns this crate into `include/iri.h`, so the doc comments address a C reader, and the
//! modules stand in the header's order. Use `iri-core` from Rust.
//!
//! Without the feature `full` this is the small archive: no tables, no `std` and no unwinding.
//!
//! # Safety
//! Every function has the one contract that heads the header. Each pointer is NULL, or valid for
//! what its type and length say. A handle comes from its `_new` and has not been freed, and no
//! other thread uses a handle that is being written. "The C contract" in a `SAFETY` comment means this.

#![no_std]
#![expect(non_camel_case_types, reason = "these are the names in C")]
#![expect(clippy::missing_safety_doc, reason = "the contract is stated once, above")]

extern crate alloc;
#[cfg(feature = "full")]
extern crate std;

mod arguments;
mod c_text;
mod guard;
mod part_numbers;
#[cfg(not(feature = "full"))]
mod runtime;
mod slots;
mod stored;

mod version;

mod status;

mod constants;

mod handles;

mod parse;

mod views;

mod components;

mod derived;

#[cfg(feature = "full")]
mod origins;

mod text;

mod convert;

#[cfg(feature = "full")]
mod domains;

mod resolve;

mod edit;

mod import;

mod template;

mod route;

mod reports;

#[cfg(feature = "full")]
mod people;

mod classes;

#[cfg(feature = "full")]
mod filter;

#[cfg(feature = "full")]
mod sites;

pub use {
    classes::*, components::*, constants::*, convert::*, derived::*, edit::*, handles::*, import::*,
    parse::*, reports::*, resolve::*, route::*, status::*, template::*, text::*, version::*, views::*,
};
#[cfg(feature = "full")]
pub use {domains::*, filter::*, origins::*, people::*, sites::*};
