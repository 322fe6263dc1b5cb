//! Searching a file of any kind for the old address of a move.

use std::io::{self, Read};
use std::path::Path;

use iri_core::Move;

use super::windows::{WINDOW_LEN, fill};
use crate::commands::Job;
use crate::drivers::leftovers;
use crate::input::{self, Decoded, Source};
use crate::item::Origin;
use crate::output::{Batch, Cursor, LineEnds, Out, Place};

/// `flush` may write the batch and empty it.
pub(super) fn search(
    job: &Job,
    moving: &Move<'_>,
    path: &Path,
    batch: &mut Batch,
    flush: &dyn Fn(&mut Batch),
) -> io::Result<()> {
    let (mut source, origin) = (open(job, path)?, Origin { name: input::name_of(path), ..Origin::default() });
    let (mut buffer, mut place, mut start, lookahead) =
        (Vec::new(), Place::of_line(1), 0, leftovers::lookahead(moving));
    loop {
        let is_last = fill(&mut source, &mut buffer, WINDOW_LEN + lookahead)?;
        let out =
            &mut Out::new(&job.style, &origin, Cursor::new(&buffer, LineEnds::Breaks, place), batch, flush);
        let end = buffer.len() - if is_last { 0 } else { lookahead };
        leftovers::report(moving, out, &buffer, start..end);
        if is_last {
            return Ok(());
        }
        start = leftovers::LOOKBEHIND;
        place = out.place(end - start);
        buffer.drain(..end - start);
    }
}

/// Text is given in UTF-8. An archive or a binary file is given as it is, since its strings may well be ASCII.
fn open(job: &Job, path: &Path) -> io::Result<Source> {
    let source = input::open(path, true).or_else(|_| input::open(path, false))?;
    let (head, source) = input::peek(source, job.common.encoding, true);
    if head.is_empty() || memchr::memchr2(0, input::UNDECODABLE, &head).is_some() {
        return Ok(source);
    }
    Ok(Box::new(Decoded::new(source, job.common.encoding, true, false)?) as Box<dyn Read + Send>)
}
