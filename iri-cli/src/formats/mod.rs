//! The formats, a file or folder each.

mod choice;
mod css;
mod format;
mod held_rdf;
mod html;
mod json;
pub(crate) mod lines;
mod markup;
mod moving;
mod ntriples;
mod options;
mod prose;
mod rdf;
mod repertoire;
mod sniff;
mod table;
#[cfg(test)]
mod tests;
mod traits;
mod turtle;
mod xml;

pub(crate) use choice::{Choice, choose, is_named_packed, named_by};
pub(crate) use format::{Format, NewReader, Reads};
pub(crate) use markup::NO_SEQUEL;
pub(crate) use options::{Escapes, Purpose, Quoting, ReadOptions, TableOptions, Trim};
pub(crate) use traits::{
    Declared, Document, Field, Found, Row, RowKind, Rows, Section, SectionKind, Spelling, Window,
};

pub(crate) static LINES: &Format = &Format::LINES;

/// In the order of the help. Of those that a file fits, the first is chosen.
static ALL: &[&Format] = &[
    LINES,
    &ntriples::FORMAT,
    &table::CSV,
    &table::TSV,
    &json::JSON_LINES,
    &turtle::FORMAT,
    &html::FORMAT,
    &xml::FORMAT,
    &json::JSON_LD,
    &json::JSON,
    &css::FORMAT,
    &prose::FORMAT,
];

pub(crate) fn all() -> impl Iterator<Item = &'static Format> {
    ALL.iter().copied()
}

pub(crate) fn named(name: &str) -> Option<&'static Format> {
    all().find(|format| format.name == name || format.aliases.contains(&name))
}
