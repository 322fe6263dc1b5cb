//! `to-xml`.

use clap::Args;
use iri_core::Charset;

use super::plan::{Answer, Plan, Setup, Subcommand};
use super::reader::Reader;
use crate::options::values::{charset, explained};
use crate::output::Prints;

/// Escape a reference for use in XML or HTML
#[derive(Args, Clone)]
pub(super) struct ToXml {
    /// The charset of the document
    #[arg(long, value_name = "LABEL", default_value = "us-ascii", value_parser = charset)]
    charset: Charset,
}

impl Subcommand for ToXml {
    const EXAMPLE: &str = "$ iri to-xml 'http://example.org/é?a&b'\n\
        http://example.org/&#xE9;?a&amp;b";

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let mut reader = Reader::new(setup.common);
        let charset = self.charset;
        let terminator =
            charset.encode(&char::from(setup.common.terminator()).to_string()).map_err(explained)?;
        Ok(Plan::new(move |item, buffers, out| {
            reader.with(item, |iri| Ok(iri.to_xml_into(charset, &mut buffers.bytes)?))?;
            if out.style.prints == Prints::Json {
                buffers.text = charset.decode(&buffers.bytes)?;
                return Ok(Answer::Text(&buffers.text));
            }
            // In UTF-16 the terminator takes two bytes.
            if terminator.len() > 1 && out.style.prints == Prints::Lines {
                out.verbatim(&out.shown(&buffers.bytes))?;
                return out.verbatim(&terminator).map(|()| Answer::Report);
            }
            Ok(Answer::Data(&buffers.bytes))
        }))
    }
}
