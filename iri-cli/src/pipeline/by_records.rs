//! Answering the items of records, and putting each result in its place.

use std::ops::Range;

use crate::commands::{Command, Job, Role, Trim};
use crate::fault::{Fault, Outcome, put, shifted};
use crate::input::count_ends;
use crate::item::{Item, Spelling};
use crate::options::{Format, OnError};
use crate::output::Out;
use crate::records::{BYTE_ORDER_MARK, Field, JsonLines, Layout, NTriples, Record, Syntax, Table};
use crate::text::printable;

/// Whether standard output gets the records, rather than a report on them.
pub(super) fn rewrites(job: &Job) -> bool {
    job.style.has_records && job.plan.role == Role::Converts && !job.style.json
}

/// An error is a lack of memory for the output.
pub(super) fn answer_all(
    job: &Job,
    command: &mut dyn Command,
    out: &mut Out<'_>,
    chunk: &[u8],
    first_line: u64,
    layout: Layout<'_>,
) -> Outcome {
    let (args, plan) = (&job.common, &job.plan);
    let mut pass = Pass {
        job,
        command,
        out,
        chunk,
        copied: 0,
        line: first_line,
        rewrites: rewrites(job),
        scratch: Scratch::default(),
    };
    match (args.format(), layout.header) {
        (Format::Ntriples, _) => {
            let passed_over = (plan.passes_valid && !args.json).then_some(0);
            let mut syntax = NTriples {
                is_lenient: args.lenient || plan.repairs,
                leaves_escapes: plan.reads_turtle,
                passed_over,
            };
            pass.records(&mut syntax, 0)?;
            pass.out.summary().items += syntax.passed_over.unwrap_or(0);
        }
        (Format::Jsonl, _) => {
            pass.records(&mut JsonLines::new(args.field.as_deref().unwrap_or(""), args.into.clone()), 0)?
        }
        (_, Some(header)) => {
            let (names, body) = if first_line == 1 { (header.span.clone(), header.body) } else { (0..0, 0) };
            let trims = plan.trim == Trim::Both && !plan.repairs;
            let mut table = Table {
                header,
                trims,
                guards_formulas: !args.allow_formulas,
                adds_column: args.into.is_some(),
                missing: Some(0),
            };
            if let Some(name) = args.into.as_ref().filter(|_| body > 0) {
                table.encode(name, None, &mut pass.scratch.encoded)?;
                pass.extend(&table, names)?;
            }
            pass.line += count_ends(&chunk[..body], false);
            pass.check_decoded(&chunk[..body], first_line);
            pass.records(&mut table, body)?;
        }
        (_, None) => {}
    }
    if pass.out.has_stopped() { Ok(()) } else { pass.copy_up_to(chunk.len()) }
}

/// Writes bytes of a record. A terminal gets none that it would act on.
#[inline]
pub(super) fn copy(out: &mut Out<'_>, bytes: &[u8]) -> Outcome {
    if !out.style.stdout.is_terminal {
        return out.verbatim(bytes);
    }
    bytes.split_inclusive(|byte| b"\t\r\n".contains(byte)).try_for_each(|piece| {
        let (text, layout) = piece
            .split_at(piece.len() - usize::from(piece.last().is_some_and(|last| b"\t\r\n".contains(last))));
        out.verbatim(printable(text).as_bytes()).and_then(|()| out.verbatim(layout))
    })
}

/// What the items of one record gave. It counts only if all of them succeed.
#[derive(Default)]
struct Scratch {
    decoded: Vec<u8>,
    /// The results as the format writes them, one after another.
    encoded: Vec<u8>,
    /// Each changed item and its result, one after another, if they are to be listed.
    texts: Vec<u8>,
    changes: Vec<Change>,
    extended: Vec<u8>,
}

struct Change {
    replaced: Range<usize>,
    encoded: Range<usize>,
    old: Range<usize>,
    new: Range<usize>,
}

/// One pass over a chunk. What stays the same is copied in long stretches, as late as possible.
struct Pass<'a, 'o> {
    job: &'a Job,
    command: &'a mut dyn Command,
    out: &'a mut Out<'o>,
    chunk: &'a [u8],
    copied: usize,
    line: u64,
    rewrites: bool,
    scratch: Scratch,
}

impl Pass<'_, '_> {
    fn records(&mut self, syntax: &mut impl Syntax, mut at: usize) -> Outcome {
        let (chunk, max_len, mut record) = (self.chunk, self.job.common.max_length(), Record::default());
        while at < chunk.len() && !self.out.has_stopped() {
            // Files that were joined have a byte-order mark at the start of a later line.
            at += if chunk[at..].starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
            record.fields.clear();
            let read = syntax.read(&chunk[at..], &mut record);
            let text = &chunk[at..at + record.end.start];
            self.scratch.changes.clear();
            self.scratch.encoded.clear();
            self.scratch.texts.clear();
            let is_sound = match read {
                _ if text.len() > max_len => {
                    self.out.refuse_unheld(self.line, text, Fault::too_long(max_len));
                    false
                }
                _ if !self.check_decoded(text, self.line) => false,
                Err(fault) => {
                    self.out
                        .refuse(&Item { spelling: Spelling::Plain, ..Item::exact(self.line, text) }, fault);
                    false
                }
                Ok(()) => true,
            };
            if !is_sound {
                record.fields.clear();
            }
            record.fields.iter().for_each(|field| self.answer(syntax, text, field));
            if record.is_data || !is_sound {
                if self.out.end_record() {
                    self.failed(syntax, at, &record)
                } else {
                    self.succeeded(syntax, at..at + text.len())
                }?;
            }
            at += record.end.end;
            self.line += 1 + record.inner_lines;
        }
        Ok(())
    }

    /// Bytes that another encoding could not decode are lost wherever they stand, so that is always a fault.
    #[inline]
    fn check_decoded(&mut self, text: &[u8], line: u64) -> bool {
        let checked = if self.out.origin.transcoded_from.is_some() {
            iri_core::as_utf8(text).map(drop)
        } else {
            Ok(())
        };
        checked
            .map_err(|error| {
                self.out.refuse(&Item { spelling: Spelling::Plain, ..Item::exact(line, text) }, error.into())
            })
            .is_ok()
    }

    fn answer(&mut self, syntax: &mut impl Syntax, record: &[u8], field: &Field) {
        let (Scratch { decoded, encoded, texts, changes, .. }, command) =
            (&mut self.scratch, &mut *self.command);
        let written = &record[field.inside.clone()];
        let mut item = Item {
            line: self.line,
            text: written,
            record,
            start: field.inside.start,
            spelling: Spelling::Plain,
            is_exact: true,
        };
        let mut is_legal = Ok(true);
        if field.spelling != Spelling::Plain {
            decoded.clear();
            is_legal = syntax.decode(written, decoded);
            if is_legal.is_ok() {
                item = Item { text: decoded, spelling: field.spelling, ..item };
            }
        }
        let (rewrites, adds, is_rdf) =
            (self.rewrites, self.job.common.into.is_some(), self.job.common.format() == Format::Ntriples);
        self.out.answer(&item, |out| {
            let (is_legal, start, is_listed) = (is_legal?, out.stdout().len(), out.style.lists_changes);
            command.run(&item, out)?;
            if !rewrites {
                return Ok(());
            }
            let result = out.stdout()[start..].split_last().map_or(&[][..], |(_, result)| result);
            let is_same = result == item.text && is_legal;
            // RDF asks for a scheme even of what stays the same.
            if !is_same || adds || is_rdf {
                let text = iri_core::as_utf8(result).map_err(|_| {
                    Fault::new(
                        "unwritable",
                        "the result is not UTF-8, so the record cannot hold it",
                        0..item.text.len(),
                    )
                })?;
                encoded.truncate(if adds { 0 } else { encoded.len() });
                let encoded_start = encoded.len();
                syntax.encode(text, (!adds).then_some((field, record)), encoded)?;
                if !is_same {
                    let listed = if is_listed { [item.text, result] } else { [&[][..]; 2] };
                    let (old, new) = (texts.len(), texts.len() + listed[0].len());
                    listed.into_iter().try_for_each(|text| put(texts, text))?;
                    changes.push(Change {
                        replaced: field.whole.clone(),
                        encoded: encoded_start..encoded.len(),
                        old: old..new,
                        new: new..texts.len(),
                    });
                }
            }
            out.stdout().truncate(start);
            Ok(())
        });
    }

    #[inline]
    fn succeeded(&mut self, syntax: &impl Syntax, span: Range<usize>) -> Outcome {
        let adds = self.job.common.into.is_some();
        for index in 0..self.scratch.changes.len() {
            let Scratch { texts, changes, .. } = &self.scratch;
            self.out.note_change(
                self.line,
                &texts[changes[index].old.clone()],
                &texts[changes[index].new.clone()],
            )?;
            if !adds {
                self.skip(shifted(changes[index].replaced.clone(), span.start))?;
                copy(self.out, &self.scratch.encoded[self.scratch.changes[index].encoded.clone()])?;
            }
        }
        if adds { self.extend(syntax, span) } else { Ok(()) }
    }

    #[cold]
    fn failed(&mut self, syntax: &impl Syntax, at: usize, record: &Record) -> Outcome {
        let (text, end) = self.chunk[at..at + record.end.end].split_at(record.end.start);
        let as_it_was = replaced(text, record.fields.iter().map(|field| field.inside.clone()), |field| {
            self.out.repeatable(field).into_owned()
        });
        let as_it_was = if record.fields.is_empty() { self.out.repeatable(text) } else { as_it_was.into() };
        // What could not be decoded is lost, and the output must be UTF-8 all the same.
        let as_it_was = if self.out.origin.transcoded_from.is_some() {
            String::from_utf8_lossy(&as_it_was).into_owned().into_bytes().into()
        } else {
            as_it_was
        };
        self.out
            .reject(&as_it_was)
            .and_then(|()| self.out.reject(if end.is_empty() { b"\n" } else { end }))?;
        if !self.rewrites {
            return Ok(());
        }
        self.skip(at..at + record.end.end)?;
        let shown = match (self.job.style.on_error, syntax.nothing()) {
            (OnError::Skip | OnError::Stop, _) => return Ok(()),
            (OnError::Blank, _) if record.fields.is_empty() => Vec::new(),
            (_, Some(nothing)) if self.job.common.into.is_some() => {
                let mut extended = Vec::new();
                syntax.put_extended(&as_it_was, nothing, &mut extended).map(|()| extended)?
            }
            (OnError::Keep, _) => as_it_was.into_owned(),
            (OnError::Blank, Some(nothing)) => {
                replaced(text, record.fields.iter().map(|field| field.whole.clone()), |_| nothing.into())
            }
            (OnError::Blank, _) => Vec::new(),
        };
        copy(self.out, &shown).and_then(|()| copy(self.out, end))
    }

    /// Writes the record at `span` with what is encoded as a new field.
    fn extend(&mut self, syntax: &impl Syntax, span: Range<usize>) -> Outcome {
        self.skip(span.clone())?;
        let Scratch { encoded, extended, .. } = &mut self.scratch;
        extended.clear();
        syntax.put_extended(
            &self.chunk[span],
            if encoded.is_empty() { syntax.nothing().unwrap_or_default() } else { encoded },
            extended,
        )?;
        copy(self.out, extended)
    }

    /// Copies what precedes `span`, and goes on after it.
    #[inline]
    fn skip(&mut self, span: Range<usize>) -> Outcome {
        self.copy_up_to(span.start).map(|()| self.copied = span.end)
    }

    #[inline]
    fn copy_up_to(&mut self, end: usize) -> Outcome {
        if self.rewrites { copy(self.out, &self.chunk[self.copied..end]) } else { Ok(()) }
    }
}

/// `record` with what `new` makes of each of `spans`.
fn replaced(
    record: &[u8],
    spans: impl Iterator<Item = Range<usize>>,
    new: impl Fn(&[u8]) -> Vec<u8>,
) -> Vec<u8> {
    let (mut result, mut copied) = (Vec::new(), 0);
    for span in spans {
        result.extend_from_slice(&record[copied..span.start]);
        copied = span.end;
        result.extend(new(&record[span]));
    }
    result.extend_from_slice(&record[copied..]);
    result
}
