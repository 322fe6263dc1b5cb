//! The results of a record's items, as its format writes them.

use std::ops::Range;

use crate::commands::Job;
use crate::fault::{Fault, Outcome, put, put_all};
use crate::formats::{Field, Purpose, Spelling};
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

    /// How the only field of `record` is now written, if it has changed.
    pub(super) fn rewritten(&self, record: &[u8], field: &Field) -> Option<Vec<u8>> {
        let Change { replaced, encoded, .. } = self.changes.first()?;
        let [before, after] =
            [field.whole.start..replaced.start, replaced.end..field.whole.end].map(|span| &record[span]);
        Some([before, &self.encoded[encoded.clone()], after].concat())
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
        if job.plan.purpose == Purpose::Move
            && is_legal
            && job.common.into.is_none()
            && (result == item.text || self.add_new_start(job, record, field, item, result)?)
        {
            return Ok(());
        }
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
        self.push(job, field.whole.clone(), start, [item.text, result])
    }

    /// Replaces only the start of an item, so that its rest keeps its spelling. It tells whether it could: both the old
    /// start and the new one must be written as they are.
    fn add_new_start(
        &mut self,
        job: &Job,
        record: &Record<'_>,
        field: &Field,
        item: &Item<'_>,
        result: &[u8],
    ) -> Outcome<bool> {
        let mut kept =
            item.text.iter().rev().zip(result.iter().rev()).take_while(|(old, new)| old == new).count();
        // The new start takes in its scheme and whole characters, so that a format can judge it.
        kept = kept.min(result.len().saturating_sub(iri_core::scheme_len(result) + 1));
        kept -= result[result.len() - kept..].iter().take_while(|&&byte| byte & 0xC0 == 0x80).count();
        let (old, new) = (&item.text[..item.text.len() - kept], &result[..result.len() - kept]);
        let (written, start) = (field.inside.start..field.inside.start + old.len(), self.encoded.len());
        let is_as_written = item.context.inherited == 0
            && item.map.source_of(0..old.len()) == (0..old.len())
            && record.text.get(written.clone()) == Some(old);
        let Some(text) = str::from_utf8(new).ok().filter(|_| is_as_written) else { return Ok(false) };
        let fits = record.spelling.encode(text, field, record.text, &mut self.encoded).is_ok()
            && self.encoded[start..].get(field.inside.start - field.whole.start..).is_some_and(|inside| {
                inside.starts_with(new) && inside.len() - new.len() == field.whole.end - field.inside.end
            });
        self.encoded.truncate(start);
        if fits {
            put(&mut self.encoded, new).and_then(|()| self.push(job, written, start, [item.text, result]))?;
        }
        Ok(fits)
    }

    /// What is encoded from `start` on is to replace that span. `texts` are the item and its result.
    #[inline(always)]
    fn push(&mut self, job: &Job, replaced: Range<usize>, start: usize, texts: [&[u8]; 2]) -> Outcome {
        let [old, new] = if job.style.lists_changes { texts } else { [&[][..]; 2] };
        let (old_start, new_start) = (self.texts.len(), self.texts.len() + old.len());
        put_all(&mut self.texts, [old, new])?;
        self.changes.try_reserve(1).map_err(|_| Fault::no_memory())?;
        self.changes.push(Change {
            replaced,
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
