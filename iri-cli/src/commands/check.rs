//! `check`.

use clap::Args;
use clap::parser::ValueSource;
use iri_core::Rule;

use super::plan::{Answer, Plan, Role, Setup, Subcommand, WITHOUT_RESULT};
use super::reader::Reader;
use crate::formats::Purpose;
use crate::options::values::rule_to_check;
use crate::output::{Manner, Prints};

/// Validate, and print only what is wrong
#[derive(Args, Clone)]
#[command(alias = "validate")]
pub(super) struct Check {
    /// The grammar that items must match. In a document the default is iri-reference
    #[arg(long, default_value = "iri", value_parser = rule_to_check())]
    rule: Rule,
    /// The items are URI templates
    #[arg(long, conflicts_with = "rule")]
    template: bool,
    /// Print nothing: the exit status is the answer
    #[arg(short, long)]
    quiet: bool,
}

impl Subcommand for Check {
    const EXAMPLE: &str = "$ iri check 'http://example.org/a b'\n\
        <operand>:1:21: U+0020 (space) is not allowed in the path";
    const LENIENT: Option<&str> =
        Some("Repair an invalid item first, and report only what repair cannot mend");
    const IGNORES: &[&str] = WITHOUT_RESULT;

    fn plan(mut self, setup: Setup<'_>) -> Result<Plan, String> {
        if setup.format.is_document() && setup.matches.value_source("rule") == Some(ValueSource::DefaultValue)
        {
            self.rule = Rule::IriReference;
        }
        let manner = Manner { is_quiet: self.quiet, failure_member: Some(("valid", false)), ..Manner::USUAL };
        let mut reader = Reader::new(setup.common);

        let passes = (!self.template).then_some(self.rule);
        let plan = Plan::new(move |item, _, out| {
            let rule = if item.context.is_identifier { with_scheme(self.rule) } else { self.rule };
            let options = reader.options(item, rule);
            if self.template {
                iri_core::validate_template(iri_core::as_utf8(item.text)?)?;
            } else if reader.repairs(item, options) {
                reader.with(item, |iri| Ok(iri_core::validate(iri.as_str(), options)?))?;
            } else {
                iri_core::validate_bytes(item.text, options)?;
            }
            if out.style.prints == Prints::Json {
                out.object(item, |json| json.boolean("valid", true))?;
            }
            Ok(Answer::Report)
        });
        // A namespace may well have a fragment, and is never meant to be relative.
        let is_for_links = matches!(
            passes,
            None | Some(Rule::AbsoluteIri | Rule::RelativeRef | Rule::RequestTarget | Rule::Authority)
        );
        let purpose = if is_for_links { Purpose::Convert } else { Purpose::Check };
        Ok(Plan { role: Role::Reports, purpose, passes, manner, ..plan })
    }
}

fn with_scheme(rule: Rule) -> Rule {
    match rule {
        Rule::IriReference => Rule::Iri,
        Rule::UriReference => Rule::Uri,
        Rule::LeiriReference => Rule::Leiri,
        _ => rule,
    }
}
