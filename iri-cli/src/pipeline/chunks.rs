//! Answering lines and rows on several threads.
//!
//! Each thread reads a chunk, works on it, and hands the result to the emitter. There is no thread
//! just for reading or writing, and none but the first until the input proves large.

use std::io;
use std::sync::Mutex;
use std::thread::{self, Scope};

use super::stage::{Opened, Stage, Waiting};
use crate::drivers::{Pass, Worker, lines, long, rows};
use crate::formats::{Reads, Rows};
use crate::input::{self, Content, Decoded, Ends, Lines, Source};
use crate::item::Origin;
use crate::output::{Batch, Cursor, Emitter, LineEnds, Out, Place, Status, lock};

/// The most input, in bytes, that all threads together work on, but for long lines.
const IN_FLIGHT: usize = 1 << 20;

pub(super) fn answer(stage: &Stage, files: Vec<Waiting>, emitter: &Emitter<'_>, jobs: usize) {
    let chunk_len = (IN_FLIGHT / jobs).min(128 << 10);
    let threads =
        Threads { stage, emitter, chunks: Mutex::new(Chunks::new(stage, files, chunk_len)), chunk_len };
    thread::scope(|scope| threads.work(scope, jobs - 1));
}

/// Answers on this thread. `flush` may write the batch and empty it.
pub(super) fn answer_in_turn(
    stage: &Stage,
    file: Opened,
    chunk_len: usize,
    batch: &mut Batch,
    flush: &dyn Fn(&mut Batch),
) {
    let (mut chunks, mut worker) = (Chunks::new(stage, Vec::new(), chunk_len), Worker::new(&stage.job));
    let (name, mut buffer) = (file.0.name.clone(), Vec::new());
    chunks.current = chunks.start(file).map_err(|error| batch.unreadable(&name, &error)).ok();
    while let Some(chunk) = chunks.next(&mut buffer) {
        match chunk {
            Ok(chunk) => chunk.answer(stage, &mut worker, &buffer, batch, flush),
            Err((name, error)) => batch.unreadable(&name, &error),
        }
        if batch.stops {
            return;
        }
        flush(batch);
    }
}

/// Lines or records, which are in the buffer that was given.
struct Chunk {
    origin: Origin,
    first_line: u64,
    content: Content,
    /// Lines need none.
    reader: Option<Box<dyn Rows>>,
}

type OpenFile = (Origin, Lines<Decoded<Source>>, Option<Box<dyn Rows>>);

/// The chunks of some files, in order.
struct Chunks<'a> {
    stage: &'a Stage,
    files: std::vec::IntoIter<Waiting>,
    chunk_len: usize,
    current: Option<OpenFile>,
}

impl<'a> Chunks<'a> {
    fn new(stage: &'a Stage, files: Vec<Waiting>, chunk_len: usize) -> Self {
        Self { stage, files: files.into_iter(), chunk_len, current: None }
    }

    fn start(&self, (origin, decoded): Opened) -> io::Result<OpenFile> {
        let stage = self.stage;
        let reader = if let Reads::Rows(new) = stage.job.format.reads {
            Some(stage.reader(new, &origin)?)
        } else {
            None
        };
        Ok((origin, Lines::new(decoded, stage.ends(), stage.job.max_len, self.chunk_len), reader))
    }

    /// An error comes with the name of its file, of which nothing more is read.
    fn next(&mut self, buffer: &mut Vec<u8>) -> Option<Result<Chunk, (String, io::Error)>> {
        loop {
            let (origin, lines, reader) = match &mut self.current {
                Some(current) => current,
                None => {
                    let file = self.files.next()?;
                    let name = input::name_of(&file.path);
                    match self.stage.open(file).and_then(|opened| self.start(opened)) {
                        Ok(opened) => self.current.insert(opened),
                        Err(error) => return Some(Err((name, error))),
                    }
                }
            };
            let frame = &mut |bytes: &[u8], lines_len, is_last| {
                reader.as_mut().map_or(Ok(lines_len), |reader| {
                    reader.whole_len(bytes, lines_len, is_last).map_err(io::Error::other)
                })
            };
            match lines.next(buffer, frame) {
                Ok(Some((first_line, content))) => {
                    return Some(Ok(Chunk {
                        origin: origin.clone(),
                        first_line,
                        content,
                        reader: reader.as_ref().map(|reader| reader.fork()),
                    }));
                }
                Ok(None) => self.current = None,
                Err(error) => return self.current.take().map(|(origin, ..)| Err((origin.name, error))),
            }
        }
    }
}

impl Chunk {
    fn answer(
        self,
        stage: &Stage,
        worker: &mut Worker,
        buffer: &[u8],
        batch: &mut Batch,
        flush: &dyn Fn(&mut Batch),
    ) {
        use Content::*;
        let job = &stage.job;
        let (Whole(len) | TooLong(len) | NoMemory(len) | Rest(len) | End(len)) = self.content;
        batch.starts_file =
            job.style.rewrites() && self.first_line == 1 && !matches!(self.content, Rest(_) | End(_));
        let ends = if stage.ends() == Ends::Nul { LineEnds::Nul } else { LineEnds::Breaks };
        let cursor = Cursor::new(&buffer[..len], ends, Place::of_line(self.first_line));
        let out = &mut Out::new(&job.style, &self.origin, cursor, batch, flush);
        let outcome = match (self.content, self.reader) {
            (Whole(_), None) => lines::answer(&mut Pass::new(job, worker, out, &buffer[..len])),
            (Whole(_), Some(mut reader)) => {
                rows::answer(&mut Pass::new(job, worker, out, &buffer[..len]), &mut *reader)
            }
            (piece, _) => long::pass_on(job, out, piece, &buffer[..len]),
        };
        if let Err(fault) = outcome {
            out.give_up(0, &fault);
        }
        stage.report_leftovers(out, &buffer[..len], len);
    }
}

struct Threads<'a> {
    stage: &'a Stage,
    emitter: &'a Emitter<'a>,
    chunks: Mutex<Chunks<'a>>,
    chunk_len: usize,
}

impl Threads<'_> {
    /// Works until the input ends, and starts `helpers` more threads once it has seen a chunk's worth.
    fn work<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>, mut helpers: usize) {
        let _guard = ExitOnPanic;
        let (mut worker, mut buffer, mut batch) =
            (Worker::new(&self.stage.job), Vec::new(), Batch::default());
        let mut seen = 0;
        loop {
            let (chunk, number) = {
                let mut chunks = lock(&self.chunks);
                let Some(chunk) = chunks.next(&mut buffer) else { return };
                batch.progress = input::taken();
                (chunk, self.emitter.take_number())
            };
            if let Ok(Chunk { content: Content::Whole(len), .. }) = chunk {
                seen += len;
            }
            while seen >= self.chunk_len && helpers > 0 {
                helpers -= 1;
                // A thread that cannot start only costs speed.
                _ = thread::Builder::new().spawn_scoped(scope, || self.work(scope, 0));
            }
            let flush = |batch: &mut Batch| self.emitter.emit_part(number, batch);
            match chunk {
                Ok(chunk) => chunk.answer(self.stage, &mut worker, &buffer, &mut batch, &flush),
                Err((name, error)) => batch.unreadable(&name, &error),
            }
            batch = self.emitter.emit(number, batch);
        }
    }
}

/// Other threads would wait for ever for the chunk of one that panicked.
pub(super) struct ExitOnPanic;

impl Drop for ExitOnPanic {
    fn drop(&mut self) {
        if thread::panicking() {
            std::process::exit(Status::Trouble as i32);
        }
    }
}
