//! `from-turtle`.

use clap::Args;
use iri_core::{FromTurtleOptions, IriRef, as_utf8};

use super::plan::{Plan, Reading, Setup, Subcommand};
use super::reader::{Reader, importing};

/// Decode \u escapes (for a whole file, use --format turtle)
#[derive(Args)]
pub(super) struct FromTurtle;

impl Subcommand for FromTurtle {
    const EXAMPLE: &str = "$ iri from-turtle 'http://example.org/caf\\u00E9'\n\
        http://example.org/café";
    const LENIENT: Option<&str> = Some("Keep a backslash that starts no escape, and repair the result");

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let reader = Reader::new(setup.common);
        let options = FromTurtleOptions::new()
            .lenient(setup.common.lenient)
            .allow_bidi_formatting(setup.common.allow_bidi_formatting);
        let plan = importing(move |text, out| {
            IriRef::from_turtle_into(as_utf8(text)?, options, out).and_then(|()| reader.complete(out))
        });
        Ok(Plan { reading: Reading::Turtle, ..plan })
    }
}
