//! The part of a run that reads one format.

use std::io;
use std::path::{Path, PathBuf};

use clap::ArgMatches;

use crate::commands::{self, Job, Takes};
use crate::drivers::{Pass, Worker, lines};
use crate::formats::{Format, NewReader, ReadOptions, Reads};
use crate::input::{self, Decoded, Ends, Source};
use crate::item::Origin;
use crate::output::{Batch, Cursor, Emitter, LineEnds, Out, Place};

/// A file, which is open already if its first bytes had to be seen.
pub(crate) type Waiting = (PathBuf, Option<io::Result<Source>>);

pub(crate) struct Stage {
    pub(crate) job: Job,
    options: ReadOptions,
}

impl Stage {
    /// An error is one of usage.
    pub(crate) fn new(
        command: &'static commands::Entry,
        matches: &ArgMatches,
        format: &'static Format,
    ) -> Result<Self, String> {
        let job = command.job(matches, format)?;
        let options = job.read_options();
        // A reader checks its own options, and that must not wait for input.
        match format.reads {
            Reads::Lines => {}
            Reads::Rows(new) => drop(new(&options)?),
            Reads::Document(new) => drop(new(&options)?),
        }
        Ok(Self { job, options })
    }

    pub(super) fn reader<R: ?Sized>(&self, new: NewReader<R>) -> io::Result<Box<R>> {
        new(&self.options).map_err(io::Error::other)
    }

    pub(super) fn ends(&self) -> Ends {
        match self.job.format.reads {
            Reads::Lines if self.job.common.null => Ends::Nul,
            Reads::Lines => Ends::Prompt,
            _ => Ends::Exact,
        }
    }

    pub(super) fn open(
        &self,
        path: &Path,
        source: Option<io::Result<Source>>,
    ) -> io::Result<(Origin, Decoded<Source>)> {
        let source = source.unwrap_or_else(|| input::open(path, self.job.takes != Takes::Bytes))?;
        // Markup is read in its own charset where that keeps ASCII, so that no byte changes on the way.
        let named = self
            .job
            .common
            .encoding
            .filter(|named| !self.job.format.declares_charset || !named.is_ascii_compatible());
        input::decoded(source, path, named, self.ends())
    }

    pub(super) fn answer_operands(&self, emitter: &Emitter<'_>) {
        let (job, number) = (&self.job, emitter.take_number());
        let (mut worker, mut batch) = (Worker::new(job), Batch::default());
        let (origin, items) = input::operands(&job.common);
        let flush = |batch: &mut Batch| emitter.emit_part(number, batch);
        for (line, item) in (1..).zip(items) {
            let cursor = Cursor::new(&item, LineEnds::None, Place::of_line(line));
            let out = &mut Out::new(&job.style, &origin, cursor, &mut batch, &flush);
            if let Err(fault) = lines::answer_operand(&mut Pass::new(job, &mut worker, out, &item)) {
                out.give_up(0, &fault);
            }
        }
        emitter.emit(number, batch);
    }
}
