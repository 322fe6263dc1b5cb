//! Answering a file into itself.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::Path;

use super::stage::{Opened, Stage, Waiting};
use super::windows::WINDOW_LEN;
use crate::output::{Batch, Replacement, Status};

/// The file is replaced only if all of it was read, and all of its result was written.
pub(super) fn rewrite(
    stage: &Stage,
    path: &Path,
    opened: Opened,
    batch: &mut Batch,
    flush: &dyn Fn(&mut Batch),
) -> io::Result<()> {
    let replacement_for =
        |(origin, decoded): &Opened| Replacement::new(path, origin.transcoded_from, decoded.has_lost_mark);
    if let Some(encoding) = opened.0.transcoded_from {
        let (mut again, mut copy) = (stage.open(Waiting::new(path))?, replacement_for(&opened)?);
        if !io::copy(&mut again.1, &mut copy).and_then(|_| copy.is_unchanged()).unwrap_or(false) {
            return Err(left_alone(format!(
                "not all of its bytes can be read as {} and written back",
                encoding.name()
            )));
        }
    }
    // `None` once the file is to stay for a reason that has been reported.
    let replacement = RefCell::new(Ok(Some(replacement_for(&opened)?)));
    let take_output = |batch: &mut Batch| {
        let mut state = replacement.borrow_mut();
        match &mut *state {
            Ok(Some(_)) if batch.is_malformed || batch.stops || batch.status == Status::Trouble => {
                *state = Ok(None)
            }
            Ok(Some(new)) => new.write_all(&batch.stdout).unwrap_or_else(|error| *state = Err(error)),
            _ => {}
        }
        batch.stdout.clear();
    };
    super::answer_on_this_thread(stage, opened, WINDOW_LEN, batch, &|batch| {
        take_output(batch);
        flush(batch);
    });
    take_output(batch);
    let outcome = replacement.into_inner().and_then(|new| new.map(Replacement::commit).transpose());
    if !matches!(outcome, Ok(Some(()))) {
        batch.forget_changes();
    }
    if outcome.map_err(left_alone)?.is_none() {
        batch.say(&crate::input::name_of(path), &"the file is left as it was");
    }
    Ok(())
}

fn left_alone(cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("{cause}; the file is left as it was"))
}
