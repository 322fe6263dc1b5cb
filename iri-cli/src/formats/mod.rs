//! The formats, a file each.

pub(crate) mod format;
mod html;
mod json;
mod lines;
mod markup;
mod ntriples;
mod rdf;
mod sniff;
mod table;
pub(crate) mod traits;
mod turtle;
mod xml;

use crate::commands::{Job, Takes};
use crate::drivers::{Format, Reader};
use crate::formats::format::{Framing, Policy};

pub(crate) use lines::Lines;

/// In the order of the help. Of those that a file fits, the first is chosen.
pub(crate) static ALL: &[Entry] = &[
    Entry::of::<Lines>(),
    Entry::of::<ntriples::NTriples>(),
    Entry::of::<table::Csv>(),
    Entry::of::<table::Tsv>(),
    Entry::of::<json::JsonLines>(),
    Entry::of::<turtle::Turtle>(),
    Entry::of::<html::Html>(),
    Entry::of::<xml::Xml>(),
    Entry::of::<json::JsonLd>(),
    Entry::of::<json::Json>(),
];

pub(crate) static LINES: &Entry = &ALL[0];

pub(crate) struct Entry {
    pub(crate) policy: Policy,
    pub(crate) is_unmistakable: fn(&[u8]) -> bool,
    pub(crate) may_be: fn(&[u8]) -> bool,
    pub(crate) is_suspected: fn(&[u8]) -> bool,

    new: fn(&Job) -> Result<Box<dyn Reader>, String>,
}

pub(crate) fn named(name: &str) -> Option<&'static Entry> {
    ALL.iter().find(|entry| entry.policy.name == name || entry.policy.aliases.contains(&name))
}

impl Entry {
    const fn of<F: Format>() -> Self {
        Self {
            policy: F::POLICY,
            is_unmistakable: F::is_unmistakable,
            may_be: F::may_be,
            is_suspected: F::is_suspected,

            new: |job| Ok(Box::new(F::new(job)?)),
        }
    }

    /// A reader at the start of a file. It refuses options that the format has no use for, or lacks.
    pub(crate) fn reader(&self, job: &Job) -> Result<Box<dyn Reader>, String> {
        let (policy, args) = (&self.policy, &job.common);
        for (option, is_given) in args.format_options() {
            if is_given && !policy.options.contains(&option) {
                let takers = ALL.iter().filter(|entry| entry.policy.options.contains(&option));
                let names: Vec<_> = takers.map(|entry| entry.policy.name).collect();
                return Err(format!("{option} needs --format with one of: {}", names.join(", ")));
            }
        }
        let has_records = policy.framing != Framing::List;
        let rules = [
            (
                policy.needs_field && args.fields.is_empty() && job.takes != Takes::Prose,
                "this format needs --field, to say where the item is",
            ),
            (
                has_records && args.null && !job.style.prints_lines,
                "-0 is for --format lines, or for the results of --extract",
            ),
            (args.into.is_some() && args.fields.len() > 1, "--into needs exactly one --field"),
            (
                has_records && !args.operands.is_empty(),
                "records come from standard input or from -f FILE, not from operands",
            ),
            (args.into.is_some() && args.json, "--into adds to the records, which --json does not print"),
        ];
        rules.into_iter().find(|rule| rule.0).map_or_else(|| (self.new)(job), |rule| Err(rule.1.into()))
    }
}
