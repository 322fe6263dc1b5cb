//! `to-uri`.

use clap::Args;
use iri_core::{Charset, ToUriHost, ToUriOptions};

use super::plan::{Answer, Plan, Setup, Subcommand};
use super::reader::Reader;
use crate::options::values::{charset, one_of};

/// Convert IRIs to URIs, which are all ASCII
#[derive(Args, Clone)]
pub(super) struct ToUri {
    /// How to write the host; auto, for URIs to be fetched, is punycode for http, https, ws, wss and ftp
    #[arg(long, value_name = "METHOD", default_value = "percent", value_parser = one_of([
        ("percent", ToUriHost::Percent), ("punycode", ToUriHost::Punycode), ("auto", ToUriHost::Auto),
    ]))]
    host: ToUriHost,
    /// With --host punycode or auto: also check the host by the stricter rules of IDNA2008
    #[arg(long)]
    idna2008: bool,
    /// The charset for the query of http and https
    #[arg(long, value_name = "LABEL", value_parser = charset)]
    query_charset: Option<Charset>,
}

impl Subcommand for ToUri {
    const EXAMPLE: &str = "$ iri to-uri --host auto 'https://例え.jp/résumé'\n\
        https://xn--r8jz45g.jp/r%C3%A9sum%C3%A9";

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let mut reader = Reader::new(setup.common);
        let options = ToUriOptions::new().host(self.host).idna2008(self.idna2008);
        Ok(Plan::new(move |item, buffers, _| {
            let charset = self.query_charset.or(item.context.query_charset);
            let options = charset.map_or(options, |charset| options.query_charset(charset));
            let options = options.in_web_page(item.context.query_charset.is_some());
            reader.with(item, |iri| Ok(iri.to_uri_into(options, &mut buffers.iri)?))?;
            Ok(Answer::Text(buffers.iri.as_str()))
        }))
    }
}
