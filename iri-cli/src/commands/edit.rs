//! `edit`.

use std::ffi::OsString;

use clap::{ArgMatches, Args};
use iri_core::{Edit, IriRef, Part};

use super::plan::{Answer, Plan, Setup, Subcommand};
use super::reader::Reader;
use crate::fault::Fault;
use crate::options::values::named;
use crate::text::printable;

/// Change components, in the order of the options
#[derive(Args)]
pub(super) struct Edits {
    /// Set a component from its text; PART is one of those of --unset
    #[arg(long, value_name = "PART=TEXT")]
    set: Vec<String>,
    /// Remove a component
    #[arg(long, value_name = "PART", value_parser = named(Part::ALL, Part::name))]
    unset: Vec<Part>,
    /// Append raw data: path=DATA as a segment, or query=KEY=VALUE as a pair
    #[arg(long, value_name = "PART=DATA")]
    append: Vec<OsString>,
    /// Remove the path segment with this index, from 0
    #[arg(long, value_name = "INDEX")]
    remove_segment: Vec<usize>,
    /// Set the first pair with this key to unescaped data and remove later ones, or else append it
    #[arg(long, value_name = "KEY=VALUE")]
    set_query: Vec<OsString>,
    /// Remove the query pairs with any other key than these; a trailing * matches a prefix
    #[arg(long, value_name = "KEY")]
    keep_query: Vec<OsString>,
    /// Remove the query pairs with this key; a trailing * matches a prefix. Repeat it for more keys
    #[arg(long, value_name = "KEY")]
    remove_query: Vec<OsString>,
    /// Sort the query pairs by key
    #[arg(long, action = clap::ArgAction::Append, num_args = 0, default_missing_value = "true")]
    sort_query: Vec<bool>,
    /// Replace this start of the whole text. Repeat it for more pairs, of which the longest OLD wins
    #[arg(long, num_args = 2, value_names = ["OLD", "NEW"])]
    replace_prefix: Vec<String>,
}

impl Subcommand for Edits {
    const EXAMPLE: &str = "$ iri edit --set scheme=https --remove-query 'utm_*' 'http://example.org/?utm_id=1&q=2'\n\
        https://example.org/?q=2";

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let replaces_prefix = !self.replace_prefix.is_empty();
        let steps = steps(self, setup.matches)?;
        let mut reader = Reader::new(setup.common);
        let mut next = IriRef::new();
        Ok(Plan::new(move |item, buffers, out| {
            let current = &mut buffers.iri;
            reader.with(item, |iri| Ok(iri.copy_into(current)?))?;
            if replaces_prefix && item.context.base.is_some() && current.scheme().is_none() {
                out.note(item.start, "a relative reference is matched as it is written; run `iri resolve` first to move it too");
            }
            for Step { edit, option } in &steps {
                // The error's own span is in the option's text, which is not the item.
                current.edit_into(*edit, &mut next).map_err(|error| {
                    let message = format!("{option}: {}", error.message());
                    Box::new(Fault {
                        kind: error.kind().name(),
                        message,
                        span: 0..item.text.len(),
                        hint: error.hint().map(String::from),
                        is_refusal: false,
                        spoils_document: false,
                    })
                })?;
                std::mem::swap(current, &mut next);
            }
            Ok(Answer::Text(current.as_str()))
        }))
    }
}

/// An edit, and the option that asked for it. Both live as long as the process.
#[derive(Clone)]
struct Step {
    edit: Edit<'static>,
    option: &'static str,
}

fn steps(args: Edits, matches: &ArgMatches) -> Result<Vec<Step>, String> {
    let edits: [(_, _, Vec<_>); 9] = [
        ("set", "--set", texts(args.set).map(set).collect::<Result<_, _>>()?),
        ("unset", "--unset", args.unset.into_iter().map(Edit::Unset).collect()),
        ("append", "--append", bytes(args.append).map(append).collect::<Result<_, _>>()?),
        (
            "remove_segment",
            "--remove-segment",
            args.remove_segment.into_iter().map(Edit::RemoveSegment).collect(),
        ),
        ("remove_query", "--remove-query", bytes(args.remove_query).map(remove_query).collect()),
        ("set_query", "--set-query", bytes(args.set_query).map(|text| pair(text, Edit::SetQuery)).collect()),
        ("keep_query", "--keep-query", vec![keep_query(args.keep_query)]),
        ("replace_prefix", "--replace-prefix", vec![replace_prefix(args.replace_prefix)]),
        ("sort_query", "--sort-query", args.sort_query.iter().map(|_| Edit::SortQuery).collect()),
    ];
    let mut steps = Vec::new();
    for (id, option, edits) in edits {
        steps.extend(
            matches
                .indices_of(id)
                .into_iter()
                .flatten()
                .zip(edits.into_iter().map(|edit| Step { edit, option })),
        );
    }
    steps.sort_by_key(|&(position, _)| position);
    Ok(steps.into_iter().map(|(_, step)| step).collect())
}

fn set(argument: &str) -> Result<Edit<'_>, String> {
    let edit = argument
        .split_once('=')
        .and_then(|(name, text)| Some(Edit::Set(*Part::ALL.iter().find(|part| part.name() == name)?, text)));
    edit.ok_or_else(|| {
        let parts: Vec<_> = Part::ALL.iter().map(|part| part.name()).collect();
        format!(
            "invalid value '{argument}' for '--set': expected PART=TEXT, where PART is one of {}",
            parts.join(", ")
        )
    })
}

fn append(argument: &[u8]) -> Result<Edit<'_>, String> {
    let pair = argument.strip_prefix(b"query=").map(|text| pair(text, Edit::AppendQuery));
    pair.or(argument.strip_prefix(b"path=").map(Edit::AppendSegment)).ok_or_else(|| {
        format!(
            "invalid value '{}' for '--append': expected path=DATA or query=KEY=VALUE",
            printable(argument)
        )
    })
}

fn remove_query(key: &[u8]) -> Edit<'_> {
    key.strip_suffix(b"*").map_or(Edit::RemoveQuery(key), Edit::RemoveQueryPrefix)
}

fn pair<'a>(text: &'a [u8], edit: fn(&'a [u8], Option<&'a [u8]>) -> Edit<'a>) -> Edit<'a> {
    memchr::memchr(b'=', text).map_or(edit(text, None), |at| edit(&text[..at], Some(&text[at + 1..])))
}

/// All the keys make one edit, in the place of the first.
fn keep_query(arguments: Vec<OsString>) -> Edit<'static> {
    let (mut keys, mut prefixes) = (Vec::new(), Vec::new());
    for key in bytes(arguments) {
        match key.strip_suffix(b"*") {
            Some(prefix) => prefixes.push(prefix),
            None => keys.push(key),
        }
    }
    Edit::KeepQuery(keys.leak(), prefixes.leak())
}

/// All the pairs make one edit, in the place of the first.
fn replace_prefix(arguments: Vec<String>) -> Edit<'static> {
    let all: Vec<_> = texts(arguments).collect();
    Edit::ReplacePrefix(all.as_chunks().0.iter().map(|&[old, new]| (old, new)).collect::<Vec<_>>().leak())
}

fn texts(arguments: Vec<String>) -> impl Iterator<Item = &'static str> {
    arguments.into_iter().map(|argument| &*argument.leak())
}

fn bytes(arguments: Vec<OsString>) -> impl Iterator<Item = &'static [u8]> {
    arguments.into_iter().map(|argument| &*argument.into_encoded_bytes().leak())
}
