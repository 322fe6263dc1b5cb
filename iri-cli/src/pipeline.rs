//! Running a command over all the input: on several threads, in order, in bounded memory.
//!
//! Each thread reads a chunk, works on it, and hands the result to the emitter. There is no thread
//! just for reading or writing, and none but the first until the input proves large.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::thread::{self, Scope};

use crate::commands::{Command, Job, Trim};
use crate::fault::Fault;
use crate::input::{Chunk, Content, Input, for_each_line};
use crate::item::Item;
use crate::output::{Batch, Emitter, Out, Status, lock};

/// The most input, in bytes, that all threads together work on, but for long lines.
const IN_FLIGHT: usize = 1 << 20;
const MAX_JOBS: usize = 64;

struct Pipeline<'a> {
    job: &'a Job,
    /// With the number of the next chunk.
    input: Mutex<(Input<'a>, u64)>,
    emitter: Emitter,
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
    let pipeline = Pipeline {
        job,
        input: Mutex::new((Input::new(&job.common, chunk_len), 0)),
        emitter: Emitter::new(2 * jobs, || Input::total_len(&job.common)),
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
                (chunk, *count - 1)
            };
            if let Chunk::Read { content: Content::Lines(len), .. } = chunk {
                batch.input_len = len;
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

    fn process(&self, command: &mut dyn Command, chunk: Chunk<'_>, buffer: &[u8], batch: &mut Batch) {
        let (style, args) = (&self.job.style, &self.job.common);
        match chunk {
            Chunk::Unreadable { name, error } => batch.unreadable(&name, &error),
            Chunk::Operands { origin, items } => {
                let mut out = Out::new(style, &origin, batch);
                _ = (1..)
                    .zip(&items)
                    .all(|(line, item)| self.answer(command, &mut out, Item::exact(line, item)));
            }
            Chunk::Read { origin, first_line, content } => {
                let mut out = Out::new(style, &origin, batch);
                match content {
                    Content::TooLong(len) => {
                        _ = out.refuse_unheld(
                            Item::exact(first_line, &buffer[..len]),
                            Fault::too_long(args.max_length),
                        )
                    }
                    Content::NoMemory(len) => {
                        _ = out.refuse_unheld(Item::exact(first_line, &buffer[..len]), Fault::no_memory())
                    }
                    Content::Lines(len) => {
                        let mut line = first_line - 1;
                        for_each_line(&buffer[..len], args.null, |text| {
                            line += 1;
                            let item = if args.null || text.len() > args.max_length {
                                Item::exact(line, text)
                            } else {
                                trimmed(line, text, self.job.plan.trim)
                            };
                            (item.text.is_empty() && !args.null) || self.answer(command, &mut out, item)
                        });
                    }
                }
            }
        }
    }

    /// Tells whether to go on.
    #[inline(always)]
    fn answer(&self, command: &mut dyn Command, out: &mut Out<'_>, item: Item<'_>) -> bool {
        let max_len = self.job.common.max_length;
        if item.text.len() > max_len {
            return out.refuse_unheld(item, Fault::too_long(max_len));
        }
        out.answer(&item, self.job.plan.takes_any_bytes, |out| command.run(&item, out))
    }
}

#[inline(always)]
fn trimmed(line: u64, whole: &[u8], trim: Trim) -> Item<'_> {
    let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t');
    let is_clean = |byte: Option<&u8>| byte.is_some_and(|&byte| byte > b' ' && byte != 0xEF);
    if trim == Trim::Nothing || (is_clean(whole.first()) && is_clean(whole.last())) {
        return Item { line, text: whole, indent: 0, is_exact: false };
    }
    // Files that were joined have a byte-order mark at the start of a later line.
    let text = whole.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(whole);
    let indent = text.iter().take_while(is_blank).count();
    let text = &text[indent..];
    let trailing = if trim == Trim::Start { 0 } else { text.iter().rev().take_while(is_blank).count() };
    Item { line, text: &text[..text.len() - trailing], indent, is_exact: false }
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
