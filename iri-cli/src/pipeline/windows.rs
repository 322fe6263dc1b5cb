//! Answering a document from start to end, through a window that holds at least one statement or token.

use std::io::{self, Read};

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::stage::{Opened, Stage};
use crate::drivers::document::{Driver, Progress};
use crate::drivers::{Pass, Worker};
use crate::fault::Fault;
use crate::formats::{Document, NO_SEQUEL, NewReader, Purpose};
use crate::input;
use crate::output::{Batch, Cursor, LineEnds, Out, Place};
use crate::text::{BYTE_ORDER_MARK, without_cut_end};

pub(super) const WINDOW_LEN: usize = 128 << 10;

/// Answers the documents of a run, one after another.
pub(super) struct Windows {
    window_len: usize,
    last_format: Option<&'static str>,
    /// What to say if another one is written.
    note_on_sequel: Option<&'static str>,
}

impl Windows {
    pub(super) fn new(window_len: usize) -> Self {
        Self { window_len, last_format: None, note_on_sequel: None }
    }

    /// `flush` writes the batch and empties it.
    pub(super) fn answer(
        &mut self,
        stage: &Stage,
        new: NewReader<dyn Document>,
        file: Opened,
        batch: &mut Batch,
        flush: &dyn Fn(&mut Batch),
    ) {
        let name = file.0.name.clone();
        if let Err(error) = self.try_answer(stage, new, file, batch, flush) {
            batch.unreadable(&name, &error);
        }
    }

    fn try_answer(
        &mut self,
        stage: &Stage,
        new: NewReader<dyn Document>,
        (mut origin, mut source): Opened,
        batch: &mut Batch,
        flush: &dyn Fn(&mut Batch),
    ) -> io::Result<()> {
        let is_mixed = self.last_format.is_some_and(|last| last != stage.job.format.name);
        let mut owed_note =
            self.note_on_sequel.or(is_mixed.then_some(NO_SEQUEL)).filter(|_| stage.job.style.rewrites());
        let window_len = self.window_len;
        let mut buffer = Vec::new();
        let mut is_last = fill(&mut source, &mut buffer, window_len.max(BYTE_ORDER_MARK.len()))?;
        let job = &stage.job;
        // In place, the file's replacement converts it back.
        let is_printed = job.style.rewrites() && !job.common.in_place;
        let written_back = origin.transcoded_from.filter(|_| job.format.declares_charset && is_printed);
        origin.written_in = written_back.or(origin.transcoded_from.and(Some(UTF_8)));
        if let Some(encoding) = written_back.filter(|&encoding| encoding != UTF_16LE && encoding != UTF_16BE)
        {
            let name = encoding.name();
            return Err(io::Error::other(format!(
                "{name} cannot be written back; convert the file to UTF-8, or use --extract"
            )));
        }
        let has_mark = buffer.starts_with(BYTE_ORDER_MARK);
        buffer.drain(..if has_mark { BYTE_ORDER_MARK.len() } else { 0 });
        let mut owes_mark = job.style.rewrites()
            && (has_mark || (source.has_lost_mark && written_back.is_some() && self.last_format.is_none()));
        batch.starts_file = job.style.rewrites() && written_back.is_none();

        self.last_format = Some(job.format.name);
        let mut driver = Driver::new(stage.reader(new, &origin)?, has_mark || origin.is_unicode);
        let (mut worker, mut place) = (Worker::new(job), Place::of_line(1));
        let mut is_broken = false;
        loop {
            let bytes = if is_last { &buffer } else { without_cut_end(&buffer) };
            batch.progress = input::taken();
            let out =
                &mut Out::new(&job.style, &origin, Cursor::new(bytes, LineEnds::Breaks, place), batch, flush);
            owed_note.take().into_iter().for_each(|note| out.note(0, note));
            let mut answered = || {
                if std::mem::take(&mut owes_mark) {
                    out.copy(BYTE_ORDER_MARK)?;
                }
                if !is_broken {
                    return driver.answer(&mut Pass::new(job, &mut worker, out, bytes), is_last);
                }
                if job.style.manner.hides_password && !bytes.is_empty() {
                    return Err(Fault::unwritable("a password cannot be hidden in the rest of the document"));
                }
                out.copy(bytes).map(|()| Progress::Sound(bytes.len()))
            };
            let (len, breaks) = match answered() {
                Ok(Progress::Sound(len)) => (len, false),
                Ok(Progress::Broken(len)) => (len, true),
                Err(fault) => {
                    out.give_up(0, &fault);
                    return Ok(());
                }
            };
            stage.report_leftovers(out, bytes, len);
            is_broken |= breaks;
            self.note_on_sequel = self.note_on_sequel.or(driver.note_on_sequel());
            if out.has_stopped()
                || (is_last && !breaks)
                || (is_broken && (!job.style.rewrites() || job.plan.purpose == Purpose::Judge))
            {
                return Ok(());
            }
            place = out.place(len);
            flush(batch);
            buffer.drain(..len);
            let more = growth(buffer.len(), job.max_window_len());
            is_last = is_last
                || fill(&mut source, &mut buffer, if is_broken { window_len } else { more.max(window_len) })?;
        }
    }
}

/// How much to add to a window that was too short: enough to double it, or to just pass `max_len`.
/// Doubling keeps the time linear where its start has to be read again.
fn growth(len: usize, max_len: usize) -> usize {
    len.min((max_len + 1).saturating_sub(len))
}

/// Appends `len` bytes, or tells that the source has ended.
pub(super) fn fill(source: &mut impl Read, buffer: &mut Vec<u8>, len: usize) -> io::Result<bool> {
    buffer.try_reserve_exact(len)?;
    Ok(source.take(len as u64).read_to_end(buffer)? < len)
}
