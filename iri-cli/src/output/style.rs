//! How a run writes, and how it ends.

use std::io::{self, IsTerminal};

use crate::formats::Format;
use crate::on_error::OnError;
use crate::options::Common;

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

/// What standard output gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Prints {
    /// A line for each result, or for each failed item that is kept.
    Lines,
    /// An object for each item, failed or not.
    Json,
    /// The input, with each result in its item's place.
    Records,
    /// Only what the command has to say about the items of records.
    Findings,
    /// Nor does standard error hear of an item.
    Nothing,
}

/// What a command decides about how it is written.
#[derive(Clone, Copy)]
pub(crate) struct Manner {
    pub(crate) is_quiet: bool,
    /// Whatever repeats an item has a mask for its password.
    pub(crate) hides_password: bool,
    /// What the JSON object of a bad item holds besides the error.
    pub(crate) failure_member: Option<(&'static str, bool)>,
    /// The status that a bad item gives.
    pub(crate) failure_status: Status,
}

impl Manner {
    pub(crate) const USUAL: Self = Self {
        is_quiet: false,
        hides_password: false,
        failure_member: None,
        failure_status: Status::ItemFailed,
    };
}

/// How this run writes. Nothing changes it.
pub(crate) struct Style {
    pub(crate) prints: Prints,
    pub(crate) manner: Manner,
    /// JSON objects and the list of changes name their file.
    pub(crate) names_file: bool,
    /// So does each line.
    pub(crate) labels_lines: bool,
    pub(crate) terminator: u8,
    pub(crate) on_error: OnError,
    pub(crate) stdout: Screen,
    pub(crate) stderr: Screen,
    /// Items are parts of lines, so JSON gives their columns.
    pub(crate) gives_columns: bool,
    /// Faults are counted, and not printed.
    pub(crate) summarizes: bool,
    pub(crate) lists_rejects: bool,
    pub(crate) lists_changes: bool,
}

impl Style {
    /// Unless `has_results`, the command only reports.
    pub(crate) fn new(args: &Common, format: &Format, manner: Manner, has_results: bool) -> Self {
        let keeps_records = !format.is_lines() && !args.extract;
        Self {
            prints: match keeps_records {
                _ if manner.is_quiet => Prints::Nothing,
                _ if args.json => Prints::Json,
                false => Prints::Lines,
                true if has_results => Prints::Records,
                true => Prints::Findings,
            },
            manner,
            names_file: args.with_filename || args.files.len() > 1 || args.has_folder(),
            labels_lines: args.with_filename,
            terminator: args.terminator(),
            on_error: args.on_error.unwrap_or(if keeps_records { OnError::Keep } else { OnError::Skip }),
            stdout: if args.in_place {
                Screen { is_terminal: false, has_colour: false }
            } else {
                Screen::of(io::stdout())
            },
            stderr: Screen::of(io::stderr()),
            gives_columns: !format.is_lines(),
            summarizes: args.summary,
            lists_rejects: args.rejects.is_some(),
            lists_changes: args.changes.is_some(),
        }
    }

    #[inline(always)]
    pub(crate) fn rewrites(&self) -> bool {
        self.prints == Prints::Records
    }
}
