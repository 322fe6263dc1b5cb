//! `from-path`.

use clap::Args;
use iri_core::{Charset, IriRef};

use super::file_name::FileName;
use super::plan::{Filter, Plan, Setup, Trim};
use crate::item::Item;
use crate::output::Out;

/// Convert file names to references
#[derive(Args)]
pub(super) struct FromPath {
    #[command(flatten)]
    names: FileName,
}

impl Filter for FromPath {
    fn plan(self, _: Setup<'_>) -> Result<Plan, String> {
        let (options, mut result) = (self.names.options(), IriRef::new());
        let answer = move |item: &Item<'_>, out: &mut Out<'_>| {
            let options = if out.origin.is_unicode { options.charset(Charset::UTF_8) } else { options };
            IriRef::from_path_into(item.text, options, &mut result)?;
            out.text(item, result.as_str())
        };
        Ok(Plan { trim: Trim::Nothing, takes_data: true, ..Plan::new(answer) })
    }
}
