//! What all formats share: the trait that each implements, and the pass that answers its items.

mod document;
mod failure;
mod long;
mod pass;
mod plain;
mod reader;
mod results;

pub(crate) use crate::formats::traits::{Field, Format, Kind, Record, Window};
pub(crate) use document::Progress;
pub(crate) use long::pass_on;
pub(crate) use pass::{Pass, Worker};
pub(crate) use reader::Reader;
