//! `decode`.

use clap::Args;
use iri_core::{DecodeOptions, Place};

use super::plan::{Answer, Plan, Setup, Subcommand, Takes, WITHOUT_REFERENCES};
use super::reader::Reader;
use crate::formats::Trim;
use crate::options::values::place;

/// Decode percent escapes
#[derive(Args, Clone)]
pub(super) struct Decode {
    /// Read + as a space
    #[arg(long)]
    form: bool,
    /// Taken so that the options of encode can be repeated; text decodes alike in every part
    #[arg(long, alias = "place", hide = true, value_parser = place())]
    part: Option<Place>,
    #[arg(long, hide = true)]
    uri: bool,
}

impl Subcommand for Decode {
    const TAKES: Takes = Takes::Text;
    const EXAMPLE: &str = "$ iri decode --form 'caf%C3%A9+au+lait'\n\
        café au lait";
    const LENIENT: Option<&str> = Some("Keep a % that starts no escape, and bytes that are not UTF-8");
    const IGNORES: &[&str] = WITHOUT_REFERENCES;

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let reader = Reader::new(setup.common);
        let options = DecodeOptions::new().form(self.form).lenient(reader.lenient);
        let plan = Plan::new(move |item, buffers, _| {
            iri_core::decode_bytes_into(item.text, options, &mut buffers.bytes)?;
            Ok(Answer::Data(&buffers.bytes))
        });
        Ok(Plan { trim: Trim::Nothing, ..plan })
    }
}
