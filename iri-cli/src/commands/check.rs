//! `check`.

use clap::Args;
use iri_core::Rule;

use super::plan::{Filter, Plan, Role, Setup};
use super::reader::Reader;
use crate::item::Item;
use crate::options::values::{RULES, one_of};
use crate::output::Out;

/// Validate, and print only what is wrong
#[derive(Args, Clone)]
#[command(alias = "validate")]
pub(super) struct Check {
    /// The rule of the grammar
    #[arg(long, default_value = "iri", value_parser = one_of(RULES))]
    rule: Rule,
    /// The items are URI templates
    #[arg(long, conflicts_with = "rule")]
    template: bool,
    /// Print nothing: the exit status is the answer
    #[arg(short, long)]
    quiet: bool,
}

impl Filter for Check {
    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        setup.style.quiet = self.quiet;
        setup.style.failure_member = Some(("valid", false));
        let mut reader = Reader::new(setup.common);
        let options = reader.options(self.rule);
        let passes_valid = !self.template && matches!(self.rule, Rule::Iri | Rule::IriReference);
        let answer = move |item: &Item<'_>, out: &mut Out<'_>| {
            match iri_core::validate_bytes(item.text, options) {
                _ if self.template => iri_core::validate_template(iri_core::as_utf8(item.text)?)?,
                Err(_) if reader.lenient => {
                    reader.with(item.text, |iri| Ok(iri_core::validate(iri.as_str(), options)?))?
                }
                outcome => outcome?,
            }
            if out.style.json { out.object(item, |json| json.boolean("valid", true)) } else { Ok(()) }
        };
        Ok(Plan { role: Role::Reports, passes_valid, ..Plan::new(answer) })
    }
}
