//! `filter`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Arc, Once};

use clap::{ArgGroup, Args, ValueEnum};
use iri_core::{ChangeKind, Error, ErrorKind, Filter, IriRef, as_utf8, repair_changes};

use super::blocklists::List;
use super::lists::{Entry, for_each_entry, for_each_value};
use super::plan::{Answer, Plan, Setup, Subcommand};
use super::reader::Reader;
use crate::fault::Fault;
use crate::formats::Purpose;
use crate::on_error::OnError;
use crate::options::Common;
use crate::output::{Out, Prints};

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
    /// Allow what FILE lists: patterns, one a line, or the names of a hosts file or of an Adblock or dnsmasq list
    #[arg(long, value_name = "FILE", group = "lists")]
    allow_from: Vec<PathBuf>,
    /// Deny what FILE lists
    #[arg(long, value_name = "FILE", group = "lists")]
    deny_from: Vec<PathBuf>,
    /// Let each plain name cover what is below it too, as .name does
    #[arg(long)]
    subdomains: bool,
    /// Go on without the lines of a FILE that cannot be read, and count them in a note
    #[arg(long)]
    skip_bad_patterns: bool,
    /// What to do with a link that is invalid, is doubtful or has no host
    #[arg(long, value_name = "ACTION", default_value = "refuse")]
    on_doubt: OnDoubt,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum OnDoubt {
    /// Refuse it, as is right before a fetch
    Refuse,
    /// Judge it as a browser reads it, and pass it if it has no host. This is for analysing logs, and is no guard
    Pass,
}

impl Subcommand for Lists {
    const EXAMPLE: &str = "$ iri filter --deny @internal -- http://10.0.0.1/ https://example.org/\n\
        https://example.org/";
    const IGNORES: &[&str] = &["in-place"];
    const LENIENT: Option<&str> =
        Some("Repair an invalid link first, then judge and print the repaired link");

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let on_error = *setup.common.on_error.get_or_insert(OnError::Skip);
        if on_error == OnError::Keep || (on_error == OnError::Blank && setup.common.into.is_some()) {
            return Err("--on-error keep, or blank with --into, would print what the filter refuses".into());
        }
        if !setup.format.can_drop_records && !setup.common.extract {
            return Err(format!(
                "{} has no records to drop; --extract lists the links that pass",
                setup.format.title
            ));
        }

        let (filter, reader) = (Arc::new(self.filter(setup.common)?), Reader::new(setup.common));
        if self.on_doubt == OnDoubt::Pass {
            return Ok(sifting(filter, reader));
        }
        // What stands for no link is refused, as an empty cell is.
        setup.common.missing.clear();
        Ok(Plan { purpose: Purpose::Judge, ..guarding(filter, reader) })
    }
}

impl Lists {
    fn filter(&self, common: &mut Common) -> Result<Filter, String> {
        let (mut filter, mut skipped, mut first_skipped) = (Filter::new(), 0, None);
        filter.start_deny_list();
        if !self.allow_from.is_empty() {
            filter.start_allow_list();
        }
        for (option, allows, given, files) in
            [("--allow", true, &self.allow, &self.allow_from), ("--deny", false, &self.deny, &self.deny_from)]
        {
            let mut list =
                List { filter: &mut filter, allows, has_subdomains: self.subdomains, is_adblock: false };
            for_each_value(option, given, |pattern| list.add_pattern(pattern))?;
            let mut add = |list: &mut List<'_>, entry: Entry<'_>| match list.add_line(entry.text) {
                Ok(()) => Ok(()),
                Err(bad) if !bad.can_be_skipped() => Err(entry.quoted_with(bad.message())),
                Err(bad) if !self.skip_bad_patterns => {
                    Err(entry.quoted_with(bad.message()) + "; --skip-bad-patterns goes on without such lines")
                }
                Err(bad) => {
                    skipped += 1;
                    first_skipped.get_or_insert_with(|| entry.quoted_with(bad.message()));
                    Ok(())
                }
            };
            for file in files.chunks(1) {
                list.is_adblock = false;
                for_each_entry(file, common, |entry| add(&mut list, entry))?;
            }
        }
        if let Some(first) = first_skipped {
            // The lists are read again for each format of the input.
            static NOTED: Once = Once::new();
            let lines = if skipped == 1 { "line" } else { "lines" };
            NOTED.call_once(|| {
                _ = writeln!(io::stderr(), "iri: note: skipped {skipped} bad {lines}, starting with {first}")
            });
        }
        Ok(filter)
    }
}

/// Only JSON shows the reason in words, which take time to write.
fn refusal(error: Error, out: &Out<'_>) -> Box<Fault> {
    let is_worded = out.style.prints == Prints::Json || error.kind() == ErrorKind::NoMemory;
    if is_worded { error.into() } else { Fault::new(error.kind().name(), "", error.span()) }.into_refusal()
}

/// Prints the text that was judged, which under `--lenient` is the repair.
fn guarding(filter: Arc<Filter>, mut reader: Reader) -> Plan {
    Plan::new(move |item, buffers, out| {
        if !reader.lenient {
            let verdict = as_utf8(item.text).and_then(|link| filter.check(link));
            return verdict.map(|()| Answer::Unchanged).map_err(|error| refusal(error, out));
        }
        reader
            .with(item, |iri| {
                Ok(filter.check(iri.as_str()).and_then(|()| iri.copy_into(&mut buffers.iri))?)
            })
            .map_err(Fault::into_refusal)?;
        Ok(Answer::Text(buffers.iri.as_str()))
    })
}

/// Prints what passes as it was. A browser mends a link by itself, so a repair only serves to add the default scheme.
fn sifting(filter: Arc<Filter>, reader: Reader) -> Plan {
    Plan::new(move |item, buffers, out| {
        let (link, options) = (String::from_utf8_lossy(item.text), reader.repair_options(item));
        let gets_scheme = reader.default_scheme.is_some()
            && repair_changes(&link, options)
                .is_ok_and(|changes| changes.iter().any(|change| change.kind() == ChangeKind::SchemeAdded));
        if gets_scheme {
            IriRef::repair_into(&link, options, &mut buffers.iri)?;
        }
        let verdict = filter.check_as_browser(if gets_scheme { buffers.iri.as_str() } else { &link });
        verdict.map_err(|error| refusal(error, out).with_span(|_| 0..item.text.len()))?;
        out.check_data(item, item.text).map(|()| Answer::Unchanged)
    })
}
