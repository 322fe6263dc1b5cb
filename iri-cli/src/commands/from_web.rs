//! `from-web`.

use clap::Args;
use iri_core::{Charset, FromWebOptions, IriRef, as_utf8};

use super::plan::{Answer, Plan, Setup, Subcommand, WITHOUT_REFERENCES};
use crate::bases::Bases;
use crate::formats::Escapes;
use crate::item::Context;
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

impl Subcommand for FromWeb {
    const EXAMPLE: &str = "$ iri from-web --base https://example.org/a/b ' ../é '\n\
        https://example.org/%C3%A9";
    const LENIENT: Option<&str> =
        Some("In XML, take an item with a bare & too. A browser mends all else anyway");
    const IGNORES: &[&str] = WITHOUT_REFERENCES;

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        if setup.common.default_scheme.is_some() {
            return Err("a browser adds no scheme to a link; pipe the items through `iri repair --default-scheme` first".into());
        }
        let base = self.base.as_deref().map(iri_core::from_web_href).transpose();
        let base = base.map_err(|error| format!("invalid value for '--base <URL>': {error}"))?;
        // A browser ignores a base that it cannot read.
        let join = |base: Option<&str>, link: &str, charset| {
            iri_core::from_web_href_with(link, options(base, charset)).ok()
        };
        let bases = Bases {
            given: base.as_deref().map(Into::into),
            is_used: true,
            query_charset: self.query_charset,
            moving: None,
            join,
        };
        let plan = Plan::new(move |item, buffers, out| {
            if item.context.is_identifier {
                return out.check_data(item, item.text).map(|()| Answer::Unchanged);
            }
            let Context { base: in_force, query_charset, .. } = *item.context;
            let options = options(in_force.or(base.as_deref()), self.query_charset.or(query_charset));
            if self.href {
                iri_core::from_web_href_into(as_utf8(item.text)?, options, &mut buffers.text)?;
                return Ok(Answer::Text(&buffers.text));
            }
            IriRef::from_web_into(as_utf8(item.text)?, options, &mut buffers.iri)?;
            Ok(Answer::Text(buffers.iri.as_str()))
        });
        Ok(Plan { escapes: Escapes::Mended, bases, ..plan })
    }
}

#[inline]
fn options(base: Option<&str>, query_charset: Option<Charset>) -> FromWebOptions<'_> {
    let options = base.map_or(FromWebOptions::new(), |base| FromWebOptions::new().base(base));
    query_charset.map_or(options, |charset| options.query_charset(charset))
}
