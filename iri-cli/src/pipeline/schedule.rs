//! Sorting the files of a run into stages, each of one format.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ArgMatches;

use super::stage::{Stage, Waiting};
use crate::commands::{self, Takes};
use crate::formats::{Choice, Trim};
use crate::options::Common;
use crate::output::Prints;
use crate::{formats, input};

/// Why a run cannot go on.
pub(super) enum Stop {
    Usage(String),
    Trouble(String),
}

pub(super) struct Schedule<'a> {
    command: &'static commands::Entry,
    matches: &'a ArgMatches,
    args: &'a Common,
    /// The files that have no stage yet.
    files: &'a [PathBuf],
    /// Each note is printed for the first file that it is true of.
    advised: Vec<String>,
    /// A stage that was made to check the options, and has not been used. Making one may load long lists.
    spare: Option<Stage>,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(command: &'static commands::Entry, matches: &'a ArgMatches, args: &'a Common) -> Self {
        Self { command, matches, args, files: &args.files, advised: Vec::new(), spare: None }
    }

    pub(super) fn stage(&mut self, format: &'static formats::Format) -> Result<Stage, Stop> {
        let spare = self.spare.take_if(|spare| spare.job.format.name == format.name);
        spare.map_or_else(|| Stage::new(self.command, self.matches, format).map_err(Stop::Usage), Ok)
    }

    pub(super) fn give_back(&mut self, stage: Stage) {
        self.spare = Some(stage);
    }

    /// The format of all files, if there is nothing to choose.
    pub(super) fn given_format(&self) -> Option<&'static formats::Format> {
        let is_open = self.command.takes == Takes::References && !self.args.null;
        self.args.format.as_deref().and_then(formats::named).or((!is_open).then_some(formats::LINES))
    }

    /// The stages for as many files as can be looked at now: the next one, and the plain files after it. A pipe
    /// that comes later may not have been written to yet.
    pub(super) fn next(&mut self) -> Result<Vec<(Stage, Vec<Waiting>)>, Stop> {
        if let Some(format) = self.given_format().filter(|_| !self.files.is_empty()) {
            let files = std::mem::take(&mut self.files).iter().map(|path| Waiting::new(path));
            return Ok(vec![(self.stage(format)?, files.collect())]);
        }
        let mut stages: Vec<(Stage, Vec<Waiting>)> = Vec::new();
        while let Some((path, rest)) = self.files.split_first() {
            let (is_first, is_stdin) = (stages.is_empty(), input::is_stdin(path));
            let is_plain = !is_stdin && path.metadata().map_or(true, |metadata| metadata.is_file());
            if !is_first && !is_plain {
                break;
            }
            self.files = rest;
            let opened = if is_first { input::open(path, true) } else { input::open_aside(path) };
            let (choice, source) = match opened {
                Ok(source) => {
                    let (head, source) = input::peek(source, self.args.encoding, is_plain);
                    (self.command.choose(path, &head, self.args), Ok(source))
                }
                Err(error) => {
                    // Its error is reported in its turn. What the options need must not hide that.
                    let fits = |format: &&'static formats::Format| self.stage(format).is_ok();
                    (Choice::Format(formats::all().find(fits).unwrap_or(formats::LINES)), Err(error))
                }
            };
            let (format, advice) = match choice {
                Choice::Format(format) => (format, None),
                Choice::Noted(format, advice) => (format, Some(advice)),
                Choice::Refused(message) => {
                    return Err(Stop::Trouble(format!("{}: {message}", input::name_of(path))));
                }
            };
            if stages.last().is_none_or(|(stage, _)| stage.job.format.name != format.name) {
                stages.push((self.stage(format)?, Vec::new()));
            }
            let Some((stage, files)) = stages.last_mut() else { break };
            // A pair has a tab between its halves.
            let is_heard = stage.job.style.prints != Prints::Nothing && stage.job.plan.trim != Trim::Start;
            if let Some(advice) = advice.filter(|advice| is_heard && !self.advised.contains(advice)) {
                _ = writeln!(io::stderr(), "iri: note: {} {advice}", input::name_of(path));
                self.advised.push(advice);
            }
            files.push(Waiting { source: is_first.then_some(source), ..Waiting::new(path) });
        }
        Ok(stages)
    }
}
