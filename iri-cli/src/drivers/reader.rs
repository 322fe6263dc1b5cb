//! Any format behind one type, with the pass compiled for each.

use super::document::Progress;
use super::pass::Pass;
use crate::fault::Outcome;
use crate::formats::format::Framing;
use crate::formats::traits::{Format, Record};

pub(crate) trait Reader: Send {
    /// [`Format::whole_len`].
    fn frame(&mut self, bytes: &[u8], lines_len: usize, is_last: bool) -> Result<usize, String>;

    fn copy(&self) -> Box<dyn Reader>;

    /// Answers the records of the chunk. An error is a lack of memory for the output.
    fn answer(&mut self, pass: &mut Pass<'_, '_>) -> Outcome;

    /// Likewise for a window of a document. With `is_full` the window cannot grow.
    fn answer_window(
        &mut self,
        pass: &mut Pass<'_, '_>,
        record: &mut Record,
        is_full: bool,
    ) -> Outcome<Progress>;
}

impl<F: Format> Reader for F {
    fn frame(&mut self, bytes: &[u8], lines_len: usize, is_last: bool) -> Result<usize, String> {
        self.whole_len(bytes, lines_len, is_last)
    }

    fn copy(&self) -> Box<dyn Reader> {
        Box::new(self.clone())
    }

    fn answer(&mut self, pass: &mut Pass<'_, '_>) -> Outcome {
        if F::POLICY.framing == Framing::Document { Ok(()) } else { pass.records(self) }
    }

    fn answer_window(
        &mut self,
        pass: &mut Pass<'_, '_>,
        record: &mut Record,
        is_full: bool,
    ) -> Outcome<Progress> {
        if F::POLICY.framing == Framing::Document {
            pass.window(self, record, is_full)
        } else {
            Ok(Progress::Broken(0))
        }
    }
}
