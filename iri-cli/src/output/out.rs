//! Results and errors, as text or JSON.

use std::fmt;
use std::io::Write;

use super::batch::Batch;
use super::diagnostic::Diagnostic;
use super::json::Json;
use super::password::Masked;
use super::place::Cursor;
use super::style::{Status, Style};
use super::summary::Summary;
use crate::fault::{Fault, Outcome, put};
use crate::item::{Item, Origin};
use crate::options::OnError;
use crate::text::printable;
use std::borrow::Cow;

/// What a command writes the answers for one chunk to.
pub(crate) struct Out<'a> {
    pub(crate) style: &'a Style,
    pub(crate) origin: &'a Origin,
    batch: &'a mut Batch,
    cursor: Cursor,
    /// The current line or record has a bad item, or a finding that counts as one.
    has_failed: bool,
}

impl<'a> Out<'a> {
    pub(crate) fn new(style: &'a Style, origin: &'a Origin, batch: &'a mut Batch) -> Self {
        Self { style, origin, batch, cursor: Cursor::default(), has_failed: false }
    }

    #[inline(always)]
    pub(crate) fn stdout(&mut self) -> &mut Vec<u8> {
        &mut self.batch.stdout
    }

    #[inline(always)]
    pub(crate) fn summary(&mut self) -> &mut Summary {
        &mut self.batch.summary
    }

    /// Lets `run` answer `item`, and reports the item in place of that if it fails. Tells whether it succeeded.
    #[inline(always)]
    pub(crate) fn answer(&mut self, item: &Item<'_>, run: impl FnOnce(&mut Self) -> Outcome) -> bool {
        let start = self.batch.stdout.len();
        self.batch.summary.items += 1;
        match run(self) {
            Ok(()) if !self.style.quiet => true,
            outcome => {
                self.batch.stdout.truncate(start);
                outcome.map_err(|fault| self.refuse(item, fault)).is_ok()
            }
        }
    }

    /// Ends a line or record, and tells whether it failed.
    #[inline(always)]
    pub(crate) fn end_record(&mut self) -> bool {
        self.cursor = Cursor::default();
        self.batch.summary.records += 1;
        self.batch.summary.failed += u64::from(self.has_failed);
        std::mem::take(&mut self.has_failed)
    }

    /// Nothing more may be written.
    #[inline(always)]
    pub(crate) fn has_stopped(&self) -> bool {
        self.batch.stops
    }

    #[cold]
    pub(crate) fn refuse(&mut self, item: &Item<'_>, fault: Box<Fault>) {
        self.refuse_part(item, &fault.for_origin(self.origin), true);
    }

    /// Reports a line that is too long to be shown or even held.
    #[cold]
    pub(crate) fn refuse_unheld(&mut self, line: u64, start: &[u8], fault: Box<Fault>) {
        let head = &start[..start.len().min(80)];
        let whole_characters =
            head.len() - head.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
        self.refuse_part(&Item::exact(line, &head[..whole_characters]), &fault, false);
    }

    /// Unless `is_whole`, `item` is only the start of one.
    fn refuse_part(&mut self, item: &Item<'_>, fault: &Fault, is_whole: bool) {
        self.fail(self.style.failure_status);
        self.batch.stops = self.style.on_error == OnError::Stop;
        self.count(item, fault.kind, fault.span.start);
        let start = self.batch.stdout.len();
        let reported = match self.masked(item, is_whole) {
            _ if self.style.quiet => Ok(()),
            Some(masked) => {
                let record = [&item.record[..item.start], &masked.text].concat();
                self.cursor = Cursor::default();
                let reported = self.report(
                    &Item { text: &masked.text, record: &record, ..*item },
                    &masked.fault(fault),
                    is_whole,
                );
                self.cursor = Cursor::default();
                reported
            }
            None => self.report(item, fault, is_whole),
        };
        if reported.is_err() && is_whole {
            self.batch.stdout.truncate(start);
            self.refuse_unheld(item.line, item.text, Fault::no_memory());
        }
    }

    /// Counts a fault or a finding for the summary.
    pub(crate) fn count(&mut self, item: &Item<'_>, kind: &'static str, offset: usize) {
        if self.style.summarizes {
            self.batch.summary.note(kind, 1, || {
                let (line, column) = self.cursor.place(item, offset);
                format!("{}:{line}:{column}", self.origin.name)
            });
        }
    }

    /// `text` as it may be repeated.
    pub(crate) fn repeatable<'t>(&self, text: &'t [u8]) -> Cow<'t, [u8]> {
        self.masked(&Item::exact(0, text), true).map_or(Cow::Borrowed(text), |masked| Cow::Owned(masked.text))
    }

    /// Adds to the file of rejects.
    pub(crate) fn reject(&mut self, bytes: &[u8]) -> Outcome {
        if self.style.lists_rejects { put(&mut self.batch.rejects, bytes) } else { Ok(()) }
    }

    /// Counts a change, and lists it if that is wanted.
    #[inline]
    pub(crate) fn note_change(&mut self, line: u64, old: &[u8], new: &[u8]) -> Outcome {
        self.batch.summary.changed += 1;
        if self.style.lists_changes { self.list_change(line, [&self.repeatable(old), new]) } else { Ok(()) }
    }

    fn list_change(&mut self, line: u64, texts: [&[u8]; 2]) -> Outcome {
        let changes = &mut self.batch.changes;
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

    /// The output ends here, since it would be incomplete.
    #[cold]
    pub(crate) fn give_up(&mut self, line: u64, fault: &Fault) {
        _ = writeln!(self.batch.stderr(), "iri: {}:{line}: {}", self.origin.name, fault.message);
        (self.batch.status, self.batch.stops) = (Status::Trouble, true);
    }

    /// Says something about the input as a whole.
    pub(crate) fn advise(&mut self, advice: &str) {
        _ = writeln!(self.batch.stderr(), "iri: note: {} looks like {advice}", self.origin.name);
    }

    fn masked(&self, item: &Item<'_>, is_whole: bool) -> Option<Masked> {
        self.style.hides_password.then(|| Masked::of(item.text, is_whole)).flatten()
    }

    fn report(&mut self, item: &Item<'_>, fault: &Fault, is_whole: bool) -> Outcome {
        if self.style.json {
            let failure_member = self.style.failure_member;
            return self.object(item, |json| {
                if let Some((key, value)) = failure_member {
                    json.boolean(key, value)?;
                }
                json.object("error", |json| {
                    json.string("kind", fault.kind)?;
                    json.string("message", &fault.message)?;
                    json.span(&fault.span)
                })
            });
        }
        let diagnostic = Diagnostic {
            label: None,
            message: &fault.message,
            span: fault.span.clone(),
            hint: fault.hint.as_deref(),
        };
        self.print(item, &diagnostic);
        match self.style.on_error {
            _ if self.style.has_records => Ok(()),
            // An operand can hold the terminator, and would then be two records.
            OnError::Keep if is_whole && !item.text.contains(&self.style.terminator) => {
                self.record(item.text)
            }
            OnError::Keep | OnError::Blank => self.record(b""),
            OnError::Skip | OnError::Stop => Ok(()),
        }
    }

    /// The current item counts as failed, and the run ends with at least `status`.
    pub(crate) fn fail(&mut self, status: Status) {
        self.has_failed = true;
        self.batch.status = self.batch.status.max(status);
    }

    /// Writes an item's one result, which holds no line break or NUL.
    #[inline(always)]
    pub(crate) fn text(&mut self, item: &Item<'_>, text: &str) -> Outcome {
        if self.style.json {
            if item.text != text.as_bytes() {
                self.note_change(item.line, item.text, text.as_bytes())?;
            }
            self.object(item, |json| json.string("output", text))
        } else {
            self.record(text.as_bytes())
        }
    }

    /// Writes an item's one result, which may be any bytes.
    pub(crate) fn data(&mut self, item: &Item<'_>, data: &[u8]) -> Outcome {
        self.check_data(item, data)?;
        if self.style.json { self.text(item, &String::from_utf8_lossy(data)) } else { self.record(data) }
    }

    /// Refuses decoded bytes that the output cannot carry.
    pub(crate) fn check_data(&self, item: &Item<'_>, data: &[u8]) -> Outcome {
        let whole = 0..item.text.len();
        match self.style.terminator {
            _ if self.style.json && str::from_utf8(data).is_err() => Err(Fault::new(
                "unwritable",
                "the decoded bytes are not UTF-8, so JSON cannot hold them",
                whole,
            )),
            terminator if self.style.json || self.style.has_records || !data.contains(&terminator) => Ok(()),
            0 => Err(Fault::new("unwritable", "the result holds a NUL; use --json", whole)),
            _ => Err(Fault::new("unwritable", "the result holds a line break; use -0 or --json", whole)),
        }
    }

    /// Writes a user's bytes and the terminator.
    #[inline(always)]
    pub(crate) fn record(&mut self, bytes: &[u8]) -> Outcome {
        self.bytes(bytes)?;
        self.verbatim(&[self.style.terminator])
    }

    /// Writes a user's bytes. A terminal gets none that it would act on.
    #[inline(always)]
    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> Outcome {
        if self.style.stdout.is_terminal && !self.style.has_records {
            self.verbatim(printable(bytes).as_bytes())
        } else {
            self.verbatim(bytes)
        }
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
        let masked = self.masked(item, true);
        let input = masked.as_ref().map_or(item.text, |masked| &masked.text);
        self.object_without_input(item, |json| json.bytes("input", input).and_then(|()| fill(json)))
    }

    pub(crate) fn object_without_input(
        &mut self,
        item: &Item<'_>,
        fill: impl FnOnce(&mut Json<'_>) -> Outcome,
    ) -> Outcome {
        let place = self.style.has_records.then(|| self.cursor.place(item, 0));
        Json::line(&mut self.batch.stdout, |json| {
            if self.style.names_file {
                json.string("file", &self.origin.name)?;
            }
            json.number("line", place.map_or(item.line, |place| place.0))?;
            place.map_or(Ok(()), |place| json.number("column", place.1))?;
            fill(json)
        })
    }

    /// Writes a diagnostic that is the command's result.
    pub(crate) fn finding(&mut self, item: &Item<'_>, diagnostic: &Diagnostic<'_>) -> Outcome {
        self.batch.stdout.try_reserve(4096).map_err(|_| Fault::no_memory())?;
        let place = self.cursor.place(item, diagnostic.span.start);
        diagnostic.write(&mut self.batch.stdout, self.style.stdout, &self.origin.name, item, place);
        Ok(())
    }

    /// Writes a diagnostic beside the command's result.
    pub(crate) fn remark(&mut self, item: &Item<'_>, diagnostic: &Diagnostic<'_>) {
        if let Some((_, kind)) = diagnostic.label {
            self.count(item, kind, diagnostic.span.start);
        }
        self.print(item, diagnostic);
    }

    fn print(&mut self, item: &Item<'_>, diagnostic: &Diagnostic<'_>) {
        if !self.style.summarizes {
            let place = self.cursor.place(item, diagnostic.span.start);
            diagnostic.write(self.batch.stderr(), self.style.stderr, &self.origin.name, item, place);
        }
    }
}
