//! The results of a record's items, as its format writes them.

use std::ops::Range;

use crate::commands::Job;
use crate::fault::{Fault, Outcome, put_all};
use crate::formats::{Field, Spelling};
use crate::item::Item;

/// A row or a section.
pub(super) struct Record<'a> {
    /// Where it is in its chunk.
    pub(super) start: usize,
    pub(super) text: &'a [u8],
    pub(super) spelling: &'a dyn Spelling,
    /// Its other results may be written although an item fails.
    pub(super) keeps_failed_items: bool,
}

/// What the items of one record gave. It waits until all of them have been answered.
#[derive(Default)]
pub(super) struct Results {
    /// The results as the format writes them, one after another.
    pub(super) encoded: Vec<u8>,
    /// Each changed item and its result, one after another, if they are to be listed.
    pub(super) texts: Vec<u8>,
    pub(super) changes: Vec<Change>,
}

pub(super) struct Change {
    pub(super) replaced: Range<usize>,
    pub(super) encoded: Range<usize>,
    pub(super) old: Range<usize>,
    pub(super) new: Range<usize>,
}

impl Results {
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.encoded.clear();
        self.texts.clear();
        self.changes.clear();
    }

    /// How the first item that has changed is now written.
    pub(super) fn first_change(&self) -> Option<&[u8]> {
        self.changes.first().map(|change| &self.encoded[change.encoded.clone()])
    }

    #[inline(always)]
    pub(super) fn add(
        &mut self,
        job: &Job,
        record: &Record<'_>,
        field: &Field,
        item: &Item<'_>,
        result: &[u8],
        is_legal: bool,
    ) -> Outcome {
        let escaped =
            if item.context.query_charset.is_some() { with_escaped_query(item, result)? } else { None };
        let result = escaped.as_ref().map_or(result, String::as_bytes);
        let (is_same, adds) = (result == item.text && is_legal, job.common.into.is_some());
        // A format that needs a scheme asks for it even of what stays the same.
        if is_same && !adds && !job.format.needs_scheme {
            return Ok(());
        }
        let text = iri_core::as_utf8(result).map_err(|_| {
            Fault::unwritable("the result is not UTF-8, so the record cannot hold it")
                .with_span(|_| 0..item.text.len())
        })?;
        let start = self.encoded.len();
        if adds && start > 0 {
            return Err(Fault::unwritable(
                "the record has several such fields, and --into takes the result of one",
            ));
        }
        record.spelling.encode(
            text,
            if adds { &Field::NEW } else { field },
            record.text,
            &mut self.encoded,
        )?;
        if is_same || (result == item.text && self.encoded[start..] == record.text[field.whole.clone()]) {
            return Ok(());
        }
        let [old, new] = if job.style.lists_changes { [item.text, result] } else { [&[][..]; 2] };
        let (old_start, new_start) = (self.texts.len(), self.texts.len() + old.len());
        put_all(&mut self.texts, [old, new])?;
        self.changes.try_reserve(1).map_err(|_| Fault::no_memory())?;
        self.changes.push(Change {
            replaced: field.whole.clone(),
            encoded: start..self.encoded.len(),
            old: old_start..new_start,
            new: new_start..self.texts.len(),
        });
        Ok(())
    }
}

/// A browser sends the raw characters of a query in the page's charset. So what was escaped there must stay so.
#[inline(never)]
fn with_escaped_query(item: &Item<'_>, result: &[u8]) -> Outcome<Option<String>> {
    let Ok(result) = str::from_utf8(result) else { return Ok(None) };
    iri_core::with_escaped_query(item.text, result).map_err(|error| match error.kind() {
        iri_core::ErrorKind::Doubtful => {
            Fault::unwritable("in this page's charset, decoding the query would change where the link goes")
        }
        _ => error.into(),
    })
}
