//! The part of a run that reads one format.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};

use clap::ArgMatches;

use crate::commands::{self, Job, Takes};
use crate::drivers::{Pass, Reader, Worker};
use crate::formats::{self, Lines};
use crate::input::{self, Decoded, Ends, Source};
use crate::item::Origin;
use crate::output::{Batch, Cursor, Emitter, LineEnds, Out, Place, lock};
use crate::policy::{Framing, Policy};

/// A file, which is open already if its first bytes had to be seen.
pub(crate) type Waiting = (PathBuf, Option<io::Result<Source>>);

pub(crate) struct Stage {
    pub(crate) job: Job,
    pub(crate) policy: &'static Policy,
    /// As it is before a file's first record.
    reader: Mutex<Box<dyn Reader>>,
    command: &'static commands::Entry,
    matches: ArgMatches,
    pub(super) holds_rdf: fn(&[u8]) -> Option<bool>,
    /// Made for the first file that needs it. Planning may load long lists.
    rdf_job: OnceLock<Result<Job, String>>,
}

impl Stage {
    /// An error is one of usage.
    pub(crate) fn new(
        command: &'static commands::Entry,
        matches: &ArgMatches,
        format: &'static formats::Entry,
    ) -> Result<Self, String> {
        let job = command.job(matches, &format.policy)?;
        Ok(Self {
            reader: Mutex::new(format.reader(&job)?),
            job,
            policy: &format.policy,
            command,
            matches: matches.clone(),
            holds_rdf: format.holds_rdf,
            rdf_job: OnceLock::new(),
        })
    }

    /// The job for a file that starts with `head`. That may be RDF where the format's policy is not.
    pub(super) fn job_for(&self, head: &[u8]) -> Result<&Job, String> {
        if (self.holds_rdf)(head) != Some(true) {
            return Ok(&self.job);
        }
        let plan = || self.command.job(&self.matches, &Policy { is_rdf: true, ..*self.policy });
        self.rdf_job.get_or_init(plan).as_ref().map_err(String::clone)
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
