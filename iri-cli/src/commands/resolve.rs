//! `resolve`.

use clap::Args;
use iri_core::ResolveOptions;

use super::pairs::Base;
use super::plan::{Filter, Plan, Setup};

/// Resolve references against a base
#[derive(Args)]
pub(super) struct Resolve {
    #[command(flatten)]
    base: Base,
}

impl Filter for Resolve {
    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let options = ResolveOptions::new().relative_base(self.base.is_relative());
        self.base.plan(setup.common, move |base, text, rule, out| {
            iri_core::resolve_text(base, text, rule, options, out)
        })
    }
}
