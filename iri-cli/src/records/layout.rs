//! Where the records of a file end.

use std::io;

use super::table::Header;
use crate::input::Framing;
use crate::options::Common;

/// A record is a line, except in a table.
#[derive(Clone)]
pub(crate) struct Layout<'a> {
    args: &'a Common,
    /// A table's, once it is found. It is in the file's first chunk.
    pub(crate) header: Option<Header>,
}

impl<'a> Layout<'a> {
    pub(crate) fn new(args: &'a Common) -> Self {
        Self { args, header: None }
    }
}

impl Framing for Layout<'_> {
    fn whole_len(&mut self, bytes: &[u8], lines_len: usize, is_last: bool) -> io::Result<usize> {
        if !self.args.format().is_table() {
            return Ok(lines_len);
        }
        let is_first = self.header.is_none();
        if is_first {
            let is_full = bytes.len() > self.args.max_length();
            self.header = Header::find(
                self.args,
                if is_full { &bytes[..lines_len] } else { bytes },
                is_last || is_full,
            )
            .map_err(io::Error::other)?;
        }
        Ok(match &mut self.header {
            _ if is_last => lines_len,
            Some(header) => {
                let body = if is_first { header.body } else { 0 };
                body + header.whole_len(&bytes[body..], lines_len - body)
            }
            None => 0,
        })
    }
}
