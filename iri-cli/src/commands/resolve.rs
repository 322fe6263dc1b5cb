//! `resolve`.

use clap::Args;
use iri_core::ResolveOptions;

use super::pairs::{Base, Goal};
use super::plan::{Plan, Setup, Subcommand};
use super::reader::Reader;

/// Make relative references absolute, against a base
#[derive(Args)]
pub(super) struct Resolve {
    #[command(flatten)]
    base: Base,
}

impl Subcommand for Resolve {
    const EXAMPLE: &str = "$ iri resolve --base https://example.org/a/b ../c\n\
        https://example.org/c";

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let options = ResolveOptions::new().relative_base(self.base.is_relative());
        // A reference such as `img/a.png` is relative on purpose, so only the base gets a default scheme.
        let mut reader = Reader::new(setup.common);
        reader.default_scheme = None;
        self.base.plan(&setup, reader, Goal::Absolute, move |base, text, rule, out| {
            iri_core::resolve_text(base, text, rule, options, out)
        })
    }
}
