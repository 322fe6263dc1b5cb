//! The driver for rows.

use std::mem::take;

use iri_core::ErrorKind;

use super::pass::{Pass, replaced};
use super::results::Record;
use crate::fault::{Fault, Outcome};
use crate::formats::{Field, Purpose, Row, RowKind, Rows};
use crate::item::{Context, Item};
use crate::on_error::{Failed, Left};
use crate::text::BYTE_ORDER_MARK;

/// An error is a lack of memory for the output.
pub(crate) fn answer(pass: &mut Pass<'_, '_>, reader: &mut dyn Rows) -> Outcome {
    let (chunk, mut row, mut at) = (pass.chunk, Row::default(), 0);
    while at < chunk.len() && !pass.out.has_stopped() {
        // Files that were joined have a byte-order mark at the start of a later line.
        if chunk[at..].starts_with(BYTE_ORDER_MARK) {
            at += BYTE_ORDER_MARK.len();
        }
        row.clear();
        let read = reader.read(&chunk[at..], &mut row);
        let text = &chunk[at..at + row.end.start];
        answer_row(
            pass,
            &Record { start: at, text, spelling: reader, keeps_failed_items: false },
            &mut row,
            read,
        )?;
        at += row.end.end;
    }
    pass.out.summary().matched_fields.add(row.found.matched);
    if pass.out.has_stopped() { Ok(()) } else { pass.copy_up_to(at) }
}

#[inline(always)]
fn answer_row(pass: &mut Pass<'_, '_>, record: &Record<'_>, row: &mut Row, read: Outcome) -> Outcome {
    let job = pass.job;
    if let Some(note) = row.found.note.take() {
        pass.out.note(record.start, note);
    }
    let is_sound = pass.is_sound(record.start, record.text, read)?;
    if !is_sound {
        pass.out.summary().items += row.found.fields.drain(..).len() as u64;
    }
    pass.worker.results.clear();
    for field in &row.found.fields {
        if pass.needs_answer(record, field) {
            let base = pass.out.origin.address.as_deref();
            pass.answer(record, field, &Context { base, is_rdf: job.format.is_rdf, ..Context::NONE })?;
        }
    }
    if row.found.fields.is_empty() && is_sound && job.plan.purpose == Purpose::Judge && job.format.needs_field
    {
        refuse_unjudged(pass, record, row);
    }
    match row.kind {
        RowKind::Filler if is_sound => Ok(()),
        RowKind::Header => header(pass, record, row, is_sound),
        _ if pass.out.end_record() => failed(pass, record, row),
        _ => succeeded(pass, record.start, row),
    }
}

#[inline(always)]
fn succeeded(pass: &mut Pass<'_, '_>, at: usize, row: &Row) -> Outcome {
    let adds = pass.job.common.into.is_some();
    if pass.worker.results.changes.is_empty() && !adds {
        return Ok(());
    }
    pass.put_changes(at, |_| at)?;
    if adds {
        let (span, encoded) = (at..at + row.end.start, take(&mut pass.worker.results.encoded));
        pass.skip(span.clone())?;
        let value = if encoded.is_empty() { row.nothing.unwrap_or_default() } else { &encoded };
        put_extended(pass, row, &pass.chunk[span], value)?;
        pass.worker.results.encoded = encoded;
    }
    // A message about a later row must not land within this one.
    pass.copy_up_to(at + row.end.end)
}

#[cold]
fn failed(pass: &mut Pass<'_, '_>, record: &Record<'_>, row: &Row) -> Outcome {
    let (job, at, fields) = (pass.job, record.start, &row.found.fields);
    let end = &pass.chunk[at..][row.end.clone()];
    let as_it_was = pass.as_it_was(at..at + row.end.start, fields)?;
    pass.out.reject(&as_it_was)?;
    pass.out.reject(if end.is_empty() { b"\n" } else { end })?;
    if !job.style.rewrites() {
        return Ok(());
    }
    pass.skip(at..at + row.end.end)?;
    let has_values = row.nothing.is_some() && !fields.is_empty();
    let nothing = row.nothing.unwrap_or_default();
    match job.style.on_error.leaves(if has_values { Failed::RowWithValues } else { Failed::Record }) {
        Left::Nothing => return Ok(()),
        Left::LineEnd => {}
        Left::Emptied if job.common.into.is_none() => {
            let spans = fields.iter().map(|field| field.whole.clone());
            pass.out.copy(&replaced(record.text, spans, |_| nothing.into())?)?;
        }
        // With `--into` it is the new field that has no value.
        Left::Emptied | Left::Itself => put_extended(pass, row, &as_it_was, nothing)?,
    }
    pass.out.copy(end)
}

#[cold]
fn header(pass: &mut Pass<'_, '_>, record: &Record<'_>, row: &Row, is_sound: bool) -> Outcome {
    if !is_sound {
        pass.out.end_record();
    }
    let (span, mut name) = (record.start..record.start + row.end.start, Vec::new());
    let text = pass.as_it_was(span.clone(), &[])?;
    pass.skip(span)?;
    if !pass.job.style.rewrites() || pass.out.has_stopped() {
        return Ok(());
    }
    if let Some(into) = &pass.job.common.into {
        record.spelling.encode(into, &Field::NEW, record.text, &mut name)?;
    }
    put_extended(pass, row, &text, &name)
}

/// Writes the text of a row, with `value` in the field of `--into` if it has room for that.
#[inline]
fn put_extended(pass: &mut Pass<'_, '_>, row: &Row, text: &[u8], value: &[u8]) -> Outcome {
    let Some(tail_len) = row.room else { return pass.out.copy(text) };
    let (head, tail) = text.split_at(text.len().saturating_sub(tail_len));
    [head, &row.lead, value, tail].into_iter().try_for_each(|piece| pass.out.copy(piece))
}

/// A filter passes no row without a link in its field, and no title or header that holds one.
#[cold]
fn refuse_unjudged(pass: &mut Pass<'_, '_>, record: &Record<'_>, row: &mut Row) {
    let is_by_number = pass.job.common.fields.iter().all(|field| field.parse::<usize>().is_ok());
    let fault = match row.kind {
        RowKind::Data => {
            Fault::new(ErrorKind::Doubtful.name(), "the record has no link in its field", 0..0).into_refusal()
        }
        // Only a name shows that a row is the header.
        RowKind::Header if !(is_by_number && record.text.iter().any(|byte| b":/.".contains(byte))) => return,
        RowKind::Filler if memchr::memmem::find(record.text, b"://").is_none() => return,
        _ => Fault::malformed(
            "this title or header may hold a link, so it is dropped; give the column's name, or --no-header",
            0,
        ),
    };
    row.kind = RowKind::Data;
    pass.out.refuse(&Item::at(record.start, record.text), fault);
}
