// The command's record readers. This file is included, since they name each other from the crate's root.

#[path = "../../iri-cli/src"]
#[allow(dead_code, unused_imports, reason = "only the readers are used")]
mod cli {
    pub(crate) mod fault;
    pub(crate) mod input;
    pub(crate) mod item;
    pub(crate) mod options;
    pub(crate) mod records;
    pub(crate) mod stdio;
    pub(crate) mod text;

    #[path = "input/lines.rs"]
    #[allow(clippy::duplicate_mod, reason = "it is private where it belongs")]
    pub(crate) mod lines;
}

use clap::{Args, FromArgMatches};
use cli::{records::*, *};
use input::Framing;

fn options(words: &str) -> options::Common {
    let command = options::Common::augment_args(clap::Command::new("iri").no_binary_name(true));
    options::Common::from_arg_matches(&command.get_matches_from(words.split(' '))).unwrap()
}

fn items(syntax: &mut impl Syntax, bytes: &[u8], record: &mut Record) -> Option<Vec<Vec<u8>>> {
    record.fields.clear();
    syntax.read(bytes, record).ok()?;
    let mut decoded = |field: &Field| {
        let (written, mut text) = (&bytes[..record.end.start][field.inside.clone()], Vec::new());
        if field.spelling == item::Spelling::Plain {
            return Some(written.to_vec());
        }
        syntax.decode(written, &mut text).ok().map(|_| text)
    };
    record.fields.iter().map(&mut decoded).collect()
}

/// A record's bytes, and its items unless it is malformed.
type Reading = (Vec<u8>, Option<Vec<Vec<u8>>>);

/// Reads `data` in chunks. Each record must read the same after `new` has replaced its items.
fn read<S: Syntax>(
    args: &options::Common,
    data: &[u8],
    chunk_len: usize,
    new: &str,
    syntax_of: &impl Fn(&Layout) -> Option<S>,
) -> Option<Vec<Reading>> {
    let mut reader = lines::Lines::new(data, lines::Ends::Exact, args.max_length(), chunk_len);
    let (mut layout, mut buffer, mut all) = (Layout::new(args), Vec::new(), Vec::new());
    while let Some((line, content)) =
        reader.next(&mut buffer, &mut |bytes, len, is_last| layout.whole_len(bytes, len, is_last)).ok()?
    {
        let lines::Content::Whole(len) = content else { panic!("no record is too long") };
        let mut syntax = syntax_of(&layout)?;
        let mut rest =
            &buffer[layout.header.as_ref().filter(|_| line == 1).map_or(0, |header| header.body)..len];
        while !rest.is_empty() {
            rest = rest.strip_prefix(BYTE_ORDER_MARK).unwrap_or(rest);
            let mut record = Record::default();
            let found = items(&mut syntax, rest, &mut record);
            let text = rest.split_off(..record.end.end).unwrap();
            if let Some(found) = &found {
                let mut rewritten = text.to_vec();
                for field in record.fields.iter().rev() {
                    let mut encoded = Vec::new();
                    assert!(syntax.encode(new, Some((field, text)), &mut encoded).is_ok());
                    rewritten.splice(field.whole.clone(), encoded);
                }
                assert_eq!(items(&mut syntax, &rewritten, &mut record), Some(vec![new.into(); found.len()]));
            }
            all.push((text.to_vec(), found));
        }
    }
    Some(all)
}

/// The size of the chunks must change nothing.
fn check<S: Syntax>(
    args: &options::Common,
    data: &[u8],
    new: &str,
    syntax_of: impl Fn(&Layout) -> Option<S>,
) {
    let [whole, in_chunks] = [4096, data.len() % 13 + 1].map(|len| read(args, data, len, new, &syntax_of));
    assert_eq!(whole, in_chunks);
}
