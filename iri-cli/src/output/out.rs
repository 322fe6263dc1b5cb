//! Results and reports, as text or JSON.

use std::borrow::Cow;
use std::fmt;
use std::io::Write;
use std::ops::RangeInclusive;

use super::batch::Batch;
use super::diagnostic::Diagnostic;
use super::json::Json;
use super::place::{Cursor, Place};
use super::style::{Prints, Status, Style};
use super::summary::Summary;
use crate::fault::{Fault, Outcome, put, put_all};
use crate::item::{Item, Origin};
use crate::text::printable;

/// Where all that one chunk gives is written.
pub(crate) struct Out<'a> {
    pub(crate) style: &'a Style,
    pub(crate) origin: &'a Origin,
    pub(super) batch: &'a mut Batch,
    /// Writes the batch before the chunk is done, and empties it.
    flush: &'a dyn Fn(&mut Batch),
    pub(crate) cursor: Cursor<'a>,
    /// The current line or record has a bad item, or a finding that counts as one.
    has_failed: bool,
    /// The starts of the links that a move has dealt with, in order.
    pub(super) settled: Vec<RangeInclusive<usize>>,
}

impl<'a> Out<'a> {
    pub(crate) fn new(
        style: &'a Style,
        origin: &'a Origin,
        cursor: Cursor<'a>,
        batch: &'a mut Batch,
        flush: &'a dyn Fn(&mut Batch),
    ) -> Self {
        Self { style, origin, batch, flush, cursor, has_failed: false, settled: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn summary(&mut self) -> &mut Summary {
        &mut self.batch.summary
    }

    /// The place of a byte of the chunk.
    pub(crate) fn place(&mut self, offset: usize) -> Place {
        self.cursor.place(offset)
    }

    pub(crate) fn count_columns_in(&mut self, encoding: Option<&'static encoding_rs::Encoding>) {
        self.cursor.encoding = encoding;
    }

    pub(crate) fn line_of(&mut self, item: &Item<'_>) -> u64 {
        self.place(item.start).line
    }

    /// Lets `write` report on an item. Nothing is left of the report if that fails, or if the run is quiet.
    #[inline(always)]
    pub(crate) fn all_or_nothing(&mut self, write: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let start = self.batch.stdout.len();
        let outcome = write(self);
        if outcome.is_err() || self.style.prints == Prints::Nothing {
            self.batch.stdout.truncate(start);
        }
        outcome
    }

    /// Keeps the memory bounded where results are much longer than items.
    #[inline(always)]
    pub(crate) fn flush_if_full(&mut self) {
        if self.batch.is_full() && !self.batch.stops {
            (self.flush)(self.batch);
        }
    }

    /// The current item counts as failed, and the run ends with at least `status`.
    pub(crate) fn fail(&mut self, status: Status) {
        self.has_failed = true;
        self.batch.status = self.batch.status.max(status);
    }

    /// The document is malformed or wrong, so it is not to be rewritten in place.
    pub(crate) fn mark_spoiled(&mut self) {
        self.batch.is_spoiled = true;
    }

    /// Ends a line or record, and tells whether it failed.
    #[inline(always)]
    pub(crate) fn end_record(&mut self) -> bool {
        self.batch.summary.records += 1;
        self.batch.summary.failed += u64::from(self.has_failed);
        std::mem::take(&mut self.has_failed)
    }

    /// Nothing more may be written.
    #[inline(always)]
    pub(crate) fn has_stopped(&self) -> bool {
        self.batch.stops
    }

    pub(crate) fn set_stopped(&mut self, stops: bool) {
        self.batch.stops = stops;
    }

    /// Says something about the input as a whole, once in a run.
    #[cold]
    pub(crate) fn note(&mut self, offset: usize, note: &'static str) {
        if self.style.prints != Prints::Nothing {
            self.batch
                .note(note.into(), || format!("{}:{}", self.origin.name, self.cursor.place(offset).line));
        }
    }

    /// Counts a fault or a finding for the summary.
    pub(crate) fn count(&mut self, item: &Item<'_>, kind: &'static str, offset: usize) {
        if self.style.summarizes {
            self.batch.summary.note(kind, 1, || {
                let place = self.cursor.place(item.in_chunk(offset));
                format!("{}:{}:{}", self.origin.name, place.line, place.column())
            });
        }
    }

    /// Adds to the file of rejects.
    pub(crate) fn reject(&mut self, bytes: &[u8]) -> Outcome {
        if self.style.lists_rejects { put(&mut self.batch.rejects, bytes) } else { Ok(()) }
    }

    /// Counts a change in the record at `offset`, and lists it if that is wanted.
    #[inline]
    pub(crate) fn note_change(&mut self, offset: usize, old: &[u8], new: &[u8]) -> Outcome {
        self.batch.summary.changed += 1;
        if self.style.lists_changes { self.list_change(offset, [&self.repeatable(old), new]) } else { Ok(()) }
    }

    fn list_change(&mut self, offset: usize, texts: [&[u8]; 2]) -> Outcome {
        let (line, changes) = (self.cursor.place(offset).line, &mut self.batch.changes);
        _ = if self.style.names_file {
            write!(changes, "{}:{line}", self.origin.name)
        } else {
            write!(changes, "{line}")
        };
        for text in texts {
            put(changes, b"\t")?;
            text.iter().try_for_each(|&byte| match byte {
                b'\t' | b'\n' | b'\r' | b'\\' => put(changes, byte.escape_ascii().to_string().as_bytes()),
                _ => put(changes, &[byte]),
            })?;
        }
        put(changes, b"\n")
    }

    /// Refuses decoded bytes that the output cannot carry.
    pub(crate) fn check_data(&self, item: &Item<'_>, data: &[u8]) -> Outcome {
        let message = match self.style.terminator {
            _ if self.style.prints == Prints::Json && str::from_utf8(data).is_err() => {
                "the decoded bytes are not UTF-8, so JSON cannot hold them"
            }
            terminator if self.style.prints != Prints::Lines || !data.contains(&terminator) => return Ok(()),
            0 => "the result holds a NUL; use --json",
            _ => "the result holds a line break; use -0 or --json",
        };
        Err(Fault::unwritable(message).with_span(|_| 0..item.text.len()))
    }

    /// A user's bytes as a line may hold them. A terminal gets none that it would act on.
    #[inline(always)]
    pub(crate) fn shown<'b>(&self, bytes: &'b [u8]) -> Cow<'b, [u8]> {
        if self.style.stdout.is_terminal && self.style.prints == Prints::Lines {
            printable(bytes).into_owned().into_bytes().into()
        } else {
            bytes.into()
        }
    }

    /// Writes a user's bytes as a line.
    #[inline(always)]
    pub(crate) fn line(&mut self, bytes: &[u8]) -> Outcome {
        self.start_line().and_then(|()| self.end_line(bytes))
    }

    #[inline(always)]
    pub(crate) fn start_line(&mut self) -> Outcome {
        if self.style.labels_lines {
            put_all(&mut self.batch.stdout, [self.origin.name.as_bytes(), b":"])
        } else {
            Ok(())
        }
    }

    /// Writes a user's bytes and the terminator.
    #[inline(always)]
    pub(crate) fn end_line(&mut self, bytes: &[u8]) -> Outcome {
        let shown = self.shown(bytes);
        put_all(&mut self.batch.stdout, [&shown, &[self.style.terminator]])
    }

    /// Writes bytes of a record, however many. A terminal gets none that it would act on.
    #[inline]
    pub(crate) fn copy(&mut self, mut bytes: &[u8]) -> Outcome {
        if self.style.stdout.is_terminal {
            return self.copy_to_terminal(bytes);
        }
        if let Some(encoding) = self.origin.written_in {
            return self.copy_converted(bytes, encoding);
        }
        while let Some((piece, rest)) = bytes.split_at_checked(Batch::FULL) {
            self.verbatim(piece)?;
            self.flush_if_full();
            bytes = rest;
        }
        self.verbatim(bytes)
    }

    /// What could not be decoded has been reported, and becomes U+FFFD.
    fn copy_converted(&mut self, bytes: &[u8], encoding: &'static encoding_rs::Encoding) -> Outcome {
        let text = String::from_utf8_lossy(bytes);
        if encoding == encoding_rs::UTF_8 {
            return self.verbatim(text.as_bytes());
        }
        let to_bytes = if encoding == encoding_rs::UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        text.encode_utf16().try_for_each(|unit| self.verbatim(&to_bytes(unit)))
    }

    fn copy_to_terminal(&mut self, bytes: &[u8]) -> Outcome {
        let is_layout = |byte: &u8| b"\t\r\n".contains(byte);
        bytes.split_inclusive(is_layout).try_for_each(|piece| {
            let (text, layout) =
                piece.split_at(piece.len() - usize::from(piece.last().is_some_and(is_layout)));
            put_all(&mut self.batch.stdout, [printable(text).as_bytes(), layout])
        })
    }

    /// Writes our own text.
    #[inline(always)]
    pub(crate) fn verbatim(&mut self, bytes: &[u8]) -> Outcome {
        put(&mut self.batch.stdout, bytes)
    }

    pub(crate) fn formatted(&mut self, text: fmt::Arguments<'_>) {
        _ = self.batch.stdout.write_fmt(text);
    }

    /// Writes the JSON object of an item, with the members that `fill` adds.
    pub(crate) fn object(&mut self, item: &Item<'_>, fill: impl FnOnce(&mut Json<'_>) -> Outcome) -> Outcome {
        let input = self.repeatable(item.text);
        self.object_without_input(item, |json| json.bytes("input", &input).and_then(|()| fill(json)))
    }

    pub(crate) fn object_without_input(
        &mut self,
        item: &Item<'_>,
        fill: impl FnOnce(&mut Json<'_>) -> Outcome,
    ) -> Outcome {
        let place = self.place(item.start);
        Json::line(&mut self.batch.stdout, |json| {
            if self.style.names_file {
                json.string("file", &self.origin.name)?;
            }
            json.number("line", place.line)?;
            if self.style.gives_columns {
                json.number("column", place.column())?;
            }
            fill(json)
        })
    }

    /// Writes a diagnostic that is the command's result.
    pub(crate) fn finding(&mut self, item: &Item<'_>, diagnostic: &Diagnostic<'_>) -> Outcome {
        self.batch.stdout.try_reserve(4096).map_err(|_| Fault::no_memory())?;
        let place = self.place(item.in_chunk(diagnostic.span.start));
        diagnostic.write(&mut self.batch.stdout, self.style.stdout, &self.origin.name, item.text, place);
        Ok(())
    }

    /// Writes a diagnostic beside the command's result.
    pub(crate) fn remark(&mut self, item: &Item<'_>, diagnostic: &Diagnostic<'_>) {
        if let Some((_, kind)) = diagnostic.label {
            self.count(item, kind, diagnostic.span.start);
        }
        if !self.style.summarizes {
            let place = self.place(item.in_chunk(diagnostic.span.start));
            diagnostic.write(self.batch.stderr(), self.style.stderr, &self.origin.name, item.text, place);
        }
    }
}
