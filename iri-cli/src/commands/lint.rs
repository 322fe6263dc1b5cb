//! `lint`.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use iri_core::{LintCode, ProtectedNames, Rule, Severity, as_utf8};

use super::lists::{Suffixes, for_each_entry, for_each_value};
use super::plan::{Answer, Plan, Role, Setup, Subcommand, WITHOUT_RESULT};
use super::reader::Reader;
use crate::fault::Fault;
use crate::options::values::named;
use crate::output::{Diagnostic, Prints, Status};

/// Report what may mislead a person or a program
#[derive(Args, Clone)]
pub(super) struct Lint {
    /// Leave out the findings with this code
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = named(LintCode::ALL, LintCode::name))]
    allow: Vec<LintCode>,
    /// Exit with 1 for a finding of this severity or worse
    #[arg(long, value_name = "SEVERITY", default_value = "warning",
        value_parser = named(&[Severity::Error, Severity::Warning, Severity::Note], Severity::name))]
    fail_on: Severity,
    /// Report hosts that imitate this domain name
    #[arg(long, value_name = "NAME")]
    protect: Vec<String>,
    /// Protect the names in FILE, one a line, with # comments
    #[arg(long, value_name = "FILE")]
    protect_from: Vec<PathBuf>,
    #[command(flatten)]
    suffixes: Suffixes,
}

impl Subcommand for Lint {
    const EXAMPLE: &str =
        "$ iri lint 'https://bank.example@example.org/' | cut -d: -f4\n warning[deceptive-userinfo]";
    const LENIENT: Option<&str> = Some("Repair an invalid item first, and lint the result");
    const IGNORES: &[&str] = WITHOUT_RESULT;

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let mut names = ProtectedNames::new(self.suffixes.load(setup.common)?.clone());
        for_each_value("--protect", &self.protect, |name| names.protect(name))?;
        for_each_entry(&self.protect_from, setup.common, |entry| {
            as_utf8(entry.text)
                .and_then(|name| names.protect(name))
                .map_err(|error| entry.quoted_with(error.message()))
        })?;
        let names = (self.protect.len() + self.protect_from.len() > 0).then(|| Arc::new(names));
        let reader = Reader::new(setup.common);
        let mut findings = Vec::new();
        let plan = Plan::new(move |item, _, out| {
            let text = as_utf8(item.text)?;
            let is_repaired = reader.repairs(item, reader.options(item, Rule::IriReference));
            let repaired = is_repaired.then(|| reader.repair_with_sources(item)).transpose()?;
            let source_of =
                |span| repaired.as_ref().map_or(Range::clone(&span), |repaired| repaired.source_of(span));
            let linted = repaired.as_ref().map_or(text, |repaired| repaired.as_str());
            match &names {
                Some(names) => names.lint_into(linted, &mut findings),
                None => iri_core::lint_into(linted, &mut findings),
            }
            .map_err(|error| Box::<Fault>::from(error).with_span(source_of))?;
            // What is wrong with a prefix has been said at its declaration.
            let is_inherited =
                |span: Range<usize>| item.context.inherited > 0 && span.end <= item.context.inherited;
            findings.retain(|finding| {
                !self.allow.contains(&finding.code()) && !is_inherited(source_of(finding.span()))
            });
            if findings.iter().any(|finding| finding.severity() >= self.fail_on) {
                out.fail(Status::ItemFailed);
            }
            findings
                .iter()
                .for_each(|finding| out.count(item, finding.code().name(), source_of(finding.span()).start));
            if out.style.prints == Prints::Json {
                out.object(item, |json| {
                    json.list("findings", &findings, |json, finding| {
                        json.string("code", finding.code().name())?;
                        json.string("severity", finding.severity().name())?;
                        json.span(&source_of(finding.span()))?;
                        json.string("message", &finding.to_string())
                    })
                })?;
                return Ok(Answer::Report);
            }
            findings.iter().try_for_each(|finding| {
                let label = Some((finding.severity(), finding.code().name()));
                out.finding(
                    item,
                    &Diagnostic { label, message: finding, span: source_of(finding.span()), hint: None },
                )
            })?;
            Ok(Answer::Report)
        });
        Ok(Plan { role: Role::Reports, ..plan })
    }
}
