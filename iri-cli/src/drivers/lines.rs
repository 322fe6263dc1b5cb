//! The driver for plain lines and operands.

use super::pass::{Pass, print};
use crate::commands::{Answer, Role};
use crate::fault::{Outcome, shifted};
use crate::formats::lines::{is_clean, item_in};
use crate::item::Item;
use crate::output::Prints;
use crate::text::{BYTE_ORDER_MARK, line_at};

/// An error is a lack of memory for the output.
pub(crate) fn answer(pass: &mut Pass<'_, '_>) -> Outcome {
    let (job, is_plain) = (pass.job, is_plain(pass));
    let (mut at, mut lines_before) = (0, 0);
    loop {
        if is_plain {
            at = plain_lines(pass, at);
        }
        if at == pass.chunk.len() || pass.out.has_stopped() {
            return Ok(());
        }
        if job.style.prints == Prints::Json {
            pass.out.cursor.start_line(at, lines_before);
            lines_before += 1;
        }
        let end = shifted(line_at(&pass.chunk[at..], job.common.null), at);
        line(pass, at, &pass.chunk[at..end.start], job.common.null)?;
        at = end.end;
    }
}

/// The whole chunk is one item, even if it is empty.
pub(crate) fn answer_operand(pass: &mut Pass<'_, '_>) -> Outcome {
    if pass.out.has_stopped() { Ok(()) } else { line(pass, 0, pass.chunk, true) }
}

#[inline(always)]
fn line(pass: &mut Pass<'_, '_>, at: usize, line: &[u8], is_exact: bool) -> Outcome {
    let (job, is_sound) = (pass.job, pass.is_sound(at, line, Ok(()))?);
    let (worker, out) = (&mut *pass.worker, &mut *pass.out);
    let prints_lines = job.style.prints == Prints::Lines;
    let span = if is_exact { Some(0..line.len()) } else { item_in(line, job.plan.trim) };
    match span.map(|span| Item { is_exact, ..Item::at(at + span.start, &line[span]) }) {
        item if !is_sound => out.summary().items += u64::from(item.is_some()),
        None if job.common.keep_blank_lines && prints_lines => {
            return out.start_line().and_then(|()| out.verbatim(b"\n"));
        }
        None => return Ok(()),
        Some(item) if job.is_missing(item.text) => {
            if prints_lines && job.plan.role != Role::Reports {
                out.line(item.text)?;
            }
        }
        Some(item) => {
            out.summary().items += 1;
            let outcome = out.all_or_nothing(
                #[inline(always)]
                |out| {
                    (worker.command)(&item, &mut worker.buffers, out)
                        .and_then(|answer| print(out, &item, answer))
                },
            );
            outcome.unwrap_or_else(|fault| out.refuse(&item, fault));
            out.flush_if_full();
        }
    }
    if out.end_record() {
        out.reject(&out.repeatable(line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line)))?;
        out.reject(&[job.style.terminator])?;
    }
    Ok(())
}

/// Whether nothing is wanted of a line but its answer, as in most runs.
fn is_plain(pass: &Pass<'_, '_>) -> bool {
    let (style, common) = (&pass.job.style, &pass.job.common);
    let wants_more = style.summarizes
        || style.lists_changes
        || style.lists_rejects
        || style.labels_lines
        || style.stdout.is_terminal;
    let is_special = common.null || !common.missing.is_empty() || pass.out.origin.transcoded_from.is_some();
    style.prints == Prints::Lines && !wants_more && !is_special
}

/// The short way: answers the lines from `at` on that need no trimming, and gives the start of the first that may.
#[inline(never)]
fn plain_lines(pass: &mut Pass<'_, '_>, mut at: usize) -> usize {
    let (chunk, max_len, worker, out) = (pass.chunk, pass.job.max_len, &mut *pass.worker, &mut *pass.out);
    while !out.has_stopped() {
        let end = line_at(&chunk[at..], false);
        let item = Item { is_exact: false, ..Item::at(at, &chunk[at..at + end.start]) };
        if !is_clean(item.text) || end.start > max_len {
            break;
        }
        let outcome = out.all_or_nothing(
            #[inline(always)]
            |out| {
                let answer = (worker.command)(&item, &mut worker.buffers, out)?;
                if let Answer::Data(data) = answer {
                    out.check_data(&item, data)?;
                }
                answer
                    .result(&item)
                    .map_or(Ok(()), |result| out.verbatim(result).and_then(|()| out.verbatim(b"\n")))
            },
        );
        outcome.unwrap_or_else(|fault| out.refuse(&item, fault));
        out.end_record();
        out.flush_if_full();
        at += end.end;
    }
    at
}
