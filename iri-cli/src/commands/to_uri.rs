//! `to-uri`.

use clap::Args;
use iri_core::{Charset, ToUriHost, ToUriOptions};

use super::plan::{Filter, Plan, Setup};
use super::reader::{Reader, mapping};
use crate::options::values::{charset, one_of};

/// Convert IRIs to URIs
#[derive(Args, Clone)]
pub(super) struct ToUri {
    /// How to write the host; auto, for URIs to be fetched, is punycode for http, https, ws, wss and ftp
    #[arg(long, value_name = "METHOD", default_value = "percent", value_parser = one_of([
        ("percent", ToUriHost::Percent), ("punycode", ToUriHost::Punycode), ("auto", ToUriHost::Auto),
    ]))]
    host: ToUriHost,
    /// With --host punycode or auto: hold the host against IDNA2008 too
    #[arg(long)]
    idna2008: bool,
    /// The charset for the query of http and https
    #[arg(long, value_name = "LABEL", value_parser = charset)]
    query_charset: Option<Charset>,
}

impl Filter for ToUri {
    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let reader = Reader::new(setup.common);
        let options = ToUriOptions::new().host(self.host).idna2008(self.idna2008);
        let options = self.query_charset.map_or(options, |charset| options.query_charset(charset));
        let answer = mapping(reader, move |iri, out| iri.to_uri_into(options, out));
        Ok(Plan::new(answer))
    }
}
