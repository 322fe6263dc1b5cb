//! `lint`.

use std::ops::Range;

use clap::Args;
use iri_core::{LintCode, Rule, Severity, as_utf8};

use super::plan::{Filter, Plan, Role, Setup};
use super::reader::Reader;
use crate::fault::Fault;
use crate::item::Item;
use crate::options::values::named;
use crate::output::{Diagnostic, Out, Status};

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
}

impl Filter for Lint {
    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let reader = Reader::new(setup.common);
        let mut findings = Vec::new();
        let answer = move |item: &Item<'_>, out: &mut Out<'_>| {
            let text = as_utf8(item.text)?;
            let is_repaired =
                reader.lenient && iri_core::validate(text, reader.options(Rule::IriReference)).is_err();
            let repaired = is_repaired.then(|| reader.repair_with_sources(text)).transpose()?;
            let source_of =
                |span| repaired.as_ref().map_or(Range::clone(&span), |repaired| repaired.source_of(span));
            iri_core::lint_into(repaired.as_ref().map_or(text, |repaired| repaired.as_str()), &mut findings)
                .map_err(|error| Box::<Fault>::from(error).with_span(source_of))?;
            findings.retain(|finding| !self.allow.contains(&finding.code()));
            if findings.iter().any(|finding| finding.severity() >= self.fail_on) {
                out.fail(Status::ItemFailed);
            }
            findings
                .iter()
                .for_each(|finding| out.count(item, finding.code().name(), source_of(finding.span()).start));
            if out.style.json {
                return out.object(item, |json| {
                    json.list("findings", &findings, |json, finding| {
                        json.string("code", finding.code().name())?;
                        json.string("severity", finding.severity().name())?;
                        json.span(&source_of(finding.span()))?;
                        json.string("message", &finding.to_string())
                    })
                });
            }
            findings.iter().try_for_each(|finding| {
                let label = Some((finding.severity(), finding.code().name()));
                out.finding(
                    item,
                    &Diagnostic { label, message: finding, span: source_of(finding.span()), hint: None },
                )
            })
        };
        Ok(Plan { role: Role::Reports, ..Plan::new(answer) })
    }
}
