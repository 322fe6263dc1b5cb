//! `compare`.

use std::borrow::Cow;
use std::ffi::OsString;
use std::ops::Range;

use clap::Args;
use iri_core::{IriRef, Level, SuffixList};

use super::field::COMPONENTS;
use super::lists::Suffixes;
use super::pairs::halves;
use super::plan::{Answer, Plan, Role, Setup, Subcommand};
use super::reader::Reader;
use crate::fault::{Outcome, shifted};
use crate::formats::Trim;
use crate::item::Item;
use crate::options::Common;
use crate::options::values::level;
use crate::output::{Manner, Prints, Status};

/// Compare two references, given as operands or with a tab between them; exits like cmp
#[derive(Args, Clone)]
pub(super) struct Compare {
    /// Compare the normal forms of this level
    #[arg(long, default_value = "syntax", value_parser = level())]
    level: Level,
    /// Ask only whether both have the same origin
    #[arg(long, conflicts_with = "level")]
    same_origin: bool,
    /// Ask only whether both have the same scheme and registrable domain, as HTML does
    #[arg(long, conflicts_with_all = ["level", "same_origin"])]
    same_site: bool,
    #[command(flatten)]
    suffixes: Suffixes,
    /// Print nothing: the exit status is the answer
    #[arg(short, long)]
    quiet: bool,
}

impl Subcommand for Compare {
    const EXAMPLE: &str = "$ iri compare http://example.org/a https://example.org/a\n\
        differ in the scheme: \"http\" and \"https\"";
    const IGNORES: &[&str] = &[
        "field",
        "extract",
        "into",
        "no-header",
        "delimiter",
        "quoting",
        "allow-formulas",
        "changes",
        "in-place",
    ];

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let list = self.suffixes.load(setup.common)?;
        let first_len = join_operands(setup.common)?;
        let failure_status = if setup.common.exit_zero { Status::ItemFailed } else { Status::Trouble };
        let manner = Manner { is_quiet: self.quiet, failure_status, ..Manner::USUAL };
        // Like `cmp`, this says nothing about two operands that are equal. A line always gets an answer.
        let mut reader = Reader::new(setup.common);
        let mut normal = [IriRef::new(), IriRef::new()];
        let plan = Plan::new(move |item, buffers, out| {
            let spans = match first_len.filter(|&len| item.is_exact && item.text.get(len) == Some(&b'\t')) {
                Some(len) => [0..len, len + 1..item.text.len()],
                None => halves(item, "expected two references with a tab between them")?,
            };
            for ((half, normal), which) in spans.into_iter().zip(&mut normal).zip(["first", "second"]) {
                with_half(&mut reader, item, half, |iri| {
                    Ok(iri.normalize_into(
                        if self.same_origin || self.same_site { Level::String } else { self.level },
                        normal,
                    )?)
                })
                .map_err(|mut fault| {
                    fault.message = format!("in the {which} reference: {}", fault.message);
                    fault
                })?;
            }
            let [a, b] = &normal;
            let differing = if self.same_site {
                differing_sites(list, a, b)?
            } else if self.same_origin {
                differing_origins(a, b)?
            } else {
                differing_parts(a, b)
            };
            let verdict = differing.as_ref().map_or("equal".into(), |(name, texts)| {
                let [a, b] = texts
                    .each_ref()
                    .map(|text| text.as_ref().map_or("absent".into(), |text| format!("\"{text}\"")));
                format!("differ in the {name}: {a} and {b}")
            });
            if differing.is_some() {
                out.fail(Status::ItemFailed);
            }
            if out.style.prints == Prints::Json {
                out.object(item, |json| {
                    json.string("output", &verdict)?;
                    json.boolean("equal", differing.is_none())?;
                    json.optional("part", differing.as_ref().map(|difference| difference.0))
                })?;
            } else if differing.is_some() || first_len.is_none() {
                buffers.text = verdict;
                return Ok(Answer::Text(&buffers.text));
            }
            Ok(Answer::Report)
        });
        Ok(Plan {
            trim: Trim::Start,
            manner,
            role: Role::LinesOnly("compare takes two references at a time"),
            ..plan
        })
    }
}

/// What differs, and how each side has it.
type Difference<'a> = Option<(&'static str, [Option<Cow<'a, str>>; 2])>;

fn differing_parts<'a>(a: &'a IriRef, b: &'a IriRef) -> Difference<'a> {
    let part = COMPONENTS.into_iter().find(|&part| a.get(part) != b.get(part))?;
    Some((part.name(), [a, b].map(|iri| iri.get(part).map(Cow::from))))
}

fn differing_origins(a: &IriRef, b: &IriRef) -> Outcome<Difference<'static>> {
    Ok((!a.is_same_origin(b)?)
        .then(|| ("origin", [a, b].map(|iri| iri.origin().ok().flatten().map(Cow::from)))))
}

fn differing_sites(list: &SuffixList, a: &IriRef, b: &IriRef) -> Outcome<Difference<'static>> {
    // A reference that is on no site is not even on the same one as itself.
    let place = |iri: &IriRef| {
        let has_site = list.is_same_site(iri, iri) == Ok(true);
        Some(format!("{}://{}", iri.scheme()?, iri.host().filter(|_| has_site)?).into())
    };
    Ok((!list.is_same_site(a, b)?).then(|| ("site", [a, b].map(place))))
}

/// Makes one item of the two operands of `compare`, and gives the length of the first.
fn join_operands(common: &mut Common) -> Result<Option<usize>, String> {
    match &common.operands[..] {
        [] => Ok(None),
        [a, b] => {
            let first_len = a.len();
            common.operands = vec![OsString::from_iter([a.as_os_str(), "\t".as_ref(), b.as_os_str()])];
            Ok(Some(first_len))
        }
        _ => Err("compare takes two operands, or none and lines with a tab between two references".into()),
    }
}

/// Runs `use_it` on the reference in one half of an item.
fn with_half<T>(
    reader: &mut Reader,
    item: &Item<'_>,
    half: Range<usize>,
    use_it: impl FnOnce(IriRef<&str>) -> Outcome<T>,
) -> Outcome<T> {
    reader
        .with(&item.with_text(&item.text[half.clone()]), use_it)
        .map_err(|fault| fault.with_span(|span| shifted(span, half.start)))
}
