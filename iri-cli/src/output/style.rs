//! How a run writes, and how it ends.

use std::io::{self, IsTerminal};

use crate::formats::format::{Framing, Policy};
use crate::options::{Common, OnError};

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
    /// What has not been judged is not copied.
    pub(crate) fails_closed: bool,
    /// Whatever repeats an item has a mask for its password.
    pub(crate) hides_password: bool,
    /// JSON objects name their file.
    pub(crate) names_file: bool,
    /// What the JSON object of a bad item holds besides the error.
    pub(crate) failure_member: Option<(&'static str, bool)>,
    /// The status that a bad item gives.
    pub(crate) failure_status: Status,
    /// Items are parts of records, so JSON gives their columns.
    pub(crate) has_records: bool,
    pub(crate) is_document: bool,
    /// Standard output gets the records, with each result in its item's place.
    pub(crate) rewrites: bool,
    /// Standard output gets a line for each result, or for each failed item that is kept.
    pub(crate) prints_lines: bool,
    /// Faults are counted, and not printed.
    pub(crate) summarizes: bool,
    pub(crate) lists_rejects: bool,
    pub(crate) lists_changes: bool,
}

impl Style {
    pub(crate) fn new(args: &Common, format: &Policy) -> Self {
        let has_records = format.framing != Framing::List;
        let is_in_place = has_records && !args.extract;
        Self {
            json: args.json,
            terminator: if args.null { 0 } else { b'\n' },
            on_error: args.on_error.unwrap_or(if is_in_place { OnError::Keep } else { OnError::Skip }),
            stdout: Screen::of(io::stdout()),
            stderr: Screen::of(io::stderr()),
            quiet: false,
            fails_closed: false,
            hides_password: false,
            names_file: args.files.len() > 1,
            failure_member: None,
            failure_status: Status::ItemFailed,
            has_records,
            is_document: format.framing == Framing::Document,
            rewrites: is_in_place && !args.json,
            prints_lines: !is_in_place && !args.json,
            summarizes: args.summary,
            lists_rejects: args.rejects.is_some(),
            lists_changes: args.changes.is_some(),
        }
    }
}
