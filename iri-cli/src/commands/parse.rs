//! `parse`.

use clap::Args;
use iri_core::{HostKind, IriRef, Part, Rule, SuffixOptions};

use super::field::{COMPONENTS, Split};
use super::lists::Suffixes;
use super::plan::{Answer, Plan, Role, Setup, Subcommand};
use super::reader::Reader;
use super::template::Template;
use crate::fault::Outcome;
use crate::item::Item;
use crate::options::values::rule_to_split;
use crate::output::{Out, Prints};

/// Split into scheme, host, path and the other components
#[derive(Args, Clone)]
pub(super) struct Parse {
    /// The grammar that items must match. With `any`, invalid text is accepted unchanged
    #[arg(long, default_value = "iri-reference", value_parser = rule_to_split())]
    rule: Rule,
    /// Show the components of the URI
    #[arg(long)]
    uri: bool,
    /// Print TEMPLATE, with \t, \n and these filled in: {scheme} {userinfo} {user} {password} {host} {host_kind}
    /// {port} {authority} {path} {query} {query:KEY} {query_values:KEY} {fragment} {iri}
    /// {file_name} {extension} {namespace} {local_name} {host_class} {origin} {effective_port} {subdomain} {domain} {suffix}.
    /// {decode:path} and the like decode, and {form:query:KEY} also reads + as a space
    #[arg(long, value_name = "TEMPLATE")]
    get: Option<Template>,
    /// With --json: add the segments and the query pairs as lists
    #[arg(long, requires = "json")]
    lists: bool,
    /// Leave out the private section of the Public Suffix List
    #[arg(long)]
    icann_only: bool,
    #[command(flatten)]
    suffixes: Suffixes,
}

impl Subcommand for Parse {
    const EXAMPLE: &str = "$ iri parse --get '{host} {path}' 'https://例え.jp/résumé?q=1'\n\
        例え.jp /résumé";

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        if setup.common.in_place && setup.common.into.is_none() {
            return Err("--in-place needs --into here, since a component would replace each link".into());
        }
        let list = self.suffixes.load(setup.common)?;
        let mut reader = Reader::new(setup.common);
        let is_as_written =
            self.rule == Rule::IriReference && !self.uri && !reader.lenient && !setup.common.json;
        if let Some(part) = self.get.as_ref().and_then(Template::only_part).filter(|_| is_as_written) {
            return Ok(cutting(part, reader));
        }
        let (mut uri, mut scratch) = (String::new(), Vec::new());
        let is_for_servers = matches!(self.rule, Rule::RequestTarget | Rule::Authority);
        let rule_for_uri = if is_for_servers { self.rule } else { Rule::Any };
        let role = if self.get.is_some() || setup.common.json {
            Role::Converts
        } else {
            Role::LinesOnly("give --get or --json, to say what goes in a record")
        };
        let plan = Plan::new(move |item, buffers, out| {
            reader.with_text(
                item,
                self.rule,
                #[inline(always)]
                |given, rule| {
                    let (mut text, mut parts) = (given, iri_core::split_bytes(given, rule)?);
                    if self.uri {
                        iri_core::bytes_to_uri_into(text, &mut uri)?;
                        (text, parts) = (uri.as_bytes(), iri_core::split(&uri, rule_for_uri)?);
                    }
                    if self.rule != Rule::IriReference {
                        out.check_data(item, text)?;
                    }
                    let iri = &Split {
                        text,
                        parts,
                        list,
                        suffixes: SuffixOptions::new().icann_only(self.icann_only),
                    };
                    let filled = &mut buffers.bytes;
                    self.get
                        .as_ref()
                        .map_or(Ok(()), |template| template.fill(iri, item, out, filled, &mut scratch))?;
                    if out.style.prints == Prints::Json {
                        out.check_data(item, filled)?;
                        write_object(
                            iri,
                            self.lists,
                            self.get.as_ref().and(str::from_utf8(filled).ok()),
                            item,
                            out,
                        )
                    } else if self.get.is_none() {
                        write_table(iri, item, out)
                    } else {
                        Ok(())
                    }
                },
            )?;
            Ok(if self.get.is_some() && out.style.prints != Prints::Json {
                Answer::Formatted(&buffers.bytes)
            } else {
                Answer::Report
            })
        });
        Ok(Plan { role, ..plan })
    }
}

/// The commonest use, in which the result needs no copy of its own.
fn cutting(part: Part, reader: Reader) -> Plan {
    Plan::new(move |item, _, _| {
        let span = IriRef::parse_bytes(item.text, reader.options(item, Rule::IriReference))?
            .span(part)
            .unwrap_or_default();
        Ok(Answer::Within(span.start, span.end))
    })
}

fn write_object(
    iri: &Split<'_>,
    has_lists: bool,
    output: Option<&str>,
    item: &Item<'_>,
    out: &mut Out<'_>,
) -> Outcome {
    out.object(item, |json| {
        json.object("parts", |json| {
            let parts = &iri.parts;
            json.optional("scheme", parts.scheme)?;
            json.optional("userinfo", parts.userinfo)?;
            json.optional("host", parts.host)?;
            json.optional("host_kind", parts.host_kind().map(HostKind::name))?;
            json.optional("port", parts.port)?;
            json.string("path", parts.path)?;
            json.optional("query", parts.query)?;
            json.optional("fragment", parts.fragment)
        })?;
        if has_lists {
            json.strings("segments", iri.parts.segments())?;
            json.list("query_pairs", iri.parts.query_pairs(), |json, pair| {
                json.string("key", pair.key).and_then(|()| json.optional("value", pair.value))
            })?;
        }
        output.map_or(Ok(()), |output| json.string("output", output))
    })
}

/// An absent component has no row, and an empty one shows as `""`, which no reference holds.
fn write_table(iri: &Split<'_>, item: &Item<'_>, out: &mut Out<'_>) -> Outcome {
    let is_null = out.style.terminator == 0;
    let is_first = out.line_of(item) == 1;
    out.verbatim(if !is_first && !is_null { b"\n" } else { b"" })?;
    for (part, text) in COMPONENTS.into_iter().filter_map(|part| Some((part, iri.get(part)?))) {
        out.formatted(format_args!("{part:<10}"));
        out.verbatim(&out.shown(if text.is_empty() { b"\"\"" } else { text.as_bytes() }))?;
        if let Some(kind) = iri.parts.host_kind().filter(|&kind| part == Part::Host && kind != HostKind::Name)
        {
            out.formatted(format_args!(" ({})", kind.name()));
        }
        out.verbatim(b"\n")?;
    }
    out.verbatim(if is_null { b"\0" } else { b"" })
}
