//! Writing batches in the order of their input, and showing progress.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::batch::Batch;
use super::side_files::SideFile;
use super::style::Status;
use super::summary::Summary;
use crate::options::Common;
use crate::text::BYTE_ORDER_MARK;

const PROGRESS_DELAY: Duration = Duration::from_millis(500);
/// Says why standard output failed. A closed pipe is no failure: the reader has all it wants.
pub(crate) fn write_failed(error: &io::Error) -> Status {
    if error.kind() == ErrorKind::BrokenPipe {
        return Status::Success;
    }
    _ = writeln!(io::stderr(), "iri: cannot write the output: {error}");
    Status::Trouble
}

#[derive(Default)]
struct Queue {
    /// The number of the batch that is being written, or is next.
    next: u64,
    early: BTreeMap<u64, Batch>,
    spare: Vec<Batch>,
    status: Status,
    summary: Summary,
    notes: Vec<Cow<'static, str>>,
    /// Standard output, and the rejects, end within a line.
    is_in_line: [bool; 2],
    has_output: bool,
}

impl Queue {
    /// Takes in a batch that is about to be written.
    fn account_for(&mut self, batch: &mut Batch) {
        self.status = self.status.max(batch.status);
        self.summary.add(&batch.summary);
        if batch.starts_file && self.has_output && batch.stdout.starts_with(BYTE_ORDER_MARK) {
            batch.stdout.drain(..BYTE_ORDER_MARK.len());
        }
        self.has_output |= !batch.stdout.is_empty();
        for (is_in_line, bytes) in self.is_in_line.iter_mut().zip([&mut batch.stdout, &mut batch.rejects]) {
            if batch.starts_file && *is_in_line {
                bytes.insert(0, b'\n');
            }
            *is_in_line = bytes.last().map_or(*is_in_line, |last| !matches!(last, b'\n' | b'\r'));
        }
        for (note, place) in std::mem::take(&mut batch.notes) {
            if !self.notes.contains(&note) {
                _ = writeln!(batch.stderr(), "iri: note: {place}: {note}");
                self.notes.push(note);
            }
        }
    }
}

pub(crate) struct Emitter<'a> {
    args: &'a Common,
    rejects: SideFile,
    changes: SideFile,
    queue: Mutex<Queue>,
    advanced: Condvar,
    /// How many batches may wait for an earlier one.
    window: u64,
    numbered: AtomicU64,
    progress: Option<ProgressBar>,
}

impl<'a> Emitter<'a> {
    pub(crate) fn new(
        args: &'a Common,
        [rejects, changes]: [SideFile; 2],
        window: usize,
        total_len: impl FnOnce() -> Option<u64>,
    ) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes} {eta}").ok();
        let progress = io::stderr().is_terminal().then(total_len).flatten().zip(style);
        let progress = progress.map(|(len, style)| {
            ProgressBar::with_draw_target(Some(len), ProgressDrawTarget::hidden()).with_style(style)
        });
        Self {
            args,
            rejects,
            changes,
            queue: Mutex::default(),
            advanced: Condvar::new(),
            window: window as u64,
            numbered: AtomicU64::new(0),
            progress,
        }
    }

    /// The number of the next batch. Each must be emitted.
    pub(crate) fn take_number(&self) -> u64 {
        self.numbered.fetch_add(1, Relaxed)
    }

    /// Takes the batch with that number, and gives an empty one. Whoever brings the next batch
    /// writes it and those that waited for it, so a thread that is early goes on working.
    pub(crate) fn emit(&self, number: u64, batch: Batch) -> Batch {
        let is_too_early = |queue: &mut Queue| number >= queue.next + self.window;
        let mut queue =
            self.advanced.wait_while(lock(&self.queue), is_too_early).unwrap_or_else(PoisonError::into_inner);
        queue.early.insert(number, batch);
        loop {
            let next = queue.next;
            let Some(mut batch) = queue.early.remove(&next) else {
                return queue.spare.pop().unwrap_or_default();
            };
            queue.account_for(&mut batch);
            drop(queue);
            self.write(&batch);
            queue = lock(&self.queue);
            queue.spare.push(batch.emptied());
            queue.next += 1;
            self.advanced.notify_all();
        }
    }

    /// Writes what the batch with that number has so far, once all earlier ones are written, and empties it.
    pub(crate) fn emit_part(&self, number: u64, batch: &mut Batch) {
        let waited = self.advanced.wait_while(lock(&self.queue), |queue| queue.next != number);
        waited.unwrap_or_else(PoisonError::into_inner).account_for(batch);
        self.write(batch);
        *batch = std::mem::take(batch).emptied();
    }

    /// Ends the process where nothing more may be written: other threads may be blocked in a read.
    fn write(&self, batch: &Batch) {
        let outcome = match &self.progress {
            Some(bar) => {
                if bar.is_hidden() && bar.elapsed() > PROGRESS_DELAY {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                }
                bar.set_position(batch.progress);
                if io::stdout().is_terminal() || !batch.stderr.is_empty() {
                    bar.suspend(|| batch.write())
                } else {
                    batch.write()
                }
            }
            None => batch.write(),
        };
        let outcome =
            self.rejects.write(&batch.rejects).and_then(|()| self.changes.write(&batch.changes)).and(outcome);
        if outcome.is_err() || batch.stops {
            let status = self.finish();
            std::process::exit(outcome.err().map_or(status, |error| status.max(write_failed(&error))) as i32);
        }
    }

    pub(crate) fn finish(&self) -> Status {
        self.progress.iter().for_each(ProgressBar::finish_and_clear);
        let Queue { status, summary, .. } = &*lock(&self.queue);
        if self.args.summary {
            _ = write!(io::stderr(), "{summary}");
        }
        match summary.already_moved {
            0 => {}
            1 => _ = writeln!(io::stderr(), "iri: note: 1 link was under the new address already, and stays"),
            count => {
                _ = writeln!(
                    io::stderr(),
                    "iri: note: {count} links were under the new address already, and stay"
                )
            }
        }
        let has_no_item = summary.items == 0 && summary.failed == 0;
        let unmatched: Vec<_> = (self.args.fields.iter().enumerate())
            .filter(|&(index, _)| {
                has_no_item || (summary.items > 0 && !summary.matched_fields.contains(index))
            })
            .map(|(_, field)| field.as_str())
            .collect();
        if !unmatched.is_empty() && (summary.records > 0 || summary.has_document) {
            let fields = unmatched.join("' or '");
            _ = writeln!(
                io::stderr(),
                "iri: note: no record has a value for '{}'",
                crate::text::printable(fields.as_bytes())
            );
        }
        if self.args.exit_zero && *status == Status::ItemFailed { Status::Success } else { *status }
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
