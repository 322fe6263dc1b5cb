//! The part of a run that reads one format.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use clap::ArgMatches;

use crate::commands::{self, Job, Takes};
use crate::drivers::{Pass, Reader, Worker};
use crate::formats::format::{Framing, Policy};
use crate::formats::{self, Lines};
use crate::input::{self, Decoded, Ends, Source};
use crate::item::Origin;
use crate::output::{Batch, Cursor, Emitter, LineEnds, Out, Place, lock};

/// A file, which is open already if its first bytes had to be seen.
pub(crate) type Waiting = (PathBuf, Option<io::Result<Source>>);

pub(crate) struct Stage {
    pub(crate) job: Job,
    pub(crate) policy: &'static Policy,
    /// As it is before a file's first record.
    reader: Mutex<Box<dyn Reader>>,
}

impl Stage {
    /// An error is one of usage.
    pub(crate) fn new(
        command: &'static commands::Entry,
        matches: &ArgMatches,
        format: &'static formats::Entry,
    ) -> Result<Self, String> {
        let job = command.job(matches, &format.policy)?;
        Ok(Self { reader: Mutex::new(format.reader(&job)?), job, policy: &format.policy })
    }

    pub(super) fn ends(&self) -> Ends {
        match self.policy.framing {
            Framing::List if self.job.common.null => Ends::Nul,
            Framing::List => Ends::Prompt,
            _ => Ends::Exact,
        }
    }

    pub(super) fn open(
        &self,
        path: &Path,
        source: Option<io::Result<Source>>,
    ) -> io::Result<(Origin, Decoded<Source>, Box<dyn Reader>)> {
        let source = source.unwrap_or_else(|| input::open(path, self.job.takes != Takes::Bytes))?;
        // Markup is read in its own charset where that keeps ASCII, so that no byte changes on the way.
        let named = self
            .job
            .common
            .encoding
            .filter(|named| !self.policy.declares_charset || !named.is_ascii_compatible());
        let (origin, decoded) = input::decoded(source, path, named, self.ends())?;
        Ok((origin, decoded, lock(&self.reader).copy()))
    }

    pub(super) fn answer_operands(&self, emitter: &Emitter<'_>) {
        let (job, number) = (&self.job, emitter.take_number());
        let (mut worker, mut batch) = (Worker::new(job), Batch::default());
        let (origin, items) = input::operands(&job.common);
        let flush = |batch: &mut Batch| emitter.emit_part(number, batch);
        for (line, item) in (1..).zip(items) {
            let cursor = Cursor::new(&item, LineEnds::None, Place::of_line(line));
            let out = &mut Out::new(&job.style, &origin, cursor, &mut batch, &flush);
            if let Err(fault) = Lines::Operand.answer(&mut Pass::new(job, &mut worker, out, &item)) {
                out.give_up(0, &fault);
            }
        }
        emitter.emit(number, batch);
    }
}
