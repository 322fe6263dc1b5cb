//! `filter`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use iri_core::{ErrorKind, as_utf8};

use super::lists::for_each_entry;
use super::plan::{Answer, Plan, Setup, Subcommand};
use super::reader::Reader;
use crate::fault::{Fault, Outcome};
use crate::formats::Purpose;
use crate::on_error::OnError;
use crate::output::Prints;

/// Print the links that are allowed and not denied; exits with 1 if any was refused
#[derive(Args)]
#[command(group(ArgGroup::new("lists").required(true).multiple(true)))]
pub(super) struct Lists {
    /// Allow the links that match. A pattern is a host with an optional scheme://, :port and /path. The host is a name, *.name, .name, *,
    /// an IP address, a range, or @loopback, @private, @link-local, @reserved or @internal
    #[arg(long, value_name = "PATTERN", group = "lists")]
    allow: Vec<String>,
    /// Deny the links that match, even if they are allowed
    #[arg(long, value_name = "PATTERN", group = "lists")]
    deny: Vec<String>,
    /// Allow the patterns in FILE, one a line, with # comments
    #[arg(long, value_name = "FILE", group = "lists")]
    allow_from: Vec<PathBuf>,
    /// Deny the patterns in FILE
    #[arg(long, value_name = "FILE", group = "lists")]
    deny_from: Vec<PathBuf>,
}

impl Subcommand for Lists {
    const EXAMPLE: &str = "$ iri filter --deny @internal -- http://10.0.0.1/ https://example.org/\n\
        https://example.org/";
    const LENIENT: Option<&str> =
        Some("Repair an invalid link first, then judge and print the repaired link");
    const IGNORES: &[&str] = &["missing"];

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let on_error = *setup.common.on_error.get_or_insert(OnError::Skip);
        if on_error == OnError::Keep || (on_error == OnError::Blank && setup.common.into.is_some()) {
            return Err("--on-error keep, or blank with --into, would print what the filter refuses".into());
        }
        // What stands for no link is refused, as an empty cell is.
        setup.common.missing.clear();
        if !setup.format.can_drop_records && !setup.common.extract {
            return Err(format!(
                "{} has no records to drop; --extract lists the links that pass",
                setup.format.title
            ));
        }

        let mut filter = iri_core::Filter::new();
        filter.start_deny_list();
        if !self.allow_from.is_empty() {
            filter.start_allow_list();
        }
        for_each_entry("--allow", &self.allow, &self.allow_from, setup.common, |pattern| {
            filter.allow(pattern)
        })?;
        for_each_entry("--deny", &self.deny, &self.deny_from, setup.common, |pattern| filter.deny(pattern))?;
        let (filter, mut reader) = (std::sync::Arc::new(filter), Reader::new(setup.common));
        let plan = Plan::new(move |item, buffers, out| {
            let mut judged = || -> Outcome<bool> {
                if !reader.lenient {
                    // Only JSON shows the reason in words, which take time to write.
                    let unworded = |error: iri_core::Error| Fault::new(error.kind().name(), "", error.span());
                    filter.check(as_utf8(item.text)?).map_err(|error| {
                        if out.style.prints == Prints::Json || error.kind() == ErrorKind::NoMemory {
                            error.into()
                        } else {
                            unworded(error)
                        }
                    })?;
                    return Ok(false);
                }
                reader
                    .with(item, |iri| {
                        Ok(filter.check(iri.as_str()).and_then(|()| iri.copy_into(&mut buffers.iri))?)
                    })
                    .map(|()| true)
            };
            match judged() {
                Ok(true) => Ok(Answer::Text(buffers.iri.as_str())),
                Ok(false) => Ok(Answer::Unchanged),
                Err(fault) => Err(fault.into_refusal()),
            }
        });
        Ok(Plan { purpose: Purpose::Judge, ..plan })
    }
}
