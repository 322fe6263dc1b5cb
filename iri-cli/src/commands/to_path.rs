//! `to-path`.

use clap::Args;

use super::file_name::FileName;
use super::plan::{Answer, Plan, Setup, Subcommand};
use super::reader::Reader;

/// Convert references to file names
#[derive(Args)]
pub(super) struct ToPath {
    #[command(flatten)]
    names: FileName,
}

impl Subcommand for ToPath {
    const EXAMPLE: &str = "$ iri to-path --style posix 'file:///docs/C%23/a%20b.txt'\n\
        /docs/C#/a b.txt";

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let mut reader = Reader::new(setup.common);
        let options = self.names.options();
        Ok(Plan::new(move |item, buffers, _| {
            reader.with(item, |iri| Ok(iri.to_path_into(options, &mut buffers.bytes)?))?;
            Ok(Answer::Data(&buffers.bytes))
        }))
    }
}
