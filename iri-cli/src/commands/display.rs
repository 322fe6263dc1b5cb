//! `display`.

use clap::Args;
use iri_core::{DisplayOptions, Scripts};

use super::plan::{Answer, Plan, Setup, Subcommand};
use super::reader::Reader;
use crate::options::values::explained;
use crate::output::Manner;

/// Give text that is safe to show to a person
#[derive(Args, Clone)]
pub(super) struct Display {
    /// The scripts that the reader can read, such as Latn,Cyrl
    #[arg(long, value_name = "CODES", value_parser = |codes: &str| codes.parse::<Scripts>().map_err(explained))]
    scripts: Option<Scripts>,
    /// Show *** for a password, also where an item is repeated in an error or in JSON
    #[arg(long)]
    hide_password: bool,
    /// Wrap the result in U+2066 and U+2069
    #[arg(long)]
    isolate: bool,
}

impl Subcommand for Display {
    const EXAMPLE: &str = "$ iri display https://xn--bcher-kva.example/%C3%BC https://xn--exmple-4nf.org/\n\
        https://bücher.example/ü\n\
        https://xn--exmple-4nf.org/";

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let mut reader = Reader::new(setup.common);
        let options = DisplayOptions::new().hide_password(self.hide_password).isolate(self.isolate);
        let options = self.scripts.map_or(options, |scripts| options.scripts(scripts));

        let plan = Plan::new(move |item, buffers, _| {
            reader.with(item, |iri| Ok(iri.display_into(options, &mut buffers.text)?))?;
            Ok(Answer::Text(&buffers.text))
        });
        Ok(Plan { manner: Manner { hides_password: self.hide_password, ..Manner::USUAL }, ..plan })
    }
}
