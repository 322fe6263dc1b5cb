//! `encode`.

use clap::Args;
use iri_core::{EncodeOptions, Place};

use super::plan::{Plan, Setup, Subcommand, Takes, WITHOUT_REFERENCES};
use super::reader::writing;
use crate::formats::Trim;
use crate::options::values::place;

/// Percent-encode data for a path segment, a query value or another place
#[derive(Args, Clone)]
pub(super) struct Encode {
    /// Where in a reference the data will go
    #[arg(long, visible_alias = "place", default_value = "segment", value_parser = place())]
    part: Place,
    /// Escape everything beyond ASCII too
    #[arg(long)]
    uri: bool,
    /// Write a space as +
    #[arg(long)]
    form: bool,
    /// Escape every byte but letters, digits, -._~ and these ASCII characters, whatever the place
    #[arg(long, value_name = "CHARS", allow_hyphen_values = true, conflicts_with_all = ["part", "form"])]
    keep: Option<String>,
}

impl Subcommand for Encode {
    const TAKES: Takes = Takes::Bytes;
    const EXAMPLE: &str = "$ iri encode --part query-value 'fish & chips'\n\
        fish%20%26%20chips";
    const LENIENT: Option<&str> = None;
    const IGNORES: &[&str] = WITHOUT_REFERENCES;

    fn plan(self, _: Setup<'_>) -> Result<Plan, String> {
        let options = EncodeOptions::new(self.part).uri(self.uri).form(self.form);
        if let Some(c) = self.keep.iter().flat_map(|keep| keep.chars()).find(|c| !matches!(c, ' '..='~')) {
            return Err(format!("--keep takes printable ASCII, and U+{:04X} is none", u32::from(c)));
        }
        let plan = writing(move |data, out| match &self.keep {
            Some(keep) => iri_core::escape_text(data, keep, out),
            None => iri_core::encode_into(data, options, out),
        });
        Ok(Plan { trim: Trim::Nothing, ..plan })
    }
}
