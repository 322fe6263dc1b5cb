//! The output of one chunk.

use std::borrow::Cow;
use std::io::{self, Write};

use super::style::Status;
use super::summary::Summary;

/// A buffer that one long line made larger than this is not kept.
const KEPT_CAPACITY: usize = 4 << 20;

/// All that one chunk of input gave.
#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: Vec<u8>,
    /// The lengths of both where the first gives way to the second, so that a terminal shows them in order.
    turns: Vec<(usize, usize)>,
    pub(crate) status: Status,
    /// Nothing may be written after this batch.
    pub(crate) stops: bool,
    /// It is part of a document that is malformed or wrong, and so must not replace its file.
    pub(crate) is_spoiled: bool,
    pub(super) rejects: Vec<u8>,
    pub(super) changes: Vec<u8>,
    pub(super) summary: Summary,
    /// What is said once in a run, and where this batch first had cause to.
    pub(super) notes: Vec<(Cow<'static, str>, String)>,
    /// It starts a file of records, which must not continue the last line of the file before, nor
    /// put a byte-order mark after it.
    pub(crate) starts_file: bool,
    /// How many bytes of all files had been read with it.
    pub(crate) progress: u64,
}

impl Batch {
    /// With so many bytes, a batch is written although its chunk is not done.
    pub(super) const FULL: usize = 1 << 20;

    #[inline(always)]
    pub(crate) fn is_full(&self) -> bool {
        self.stdout.len() + self.stderr.len() + self.changes.len() >= Self::FULL
    }

    pub(super) fn stderr(&mut self) -> &mut Vec<u8> {
        if self.turns.last().is_none_or(|turn| turn.0 != self.stdout.len()) {
            self.turns.push((self.stdout.len(), self.stderr.len()));
        }
        &mut self.stderr
    }

    /// Says something about a file as a whole.
    pub(crate) fn say(&mut self, name: &str, message: &dyn std::fmt::Display) {
        _ = writeln!(self.stderr(), "iri: {name}: {message}");
    }

    pub(crate) fn unreadable(&mut self, name: &str, error: &dyn std::fmt::Display) {
        self.say(name, error);
        self.status = Status::Trouble;
    }

    /// Says something once in a run.
    pub(crate) fn note(&mut self, note: Cow<'static, str>, place: impl FnOnce() -> String) {
        if self.notes.iter().all(|(known, _)| *known != note) {
            self.notes.push((note, place()));
        }
    }

    /// They were not made after all.
    pub(crate) fn forget_changes(&mut self) {
        self.changes.clear();
        self.summary.changed = 0;
    }

    pub(super) fn write(&self) -> io::Result<()> {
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

    pub(super) fn emptied(self) -> Self {
        let empty = |mut buffer: Vec<u8>| {
            buffer.clear();
            if buffer.capacity() > KEPT_CAPACITY { Vec::new() } else { buffer }
        };
        Self {
            stdout: empty(self.stdout),
            stderr: empty(self.stderr),
            progress: self.progress,
            ..Self::default()
        }
    }
}
