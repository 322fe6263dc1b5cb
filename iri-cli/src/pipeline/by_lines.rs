//! Answering plain lines, and operands.

use crate::commands::{Command, Job, Role, Trim};
use crate::fault::{Fault, Outcome};
use crate::input::for_each_line;
use crate::item::Item;
use crate::output::Out;

pub(super) fn answer_all(
    job: &Job,
    command: &mut dyn Command,
    out: &mut Out<'_>,
    chunk: &[u8],
    first_line: u64,
) {
    let (args, max_len, mut line) = (&job.common, job.common.max_length(), first_line - 1);
    for_each_line(chunk, args.null, |text| {
        line += 1;
        let item = if args.null || text.len() > max_len {
            Item::exact(line, text)
        } else {
            trimmed(line, text, job.plan.trim)
        };
        if item.text.is_empty() && !args.null {
            return !args.keep_blank_lines || args.json || job.style.quiet || out.verbatim(b"\n").is_ok();
        }
        answer(job, command, out, item)
    });
}

/// Tells whether to go on.
#[inline(always)]
pub(super) fn answer(job: &Job, command: &mut dyn Command, out: &mut Out<'_>, item: Item<'_>) -> bool {
    let (style, max_len) = (&job.style, job.common.max_length());
    if item.text.len() > max_len {
        out.refuse_unheld(item.line, item.text, Fault::too_long(max_len));
    } else {
        out.answer(
            &item,
            #[inline(always)]
            |out| {
                if out.origin.transcoded_from.is_some() && !job.plan.takes_any_bytes {
                    iri_core::as_utf8(item.text)?;
                }
                let start = out.stdout().len();
                command.run(&item, out)?;
                if style.summarizes || style.lists_changes { track(job, out, &item, start) } else { Ok(()) }
            },
        );
    }
    if out.end_record()
        && let Err(fault) =
            out.reject(&out.repeatable(item.record)).and_then(|()| out.reject(&[style.terminator]))
    {
        out.give_up(item.line, &fault);
    }
    !out.has_stopped()
}

/// Notes the result that was written from `start` on, if it is a change.
#[inline(never)]
fn track(job: &Job, out: &mut Out<'_>, item: &Item<'_>, start: usize) -> Outcome {
    let stdout = std::mem::take(out.stdout());
    let result = stdout[start..].split_last().filter(|_| job.plan.role != Role::Reports && !job.style.json);
    let noted = result
        .filter(|(_, result)| *result != item.text)
        .map_or(Ok(()), |(_, result)| out.note_change(item.line, item.text, result));
    *out.stdout() = stdout;
    noted
}

#[inline(always)]
fn trimmed(line: u64, whole: &[u8], trim: Trim) -> Item<'_> {
    let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t');
    let is_clean = |byte: Option<&u8>| byte.is_some_and(|&byte| byte > b' ' && byte != 0xEF);
    if trim == Trim::Nothing || (is_clean(whole.first()) && is_clean(whole.last())) {
        return Item { is_exact: false, ..Item::exact(line, whole) };
    }
    // Files that were joined have a byte-order mark at the start of a later line.
    let record = whole.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(whole);
    let start = record.iter().take_while(is_blank).count();
    let text = &record[start..];
    let trailing = if trim == Trim::Start { 0 } else { text.iter().rev().take_while(is_blank).count() };
    Item { text: &text[..text.len() - trailing], start, is_exact: false, ..Item::exact(line, record) }
}
