//! The formats that are made of JSON.

mod document;
mod lines;
mod moving;
mod select;
mod strings;
mod walker;

pub(super) use document::{JSON, JSON_LD};
pub(super) use lines::JSON_LINES;
