//! Answering the items of a chunk, and putting each answer where it belongs.

use std::mem::take;
use std::ops::Range;

use iri_core::ParseOptions;

use super::results::{Change, Results};
use crate::commands::{Answer, Buffers, Command, Job, Role, Takes};
use crate::fault::{Fault, Outcome, shifted};
use crate::formats::format::Framing;
use crate::formats::traits::{Field, Format, Kind, Record};
use crate::item::{Item, Unescaped};
use crate::output::Out;
use crate::text::BYTE_ORDER_MARK;

/// What one thread keeps from chunk to chunk.
pub(crate) struct Worker {
    pub(super) command: Command,
    pub(super) buffers: Buffers,
    unescaped: Unescaped,
    pub(super) results: Results,
}

impl Worker {
    pub(crate) fn new(job: &Job) -> Self {
        let command = (job.plan.new_command)();
        Self {
            command,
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
    copied: usize,
}

impl<'a, 'o> Pass<'a, 'o> {
    pub(crate) fn new(job: &'a Job, worker: &'a mut Worker, out: &'a mut Out<'o>, chunk: &'a [u8]) -> Self {
        Self { job, worker, out, chunk, copied: 0 }
    }

    pub(super) fn records<F: Format>(&mut self, format: &mut F) -> Outcome {
        let (chunk, passed, mut record, mut at) =
            (self.chunk, self.job.passed(&F::POLICY), Record::default(), 0);
        // An operand is an item even if it is empty.
        let (mut is_due, mut lines) = (self.out.origin.has_operands, 0);
        let is_plain = F::POLICY.framing == Framing::List && self.is_plain();
        while (take(&mut is_due) || at < chunk.len()) && !self.out.has_stopped() {
            if is_plain {
                at = self.plain_lines(at);
                if at == chunk.len() || self.out.has_stopped() {
                    break;
                }
            }
            // Files that were joined have a byte-order mark at the start of a later line.
            if F::POLICY.framing == Framing::Rows && chunk[at..].starts_with(BYTE_ORDER_MARK) {
                at += BYTE_ORDER_MARK.len();
            }
            if F::POLICY.framing == Framing::List && self.job.style.json {
                self.out.cursor.start_line(at, lines);
                lines += 1;
            }
            record.fields.clear();
            record.kind = Kind::Data;
            let read = format.read(&chunk[at..], &mut record);
            self.record(format, at, &mut record, read, passed)?;
            at += record.end.end;
        }
        self.out.summary().matched_fields.add(format.matched_fields());
        if self.out.has_stopped() { Ok(()) } else { self.copy_up_to(at) }
    }

    #[inline(always)]
    fn record<F: Format>(
        &mut self,
        format: &mut F,
        at: usize,
        record: &mut Record,
        read: Outcome,
        passed: Option<ParseOptions>,
    ) -> Outcome {
        let (job, text) = (self.job, &self.chunk[at..at + record.end.start]);
        if let Some(note) = record.note.take() {
            self.out.note(at, note);
        }
        let is_sound = read.is_ok() && text.len() <= job.max_len && self.out.origin.transcoded_from.is_none()
            || self.check(at, record, read)?;
        if F::POLICY.framing != Framing::List {
            self.worker.results.clear();
        }
        for field in &record.fields {
            self.item(format, at, text, field, passed)?;
        }
        if job.style.fails_closed && F::POLICY.needs_field && record.fields.is_empty() && is_sound {
            self.refuse_unjudged(at, record);
        }
        match record.kind {
            Kind::Filler if is_sound => self.filler::<F>(),
            Kind::Header => self.header(format, at..at + text.len(), is_sound),
            _ if self.out.end_record() => self.failed(format, at, record),
            _ if F::POLICY.framing == Framing::List => Ok(()),
            _ => self.succeeded(format, at, record),
        }
    }

    /// Reports what is wrong with a record as a whole, and tells whether nothing is.
    #[inline(never)]
    fn check(&mut self, at: usize, record: &mut Record, mut read: Outcome) -> Outcome<bool> {
        let (job, text) = (self.job, &self.chunk[at..at + record.end.start]);
        // What another encoding could not decode is lost wherever it stands, so that is always a fault.
        if self.out.origin.transcoded_from.is_some()
            && job.takes != Takes::Prose
            && let Err(error) = iri_core::as_utf8(text)
        {
            read = Err(error.into());
        }
        match read {
            _ if text.len() > job.max_len => {
                self.copy_lines_before(at)?;
                self.out.refuse_unheld(at, text, &Fault::too_long("line", job.max_len));
            }
            Err(fault) => {
                self.copy_lines_before(at)?;
                self.out.refuse(&Item::at(at, text), fault);
            }
            Ok(()) => return Ok(true),
        }
        self.out.summary().items += record.fields.drain(..).len() as u64;
        Ok(false)
    }

    /// An item that matches `passed` as it is written needs no answer.
    #[inline(always)]
    pub(super) fn item<F: Format>(
        &mut self,
        format: &F,
        at: usize,
        record: &[u8],
        field: &Field,
        passed: Option<ParseOptions>,
    ) -> Outcome {
        self.out.summary().items += 1;
        let passes = |rule| {
            !field.has_escapes && iri_core::validate_bytes(&record[field.inside.clone()], rule).is_ok()
        };
        if passed.is_some_and(passes) { Ok(()) } else { self.field(format, at, record, field) }
    }

    #[inline(always)]
    fn field<F: Format>(&mut self, format: &F, at: usize, record: &[u8], field: &Field) -> Outcome {
        let (job, Worker { command, buffers, unescaped, results }) = (self.job, &mut *self.worker);
        let mut item = Item::at(at + field.inside.start, &record[field.inside.clone()]);
        let (mut is_legal, context) = (Ok(true), format.context(field));
        item.context = &context;
        if F::POLICY.framing == Framing::List {
            item.is_exact = job.common.null || self.out.origin.has_operands;
        } else if field.has_escapes {
            unescaped.clear();
            is_legal = format.decode(field, item.text, unescaped);
            if is_legal.is_ok() {
                (item.text, item.escapes) = (&unescaped.text, &unescaped.escapes);
            }
        }
        if job.common.missing.iter().any(|missing| missing.as_bytes() == item.text.trim_ascii()) {
            self.out.summary().items -= 1;
            let is_repeated = F::POLICY.framing == Framing::List
                && job.style.prints_lines
                && job.plan.role != Role::Reports
                && !job.style.quiet;
            return if is_repeated { self.out.line(item.text) } else { Ok(()) };
        }
        let is_stale = matches!(is_legal, Ok(false)) && context.inherited > 0;
        let outcome = self.out.all_or_nothing(
            #[inline(always)]
            |out| {
                let is_legal = is_legal?;
                let answer = command(&item, buffers, out)?;
                let result = match answer {
                    Answer::Unchanged => item.text,
                    Answer::Text(text) => text.as_bytes(),
                    Answer::Within(start, end) => &item.text[start..end],
                    Answer::Data(bytes) | Answer::Formatted(bytes) => bytes,
                    Answer::Report => return Ok(()),
                };
                if F::POLICY.framing != Framing::List && job.style.rewrites {
                    results.add(format, job, &item, result, (field, record), is_legal)
                } else {
                    print(out, &item, answer, result)
                }
            },
        );
        if let Err(fault) = outcome {
            copy_lines_before(self.out, self.chunk, &mut self.copied, at)?;
            if F::POLICY.framing == Framing::Document && job.style.rewrites {
                // It stays what it was. That takes a new spelling if its prefix has changed, or to hide a password.
                let kept = self.out.repeatable(item.text);
                if is_stale || *kept != *item.text {
                    _ = results.add(format, job, &Item::at(item.start, &kept), &kept, (field, record), false);
                }
            }
            if context.inherits_fault && fault.span.start < context.inherited {
                self.out.fail(job.style.failure_status);
            } else {
                self.out.refuse(&item, fault);
            }
        }
        self.out.flush_if_full();
        Ok(())
    }

    fn filler<F: Format>(&mut self) -> Outcome {
        let Job { common, style, .. } = self.job;
        let is_kept = F::POLICY.framing == Framing::List
            && common.keep_blank_lines
            && style.prints_lines
            && !style.quiet;
        if is_kept { self.out.verbatim(b"\n") } else { Ok(()) }
    }

    #[cold]
    fn header<F: Format>(&mut self, format: &F, span: Range<usize>, is_sound: bool) -> Outcome {
        if !is_sound {
            self.out.end_record();
        }
        let (name, mut encoded) = (self.job.common.into.as_ref(), Vec::new());
        let text = self.as_it_was(span.clone(), &[])?;
        self.skip(span)?;
        match name {
            _ if !self.job.style.rewrites || self.out.has_stopped() => Ok(()),
            Some(name) => format
                .encode(name, None, &mut encoded)
                .and_then(|()| self.put_extended(format, &text, &encoded)),
            None => self.out.copy(&text),
        }
    }

    #[inline]
    pub(super) fn succeeded<F: Format>(&mut self, format: &F, at: usize, record: &Record) -> Outcome {
        let adds = self.job.common.into.is_some();
        if self.worker.results.changes.is_empty() && !adds {
            return Ok(());
        }
        self.put_changes(at)?;
        if adds {
            let (span, encoded) = (at..at + record.end.start, take(&mut self.worker.results.encoded));
            self.skip(span.clone())?;
            let value = if encoded.is_empty() { format.nothing().unwrap_or_default() } else { &encoded };
            self.put_extended(format, &self.chunk[span], value)?;
            self.worker.results.encoded = encoded;
        }
        // A message about a later record must not land within this one.
        self.copy_up_to(at + record.end.end)
    }

    /// Lists the changes of the record at `at`, and puts each in its place.
    #[inline]
    pub(super) fn put_changes(&mut self, at: usize) -> Outcome {
        let (results, adds) = (take(&mut self.worker.results), self.job.common.into.is_some());

        for Change { replaced, encoded, old, new } in &results.changes {
            let place = if self.job.style.is_document { at + replaced.start } else { at };
            self.out.note_change(place, &results.texts[old.clone()], &results.texts[new.clone()])?;
            if !adds {
                self.skip(shifted(replaced.clone(), at))?;
                self.out.copy(&results.encoded[encoded.clone()])?;
            }
        }
        self.worker.results = results;
        Ok(())
    }

    pub(super) fn put_extended<F: Format>(&mut self, format: &F, record: &[u8], value: &[u8]) -> Outcome {
        let extended = &mut self.worker.results.extended;
        extended.clear();
        format.put_extended(record, value, extended)?;
        self.out.copy(extended)
    }

    /// Copies what precedes `span`, and goes on after it.
    #[inline]
    pub(super) fn skip(&mut self, span: Range<usize>) -> Outcome {
        self.copy_up_to(span.start).map(|()| self.copied = span.end)
    }

    #[inline]
    pub(super) fn copy_up_to(&mut self, end: usize) -> Outcome {
        let start = std::mem::replace(&mut self.copied, end);
        if self.job.style.rewrites { self.out.copy(&self.chunk[start..end]) } else { Ok(()) }
    }

    pub(super) fn copy_lines_before(&mut self, at: usize) -> Outcome {
        copy_lines_before(self.out, self.chunk, &mut self.copied, at)
    }
}

/// Lets a message follow the output for the lines before the one that it is about.
#[cold]
fn copy_lines_before(out: &mut Out<'_>, chunk: &[u8], copied: &mut usize, at: usize) -> Outcome {
    let Some(pending) = chunk.get(*copied..at).filter(|_| out.style.rewrites) else { return Ok(()) };
    *copied = at;
    out.copy(pending)
}

/// Writes a result as a line or a JSON object.
#[inline(always)]
fn print(out: &mut Out<'_>, item: &Item<'_>, answer: Answer<'_>, result: &[u8]) -> Outcome {
    let style = out.style;
    if let Answer::Data(data) = answer {
        out.check_data(item, data)?;
    }
    if (style.summarizes || style.lists_changes) && result != item.text {
        out.note_change(item.start, item.text, result)?;
    }
    match answer {
        _ if style.json => out.object(item, |json| json.bytes("output", result)),
        Answer::Formatted(line) => out.verbatim(line).and_then(|()| out.verbatim(&[style.terminator])),
        _ => out.line(result),
    }
}
