//! What becomes of a record that failed.

use std::borrow::Cow;
use std::ops::Range;

use iri_core::ErrorKind;

use super::pass::Pass;
use crate::fault::{Fault, Outcome, put, put_all};
use crate::formats::format::Framing;
use crate::formats::traits::{Field, Format, Kind, Record};
use crate::item::Item;
use crate::options::OnError;
use crate::text::BYTE_ORDER_MARK;

impl<'a> Pass<'a, '_> {
    #[cold]
    pub(super) fn failed<F: Format>(&mut self, format: &F, at: usize, record: &Record) -> Outcome {
        let (style, span) = (&self.job.style, at..at + record.end.start);
        let (text, end) = self.chunk[at..at + record.end.end].split_at(record.end.start);
        if F::POLICY.framing == Framing::List {
            let line = self.out.repeatable(text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text));
            return self.out.reject(&line).and_then(|()| self.out.reject(&[style.terminator]));
        }
        let as_it_was = self.as_it_was(span, &record.fields)?;
        self.out.reject(&as_it_was)?;
        self.out.reject(if end.is_empty() { b"\n" } else { end })?;
        if !style.rewrites {
            return Ok(());
        }
        self.skip(at..at + record.end.end)?;
        match (style.on_error, format.nothing()) {
            (OnError::Skip | OnError::Stop, _) => return Ok(()),
            (OnError::Blank, _) if record.fields.is_empty() => {}
            (_, Some(nothing)) if self.job.common.into.is_some() => {
                self.put_extended(format, &as_it_was, nothing)?
            }
            (OnError::Keep, _) => self.out.copy(&as_it_was)?,
            (OnError::Blank, Some(nothing)) => {
                let spans = record.fields.iter().map(|field| field.whole.clone());
                self.out.copy(&replaced(text, spans, |_| nothing.into())?)?;
            }
            (OnError::Blank, None) => {}
        }
        self.out.copy(end)
    }

    /// A filter passes no record without a link in its field, and no title or header that holds one.
    #[cold]
    pub(super) fn refuse_unjudged(&mut self, at: usize, record: &mut Record) {
        let text = &self.chunk[at..at + record.end.start];
        let is_by_number = self.job.common.fields.iter().all(|field| field.parse::<usize>().is_ok());
        let fault = match record.kind {
            Kind::Data => Fault::new(ErrorKind::Doubtful.name(), "the record has no link in its field", 0..0)
                .into_refusal(),
            // Only a name shows that a row is the header.
            Kind::Header if !(is_by_number && text.iter().any(|byte| b":/.".contains(byte))) => return,
            Kind::Filler if memchr::memmem::find(text, b"://").is_none() => return,
            _ => Fault::malformed(
                "this title or header may hold a link, so it is dropped; give the column's name, or --no-header",
                0,
            ),
        };
        record.kind = Kind::Data;
        self.out.refuse(&Item::at(at, text), fault);
    }

    /// A record as it may be repeated: without a password that is to be hidden, and in UTF-8 if it was converted.
    pub(super) fn as_it_was(&self, span: Range<usize>, fields: &[Field]) -> Outcome<Cow<'a, [u8]>> {
        let mut text = Cow::Borrowed(&self.chunk[span]);
        if self.job.style.hides_password {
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
}

/// `record` with what `new` makes of each of `spans`.
fn replaced<'t>(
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
