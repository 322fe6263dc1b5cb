//! What a command is: flags, which give a plan for answering items.

use clap::{ArgMatches, Args};

use crate::fault::Outcome;
use crate::item::Item;
use crate::options::Common;
use crate::output::{Out, Style};

/// A command's own flags. Their doc comments are its help.
pub(super) trait Filter: Args {
    /// An error is one of usage.
    fn plan(self, setup: Setup<'_>) -> Result<Plan, String>;
}

/// What a command may look at, and adjust, before it starts.
pub(super) struct Setup<'a> {
    pub(super) common: &'a mut Common,
    pub(super) style: &'a mut Style,
    pub(super) matches: &'a ArgMatches,
}

/// Answers items. Each thread has its own, so it can keep buffers.
pub(crate) trait Command {
    fn run(&mut self, item: &Item<'_>, out: &mut Out<'_>) -> Outcome;
}

impl<F: FnMut(&Item<'_>, &mut Out<'_>) -> Outcome> Command for F {
    #[inline]
    fn run(&mut self, item: &Item<'_>, out: &mut Out<'_>) -> Outcome {
        self(item, out)
    }
}

/// What a command's constructor gives: a closure that can be copied for each thread.
pub(super) trait Answer: FnMut(&Item<'_>, &mut Out<'_>) -> Outcome + Clone + Sync + 'static {}

impl<F: FnMut(&Item<'_>, &mut Out<'_>) -> Outcome + Clone + Sync + 'static> Answer for F {}

/// Which blanks around a line are no part of the item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trim {
    Both,
    /// The line is a pair, and its last tab may be the one after the base.
    Start,
    Nothing,
}

/// What a command makes of an item, which says what it can do with records.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// One result, which can take the item's place.
    Converts,
    /// Only what it has to say about the item.
    Reports,
    /// It works on plain lines only, for this reason.
    LinesOnly(&'static str),
}

/// How a command wants its items.
pub(crate) struct Plan {
    pub(crate) trim: Trim,
    /// What could not be decoded is no error.
    pub(crate) takes_any_bytes: bool,
    /// An item is raw data, which may look like anything.
    pub(crate) takes_data: bool,
    pub(crate) role: Role,
    /// It mends blanks and bad escapes, so those of a field are left to it.
    pub(crate) repairs: bool,
    /// It decodes the escapes of N-Triples itself.
    pub(crate) reads_turtle: bool,
    /// It would neither change a valid IRI nor say anything about one.
    pub(crate) passes_valid: bool,
    pub(crate) new_command: Box<dyn Fn() -> Box<dyn Command> + Sync>,
}

impl Plan {
    pub(super) fn new(answer: impl Answer) -> Self {
        let new_command = Box::new(move || Box::new(answer.clone()) as Box<dyn Command>);
        Self {
            trim: Trim::Both,
            takes_any_bytes: false,
            takes_data: false,
            role: Role::Converts,
            repairs: false,
            reads_turtle: false,
            passes_valid: false,
            new_command,
        }
    }
}
