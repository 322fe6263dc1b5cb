//! Answering a file into itself.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::stage::{Opened, Stage, Waiting};
use super::windows::WINDOW_LEN;
use crate::input::name_of;
use crate::output::{Batch, Emitter, Replacement, Status, Written};

/// Gives the file's replacement only if all of it was read, and all of its result was written.
pub(super) fn rewrite(
    stage: &Stage,
    path: &Path,
    opened: Opened,
    batch: &mut Batch,
    flush: &dyn Fn(&mut Batch),
) -> io::Result<Option<Written>> {
    let replacement_for =
        |(origin, decoded): &Opened| Replacement::new(path, origin.transcoded_from, decoded.has_lost_mark);
    if let Some(encoding) = opened.0.transcoded_from {
        let (mut again, mut copy) = (stage.open(Waiting::new(path))?, replacement_for(&opened)?);
        if !io::copy(&mut again.1, &mut copy).and_then(|_| copy.is_unchanged()).unwrap_or(false) {
            return Err(left_alone(format!(
                "not all of its bytes can be read as {} and written back",
                encoding.name()
            )));
        }
    }
    // `None` once the file is to stay for a reason that has been reported.
    let replacement = RefCell::new(Ok(Some(replacement_for(&opened)?)));
    let take_output = |batch: &mut Batch| {
        let mut state = replacement.borrow_mut();
        match &mut *state {
            Ok(Some(_)) if batch.is_spoiled || batch.stops || batch.status == Status::Trouble => {
                *state = Ok(None)
            }
            Ok(Some(new)) => new.write_all(&batch.stdout).unwrap_or_else(|error| *state = Err(error)),
            _ => {}
        }
        batch.stdout.clear();
    };
    super::answer_on_this_thread(stage, opened, WINDOW_LEN, batch, &|batch| {
        take_output(batch);
        flush(batch);
    });
    take_output(batch);
    let outcome = replacement.into_inner().and_then(|new| new.map(Replacement::finish).transpose());
    if !matches!(outcome, Ok(Some(_))) {
        batch.forget_changes();
    }
    Ok(outcome.map_err(left_alone)?.unwrap_or_else(|| {
        batch.say(&name_of(path), &"the file is left as it was");
        None
    }))
}

/// The files that one thread has answered, and not yet replaced. To sync a few together takes far less time.
pub(super) struct Backlog<'a> {
    emitter: &'a Emitter<'a>,
    max_len: usize,
    files: Vec<Answered>,
}

pub(super) struct Answered {
    pub(super) number: u64,
    pub(super) path: PathBuf,
    pub(super) batch: Batch,
    pub(super) written: Option<Written>,
}

impl<'a> Backlog<'a> {
    /// For all threads together. A crash leaves that many temporary files.
    pub(super) const MAX_LEN: usize = 32;
    /// A larger file gains nothing by waiting, and takes room on the disk.
    const MAX_FILE_LEN: u64 = 256 << 10;

    pub(super) fn new(emitter: &'a Emitter<'a>, max_len: usize) -> Self {
        Self { emitter, max_len, files: Vec::new() }
    }

    /// Gives an empty batch.
    pub(super) fn add(&mut self, mut file: Answered) -> Batch {
        if self.files.is_empty() && file.written.is_none() {
            return self.emitter.emit(file.number, file.batch);
        }
        let is_large = file.written.as_ref().is_some_and(|written| written.old_len > Self::MAX_FILE_LEN);
        file.batch.stdout.shrink_to_fit();
        self.files.push(file);
        if is_large || self.files.len() >= self.max_len {
            self.clear();
        }
        Batch::default()
    }

    /// Replaces the files, and emits their batches.
    pub(super) fn clear(&mut self) {
        // A rename changes the folder, which the next sync would have to write again.
        let synced: Vec<_> =
            self.files.iter_mut().map(|file| file.written.take().map(Written::sync)).collect();
        for (file, synced) in self.files.iter_mut().zip(synced) {
            if let Some(Err(error)) = synced.map(|rename| rename?()) {
                file.batch.forget_changes();
                file.batch.unreadable(&name_of(&file.path), &left_alone(error));
            }
        }
        self.files.drain(..).for_each(|file| _ = self.emitter.emit(file.number, file.batch));
    }
}

fn left_alone(cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("{cause}; the file is left as it was"))
}
