//! Reporting an item that failed.

use std::borrow::Cow;
use std::io::Write;

use super::diagnostic::Diagnostic;
use super::out::Out;
use super::password::Masked;
use super::place::{Place, starts_character};
use super::style::{Prints, Status};
use crate::fault::{Fault, NOT_MOVED, Outcome};
use crate::item::Item;
use crate::on_error::{Failed, Left};

impl Out<'_> {
    #[cold]
    pub(crate) fn refuse(&mut self, item: &Item<'_>, fault: Box<Fault>) {
        self.refuse_part(item, &fault.for_origin(self.origin), true);
    }

    /// Reports what is too long to be shown, or even held. It starts at `start` of the chunk, with `bytes`.
    #[cold]
    pub(crate) fn refuse_unheld(&mut self, start: usize, bytes: &[u8], fault: &Fault) {
        let head = &bytes[..bytes.len().min(80)];
        let whole_characters =
            head.len() - head.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
        self.refuse_part(&Item::at(start, &head[..whole_characters]), fault, false);
    }

    /// The output ends here, since it would be incomplete.
    #[cold]
    pub(crate) fn give_up(&mut self, offset: usize, fault: &Fault) {
        let line = self.place(offset).line;
        _ = writeln!(self.batch.stderr(), "iri: {}:{line}: {}", self.origin.name, fault.message);
        (self.batch.status, self.batch.stops) = (Status::Trouble, true);
    }

    /// A move has dealt with this link, so its start is not to be reported as left.
    pub(crate) fn settle(&mut self, item: &Item<'_>) {
        let len = iri_core::scheme_len(item.text);
        self.settled.push(item.start..=item.in_chunk(len + usize::from(len > 0)));
    }

    pub(crate) fn is_settled(&self, offset: usize) -> bool {
        let before = self.settled.partition_point(|start| *start.start() <= offset);
        self.settled[..before].last().is_some_and(|start| start.contains(&offset))
    }

    /// Reports a link that a move has left at `start` of the chunk, which is `bytes`. It is no item.
    #[cold]
    pub(crate) fn report_leftover(&mut self, bytes: &[u8], start: usize, message: &str) {
        let link =
            bytes[start..bytes.len().min(start + 200)].split(|&byte| byte <= b' ').next().unwrap_or_default();
        self.batch.status = self.batch.status.max(Status::ItemFailed);
        self.count(&Item::at(start, link), NOT_MOVED, 0);
        if !self.style.summarizes {
            let (diagnostic, place) =
                (Diagnostic { label: None, message: &message, span: 0..0, hint: None }, self.place(start));
            diagnostic.write(self.batch.stderr(), self.style.stderr, &self.origin.name, link, place);
        }
    }

    /// `text` as it may be repeated.
    pub(crate) fn repeatable<'t>(&self, text: &'t [u8]) -> Cow<'t, [u8]> {
        self.masked(text, true).map_or(Cow::Borrowed(text), |masked| Cow::Owned(masked.text))
    }

    fn masked(&self, text: &[u8], is_whole: bool) -> Option<Masked> {
        self.style.manner.hides_password.then(|| Masked::of(text, is_whole)).flatten()
    }

    /// Unless `is_whole`, `item` is only the start of one.
    fn refuse_part(&mut self, item: &Item<'_>, fault: &Fault, is_whole: bool) {
        self.fail(self.style.manner.failure_status);
        self.batch.stops = self.style.on_error.ends_run();
        self.count(item, fault.kind, fault.span.start);
        if self.style.prints == Prints::Nothing {
            return;
        }
        let reported = self.all_or_nothing(|out| match out.masked(item.text, is_whole) {
            // The true column would tell the password's length.
            Some(masked) => {
                let (fault, start) = (masked.fault(fault), out.place(item.start));
                let before =
                    masked.text.iter().take(fault.span.start).filter(|&&byte| starts_character(byte));
                let place = Place { before: start.before + before.count(), ..start };
                out.report(&Item::at(item.start, &masked.text), &fault, |_| place, is_whole)
            }
            None => out.report(item, fault, |out| out.place(item.in_chunk(fault.span.start)), is_whole),
        });
        if reported.is_err() && is_whole {
            self.refuse_unheld(item.start, item.text, &Fault::no_memory());
        }
    }

    fn report(
        &mut self,
        item: &Item<'_>,
        fault: &Fault,
        place: impl FnOnce(&mut Self) -> Place,
        is_whole: bool,
    ) -> Outcome {
        if self.style.prints == Prints::Json {
            let failure_member = self.style.manner.failure_member;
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
        if !self.style.summarizes && !fault.is_refusal {
            let (span, hint, place) = (fault.span.clone(), fault.hint.as_deref(), place(self));
            let diagnostic = Diagnostic { label: None, message: &fault.message, span, hint };
            diagnostic.write(self.batch.stderr(), self.style.stderr, &self.origin.name, item.text, place);
        }
        // An operand can hold the terminator, and would then be two lines.
        let is_printable = is_whole && memchr::memchr(self.style.terminator, item.text).is_none();
        match self.style.on_error.leaves(if is_printable { Failed::Record } else { Failed::UnprintableItem })
        {
            _ if self.style.prints != Prints::Lines => Ok(()),
            Left::Itself => self.line(item.text),
            Left::LineEnd | Left::Emptied => self.line(b""),
            Left::Nothing => Ok(()),
        }
    }
}
