//! `to-xml`.

use clap::Args;
use iri_core::Charset;

use super::plan::{Filter, Plan, Setup};
use super::reader::Reader;
use crate::item::Item;
use crate::options::values::charset;
use crate::output::Out;

/// Write references for an XML or HTML document
#[derive(Args, Clone)]
pub(super) struct ToXml {
    /// The charset of the document
    #[arg(long, value_name = "LABEL", default_value = "us-ascii", value_parser = charset)]
    charset: Charset,
}

impl Filter for ToXml {
    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let mut reader = Reader::new(setup.common);
        let (charset, mut bytes): (Charset, _) = (self.charset, Vec::new());
        let answer = move |item: &Item<'_>, out: &mut Out<'_>| {
            reader.with(item.text, |iri| Ok(iri.to_xml_into(charset, &mut bytes)?))?;
            if out.style.json {
                return out.text(item, &charset.decode(&bytes)?);
            }
            out.bytes(&bytes)?;
            // In UTF-16 the terminator takes two bytes.
            charset.encode_into(char::from(out.style.terminator).encode_utf8(&mut [0]), &mut bytes)?;
            out.verbatim(&bytes)
        };
        Ok(Plan::new(answer))
    }
}
