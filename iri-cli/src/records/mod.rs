//! Finding the items in records, and writing results in their place.

mod guess;
mod jsonl;
mod layout;
mod ntriples;
mod record;
mod table;

pub(crate) use guess::looks_like;
pub(crate) use layout::Layout;
pub(crate) use record::{BYTE_ORDER_MARK, Field, Record, Syntax};
pub(crate) use {jsonl::JsonLines, ntriples::NTriples, table::Table};
