//! The short way for what most runs are: clean lines in, and a result or a report for each out.

use super::pass::Pass;
use crate::commands::Answer;
use crate::item::Item;
use crate::text::line_at;

impl Pass<'_, '_> {
    /// Whether nothing is wanted of a line but its answer.
    pub(super) fn is_plain(&self) -> bool {
        let (job, origin) = (self.job, self.out.origin);
        let style = &job.style;
        let wants_more = style.quiet
            || style.summarizes
            || style.lists_changes
            || style.lists_rejects
            || style.stdout.is_terminal;
        let is_special = job.common.null
            || !job.common.missing.is_empty()
            || origin.has_operands
            || origin.transcoded_from.is_some();
        style.prints_lines && !wants_more && !is_special
    }

    /// Answers the lines from `at` on that need no trimming, and gives the start of the first that may.
    #[inline(never)]
    pub(super) fn plain_lines(&mut self, mut at: usize) -> usize {
        let (chunk, max_len, worker, out) = (self.chunk, self.job.max_len, &mut *self.worker, &mut *self.out);
        let is_clean = |byte: Option<&u8>| byte.is_some_and(|&byte| byte > b' ' && byte != 0xEF);
        loop {
            let end = line_at(&chunk[at..], false);
            let item = Item { is_exact: false, ..Item::at(at, &chunk[at..at + end.start]) };
            if !(is_clean(item.text.first()) && is_clean(item.text.last())) || end.start > max_len {
                return at;
            }
            let outcome = out.all_or_nothing(
                #[inline(always)]
                |out| {
                    let result = match (worker.command)(&item, &mut worker.buffers, out)? {
                        Answer::Unchanged => item.text,
                        Answer::Text(text) => text.as_bytes(),
                        Answer::Within(start, end) => &item.text[start..end],
                        Answer::Data(data) => out.check_data(&item, data).map(|()| data)?,
                        Answer::Formatted(line) => line,
                        Answer::Report => return Ok(()),
                    };
                    out.verbatim(result).and_then(|()| out.verbatim(b"\n"))
                },
            );
            at += end.end;
            if let Err(fault) = outcome {
                out.refuse(&item, fault);
                out.end_record();
                return at;
            }
            out.end_record();
            out.flush_if_full();
        }
    }
}
