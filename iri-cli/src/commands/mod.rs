//! What each command does with one item.

mod convert;
mod edit;
mod pairs;
mod parse;
mod people;
mod reader;
mod template;

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use clap::ArgMatches;
use clap::error::ErrorKind;

use crate::args::{self, Common, Filter, With};
use crate::output::{Item, Out, Outcome, Status, Style, printable};
use reader::Reader;
pub(crate) use template::Template;

/// Answers items. Each thread has its own, so it can keep buffers.
pub(crate) trait Command {
    fn run(&mut self, item: &Item<'_>, out: &mut Out<'_>) -> Outcome;
}

impl<F: FnMut(&Item<'_>, &mut Out<'_>) -> Outcome> Command for F {
    #[inline]
    fn run(&mut self, item: &Item<'_>, out: &mut Out<'_>) -> Outcome {
        self(item, out)
    }
}

/// What a command's constructor gives: a closure that can be copied for each thread.
trait Answer: FnMut(&Item<'_>, &mut Out<'_>) -> Outcome + Clone + Sync + 'static {}

impl<F: FnMut(&Item<'_>, &mut Out<'_>) -> Outcome + Clone + Sync + 'static> Answer for F {}

/// Which blanks around a line are no part of the item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trim {
    Both,
    /// The line is a pair, and its last tab may be the one after the base.
    Start,
    Nothing,
}

/// All that the pipeline needs to know.
pub(crate) struct Plan {
    pub(crate) common: Common,
    pub(crate) style: Style,
    pub(crate) trim: Trim,
    /// What could not be decoded is no error.
    pub(crate) takes_any_bytes: bool,
    pub(crate) new_command: Box<dyn Fn() -> Box<dyn Command> + Sync>,
}

impl Plan {
    fn new(mut common: Common, answer: impl Answer) -> Self {
        if common.operands.is_empty() && common.files.is_empty() {
            common.files.push("-".into());
        }
        let new_command = Box::new(move || Box::new(answer.clone()) as Box<dyn Command>);
        Self { style: Style::new(&common), common, trim: Trim::Both, takes_any_bytes: false, new_command }
    }

    fn of<T: clap::Args, A: Answer>(args: With<T>, command: impl FnOnce(T, Reader) -> A) -> Self {
        let answer = command(args.own, Reader::new(&args.common));
        Self::new(args.common, answer)
    }

    fn trimming(self, trim: Trim) -> Self {
        Self { trim, ..self }
    }
}

pub(crate) fn plan(filter: Filter, matches: &ArgMatches) -> Result<Plan, clap::Error> {
    let (name, matches) = matches.subcommand().unwrap_or(("", matches));
    let usage_error = |message: String| {
        let mut cli = args::command();
        cli.build();
        cli.find_subcommand(name).unwrap_or(&cli).clone().error(ErrorKind::ValueValidation, message)
    };
    let takes_file_names = matches!(filter, Filter::FromPath(_) | Filter::ToPath(_) | Filter::Encode(_));
    let plan = match filter {
        Filter::Parse(args) => Plan::of(args, parse::parse),
        Filter::Check(args) => {
            let quiet = args.own.quiet;
            let mut plan = Plan::of(args, parse::check);
            plan.style.quiet = quiet;
            plan.style.failure_member = Some(("valid", false));
            plan
        }
        Filter::ToUri(args) => Plan::of(args, convert::to_uri),
        Filter::ToIri(args) => Plan::of(args, convert::to_iri),
        Filter::Resolve(args) => {
            let base = pairs::Base::new(&args.own, &args.common).map_err(usage_error)?;
            let trim = base.trim();
            Plan::of(args, |_, reader| pairs::resolve(base, reader)).trimming(trim)
        }
        Filter::Relativize(args) => {
            let base = pairs::Base::new(&args.own.base, &args.common).map_err(usage_error)?;
            let trim = base.trim();
            Plan::of(args, |own, reader| pairs::relativize(base, own.style, reader)).trimming(trim)
        }
        Filter::Normalize(args) => Plan::of(args, convert::normalize),
        Filter::Compare(mut args) => {
            let (quiet, first_len) =
                (args.own.quiet, pairs::join_operands(&mut args.common).map_err(usage_error)?);
            let mut plan = Plan::of(args, |own, reader| pairs::compare(own.level, first_len, reader))
                .trimming(Trim::Start);
            plan.style.quiet = quiet;
            plan.style.failure_status = Status::Trouble;
            plan
        }
        Filter::Edit(args) => {
            let steps = edit::steps(&args.own, matches).map_err(usage_error)?;
            Plan::of(args, |_, reader| edit::edit(steps, reader))
        }
        Filter::Encode(args) => Plan::of(args, convert::encode).trimming(Trim::Nothing),
        Filter::Decode(args) => Plan::of(args, convert::decode).trimming(Trim::Nothing),
        Filter::Domain(args) => Plan::of(args, convert::domain),
        Filter::FromLeiri(common) => {
            let answer = convert::from_leiri(Reader::new(&common));
            Plan::new(common, answer).trimming(Trim::Nothing)
        }
        Filter::Repair(args) => Plan::of(args, convert::repair),
        Filter::FromPath(args) => Plan::of(args, convert::from_path).trimming(Trim::Nothing),
        Filter::ToPath(args) => Plan::of(args, convert::to_path),
        Filter::ToXml(args) => Plan::of(args, convert::to_xml),
        Filter::FromXml(mut args) => {
            // The document's charset is the input's encoding. ASCII is read as UTF-8, which includes it.
            if args.own.charset != iri_core::Charset::US_ASCII && args.common.encoding.is_none() {
                args.common.encoding = Some(args::encoding(args.own.charset.name()).map_err(usage_error)?);
            }
            Plan::of(args, |_, reader| convert::from_xml(reader))
        }
        Filter::Lint(args) => Plan::of(args, people::lint),
        Filter::Display(args) => {
            let hides_password = args.own.hide_password;
            let mut plan = Plan::of(args, people::display);
            plan.style.hides_password = hides_password;
            plan
        }
        Filter::Find(args) => {
            let with_filename = args.own.with_filename;
            let mut plan = Plan::of(args, |own, _| people::find(own)).trimming(Trim::Nothing);
            plan.style.names_file |= with_filename;
            Plan { takes_any_bytes: true, ..plan }
        }
        Filter::MatchKey(args) => Plan::of(args, people::match_key),
    };
    if !takes_file_names {
        note_operand_that_is_a_file(&plan.common);
    }
    Ok(plan)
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
