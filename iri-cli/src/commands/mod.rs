//! The commands, a file each, with their flags and their work.

mod blocklists;
mod field;
mod file_name;
mod job;
mod lists;
mod pairs;
mod plan;
mod reader;
mod template;

mod check;
mod compare;
mod decode;
mod display;
mod domain;
mod edit;
mod encode;
mod expand;
mod filter;
mod find;
mod from_leiri;
mod from_path;
mod from_turtle;
mod from_web;
mod from_xml;
mod lint;
mod match_key;
mod matching;
mod moving;
mod normalize;
mod parse;
mod relativize;
mod repair;
mod resolve;
mod to_iri;
mod to_path;
mod to_uri;
mod to_xml;

use std::path::Path;

use clap::{ArgMatches, Args, FromArgMatches};
pub(crate) use job::Job;
pub(crate) use plan::{Answer, Buffers, Command, Plan, Role, Takes};
use plan::{Setup, Subcommand};

use crate::formats::{self, Choice, Format};
use crate::options::Common;

/// The commands under the headings of the help.
pub(crate) const GROUPS: &[(&str, &[Entry])] = &[
    (
        "Inspect",
        &[
            Entry::of::<parse::Parse>("parse"),
            Entry::of::<check::Check>("check"),
            Entry::of::<compare::Compare>("compare"),
        ],
    ),
    (
        "Clean up",
        &[
            Entry::of::<repair::Repair>("repair"),
            Entry::of::<from_web::FromWeb>("from-web"),
            Entry::of::<from_leiri::FromLeiri>("from-leiri"),
            Entry::of::<normalize::Normalize>("normalize"),
            Entry::of::<edit::Edits>("edit"),
            Entry::of::<moving::Addresses>("move"),
        ],
    ),
    (
        "Convert",
        &[
            Entry::of::<to_uri::ToUri>("to-uri"),
            Entry::of::<to_iri::ToIri>("to-iri"),
            Entry::of::<domain::Domain>("domain"),
            Entry::of::<encode::Encode>("encode"),
            Entry::of::<decode::Decode>("decode"),
            Entry::of::<from_path::FromPath>("from-path"),
            Entry::of::<to_path::ToPath>("to-path"),
            Entry::of::<from_xml::FromXml>("from-xml"),
            Entry::of::<to_xml::ToXml>("to-xml"),
            Entry::of::<from_turtle::FromTurtle>("from-turtle"),
        ],
    ),
    (
        "Combine",
        &[
            Entry::of::<resolve::Resolve>("resolve"),
            Entry::of::<relativize::Relativize>("relativize"),
            Entry::of::<expand::Expand>("expand"),
        ],
    ),
    (
        "Find and judge",
        &[
            Entry::of::<find::Find>("find"),
            Entry::of::<filter::Lists>("filter"),
            Entry::of::<matching::Match>("match"),
            Entry::of::<lint::Lint>("lint"),
            Entry::of::<display::Display>("display"),
            Entry::of::<match_key::MatchKey>("match-key"),
        ],
    ),
];

pub(crate) fn all() -> impl Iterator<Item = &'static Entry> {
    GROUPS.iter().flat_map(|group| group.1)
}

pub(crate) struct Entry {
    pub(crate) name: &'static str,
    pub(crate) takes: Takes,
    ignores: &'static [&'static str],
    searches_json: bool,
    declare: fn(&'static str) -> clap::Command,
    plan: fn(Setup<'_>) -> Result<Plan, String>,
}

impl Entry {
    const fn of<T: Subcommand>(name: &'static str) -> Self {
        Self {
            name,
            takes: T::TAKES,
            ignores: T::IGNORES,
            searches_json: T::SEARCHES_JSON,
            declare: declaration::<T>,
            plan: |setup| T::from_arg_matches(setup.matches).map_err(|error| error.to_string())?.plan(setup),
        }
    }

    pub(crate) fn declaration(&self) -> clap::Command {
        (self.declare)(self.name)
    }

    /// Whether it takes `--in-place`.
    pub(crate) fn can_rewrite(&self) -> bool {
        !self.ignores.contains(&"in-place")
    }

    /// Whether it has no way to find items in that format.
    pub(crate) fn lacks_field(&self, format: &Format, args: &Common) -> bool {
        let searches = self.takes == Takes::Prose || (self.searches_json && format.is_json());
        format.needs_field && args.fields.is_empty() && !searches
    }

    /// The format of a file that starts with `head`.
    pub(crate) fn choose(&self, path: &Path, head: &[u8], args: &Common) -> Choice {
        formats::choose(path, head, !args.fields.is_empty(), |format| self.lacks_field(format, args))
    }

    /// An error is one of usage.
    pub(crate) fn job(&self, matches: &ArgMatches, format: &'static Format) -> Result<Job, String> {
        let mut common = Common::from_arg_matches(matches).map_err(|error| error.to_string())?;
        if common.default_scheme.is_some() && self.takes != Takes::References {
            return Err(format!("--default-scheme is part of a repair, and {} repairs nothing", self.name));
        }
        common.lenient |= common.default_scheme.is_some();
        if common.in_place && !self.can_rewrite() {
            return Err(format!("--in-place is for commands that rewrite items, and {} does not", self.name));
        }
        let format = if common.in_place && format.is_lines() { &formats::lines::IN_PLACE } else { format };

        // What is found in a record cannot take its place.
        common.extract |= self.takes == Takes::Prose;
        let plan = (self.plan)(Setup { common: &mut common, format, matches })?;
        match plan.role {
            Role::LinesOnly(reason) if !format.is_lines() => {
                Err(format!("--format {} does not apply here: {reason}", format.name))
            }
            Role::Reports if common.into.is_some() => {
                Err(format!("--into needs a result, and {} gives none", self.name))
            }
            _ => Job::new(self, common, format, plan),
        }
    }
}

/// An option that the help leaves out is still parsed, so scripts that pass it keep working.
fn declaration<T: Subcommand>(name: &'static str) -> clap::Command {
    Common::augment_args(T::augment_args(clap::Command::new(name)))
        .after_help(format!("Example:\n  {}", T::EXAMPLE.replace('\n', "\n  ")))
        .mut_args(|arg| match (arg.get_long(), T::LENIENT) {
            (Some("lenient"), Some(help)) => arg.help(help),
            (Some("lenient"), None) => arg.hide(true),
            (Some("format"), _) if T::IGNORES.contains(&"field") => {
                arg.help("Give `lines` for input that looks like another format").hide_possible_values(true)
            }
            (Some(long), _) if T::IGNORES.contains(&long) => arg.hide(true),
            _ => arg,
        })
}
