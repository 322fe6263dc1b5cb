//! What the drivers share: answering one item, and copying what stays the same.

use std::borrow::Cow;
use std::mem::take;
use std::ops::Range;

use iri_core::ParseOptions;

use super::results::{Change, Record, Results};
use crate::commands::{Answer, Buffers, Command, Job, Takes};
use crate::fault::{Fault, Outcome, put, put_all, shifted};
use crate::formats::{Field, Purpose};
use crate::item::{Context, Item, Unescaped};
use crate::output::{Out, Prints};

/// What one thread keeps from chunk to chunk.
pub(crate) struct Worker {
    pub(super) command: Command,
    pub(super) buffers: Buffers,
    unescaped: Unescaped,
    pub(super) results: Results,
}

impl Worker {
    pub(crate) fn new(job: &Job) -> Self {
        Self {
            command: (job.plan.new_command)(),
            buffers: Buffers::default(),
            unescaped: Unescaped::default(),
            results: Results::default(),
        }
    }
}

/// One pass over a chunk. What stays the same is copied in long stretches, as late as possible.
pub(crate) struct Pass<'a, 'o> {
    pub(super) job: &'a Job,
    pub(super) worker: &'a mut Worker,
    pub(super) out: &'a mut Out<'o>,
    pub(super) chunk: &'a [u8],
    passed: Option<ParseOptions>,
    copied: usize,
}

impl<'a, 'o> Pass<'a, 'o> {
    pub(crate) fn new(job: &'a Job, worker: &'a mut Worker, out: &'a mut Out<'o>, chunk: &'a [u8]) -> Self {
        Self { job, worker, out, chunk, passed: job.passed(), copied: 0 }
    }

    /// Reports what is wrong with the line or row `text` at `at` as a whole, and tells whether nothing is.
    #[inline(always)]
    pub(super) fn is_sound(&mut self, at: usize, text: &[u8], read: Outcome) -> Outcome<bool> {
        if read.is_ok() && text.len() <= self.job.max_len && self.out.origin.transcoded_from.is_none() {
            return Ok(true);
        }
        self.examine(at, text, read)
    }

    #[inline(never)]
    fn examine(&mut self, at: usize, text: &[u8], mut read: Outcome) -> Outcome<bool> {
        // What another encoding could not decode is lost wherever it stands, so that is always a fault.
        if self.out.origin.transcoded_from.is_some()
            && self.job.takes != Takes::Prose
            && let Err(error) = iri_core::as_utf8(text)
        {
            read = Err(error.into());
        }
        match read {
            _ if text.len() > self.job.max_len => {
                self.copy_lines_before(at)?;
                self.out.refuse_unheld(at, text, &Fault::too_long("line", self.job.max_len));
            }
            Err(fault) => {
                self.copy_lines_before(at)?;
                self.out.refuse(&Item::at(at, text), fault);
            }
            Ok(()) => return Ok(true),
        }
        Ok(false)
    }

    /// Counts a field, and tells whether it needs an answer. One that passes as it is written does not.
    #[inline(always)]
    pub(super) fn needs_answer(&mut self, record: &Record<'_>, field: &Field) -> bool {
        self.out.summary().items += 1;
        let passes = |rule| iri_core::validate_bytes(&record.text[field.inside.clone()], rule).is_ok();
        field.needs_decoding || !self.passed.is_some_and(passes)
    }

    /// Prints the result of a field, or adds it to the results of its record.
    #[inline(always)]
    pub(super) fn answer(&mut self, record: &Record<'_>, field: &Field, context: &Context<'_>) -> Outcome {
        let (job, Worker { command, buffers, unescaped, results }) = (self.job, &mut *self.worker);
        let written = &record.text[field.inside.clone()];
        let (mut item, mut is_legal) =
            (Item { context, ..Item::at(record.start + field.inside.start, written) }, Ok(true));
        if field.needs_decoding {
            unescaped.clear();
            is_legal = record.spelling.decode(field, written, unescaped);
            if is_legal.is_ok() {
                (item.text, item.map) = (&unescaped.text, &unescaped.map);
            }
        }
        if job.is_missing(item.text) {
            self.out.summary().items -= 1;
            return Ok(());
        }
        let may_be_stale = context.inherited > 0 || job.plan.purpose == Purpose::Move;
        let (is_stale, rewrites) = (matches!(is_legal, Ok(false)) && may_be_stale, job.style.rewrites());
        let outcome = self.out.all_or_nothing(
            #[inline(always)]
            |out| {
                let is_legal = is_legal?;
                let answer = command(&item, buffers, out)?;
                match answer.result(&item) {
                    Some(result) if rewrites => results.add(job, record, field, &item, result, is_legal),
                    _ => print(out, &item, answer),
                }
            },
        );
        if let Err(fault) = outcome {
            copy_lines_before(self.out, self.chunk, &mut self.copied, record.start)?;
            if rewrites && record.keeps_failed_items {
                // It stays what it was. That takes a new spelling if its prefix or entity has changed, or to hide a password.
                let kept = self.out.repeatable(item.text);
                if is_stale || *kept != *item.text {
                    _ = results.add(job, record, field, &Item::at(item.start, &kept), &kept, false);
                }
            }
            if job.format.is_document() && fault.spoils_document {
                self.out.mark_spoiled();
            }
            if context.inherits_fault && fault.span.start < context.inherited {
                self.out.fail(job.style.manner.failure_status);
            } else {
                self.out.refuse(&item, fault);
            }
        }
        self.out.flush_if_full();
        Ok(())
    }

    /// Lists the changes of the record at `at`, and puts each in its place. `listed_at` gives the offset that
    /// is listed for that of a field.
    #[inline]
    pub(super) fn put_changes(&mut self, at: usize, listed_at: impl Fn(usize) -> usize) -> Outcome {
        let results = take(&mut self.worker.results);
        for Change { replaced, encoded, old, new } in &results.changes {
            let [old, new] = [old, new].map(|span| &results.texts[span.clone()]);
            self.out.note_change(listed_at(at + replaced.start), old, new)?;
            if self.job.common.into.is_none() {
                self.skip(shifted(replaced.clone(), at))?;
                self.out.copy(&results.encoded[encoded.clone()])?;
            }
        }
        self.worker.results = results;
        Ok(())
    }

    /// A record as it may be repeated: without a password that is to be hidden, and in UTF-8 if it was converted.
    pub(super) fn as_it_was(&self, span: Range<usize>, fields: &[Field]) -> Outcome<Cow<'a, [u8]>> {
        let mut text = Cow::Borrowed(&self.chunk[span]);
        if self.job.style.manner.hides_password {
            let spans = fields.iter().map(|field| field.inside.clone());
            let masked = replaced(&text, spans, |field| self.out.repeatable(field))?;
            text = if fields.is_empty() { self.out.repeatable(&masked).into_owned() } else { masked }.into();
        }
        if self.out.origin.transcoded_from.is_some() {
            let mut utf8 = Vec::new();
            for chunk in text.utf8_chunks() {
                let lost = if chunk.invalid().is_empty() { "" } else { "\u{FFFD}" };
                put_all(&mut utf8, [chunk.valid().as_bytes(), lost.as_bytes()])?;
            }
            text = utf8.into();
        }
        Ok(text)
    }

    /// Copies what precedes `span`, and goes on after it.
    #[inline]
    pub(super) fn skip(&mut self, span: Range<usize>) -> Outcome {
        self.copy_up_to(span.start).map(|()| self.copied = span.end)
    }

    #[inline]
    pub(super) fn copy_up_to(&mut self, end: usize) -> Outcome {
        let start = std::mem::replace(&mut self.copied, end);
        if self.job.style.rewrites() { self.out.copy(&self.chunk[start..end]) } else { Ok(()) }
    }

    pub(super) fn copy_lines_before(&mut self, at: usize) -> Outcome {
        copy_lines_before(self.out, self.chunk, &mut self.copied, at)
    }
}

/// Lets a message follow the output for the lines before the one that it is about.
#[cold]
fn copy_lines_before(out: &mut Out<'_>, chunk: &[u8], copied: &mut usize, at: usize) -> Outcome {
    let Some(pending) = chunk.get(*copied..at).filter(|_| out.style.rewrites()) else { return Ok(()) };
    *copied = at;
    out.copy(pending)
}

/// Writes a result as a line or a JSON object.
#[inline(always)]
pub(super) fn print(out: &mut Out<'_>, item: &Item<'_>, answer: Answer<'_>) -> Outcome {
    let (style, Some(result)) = (out.style, answer.result(item)) else { return Ok(()) };
    if let Answer::Data(data) = answer {
        out.check_data(item, data)?;
    }
    if (style.summarizes || style.lists_changes) && result != item.text {
        out.note_change(item.start, item.text, result)?;
    }
    match answer {
        _ if style.prints == Prints::Json => out.object(item, |json| json.bytes("output", result)),
        Answer::Formatted(line) => out
            .start_line()
            .and_then(|()| out.verbatim(line))
            .and_then(|()| out.verbatim(&[style.terminator])),
        _ => out.line(result),
    }
}

/// `record` with what `new` makes of each of `spans`.
pub(super) fn replaced<'t>(
    record: &'t [u8],
    spans: impl Iterator<Item = Range<usize>>,
    new: impl Fn(&'t [u8]) -> Cow<'t, [u8]>,
) -> Outcome<Vec<u8>> {
    let (mut result, mut copied) = (Vec::new(), 0);
    for span in spans {
        put_all(&mut result, [&record[copied..span.start], &new(&record[span.clone()])])?;
        copied = span.end;
    }
    put(&mut result, &record[copied..]).map(|()| result)
}
