//! `to-iri`.

use clap::Args;
use iri_core::{Policy, ToIriHost, ToIriOptions};

use super::plan::{Plan, Setup, Subcommand};
use super::reader::{Reader, mapping};
use crate::options::values::one_of;

/// Convert URIs to IRIs, by decoding what people can read
#[derive(Args, Clone)]
pub(super) struct ToIri {
    /// What to do with Punycode labels; auto is unicode for http, https, ws, wss and ftp
    #[arg(long, value_name = "METHOD", default_value = "auto", value_parser = one_of([
        ("auto", ToIriHost::Auto), ("unicode", ToIriHost::Unicode), ("keep", ToIriHost::Keep),
    ]))]
    host: ToIriHost,
    /// Decode only characters that are safe to show, or all that are valid. To guard against look-alike
    /// hosts, use display
    #[arg(long, default_value = "safe", value_parser = one_of([("safe", Policy::Safe), ("all", Policy::All)]))]
    policy: Policy,
    /// Leave the query as it is, for a page in a legacy charset
    #[arg(long)]
    escaped_query: bool,
}

impl Subcommand for ToIri {
    const EXAMPLE: &str = "$ iri to-iri 'https://xn--r8jz45g.jp/r%C3%A9sum%C3%A9'\n\
        https://例え.jp/résumé";

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let reader = Reader::new(setup.common);
        let options =
            ToIriOptions::new().host(self.host).policy(self.policy).escaped_query(self.escaped_query);
        Ok(mapping(reader, move |iri, out| iri.to_iri_into(options, out)))
    }
}
