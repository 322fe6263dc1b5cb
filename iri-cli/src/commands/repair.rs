//! `repair`.

use clap::Args;
use iri_core::{IriRef, Rule, Severity, as_utf8};

use super::plan::{Answer, Plan, Setup, Subcommand};
use super::reader::Reader;
use crate::formats::{Escapes, Purpose};
use crate::output::{Diagnostic, Prints};

/// Make valid references of dirty or typed text
#[derive(Args, Clone)]
pub(super) struct Repair {
    /// Also mend what input methods produce, such as full-width ASCII
    #[arg(long)]
    typed: bool,
    /// List each change, on standard error or under the JSON key changes
    #[arg(long)]
    report: bool,
}

impl Subcommand for Repair {
    const EXAMPLE: &str = "$ iri repair '<http://example.org/a b?100%>'\n\
        http://example.org/a%20b?100%25";
    const LENIENT: Option<&str> =
        Some("In XML, take an item with a bare & too. Repair itself is always lenient");

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let reader = Reader::new(setup.common);

        let passes = (!self.typed && reader.default_scheme.is_none()).then_some(Rule::IriReference);
        let plan = Plan::new(move |item, buffers, out| {
            let (text, options) = (as_utf8(item.text)?, reader.repair_options(item).typed(self.typed));
            let result = &mut buffers.iri;
            IriRef::repair_into(text, options, result)?;
            let answer = if *result == text { Answer::Unchanged } else { Answer::Text(result.as_str()) };
            if !self.report {
                return Ok(answer);
            }
            let changes = iri_core::repair_changes(text, options)?;
            if out.style.prints == Prints::Json {
                out.object(item, |json| {
                    json.string("output", result.as_str())?;
                    json.list("changes", changes, |json, change| {
                        json.string("kind", change.kind().name()).and_then(|()| json.span(&change.span()))
                    })
                })?;
                return Ok(Answer::Report);
            }
            for change in changes {
                let label = Some((Severity::Note, change.kind().name()));
                out.remark(item, &Diagnostic { label, message: &change, span: change.span(), hint: None });
            }
            Ok(answer)
        });
        // A list of results mends no document.
        let purpose = if setup.common.extract { Purpose::Convert } else { Purpose::Mend };
        Ok(Plan { escapes: Escapes::Mended, passes, purpose, ..plan })
    }
}
