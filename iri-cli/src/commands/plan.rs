//! What a command is: flags, which give a plan for answering items.

use clap::{ArgMatches, Args};
use iri_core::{IriRef, Rule};

use crate::bases::Bases;
use crate::fault::Outcome;
use crate::formats::{Escapes, Format, Purpose, Trim};
use crate::item::Item;
use crate::options::Common;
use crate::output::{Manner, Out};

/// A command's own flags. Their doc comments are its help.
pub(super) trait Subcommand: Args {
    const TAKES: Takes = Takes::References;
    /// For the help: a command line after `$ `, and then what it prints. A test runs it.
    const EXAMPLE: &str;
    /// What `--lenient` does, if anything.
    const LENIENT: Option<&str> = Some("Repair an invalid item first, as `iri repair` would");
    /// The common options that mean nothing here, and that the help leaves out. Of those, `--in-place` is refused.
    const IGNORES: &[&str] = &[];
    /// It finds its items in JSON without `--field`.
    const SEARCHES_JSON: bool = false;

    /// An error is one of usage.
    fn plan(self, setup: Setup<'_>) -> Result<Plan, String>;
}

/// For [`Subcommand::IGNORES`], in a command that has no result to put in a record.
pub(super) const WITHOUT_RESULT: &[&str] = &["into", "extract", "allow-formulas", "changes", "in-place"];

/// Likewise in one that parses no reference.
pub(super) const WITHOUT_REFERENCES: &[&str] = &["default-scheme", "allow-bidi-formatting"];

/// What a command's items are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Takes {
    References,
    /// Text that may look like anything.
    Text,
    /// Running text, in which bytes that do not decode are no error.
    Prose,
    /// Raw bytes, which are not even decompressed.
    Bytes,
}

/// What a command may look at, and adjust, before it starts.
pub(super) struct Setup<'a> {
    pub(super) common: &'a mut Common,
    pub(super) format: &'a Format,
    pub(super) matches: &'a ArgMatches,
}

/// What a command makes of an item. Whoever asked puts it in a line, a JSON object or the item's place.
#[derive(Clone, Copy)]
pub(crate) enum Answer<'a> {
    /// The result is the item itself.
    Unchanged,
    /// A result without a line break or NUL.
    Text(&'a str),
    /// Likewise, where that is the stretch of the item between these offsets.
    Within(usize, usize),
    /// A result that may be any bytes.
    Data(&'a [u8]),
    /// A result whose own line breaks and tabs are meant. What it took from the item has been through [`Out::shown`].
    Formatted(&'a [u8]),
    /// There is no result. The command has reported to its [`Out`] whatever it had to say.
    Report,
}

impl<'a> Answer<'a> {
    #[inline(always)]
    pub(crate) fn result(self, item: &Item<'a>) -> Option<&'a [u8]> {
        match self {
            Self::Unchanged => Some(item.text),
            Self::Text(text) => Some(text.as_bytes()),
            Self::Within(start, end) => Some(&item.text[start..end]),
            Self::Data(bytes) | Self::Formatted(bytes) => Some(bytes),
            Self::Report => None,
        }
    }
}

/// Room for an answer, which is reused from item to item.
#[derive(Default)]
pub(crate) struct Buffers {
    pub(super) iri: IriRef,
    pub(super) text: String,
    pub(super) bytes: Vec<u8>,
}

/// Answers items. Each thread has its own.
pub(crate) type Command =
    Box<dyn for<'a> FnMut(&Item<'_>, &'a mut Buffers, &mut Out<'_>) -> Outcome<Answer<'a>>>;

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

/// How a command wants its items, and how it is written.
pub(crate) struct Plan {
    pub(crate) trim: Trim,
    pub(crate) role: Role,
    pub(crate) purpose: Purpose,
    pub(crate) escapes: Escapes,
    /// It would neither change what matches this rule, nor say anything about it.
    pub(crate) passes: Option<Rule>,
    pub(crate) bases: Bases,
    pub(crate) manner: Manner,
    pub(crate) new_command: Box<dyn Fn() -> Command + Send + Sync>,
}

impl Plan {
    /// `answer` is copied for each thread.
    pub(super) fn new(
        answer: impl for<'a> FnMut(&Item<'_>, &'a mut Buffers, &mut Out<'_>) -> Outcome<Answer<'a>>
        + Clone
        + Send
        + Sync
        + 'static,
    ) -> Self {
        Self {
            trim: Trim::Both,
            role: Role::Converts,
            purpose: Purpose::Convert,
            escapes: Escapes::Decoded,
            passes: None,
            bases: Bases::UNUSED,
            manner: Manner::USUAL,
            new_command: Box::new(move || Box::new(answer.clone())),
        }
    }
}
