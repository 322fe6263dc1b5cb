//! `from-leiri`.

use clap::Args;
use iri_core::{IriRef, as_utf8};

use super::plan::{Plan, Setup, Subcommand};
use super::reader::{Reader, importing};
use crate::formats::Trim;

/// Convert Legacy Extended IRIs, which may hold spaces and more, to IRIs
#[derive(Args)]
pub(super) struct FromLeiri;

impl Subcommand for FromLeiri {
    const EXAMPLE: &str = "$ iri from-leiri 'My Documents/résumé.xml'\n\
        My%20Documents/résumé.xml";
    const LENIENT: Option<&str> = Some("Repair an item that is not a valid LEIRI, as `iri repair` would");

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let reader = Reader::new(setup.common);
        let plan = importing(move |item, out| match as_utf8(item.text)? {
            text if reader.lenient => {
                IriRef::repair_into(text, reader.repair_options(item).allow_bidi_formatting(false), out)
            }
            text => IriRef::from_leiri_into(text, out),
        });
        Ok(Plan { trim: Trim::Nothing, ..plan })
    }
}
