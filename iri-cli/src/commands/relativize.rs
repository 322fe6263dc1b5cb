//! `relativize`.

use clap::Args;
use iri_core::{RelativizeOptions, RelativizeStyle};

use super::pairs::{Base, Goal};
use super::plan::{Plan, Setup, Subcommand};
use super::reader::Reader;
use crate::options::values::one_of;

/// Make references relative to a base
#[derive(Args, Clone)]
pub(super) struct Relativize {
    #[command(flatten)]
    base: Base,
    /// The shortest reference, a relative path wherever one exists, or such a path as documents write it
    #[arg(long, default_value = "shortest", value_parser = one_of([
        ("shortest", RelativizeStyle::Shortest), ("path", RelativizeStyle::Path), ("conventional", RelativizeStyle::Conventional),
    ]))]
    style: RelativizeStyle,
}

impl Subcommand for Relativize {
    const EXAMPLE: &str = "$ iri relativize --base https://example.org/a/b https://example.org/a/c\n\
        c";

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let options = RelativizeOptions::new().style(self.style).relative_base(self.base.is_relative());
        self.base.plan(&setup, Reader::new(setup.common), Goal::Relative, move |base, text, rule, out| {
            iri_core::relativize_text(base, text, rule, options, out)
        })
    }
}
