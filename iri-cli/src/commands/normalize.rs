//! `normalize`.

use clap::Args;
use iri_core::{Level, NormalizeOptions};

use super::plan::{Plan, Setup, Subcommand};
use super::reader::{Reader, mapping};
use crate::options::values::level;

/// Give the normal form, in which equivalent spellings are the same
#[derive(Args, Clone)]
pub(super) struct Normalize {
    /// How far to normalize. `scheme` also removes default ports and normalizes domain names
    #[arg(long, default_value = "syntax", value_parser = level())]
    level: Level,
    /// Convert the normal form to a URI
    #[arg(long)]
    uri: bool,
}

impl Subcommand for Normalize {
    const EXAMPLE: &str = "$ iri normalize --level scheme 'HTTP://Example.org:80/a/../%7e'\n\
        http://example.org/~";

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let reader = Reader::new(setup.common);
        let options = NormalizeOptions::new().level(self.level).uri(self.uri);
        Ok(mapping(reader, move |iri, out| iri.normalize_into(options, out)))
    }
}
