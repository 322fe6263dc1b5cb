//! The part of a run that reads one format.

use std::io;
use std::path::{Path, PathBuf};

use clap::ArgMatches;

use crate::commands::{self, Job, Takes};
use crate::drivers::{Pass, Worker, leftovers, lines};
use crate::formats::{Format, NewReader, ReadOptions, Reads};
use crate::input::{self, Decoded, Ends, Source};
use crate::item::Origin;
use crate::output::{Batch, Cursor, Emitter, LineEnds, Out, Place};

pub(crate) struct Waiting {
    pub(super) path: PathBuf,
    /// The file is open already if its first bytes had to be seen.
    pub(super) source: Option<io::Result<Source>>,
    /// Where it has one of its own, as in a folder.
    pub(super) address: Option<String>,
}

impl Waiting {
    pub(super) fn new(path: &Path) -> Self {
        Self { path: path.into(), source: None, address: None }
    }
}

pub(super) type Opened = (Origin, Decoded<Source>);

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
        match job.format.reads {
            Reads::Lines => {}
            Reads::Rows(new) => drop(new(&options)?),
            Reads::Document(new) => drop(new(&options)?),
        }
        Ok(Self { job, options })
    }

    pub(super) fn reader<R: ?Sized>(&self, new: NewReader<R>, origin: &Origin) -> io::Result<Box<R>> {
        let mut options = self.options.clone();
        options.bases.given.clone_from(&origin.address);
        new(&options).map_err(io::Error::other)
    }

    pub(super) fn ends(&self) -> Ends {
        match self.job.format.reads {
            Reads::Lines if self.job.common.null => Ends::Nul,
            Reads::Lines => Ends::Prompt,
            _ => Ends::Exact,
        }
    }

    pub(super) fn open(&self, Waiting { path, source, address }: Waiting) -> io::Result<Opened> {
        let source = source.unwrap_or_else(|| input::open(&path, self.job.takes != Takes::Bytes))?;
        // Markup is read in its own charset where that keeps ASCII, so that no byte changes on the way.
        let named = self
            .job
            .common
            .encoding
            .filter(|named| !self.job.format.declares_charset || !named.is_ascii_compatible());
        let (origin, decoded) = input::decoded(source, &path, named, self.ends())?;
        let address = address.map(Into::into).or_else(|| self.options.bases.given.clone());
        Ok((Origin { address, ..origin }, decoded))
    }

    /// Reports what a move has left in the first `len` bytes of a chunk, whose items have been answered.
    pub(super) fn report_leftovers(&self, out: &mut Out<'_>, chunk: &[u8], len: usize) {
        if let Some(moving) = &self.job.plan.bases.moving {
            leftovers::report(moving, out, chunk, 0..len);
        }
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
            self.report_leftovers(out, &item, item.len());
        }
        emitter.emit(number, batch);
    }
}
