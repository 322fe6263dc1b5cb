//! `decode`.

use clap::Args;
use iri_core::{DecodeOptions, Place, as_utf8};

use super::plan::{Filter, Plan, Setup, Trim};
use super::reader::Reader;
use crate::item::Item;
use crate::options::values::place;
use crate::output::Out;

/// Turn component text into raw data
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

impl Filter for Decode {
    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let reader = Reader::new(setup.common);
        let (options, mut data) = (DecodeOptions::new().form(self.form).lenient(reader.lenient), Vec::new());
        let answer = move |item: &Item<'_>, out: &mut Out<'_>| {
            iri_core::decode_into(as_utf8(item.text)?, options, &mut data)?;
            out.data(item, &data)
        };
        Ok(Plan { trim: Trim::Nothing, ..Plan::new(answer) })
    }
}
