//! The commands, a file each, with their flags and their work.

mod field;
mod file_name;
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
mod find;
mod from_leiri;
mod from_path;
mod from_turtle;
mod from_web;
mod from_xml;
mod lint;
mod match_key;
mod normalize;
mod parse;
mod relativize;
mod repair;
mod resolve;
mod to_iri;
mod to_path;
mod to_uri;
mod to_xml;

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use clap::{ArgMatches, Args, FromArgMatches};

use crate::options::{Common, Format};
use crate::output::Style;
use crate::text::printable;
pub(crate) use plan::{Command, Plan, Role, Trim};
use plan::{Filter, Setup};

/// In the order of the help.
pub(crate) const ALL: &[Entry] = &[
    Entry::of::<parse::Parse>("parse"),
    Entry::of::<check::Check>("check"),
    Entry::of::<to_uri::ToUri>("to-uri"),
    Entry::of::<to_iri::ToIri>("to-iri"),
    Entry::of::<resolve::Resolve>("resolve"),
    Entry::of::<relativize::Relativize>("relativize"),
    Entry::of::<normalize::Normalize>("normalize"),
    Entry::of::<compare::Compare>("compare"),
    Entry::of::<edit::Edits>("edit"),
    Entry::of::<encode::Encode>("encode"),
    Entry::of::<decode::Decode>("decode"),
    Entry::of::<domain::Domain>("domain"),
    Entry::of::<expand::Expand>("expand"),
    Entry::of::<from_leiri::FromLeiri>("from-leiri"),
    Entry::of::<repair::Repair>("repair"),
    Entry::of::<from_web::FromWeb>("from-web"),
    Entry::of::<from_path::FromPath>("from-path"),
    Entry::of::<to_path::ToPath>("to-path"),
    Entry::of::<to_xml::ToXml>("to-xml"),
    Entry::of::<from_xml::FromXml>("from-xml"),
    Entry::of::<from_turtle::FromTurtle>("from-turtle"),
    Entry::of::<lint::Lint>("lint"),
    Entry::of::<display::Display>("display"),
    Entry::of::<find::Find>("find"),
    Entry::of::<match_key::MatchKey>("match-key"),
];

pub(crate) struct Entry {
    pub(crate) name: &'static str,
    add_flags: fn(clap::Command) -> clap::Command,
    plan: fn(Setup<'_>) -> Result<Plan, String>,
}

/// All that the pipeline needs to know.
pub(crate) struct Job {
    pub(crate) common: Common,
    pub(crate) style: Style,
    pub(crate) plan: Plan,
}

impl Entry {
    const fn of<T: Filter>(name: &'static str) -> Self {
        Self {
            name,
            add_flags: T::augment_args,
            plan: |setup| T::from_arg_matches(setup.matches).map_err(|error| error.to_string())?.plan(setup),
        }
    }

    pub(crate) fn declaration(&self) -> clap::Command {
        Common::augment_args((self.add_flags)(clap::Command::new(self.name)))
    }

    /// An error is one of usage.
    pub(crate) fn job(&self, matches: &ArgMatches) -> Result<Job, String> {
        let mut common = Common::from_arg_matches(matches).map_err(|error| error.to_string())?;
        common.allow_bidi_formatting |= common.format() == Format::Ntriples;
        if common.operands.is_empty() && common.files.is_empty() {
            common.files.push("-".into());
        }
        let mut style = Style::new(&common);
        let plan = (self.plan)(Setup { common: &mut common, style: &mut style, matches })?;
        match plan.role {
            Role::LinesOnly(reason) if style.has_records => {
                return Err(format!("--format does not apply here: {reason}"));
            }
            Role::Reports if common.into.is_some() => {
                return Err(format!("--into needs a result, and {} gives none", self.name));
            }
            _ => {}
        }
        common.check_format()?;
        if !plan.takes_data {
            note_operand_that_is_a_file(&common);
        }
        Ok(Job { common, style, plan })
    }
}

/// `iri lint urls.txt` lints the reference `urls.txt`, and its silence would read as a clean file.
fn note_operand_that_is_a_file(args: &Common) {
    if io::stderr().is_terminal()
        && let Some(file) =
            args.operands.iter().find(|&operand| operand == "-" || Path::new(operand).is_file())
    {
        _ = writeln!(
            io::stderr(),
            "iri: note: '{}' is taken as an item; use -f to read it",
            printable(file.as_encoded_bytes())
        );
    }
}
