//! `repair`.

use clap::Args;
use iri_core::{IriRef, RepairOptions, Severity, as_utf8};

use super::plan::{Filter, Plan, Setup};
use super::reader::Reader;
use crate::item::Item;
use crate::options::values::scheme;
use crate::output::{Diagnostic, Out};

/// Make valid references of dirty or typed text
#[derive(Args, Clone)]
pub(super) struct Repair {
    /// Also mend what input methods produce, such as full-width ASCII
    #[arg(long)]
    typed: bool,
    /// Put this scheme before text that starts with a host
    #[arg(long, value_name = "NAME", value_parser = scheme)]
    default_scheme: Option<String>,
    /// List each change, on standard error or under the JSON key changes
    #[arg(long)]
    report: bool,
}

impl Filter for Repair {
    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let reader = Reader::new(setup.common);
        let mut result = IriRef::new();
        let passes_valid = !self.typed && self.default_scheme.is_none();
        let answer = move |item: &Item<'_>, out: &mut Out<'_>| {
            let options =
                RepairOptions::new().typed(self.typed).allow_bidi_formatting(reader.allow_bidi_formatting);
            let options =
                self.default_scheme.as_deref().map_or(options, |scheme| options.default_scheme(scheme));
            let text = as_utf8(item.text)?;
            IriRef::repair_into(text, options, &mut result)?;
            if !self.report {
                return out.text(item, result.as_str());
            }
            let changes = iri_core::repair_changes(text, options)?;
            if out.style.json {
                return out.object(item, |json| {
                    json.string("output", result.as_str())?;
                    json.list("changes", changes, |json, change| {
                        json.string("kind", change.kind().name()).and_then(|()| json.span(&change.span()))
                    })
                });
            }
            for change in changes {
                let label = Some((Severity::Note, change.kind().name()));
                out.remark(item, &Diagnostic { label, message: &change, span: change.span(), hint: None });
            }
            out.text(item, result.as_str())
        };
        Ok(Plan { repairs: true, passes_valid, ..Plan::new(answer) })
    }
}
