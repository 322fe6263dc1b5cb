//! `to-path`.

use clap::Args;

use super::file_name::FileName;
use super::plan::{Filter, Plan, Setup};
use super::reader::Reader;
use crate::item::Item;
use crate::output::Out;

/// Convert references to file names
#[derive(Args)]
pub(super) struct ToPath {
    #[command(flatten)]
    names: FileName,
}

impl Filter for ToPath {
    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let mut reader = Reader::new(setup.common);
        let (options, mut path) = (self.names.options(), Vec::new());
        let answer = move |item: &Item<'_>, out: &mut Out<'_>| {
            reader.with(item.text, |iri| Ok(iri.to_path_into(options, &mut path)?))?;
            out.data(item, &path)
        };
        Ok(Plan::new(answer))
    }
}
