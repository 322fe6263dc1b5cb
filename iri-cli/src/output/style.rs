//! How a run writes, and how it ends.

use std::io::{self, IsTerminal};

use crate::options::{Common, Format, OnError};

/// The exit status. The worst one wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    #[default]
    Success = 0,
    ItemFailed = 1,
    Trouble = 2,
}

#[derive(Clone, Copy)]
pub(crate) struct Screen {
    pub(crate) is_terminal: bool,
    pub(crate) has_colour: bool,
}

impl Screen {
    fn of(stream: impl anstream::stream::RawStream + IsTerminal) -> Self {
        let is_terminal = IsTerminal::is_terminal(&stream);
        Self {
            is_terminal,
            has_colour: is_terminal && anstream::AutoStream::choice(&stream) != anstream::ColorChoice::Never,
        }
    }
}

/// How this run writes.
pub(crate) struct Style {
    pub(crate) json: bool,
    pub(crate) terminator: u8,
    pub(crate) on_error: OnError,
    pub(crate) stdout: Screen,
    pub(crate) stderr: Screen,
    /// Nothing is printed about items.
    pub(crate) quiet: bool,
    /// Whatever repeats an item has a mask for its password.
    pub(crate) hides_password: bool,
    /// JSON objects name their file.
    pub(crate) names_file: bool,
    /// What the JSON object of a bad item holds besides the error.
    pub(crate) failure_member: Option<(&'static str, bool)>,
    /// The status that a bad item gives.
    pub(crate) failure_status: Status,
    /// Items are fields of records, and a result is taken back to be put in its place.
    pub(crate) has_records: bool,
    /// Faults are counted, and not printed.
    pub(crate) summarizes: bool,
    pub(crate) lists_rejects: bool,
    pub(crate) lists_changes: bool,
}

impl Style {
    pub(crate) fn new(args: &Common) -> Self {
        Self {
            json: args.json,
            terminator: if args.null { 0 } else { b'\n' },
            on_error: args.on_error(),
            stdout: Screen::of(io::stdout()),
            stderr: Screen::of(io::stderr()),
            quiet: false,
            hides_password: false,
            names_file: args.files.len() > 1,
            failure_member: None,
            failure_status: Status::ItemFailed,
            has_records: args.format() != Format::Lines,
            summarizes: args.summary,
            lists_rejects: args.rejects.is_some(),
            lists_changes: args.changes.is_some(),
        }
    }
}
