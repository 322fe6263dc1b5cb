//! What `--on-error` does.

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum OnError {
    Skip,
    Keep,
    Blank,
    Stop,
}

/// What has failed.
#[derive(Clone, Copy)]
pub(crate) enum Failed {
    /// A line, a row or a statement.
    Record,
    /// A row in a format that can say that a field has no value.
    RowWithValues,
    /// An item that one line of the output cannot hold.
    UnprintableItem,
    /// What the rest of a document needs: a declaration, or an item where there are no records.
    Fixture,
}

/// What standard output gets in its place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Left {
    Nothing,
    LineEnd,
    /// The row, with no value in its fields.
    Emptied,
    Itself,
}

impl OnError {
    pub(crate) fn leaves(self, failed: Failed) -> Left {
        use Left::*;
        let [skip, keep, blank] = match failed {
            Failed::Record => [Nothing, Itself, LineEnd],
            Failed::RowWithValues => [Nothing, Itself, Emptied],
            Failed::UnprintableItem => [Nothing, LineEnd, LineEnd],
            Failed::Fixture => [Itself, Itself, Itself],
        };
        match self {
            Self::Skip => skip,
            Self::Keep => keep,
            Self::Blank => blank,
            Self::Stop => Nothing,
        }
    }

    pub(crate) fn ends_run(self) -> bool {
        self == Self::Stop
    }
}
