//! A record that is too long to be held, and so comes in pieces.

use crate::commands::Job;
use crate::fault::{Fault, Outcome};
use crate::input::Content;
use crate::on_error::{Failed, Left};
use crate::output::Out;
use crate::text::line_at;

/// Takes a piece of it to wherever a failed record goes.
pub(crate) fn pass_on(job: &Job, out: &mut Out<'_>, content: Content, piece: &[u8]) -> Outcome {
    let style = &job.style;
    if let Content::TooLong(_) | Content::NoMemory(_) = content {
        let is_too_long = matches!(content, Content::TooLong(_));
        let fault = if is_too_long { Fault::too_long("line", job.max_len) } else { Fault::no_memory() };
        out.refuse_unheld(0, piece, &fault);
        out.end_record();
    }
    let is_last = matches!(content, Content::End(_));
    // The rejects get all of it before the run stops.
    out.set_stopped(style.on_error.ends_run() && (is_last || !style.lists_rejects));
    let left = if style.rewrites() { style.on_error.leaves(Failed::Record) } else { Left::Nothing };
    if style.manner.hides_password && (left == Left::Itself || style.lists_rejects) {
        return Err(Fault::new("too-long", "a password cannot be hidden in a record that is not held", 0..0));
    }
    let end = &piece[line_at(piece, job.common.null)];
    out.reject(piece)?;
    if is_last && end.is_empty() {
        out.reject(&[style.terminator])?;
    }
    match left {
        Left::Itself => out.copy(piece),
        Left::LineEnd if is_last => out.copy(end),
        _ => Ok(()),
    }
}
