//! `from-xml`.

use clap::Args;
use iri_core::{Charset, FromXmlOptions, IriRef};

use super::plan::{Plan, Setup, Subcommand};
use super::reader::{Reader, importing};
use crate::options::values::{charset, encoding};

/// Decode character references such as &amp; (for a whole file, use --format xml)
#[derive(Args, Clone)]
pub(super) struct FromXml {
    /// The charset of the document
    #[arg(long, value_name = "LABEL", default_value = "us-ascii", value_parser = charset)]
    charset: Charset,
}

impl Subcommand for FromXml {
    const EXAMPLE: &str = "$ iri from-xml 'http://example.org/&#xE9;?a&amp;b'\n\
        http://example.org/é?a&b";
    const LENIENT: Option<&str> = Some("Keep an & that starts no character reference, and repair the result");

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        // The document's charset is the input's encoding. ASCII is read as UTF-8, which includes it.
        if self.charset != Charset::US_ASCII && setup.common.encoding.is_none() {
            setup.common.encoding = Some(encoding(self.charset.name())?);
        }
        let reader = Reader::new(setup.common);
        let options = FromXmlOptions::new().lenient(reader.lenient);
        Ok(importing(move |item, out| {
            let options = options.allow_bidi_formatting(reader.allows_bidi_formatting(item));
            IriRef::from_xml_into(item.text, options, out).and_then(|()| reader.complete(item, out))
        }))
    }
}
