//! Results and errors, as text or JSON.

use std::fmt;
use std::io::Write;

use super::batch::Batch;
use super::diagnostic::{Cursor, Diagnostic};
use super::json::Json;
use super::password::Masked;
use super::style::{Status, Style};
use crate::fault::{Fault, Outcome, put};
use crate::item::{Item, Origin};
use crate::options::OnError;
use crate::text::printable;

/// What a command writes the answers for one chunk to.
pub(crate) struct Out<'a> {
    pub(crate) style: &'a Style,
    pub(crate) origin: &'a Origin,
    batch: &'a mut Batch,
}

impl<'a> Out<'a> {
    pub(crate) fn new(style: &'a Style, origin: &'a Origin, batch: &'a mut Batch) -> Self {
        Self { style, origin, batch }
    }

    /// Lets `run` answer `item`, and reports the item in place of that if it fails. Tells whether to go on.
    #[inline(always)]
    pub(crate) fn answer(
        &mut self,
        item: &Item<'_>,
        takes_any_bytes: bool,
        run: impl FnOnce(&mut Self) -> Outcome,
    ) -> bool {
        let start = self.batch.stdout.len();
        let checked = match self.origin.transcoded_from {
            Some(_) if !takes_any_bytes => iri_core::as_utf8(item.text).map(drop).map_err(Into::into),
            _ => Ok(()),
        };
        match checked.and_then(|()| run(self)) {
            Ok(()) if !self.style.quiet => true,
            outcome => {
                self.batch.stdout.truncate(start);
                outcome
                    .map_or_else(|fault| self.refuse(item, &fault.for_origin(self.origin), true), |()| true)
            }
        }
    }

    /// Reports a line that is too long to be shown, kept or even held.
    #[cold]
    pub(crate) fn refuse_unheld(&mut self, item: Item<'_>, fault: Box<Fault>) -> bool {
        let head = &item.text[..item.text.len().min(80)];
        let whole_characters =
            head.len() - head.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
        self.refuse(&Item { text: &head[..whole_characters], ..item }, &fault, false)
    }

    /// Unless `is_whole`, `item` is only the start of one.
    #[cold]
    fn refuse(&mut self, item: &Item<'_>, fault: &Fault, is_whole: bool) -> bool {
        self.raise(self.style.failure_status);
        self.batch.stops = self.style.on_error == OnError::Stop;
        let start = self.batch.stdout.len();
        let reported = match self.masked(item, is_whole) {
            _ if self.style.quiet => Ok(()),
            Some(masked) => {
                self.report(&Item { text: &masked.text, ..*item }, &masked.fault(fault), is_whole)
            }
            None => self.report(item, fault, is_whole),
        };
        if reported.is_err() {
            self.batch.stdout.truncate(start);
            return self.refuse_unheld(*item, Fault::no_memory());
        }
        !self.batch.stops
    }

    fn masked(&self, item: &Item<'_>, is_whole: bool) -> Option<Masked> {
        self.style.hides_password.then(|| Masked::of(item.text, is_whole)).flatten()
    }

    fn report(&mut self, item: &Item<'_>, fault: &Fault, is_whole: bool) -> Outcome {
        if self.style.json {
            let failure_member = self.style.failure_member;
            return self.object(item, |json| {
                if let Some((key, value)) = failure_member {
                    json.literal(key, value)?;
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
        diagnostic.write(
            self.batch.stderr(),
            self.style.stderr,
            &self.origin.name,
            item,
            &mut Cursor::default(),
        );
        match self.style.on_error {
            // An operand can hold the terminator, and would then be two records.
            OnError::Keep if is_whole && !item.text.contains(&self.style.terminator) => {
                self.record(item.text)
            }
            OnError::Keep | OnError::Blank => self.record(b""),
            OnError::Skip | OnError::Stop => Ok(()),
        }
    }

    pub(crate) fn raise(&mut self, status: Status) {
        self.batch.status = self.batch.status.max(status);
    }

    /// Writes an item's one result, which holds no line break or NUL.
    #[inline(always)]
    pub(crate) fn text(&mut self, item: &Item<'_>, text: &str) -> Outcome {
        if self.style.json {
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
            terminator if self.style.json || !data.contains(&terminator) => Ok(()),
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
        if self.style.stdout.is_terminal {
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
        Json::line(&mut self.batch.stdout, |json| {
            if self.style.names_file {
                json.string("file", &self.origin.name)?;
            }
            json.literal("line", item.line)?;
            fill(json)
        })
    }

    /// Writes a diagnostic that is the command's result.
    pub(crate) fn finding(
        &mut self,
        item: &Item<'_>,
        diagnostic: &Diagnostic<'_>,
        cursor: &mut Cursor,
    ) -> Outcome {
        self.batch.stdout.try_reserve(4096).map_err(|_| Fault::no_memory())?;
        diagnostic.write(&mut self.batch.stdout, self.style.stdout, &self.origin.name, item, cursor);
        Ok(())
    }

    /// Writes a diagnostic beside the command's result.
    pub(crate) fn remark(&mut self, item: &Item<'_>, diagnostic: &Diagnostic<'_>, cursor: &mut Cursor) {
        diagnostic.write(self.batch.stderr(), self.style.stderr, &self.origin.name, item, cursor);
    }
}
