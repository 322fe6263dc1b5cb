//! Noticing that plain lines are really records.

use super::ntriples::NTriples;
use super::record::{Record, Syntax};

/// The options for what the start of a file looks like, unless that is one item a line.
pub(crate) fn looks_like(head: &[u8]) -> Option<&'static str> {
    let mut lines = head
        .split(|&byte| byte == b'\n' || byte == b'\r')
        .map(<[u8]>::trim_ascii)
        .filter(|line| !matches!(line, [] | [b'#', ..]));
    let (first, second) = (lines.next()?, lines.next());
    if (NTriples { is_lenient: false, leaves_escapes: false, passed_over: None })
        .read(first, &mut Record::default())
        .is_ok()
        && !first.starts_with(b"VERSION")
    {
        return Some("N-Triples or N-Quads; use --format ntriples");
    }
    if first.starts_with(b"{") && first.ends_with(b"}") && memchr::memmem::find(first, b"\":").is_some() {
        return Some("JSON Lines; use --format jsonl --field KEY");
    }
    // A header has names, and the row after it something like an IRI.
    let second =
        second.filter(|line| line.contains(&b'/') || line.contains(&b'.') || line.contains(&b':'))?;
    let is_header = !first.contains(&b'/') && !first.contains(&b':');
    let splits_both = |delimiter: u8| first.contains(&delimiter) && second.contains(&delimiter);
    if splits_both(b'\t') {
        return Some("a table; use --format tsv --field NAME");
    }
    (is_header && (splits_both(b',') || splits_both(b';')))
        .then_some("a table; use --format csv --field NAME")
}
