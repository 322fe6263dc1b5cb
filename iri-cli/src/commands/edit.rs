//! `edit`: its options as a list of edits, in the order that they were given.

use clap::ArgMatches;
use iri_core::{Edit, IriRef, Part};

use super::{Answer, Reader};
use crate::args;
use crate::output::{Fault, Item, Out, printable};

/// An edit, and the option that asked for it. Both live as long as the process.
#[derive(Clone)]
pub(super) struct Step {
    edit: Edit<'static>,
    option: &'static str,
}

pub(super) fn steps(args: &args::Edit, matches: &ArgMatches) -> Result<Vec<Step>, String> {
    let args: &'static args::Edit = Box::leak(Box::new(args.clone()));
    let edits: [(_, _, Vec<_>); 6] = [
        ("set", "--set", args.set.iter().map(|text| set(text)).collect::<Result<_, _>>()?),
        ("unset", "--unset", args.unset.iter().copied().map(Edit::Unset).collect()),
        (
            "append",
            "--append",
            args.append.iter().map(|text| append(text.as_encoded_bytes())).collect::<Result<_, _>>()?,
        ),
        (
            "remove_segment",
            "--remove-segment",
            args.remove_segment.iter().copied().map(Edit::RemoveSegment).collect(),
        ),
        (
            "remove_query",
            "--remove-query",
            args.remove_query.iter().map(|key| remove_query(key.as_encoded_bytes())).collect(),
        ),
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
    let mut fields = argument.strip_prefix(b"query=").map(|pair| pair.splitn(2, |&byte| byte == b'='));
    let pair = fields.as_mut().and_then(|fields| Some(Edit::AppendQuery(fields.next()?, fields.next())));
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

pub(super) fn edit(steps: Vec<Step>, mut reader: Reader) -> impl Answer {
    let (mut current, mut next) = (IriRef::new(), IriRef::new());
    move |item: &Item<'_>, out: &mut Out<'_>| {
        reader.with(item.text, |iri| Ok(iri.copy_into(&mut current)?))?;
        for Step { edit, option } in &steps {
            // The error's own span is in the option's text, which is not the item.
            current.edit_into(*edit, &mut next).map_err(|error| {
                let message = format!("{option}: {}", error.message());
                Box::new(Fault {
                    kind: error.kind().name(),
                    message,
                    span: 0..item.text.len(),
                    hint: error.hint().map(String::from),
                })
            })?;
            std::mem::swap(&mut current, &mut next);
        }
        out.text(item, current.as_str())
    }
}
