//! Running a command over all the input: on several threads, in order, in bounded memory.
//!
//! Each thread reads a chunk, works on it, and hands the result to the emitter. There is no thread
//! just for reading or writing, and none but the first until the input proves large.

mod by_lines;
mod by_records;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, Scope};

use crate::commands::{Command, Job, Role, Trim};
use crate::fault::{Fault, Outcome};
use crate::input::{self, Chunk, Content, Input};
use crate::item::Item;
use crate::options::OnError;
use crate::output::{Batch, Emitter, Out, SideFile, Status, lock};
use crate::records::{Layout, looks_like};

/// The most input, in bytes, that all threads together work on, but for long lines.
const IN_FLIGHT: usize = 1 << 20;
const MAX_JOBS: usize = 64;

struct Pipeline<'a> {
    job: &'a Job,
    /// With the number of the next chunk.
    input: Mutex<(Input<'a, Layout<'a>>, u64)>,
    emitter: Emitter<'a>,
    has_advised: AtomicBool,
    chunk_len: usize,
}

pub(crate) fn run(job: &Job) -> Status {
    let jobs = job
        .common
        .jobs
        .or_else(|| thread::available_parallelism().ok())
        .map_or(1, NonZeroUsize::get)
        .min(MAX_JOBS);
    let chunk_len = (IN_FLIGHT / jobs).min(128 << 10);
    let side_files = match SideFile::create_both(&job.common) {
        Ok(files) => files,
        Err(error) => {
            _ = writeln!(io::stderr(), "iri: {error}");
            return Status::Trouble;
        }
    };
    let pipeline = Pipeline {
        has_advised: AtomicBool::new(false),
        job,
        input: Mutex::new((
            Input::new(&job.common, chunk_len, Layout::new(&job.common), !job.plan.takes_data),
            0,
        )),
        emitter: Emitter::new(&job.common, side_files, 2 * jobs, || input::total_len(&job.common)),
        chunk_len,
    };
    thread::scope(|scope| pipeline.work(scope, jobs - 1));
    pipeline.emitter.finish()
}

impl Pipeline<'_> {
    /// Works until the input ends, and starts `helpers` more threads once it has seen a chunk's worth.
    fn work<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>, mut helpers: usize) {
        let _guard = ExitOnPanic;
        let (mut command, mut buffer, mut batch) =
            ((self.job.plan.new_command)(), Vec::new(), Batch::default());
        let mut seen = 0;
        loop {
            let (chunk, number) = {
                let (input, count) = &mut *lock(&self.input);
                let Some(chunk) = input.next(&mut buffer) else { return };
                *count += 1;
                batch.progress = input.taken();
                (chunk, *count - 1)
            };
            if let Chunk::Read { content: Content::Whole(len), .. } = chunk {
                seen += len;
            }
            while seen >= self.chunk_len && helpers > 0 {
                helpers -= 1;
                // A thread that cannot start only costs speed.
                _ = thread::Builder::new().spawn_scoped(scope, || self.work(scope, 0));
            }
            self.process(&mut *command, chunk, &buffer, &mut batch);
            batch = self.emitter.emit(number, batch);
        }
    }

    fn process(
        &self,
        command: &mut dyn Command,
        chunk: Chunk<'_, Layout<'_>>,
        buffer: &[u8],
        batch: &mut Batch,
    ) {
        let (job, style) = (self.job, &self.job.style);
        let (origin, line, content, layout) = match chunk {
            Chunk::Unreadable { name, error } => return batch.unreadable(&name, &error),
            Chunk::Operands { origin, items } => {
                let out = &mut Out::new(style, &origin, batch);
                _ = (1..)
                    .zip(&items)
                    .all(|(line, item)| by_lines::answer(job, command, out, Item::exact(line, item)));
                return;
            }
            Chunk::Read { origin, first_line, content, framing } => (origin, first_line, content, framing),
        };
        batch.starts_line = style.has_records && line == 1 && !matches!(content, Content::Rest(_));
        let out = &mut Out::new(style, &origin, batch);
        let outcome = match content {
            Content::Whole(len) if style.has_records => {
                by_records::answer_all(job, command, out, &buffer[..len], line, layout)
            }
            Content::Whole(len) => {
                self.advise(out, &buffer[..len], line);
                return by_lines::answer_all(job, command, out, &buffer[..len], line);
            }
            Content::TooLong(len) | Content::NoMemory(len) => {
                let is_too_long = matches!(content, Content::TooLong(_));
                out.refuse_unheld(
                    line,
                    &buffer[..len],
                    if is_too_long { Fault::too_long(job.common.max_length()) } else { Fault::no_memory() },
                );
                out.end_record();
                self.pass_on(out, &buffer[..len])
            }
            Content::Rest(len) => self.pass_on(out, &buffer[..len]),
        };
        if let Err(fault) = outcome {
            out.give_up(line, &fault);
        }
    }

    /// Takes a piece of a record that is too long to be held, to wherever a failed record goes.
    fn pass_on(&self, out: &mut Out<'_>, piece: &[u8]) -> Outcome {
        let style = &self.job.style;
        let is_kept = by_records::rewrites(self.job) && style.on_error == OnError::Keep;
        if style.hides_password && (is_kept || style.lists_rejects) {
            return Err(Fault::new(
                "too-long",
                "a password cannot be hidden in a record that is not held",
                0..0,
            ));
        }
        out.reject(piece)?;
        if is_kept { by_records::copy(out, piece) } else { Ok(()) }
    }

    /// Says once that a file seems to need `--format`.
    fn advise(&self, out: &mut Out<'_>, chunk: &[u8], first_line: u64) {
        let Job { common, style, plan } = self.job;
        let is_unasked = common.format.is_none() && !common.null && !style.quiet && !plan.takes_data;
        if first_line == 1
            && is_unasked
            && (!matches!(plan.role, Role::LinesOnly(_)) || plan.trim == Trim::Both)
            && let Some(advice) = looks_like(&chunk[..chunk.len().min(64 << 10)])
            && !self.has_advised.swap(true, Relaxed)
        {
            out.advise(advice);
        }
    }
}

/// Other threads would wait for ever for the chunk of one that panicked.
struct ExitOnPanic;

impl Drop for ExitOnPanic {
    fn drop(&mut self) {
        if thread::panicking() {
            std::process::exit(Status::Trouble as i32);
        }
    }
}
