//! The command and its input layer, run in memory on one thread.

use std::fmt;
use std::io::{self, Cursor, Read};

use crate::input::{self, Content, Decoded, Ends, Lines};
use crate::pipeline::{self, Stage};
use crate::text::line_at;
use crate::{commands, formats};

/// A command with its options, for input in one format.
pub struct Prepared(Stage);

/// All that a run gave.
#[derive(Debug, PartialEq, Eq)]
pub struct Output {
    /// The exit status.
    pub status: u8,
    /// Standard output.
    pub stdout: Vec<u8>,
    /// Standard error, without the notes.
    pub stderr: String,
}

impl Prepared {
    /// `words` are a command, a format and further options, with spaces between them. An error is one of usage.
    pub fn new(words: &str) -> Result<Self, String> {
        let words: Vec<_> = words.split(' ').collect();
        let [command, format, ..] = words[..] else { return Err("expected a command and a format".into()) };
        let command = commands::all().find(|entry| entry.name == command).ok_or("unknown command")?;
        let matches =
            command.declaration().try_get_matches_from(&words[1..]).map_err(|error| error.to_string())?;
        Stage::new(command, &matches, formats::named(format).ok_or("unknown format")?).map(Self)
    }

    /// Reads `input` in chunks or windows of about `chunk_len` bytes.
    pub fn run(&self, input: &[u8], chunk_len: usize) -> Output {
        let batch = pipeline::answer_in_memory(&self.0, Box::new(Cursor::new(input.to_vec())), chunk_len);
        Output {
            status: batch.status as u8,
            stdout: batch.stdout,
            stderr: String::from_utf8_lossy(&batch.stderr).into(),
        }
    }
}

impl fmt::Debug for Prepared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Prepared").field(&self.0.job.format.name).finish()
    }
}

/// What `bytes` hold, which is themselves unless they are compressed.
pub fn unpacked(bytes: Vec<u8>) -> io::Result<impl Read> {
    input::unpacked(Box::new(Cursor::new(bytes)))
}

/// How a stream is cut into lines.
#[derive(Clone, Copy, Debug)]
pub struct LineReader {
    /// The value of `--encoding`.
    pub encoding: Option<&'static encoding_rs::Encoding>,
    /// Lines end in NUL.
    pub null: bool,
    /// Every byte is kept, as it is for rows.
    pub is_exact: bool,
    /// The value of `--max-length`.
    pub max_len: usize,
    /// The size of a chunk.
    pub chunk_len: usize,
}

/// A line's number, and its text in UTF-8 unless that is too long.
pub type Line = (u64, Option<Vec<u8>>);

impl LineReader {
    /// The encoding that `source` was converted from, and its lines.
    pub fn read(self, source: impl Read) -> io::Result<(Option<&'static encoding_rs::Encoding>, Vec<Line>)> {
        let decoded = Decoded::new(source, self.encoding, !self.null, false)?;
        let ends = match (self.null, self.is_exact) {
            (true, _) => Ends::Nul,
            (_, true) => Ends::Exact,
            _ => Ends::Prompt,
        };
        let (encoding, mut reader) =
            (decoded.transcoded_from(), Lines::new(decoded, ends, self.max_len, self.chunk_len));
        // Threads take turns, each with a buffer of its own.
        let (mut buffers, mut lines) = ([Vec::new(), Vec::new()], Vec::new());
        while let Some((mut number, content)) = reader.next(&mut buffers[0], &mut |_, len, _| Ok(len))? {
            match content {
                Content::Whole(len) => {
                    let mut rest = &buffers[0][..len];
                    while !rest.is_empty() {
                        let end = line_at(rest, self.null);
                        lines.push((number, (end.start <= self.max_len).then(|| rest[..end.start].to_vec())));
                        (rest, number) = (&rest[end.end..], number + 1);
                    }
                }
                Content::TooLong(_) | Content::NoMemory(_) => lines.push((number, None)),
                Content::Rest(_) | Content::End(_) => {}
            }
            buffers.reverse();
        }
        Ok((encoding, lines))
    }
}

/// `bytes` in UTF-8, converted at once, with `FF` for what does not decode.
pub fn converted(bytes: &[u8], encoding: &'static encoding_rs::Encoding) -> Vec<u8> {
    input::converted(bytes, encoding)
}
