//! Answering the items in a window of a document.

use iri_core::ParseOptions;

use super::pass::Pass;
use crate::fault::{Fault, Outcome};
use crate::formats::traits::{Format, Kind, Record};
use crate::options::OnError;
use crate::text::line_at;

const SPLITS_IDENTIFIERS: &str = "names and terms in this document stand for IRIs too, and were not changed, so one identifier may now be two; convert it to Turtle first";
const MAKES_HOSTS: &str =
    "references in this format may be relative, and --default-scheme takes one such as page.html for a host";
const NOTHING_TO_DROP: &str = "this format has no records to drop, so a failed item stays as it was";

/// How many bytes of a window have been answered.
pub(crate) enum Progress {
    Sound(usize),
    /// What follows them cannot be read.
    Broken(usize),
}

impl Pass<'_, '_> {
    pub(super) fn window<F: Format>(
        &mut self,
        format: &mut F,
        record: &mut Record,
        is_full: bool,
    ) -> Outcome<Progress> {
        let (passed, mut at) = (self.job.passed(&F::POLICY), 0);
        self.out.summary().has_document = true;
        if self.job.common.default_scheme.is_some() && !F::POLICY.needs_field {
            self.out.note(0, MAKES_HOSTS);
        }
        let progress = loop {
            record.fields.clear();
            (record.kind, record.start, record.passed) = (Kind::Data, 0, 0);
            let mut read = format.read(&self.chunk[at..], record);
            self.out.count_columns_in(format.encoding());
            self.out.summary().matched_fields.add(format.matched_fields());
            if record.kind == Kind::Cut {
                if at > 0 || !is_full {
                    break Progress::Sound(at);
                }
                let what = if F::POLICY.has_records { "statement" } else { "token" };
                (record.kind, record.end) = (Kind::Broken, 0..0);
                record.fields.clear();
                read = Err(Fault::too_long(
                    &format!("{what} that starts here is not closed, or it"),
                    self.job.max_len,
                ));
            }
            if let (Kind::Refused, Err(fault)) = (record.kind, &read) {
                self.out.give_up(at + fault.span.start, fault);
                return Ok(Progress::Broken(0));
            }
            if let Some(note) = record.note.take() {
                self.out.note(at, note);
            }
            self.out.summary().items += record.passed;
            if F::POLICY.has_records && record.kind != Kind::Broken {
                self.statement(format, at, record, read, passed)?;
            } else {
                self.items(format, at, record, passed)?;
                if let (Err(fault), false) = (read, self.out.has_stopped()) {
                    self.copy_up_to(at + record.end.end)?;
                    self.refuse_at(at, fault)?;
                    self.out.end_record();
                    break Progress::Broken(at + record.end.end);
                }
            }
            at += record.end.end;
            if at == self.chunk.len() || self.out.has_stopped() {
                break Progress::Sound(at);
            }
        };
        match progress {
            Progress::Sound(len) if !self.out.has_stopped() => self.copy_up_to(len).map(|()| progress),
            _ => Ok(progress),
        }
    }

    /// Where the format has no records, each item counts as one.
    fn items<F: Format>(
        &mut self,
        format: &F,
        at: usize,
        record: &Record,
        passed: Option<ParseOptions>,
    ) -> Outcome {
        let (style, text) = (&self.job.style, &self.chunk[at..at + record.end.start]);
        for field in &record.fields {
            self.worker.results.clear();
            self.item(format, at, text, field, passed)?;
            if self.out.end_record() {
                self.out.reject(&self.out.repeatable(&text[field.inside.clone()]))?;
                self.out.reject(b"\n")?;
                if style.rewrites && matches!(style.on_error, OnError::Skip | OnError::Blank) {
                    self.out.note(at + field.inside.start, NOTHING_TO_DROP);
                }
                if self.out.has_stopped() {
                    break;
                }
            }
            if self.worker.results.first_change().is_some() {
                if format.hides_identifiers() && !self.job.plan.only_mends {
                    self.out.note(at + field.inside.start, SPLITS_IDENTIFIERS);
                }
                self.put_changes(at)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn statement<F: Format>(
        &mut self,
        format: &mut F,
        at: usize,
        record: &Record,
        read: Outcome,
        passed: Option<ParseOptions>,
    ) -> Outcome {
        let (style, text) = (&self.job.style, &self.chunk[at..at + record.end.start]);
        self.worker.results.clear();
        let is_malformed = read.is_err();
        match read {
            Err(fault) => self.refuse_at(at, fault)?,
            Ok(()) if record.kind == Kind::Filler => return Ok(()),
            Ok(()) => {
                record.fields.iter().try_for_each(|field| self.item(format, at, text, field, passed))?
            }
        }
        let has_failed = self.out.end_record();
        if record.kind == Kind::Declaration && !is_malformed {
            format.declared(self.worker.results.first_change(), has_failed);
        }
        if has_failed {
            let span = at + record.start..at + record.end.start;
            let as_it_was = self.as_it_was(span.clone(), &[])?;
            self.out.reject(&as_it_was).and_then(|()| self.out.reject(b"\n"))?;
            match style.on_error {
                OnError::Stop => return self.skip(span),
                _ if is_malformed && style.fails_closed => return self.skip(span),
                _ if style.fails_closed && style.rewrites && text.ends_with(b"{") => {
                    self.copy_up_to(span.start)?;
                    self.out.give_up(span.start, &Fault::unwritable("the name of this graph is refused, and a graph cannot be dropped; convert the file to N-Quads"));
                    return Ok(());
                }
                OnError::Skip if record.kind == Kind::Data => {
                    return self.skip(span.start..at + record.end.end);
                }
                OnError::Blank if record.kind == Kind::Data => return self.skip(span),
                _ if is_malformed && style.rewrites => {
                    return self.skip(span).and_then(|()| self.out.copy(&as_it_was));
                }
                _ => {}
            }
        }
        if self.worker.results.first_change().is_some() { self.put_changes(at) } else { Ok(()) }
    }

    /// Reports a fault of the record at `at` with what follows it on its line, since a record may be huge.
    #[cold]
    fn refuse_at(&mut self, at: usize, fault: Box<Fault>) -> Outcome {
        let start = (at + fault.span.start).min(self.chunk.len());
        let rest = &self.chunk[start..self.chunk.len().min(start + 80)];
        self.copy_lines_before(at)?;
        let fault = fault.for_origin(self.out.origin).with_span(|_| 0..0);
        self.out.refuse_unheld(start, &rest[..line_at(rest, false).start], &fault);
        Ok(())
    }
}
