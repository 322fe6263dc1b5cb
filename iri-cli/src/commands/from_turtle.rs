//! `from-turtle`.

use clap::Args;
use iri_core::{FromTurtleOptions, IriRef, as_utf8};

use super::plan::{Plan, Setup, Subcommand};
use super::reader::{Reader, importing};
use crate::formats::Escapes;

/// Decode \u escapes (for a whole file, use --format turtle)
#[derive(Args)]
pub(super) struct FromTurtle;

impl Subcommand for FromTurtle {
    const EXAMPLE: &str = "$ iri from-turtle 'http://example.org/caf\\u00E9'\n\
        http://example.org/café";
    const LENIENT: Option<&str> = Some("Keep a backslash that starts no escape, and repair the result");

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let reader = Reader::new(setup.common);
        let options = FromTurtleOptions::new().lenient(reader.lenient);
        let plan = importing(move |item, out| {
            let options = options.allow_bidi_formatting(reader.allows_bidi_formatting(item));
            IriRef::from_turtle_into(as_utf8(item.text)?, options, out)
                .and_then(|()| reader.complete(item, out))
        });
        Ok(Plan { escapes: Escapes::Kept, ..plan })
    }
}
