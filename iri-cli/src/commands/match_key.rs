//! `match-key`.

use clap::{Args, ValueEnum};
use iri_core::{Charset, MatchKeyOptions};

use super::plan::{Plan, Setup, Subcommand};
use super::reader::{Reader, mapping};
use crate::options::values::charset;

/// Give a look-up key that is the same for all encodings of a path
#[derive(Args, Clone)]
pub(super) struct MatchKey {
    /// The charsets to try for escapes that are not UTF-8, such as shift_jis,euc-jp
    #[arg(long, value_name = "LABELS", value_delimiter = ',', value_parser = charset)]
    legacy: Vec<Charset>,
    /// What to fold in the path and the query
    #[arg(long, value_name = "WHAT", value_delimiter = ',')]
    fold: Vec<Fold>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Fold {
    Case,
    Accents,
}

impl Subcommand for MatchKey {
    const EXAMPLE: &str = "$ iri match-key --fold case,accents /R%C3%A9sum%C3%A9\n\
        /resume";

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let reader = Reader::new(setup.common);
        let options = MatchKeyOptions::new()
            .fold_case(self.fold.contains(&Fold::Case))
            .fold_accents(self.fold.contains(&Fold::Accents));
        Ok(mapping(reader, move |iri, out| iri.match_key_into(options.legacy(&self.legacy), out)))
    }
}
