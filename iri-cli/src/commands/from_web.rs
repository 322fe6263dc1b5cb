//! `from-web`.

use clap::Args;
use iri_core::{Charset, FromWebOptions, IriRef, as_utf8};

use super::plan::{Filter, Plan, Setup};
use super::reader::importing;
use crate::options::values::charset;

/// Read links as a browser does, by the WHATWG URL Standard
#[derive(Args)]
pub(super) struct FromWeb {
    /// The address of the page that has the links
    #[arg(long, value_name = "URL")]
    base: Option<String>,
    /// The charset of that page, for the query
    #[arg(long, value_name = "LABEL", value_parser = charset)]
    query_charset: Option<Charset>,
    /// Give the browser's text exactly, which need not be a valid URI
    #[arg(long)]
    href: bool,
}

impl Filter for FromWeb {
    fn plan(self, _: Setup<'_>) -> Result<Plan, String> {
        let mut options = FromWebOptions::new();
        if let Some(base) = self.base {
            let href = iri_core::from_web_href(&base)
                .map_err(|error| format!("invalid value for '--base <URL>': {error}"))?;
            options = options.base(href.leak());
        }
        let options = self.query_charset.map_or(options, |charset| options.query_charset(charset));
        let plan = if self.href {
            Plan::new(importing(move |text, out| iri_core::from_web_href_into(as_utf8(text)?, options, out)))
        } else {
            Plan::new(importing(move |text, out| IriRef::from_web_into(as_utf8(text)?, options, out)))
        };
        Ok(Plan { repairs: true, ..plan })
    }
}
