//! The counts of `--summary`.

use std::fmt;

use crate::field_set::FieldSet;

#[derive(Default)]
pub(crate) struct Summary {
    pub(crate) records: u64,
    pub(crate) items: u64,
    pub(crate) changed: u64,
    pub(crate) failed: u64,
    /// The links that a move found under its new address.
    pub(crate) already_moved: u64,
    /// A document was read, which has no record where it has no item.
    pub(crate) has_document: bool,
    pub(crate) matched_fields: FieldSet,
    /// In the order in which they first occur.
    faults: Vec<Kind>,
}

struct Kind {
    name: &'static str,
    count: u64,
    first_place: String,
}

impl Summary {
    pub(super) fn note(&mut self, name: &'static str, count: u64, place: impl FnOnce() -> String) {
        match self.faults.iter_mut().find(|kind| kind.name == name) {
            Some(kind) => kind.count += count,
            None => self.faults.push(Kind { name, count, first_place: place() }),
        }
    }

    pub(super) fn add(&mut self, later: &Self) {
        self.records += later.records;
        self.items += later.items;
        self.changed += later.changed;
        self.failed += later.failed;
        self.already_moved += later.already_moved;
        self.has_document |= later.has_document;
        self.matched_fields.add(later.matched_fields);
        later.faults.iter().for_each(|kind| self.note(kind.name, kind.count, || kind.first_place.clone()));
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let totals = [
            ("records", self.records),
            ("items", self.items),
            ("changed", self.changed),
            ("failed", self.failed),
        ];
        let names = self.faults.iter().map(|kind| kind.name.len()).fold("records".len(), usize::max);
        let digits = self
            .faults
            .iter()
            .map(|kind| kind.count)
            .fold(self.records.max(self.items), u64::max)
            .to_string()
            .len();
        totals.iter().try_for_each(|(name, count)| writeln!(f, "{name:names$}  {count:digits$}"))?;
        self.faults.iter().try_for_each(|Kind { name, count, first_place }| {
            writeln!(f, "{name:names$}  {count:digits$}  first at {first_place}")
        })
    }
}
