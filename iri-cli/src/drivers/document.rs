//! The driver for documents.

use super::pass::Pass;
use super::results::Record;
use crate::fault::{Fault, Outcome};
use crate::formats::{Declared, Document, Purpose, Section, SectionKind, Window};
use crate::on_error::{Failed, Left};
use crate::text::{line_at, without_cut_end};

const SPLITS_IDENTIFIERS: &str = "names and terms in this document stand for IRIs too, and were not changed, so one identifier may now be two; to move a namespace use `iri move`, or else convert it to Turtle first";
const MAKES_HOSTS: &str =
    "references in this format may be relative, and --default-scheme takes one such as page.html for a host";
const GRAPH_IS_REFUSED: &str =
    "the name of this graph is refused, and a graph cannot be dropped; convert the file to N-Quads";
const REST_IS_UNREAD: &str = "after an error here, the rest of the document is not read";
const NOTHING_TO_DROP: &str = "this format has no records to drop, so a failed item stays as it was";

/// How many bytes of a window have been answered.
pub(crate) enum Progress {
    Sound(usize),
    /// What follows them cannot be read.
    Broken(usize),
}

/// What is kept from window to window.
pub(crate) struct Driver {
    reader: Box<dyn Document>,
    section: Section,
    declared: Declared,
    is_unicode: bool,
}

impl Driver {
    pub(crate) fn new(reader: Box<dyn Document>, is_unicode: bool) -> Self {
        Self { reader, section: Section::default(), declared: Declared::default(), is_unicode }
    }

    pub(crate) fn note_on_sequel(&self) -> Option<&'static str> {
        self.section.note_on_sequel
    }

    /// Answers the sections of a window. An error is a lack of memory for the output.
    pub(crate) fn answer(&mut self, pass: &mut Pass<'_, '_>, is_last: bool) -> Outcome<Progress> {
        let (job, mut at) = (pass.job, 0);
        pass.out.summary().has_document = true;
        if job.common.default_scheme.is_some() && !job.format.needs_field {
            pass.out.note(0, MAKES_HOSTS);
        }
        loop {
            let read = self.read(pass, at, is_last);
            let end = at + self.section.end.end;
            match (self.section.kind, read) {
                (SectionKind::Refused, Err(fault)) => {
                    pass.out.give_up(at + fault.span.start, &fault);
                    return Ok(Progress::Broken(0));
                }
                (SectionKind::Cut, _) => break,
                (SectionKind::Filler, Ok(())) => {}
                (SectionKind::Statement | SectionKind::Declaration | SectionKind::Filler, read) => {
                    self.statement(pass, at, read)?
                }
                (_, read) => {
                    self.items(pass, at)?;
                    // What could not be decoded is lost in the copy, wherever it stands.
                    let is_lossy = job.style.rewrites() && pass.out.origin.written_in.is_some();
                    let read = read.and_then(|()| {
                        if is_lossy { Ok(iri_core::as_utf8(&pass.chunk[at..end]).map(drop)?) } else { Ok(()) }
                    });
                    if let (Err(fault), false) = (read, pass.out.has_stopped()) {
                        pass.out.mark_spoiled();
                        pass.copy_up_to(end)?;
                        refuse_at(pass, at, fault)?;
                        pass.out.end_record();
                        if job.style.summarizes {
                            pass.out.note(end, REST_IS_UNREAD);
                        }
                        return Ok(Progress::Broken(end));
                    }
                }
            }
            at = end;
            if at == pass.chunk.len() || pass.out.has_stopped() {
                break;
            }
        }
        if pass.out.has_stopped() { Ok(()) } else { pass.copy_up_to(at) }.map(|()| Progress::Sound(at))
    }

    /// The limit holds however much of the document is at hand.
    #[inline(always)]
    fn read(&mut self, pass: &mut Pass<'_, '_>, at: usize, is_last: bool) -> Outcome {
        let (job, section, out, rest) = (pass.job, &mut self.section, &mut *pass.out, &pass.chunk[at..]);
        let is_full = rest.len() > job.max_window_len();
        let bytes = if is_full { without_cut_end(&rest[..job.max_window_len()]) } else { rest };
        let window = Window {
            bytes,
            is_last: is_last && !is_full,
            is_unicode: self.is_unicode,
            declared: &self.declared,
        };
        section.clear();
        let mut read = self.reader.read(window, section);
        let is_too_long = match section.kind {
            SectionKind::Cut => is_full,
            SectionKind::Statement | SectionKind::Declaration => {
                section.end.start - section.start > job.max_len
            }
            _ => false,
        };
        if is_too_long {
            let start = section.start;
            let fault = Fault::too_long(job.format.limited, job.max_len);
            section.clear();
            (section.kind, section.end, read) =
                (SectionKind::Broken, start..start, Err(fault.with_span(|_| start..start)));
        }
        out.count_columns_in(section.encoding);
        out.summary().matched_fields.add(section.found.matched);
        if !matches!(section.kind, SectionKind::Cut | SectionKind::Refused) {
            out.summary().items += section.passed;
            section.found.note.take().into_iter().for_each(|note| out.note(at, note));
        }
        read
    }

    #[inline(always)]
    fn record<'a>(&'a self, chunk: &'a [u8], at: usize) -> Record<'a> {
        let text = &chunk[at..at + self.section.end.start];
        Record { start: at, text, spelling: &*self.reader, keeps_failed_items: true }
    }

    /// Where the format has no records, each item counts as one.
    fn items(&self, pass: &mut Pass<'_, '_>, at: usize) -> Outcome {
        let (job, record) = (pass.job, self.record(pass.chunk, at));
        for field in &self.section.found.fields {
            pass.worker.results.clear();
            if pass.needs_answer(&record, field) {
                pass.answer(&record, field, &self.reader.context(field))?;
            }
            if pass.out.end_record() {
                pass.out.reject(&pass.out.repeatable(&record.text[field.inside.clone()]))?;
                pass.out.reject(b"\n")?;
                if pass.out.has_stopped() {
                    break;
                }
                if job.style.rewrites() && job.style.on_error.leaves(Failed::Record) != Left::Itself {
                    pass.out.note(at + field.inside.start, NOTHING_TO_DROP);
                }
            }
            if !pass.worker.results.changes.is_empty() {
                if self.section.hides_identifiers
                    && !matches!(job.plan.purpose, Purpose::Mend | Purpose::Move)
                {
                    pass.out.note(at + field.inside.start, SPLITS_IDENTIFIERS);
                }
                pass.put_changes(at, |field| field)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn statement(&mut self, pass: &mut Pass<'_, '_>, at: usize, read: Outcome) -> Outcome {
        let (record, is_malformed) = (self.record(pass.chunk, at), read.is_err());
        pass.worker.results.clear();
        match read {
            Err(fault) => refuse_at(pass, at, fault)?,
            Ok(()) => {
                for field in &self.section.found.fields {
                    if pass.needs_answer(&record, field) {
                        pass.answer(&record, field, &self.reader.context(field))?;
                    }
                }
            }
        }
        let has_failed = pass.out.end_record();
        if self.section.kind == SectionKind::Declaration {
            let field = self.section.found.fields.first();
            let written = field.and_then(|field| pass.worker.results.rewritten(record.text, field));
            self.declared = Declared { written, has_failed };
        }
        if has_failed {
            self.failed(pass, at, is_malformed)
        } else if !pass.worker.results.changes.is_empty() {
            pass.put_changes(at, |field| field)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn failed(&self, pass: &mut Pass<'_, '_>, at: usize, is_malformed: bool) -> Outcome {
        let (style, section) = (&pass.job.style, &self.section);
        let span = at + section.start..at + section.end.start;
        let as_it_was = pass.as_it_was(span.clone(), &[])?;
        pass.out.reject(&as_it_was).and_then(|()| pass.out.reject(b"\n"))?;
        let failed = if section.kind == SectionKind::Statement { Failed::Record } else { Failed::Fixture };
        if is_malformed && style.on_error.leaves(failed) == Left::Itself {
            pass.out.mark_spoiled();
        }
        let withholds = pass.job.plan.purpose == Purpose::Judge;
        match style.on_error.leaves(failed) {
            _ if !style.rewrites() => Ok(()),
            _ if withholds && is_malformed => pass.skip(span),
            Left::Nothing => pass.skip(span.start..at + section.end.end),
            Left::LineEnd | Left::Emptied => pass.skip(span),
            Left::Itself if is_malformed => pass.skip(span).and_then(|()| pass.out.copy(&as_it_was)),
            Left::Itself if withholds && pass.chunk[span.clone()].ends_with(b"{") => pass
                .copy_up_to(span.start)
                .map(|()| pass.out.give_up(span.start, &Fault::unwritable(GRAPH_IS_REFUSED))),
            Left::Itself => pass.put_changes(at, |field| field),
        }
    }
}

/// Reports a fault of the section at `at` with what follows it on its line, since a section may be huge.
#[cold]
fn refuse_at(pass: &mut Pass<'_, '_>, at: usize, fault: Box<Fault>) -> Outcome {
    let start = (at + fault.span.start).min(pass.chunk.len());
    let rest = &pass.chunk[start..pass.chunk.len().min(start + 80)];
    pass.copy_lines_before(at)?;
    let fault = fault.for_origin(pass.out.origin).with_span(|_| 0..0);
    pass.out.refuse_unheld(start, &rest[..line_at(rest, false).start], &fault);
    Ok(())
}
