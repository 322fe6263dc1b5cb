//! Writing batches in the order of their input, and showing progress.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::Status;
use crate::pipeline::lock;

const PROGRESS_DELAY: Duration = Duration::from_millis(500);
/// A buffer that one long line made larger than this is not kept.
const KEPT_CAPACITY: usize = 4 << 20;

/// All that one chunk of input gave.
#[derive(Default)]
pub(crate) struct Batch {
    pub(super) stdout: Vec<u8>,
    stderr: Vec<u8>,
    /// The lengths of both where the first gives way to the second, so that a terminal shows them in order.
    turns: Vec<(usize, usize)>,
    pub(super) status: Status,
    /// Nothing may be written after this batch.
    pub(super) stops: bool,
    pub(crate) input_len: usize,
}

impl Batch {
    pub(super) fn stderr(&mut self) -> &mut Vec<u8> {
        if self.turns.last().is_none_or(|turn| turn.0 != self.stdout.len()) {
            self.turns.push((self.stdout.len(), self.stderr.len()));
        }
        &mut self.stderr
    }

    pub(crate) fn unreadable(&mut self, name: &str, error: &io::Error) {
        _ = writeln!(self.stderr(), "iri: {name}: {error}");
        self.status = Status::Trouble;
    }

    fn write(&self) -> io::Result<()> {
        let mut stdout = crate::stdio::output()?;
        let mut written = 0;
        for (index, &(stdout_end, stderr_start)) in self.turns.iter().enumerate() {
            let stdout_end = stdout_end.clamp(written, self.stdout.len());
            stdout.write_all(&self.stdout[written..stdout_end]).and_then(|()| stdout.flush())?;
            written = stdout_end;
            // Standard error has nowhere to report its own failure, and the status tells of the item.
            _ = io::stderr().write_all(
                &self.stderr
                    [stderr_start..self.turns.get(index + 1).map_or(self.stderr.len(), |next| next.1)],
            );
        }
        stdout.write_all(&self.stdout[written..]).and_then(|()| stdout.flush())
    }

    fn emptied(self) -> Self {
        let empty = |mut buffer: Vec<u8>| {
            buffer.clear();
            if buffer.capacity() > KEPT_CAPACITY { Vec::new() } else { buffer }
        };
        Self { stdout: empty(self.stdout), stderr: empty(self.stderr), ..Self::default() }
    }
}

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
}

pub(crate) struct Emitter {
    queue: Mutex<Queue>,
    advanced: Condvar,
    /// How many batches may wait for an earlier one.
    window: u64,
    progress: Option<ProgressBar>,
}

impl Emitter {
    pub(crate) fn new(window: usize, total_len: impl FnOnce() -> Option<u64>) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes} {eta}").ok();
        let progress = io::stderr().is_terminal().then(total_len).flatten().zip(style);
        let progress = progress.map(|(len, style)| {
            ProgressBar::with_draw_target(Some(len), ProgressDrawTarget::hidden()).with_style(style)
        });
        Self { queue: Mutex::default(), advanced: Condvar::new(), window: window as u64, progress }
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
            let Some(batch) = queue.early.remove(&next) else { return queue.spare.pop().unwrap_or_default() };
            queue.status = queue.status.max(batch.status);
            let status = queue.status;
            drop(queue);
            self.write(&batch, status);
            queue = lock(&self.queue);
            queue.spare.push(batch.emptied());
            queue.next += 1;
            self.advanced.notify_all();
        }
    }

    /// Ends the process where nothing more may be written: other threads may be blocked in a read.
    fn write(&self, batch: &Batch, status: Status) {
        let outcome = match &self.progress {
            Some(bar) => {
                if bar.is_hidden() && bar.elapsed() > PROGRESS_DELAY {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                }
                bar.inc(batch.input_len as u64);
                if io::stdout().is_terminal() || !batch.stderr.is_empty() {
                    bar.suspend(|| batch.write())
                } else {
                    batch.write()
                }
            }
            None => batch.write(),
        };
        if outcome.is_err() || batch.stops {
            self.progress.iter().for_each(ProgressBar::finish_and_clear);
            std::process::exit(outcome.err().map_or(status, |error| status.max(write_failed(&error))) as i32);
        }
    }

    pub(crate) fn finish(self) -> Status {
        self.progress.iter().for_each(ProgressBar::finish_and_clear);
        lock(&self.queue).status
    }
}
