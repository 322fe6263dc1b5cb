//! The files that options name: lists of patterns or names, and the Public Suffix List.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use clap::Args;
use iri_core::{Error, SuffixList, as_utf8};

use crate::input::{name_of, read_whole};
use crate::options::Common;
use crate::text::{BYTE_ORDER_MARK, count_ends, line_at, printable};

#[derive(Args, Clone)]
#[group(skip)]
pub(super) struct Suffixes {
    /// Use this copy of the Public Suffix List, in place of the built-in one
    #[arg(long, value_name = "FILE")]
    suffix_list: Option<PathBuf>,
}

impl Suffixes {
    /// The list lives as long as the process.
    pub(super) fn load(&self, common: &mut Common) -> Result<&'static SuffixList, String> {
        static BUILT_IN: SuffixList = SuffixList::new();
        let Some(path) = &self.suffix_list else { return Ok(&BUILT_IN) };
        let text = read(path, common)?;
        let placed = |error: Error| {
            format!(
                "{}:{}: {}",
                name_of(path),
                count_ends(&text[..error.span().start], false) + 1,
                error.message()
            )
        };
        Ok(Box::leak(Box::new(as_utf8(text).and_then(SuffixList::load).map_err(placed)?)))
    }
}

/// `--encoding` is that of the input, and a list that was read in it would silently match nothing.
fn read(path: &Path, common: &mut Common) -> Result<&'static [u8], String> {
    read_whole(path, None, common)
        .map_err(|error| format!("{}: {error}", printable(path.as_os_str().as_encoded_bytes())))
}

/// Gives `add` each of `given`, which are the values of `option`.
pub(super) fn for_each_value(
    option: &str,
    given: &[String],
    mut add: impl FnMut(&str) -> Result<(), Error>,
) -> Result<(), String> {
    given.iter().try_for_each(|value| {
        add(value).map_err(|error| {
            format!("invalid value '{}' for '{option}': {}", printable(value.as_bytes()), error.message())
        })
    })
}

/// A line of a list, without its comment and the blanks around it.
pub(super) struct Entry<'a> {
    pub(super) text: &'a [u8],
    path: &'a Path,
    number: usize,
}

impl Entry<'_> {
    /// Says where it is, what it is, and what is wrong with it.
    pub(super) fn quoted_with(&self, message: impl Display) -> String {
        const SHOWN: usize = 200;
        let text = printable(self.text.get(..4 * SHOWN).unwrap_or(self.text));
        let cut = if text.chars().nth(SHOWN).is_some() { "…" } else { "" };
        format!("{}:{}: '{text:.SHOWN$}{cut}': {message}", name_of(self.path), self.number)
    }
}

/// Gives `add` each entry of `files`. A `#` at the start of a line or after a blank starts a comment.
pub(super) fn for_each_entry(
    files: &[PathBuf],
    common: &mut Common,
    mut add: impl FnMut(Entry<'_>) -> Result<(), String>,
) -> Result<(), String> {
    for path in files {
        let (mut rest, mut number) = (read(path, common)?, 0);
        while !rest.is_empty() {
            let end = line_at(rest, false);
            let line = rest[..end.start].strip_prefix(BYTE_ORDER_MARK).unwrap_or(&rest[..end.start]);
            (rest, number) = (&rest[end.end..], number + 1);
            let comment = memchr::memchr_iter(b'#', line)
                .find(|&at| line[..at].last().is_none_or(u8::is_ascii_whitespace));
            let text = &line[..comment.unwrap_or(line.len())];
            let text = as_utf8(text).map_or(text.trim_ascii(), |text| text.trim().as_bytes());
            if !text.is_empty() {
                add(Entry { text, path, number })?;
            }
        }
    }
    Ok(())
}
