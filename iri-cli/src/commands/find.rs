//! `find`.

use clap::Args;
use iri_core::{FindOptions, Severity};

use super::plan::{Answer, Plan, Role, Setup, Subcommand, Takes};
use crate::formats::{Purpose, Trim};
use crate::item::Item;
use crate::options::values::scheme;
use crate::output::{Diagnostic, Out, Prints};

/// Find IRIs in running text
#[derive(Args, Clone)]
pub(super) struct Find {
    /// Also find this scheme
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = scheme)]
    scheme: Vec<String>,
    /// Find whatever scheme is followed by ://
    #[arg(long)]
    any_scheme: bool,
    /// Also find domain names without a scheme
    #[arg(long)]
    bare: bool,
    /// End a link at any character beyond ASCII
    #[arg(long)]
    ascii: bool,
    /// Put the line's number before each match
    #[arg(short = 'n', long)]
    line_number: bool,
}

impl Subcommand for Find {
    const TAKES: Takes = Takes::Prose;
    const EXAMPLE: &str = "$ echo 'Read https://example.org/a_(b), then reply.' | iri find\n\
        https://example.org/a_(b)";
    const LENIENT: Option<&str> = None;
    const IGNORES: &[&str] = &[
        "into",
        "extract",
        "allow-formulas",
        "changes",
        "in-place",
        "default-scheme",
        "allow-bidi-formatting",
    ];

    fn plan(self, _: Setup<'_>) -> Result<Plan, String> {
        // The options borrow these for as long as the process lives.
        let schemes: &'static [&'static str] =
            self.scheme.into_iter().map(|name| &*name.leak()).collect::<Vec<_>>().leak();
        let options =
            FindOptions::new().schemes(schemes).any_scheme(self.any_scheme).bare(self.bare).ascii(self.ascii);
        let plan = Plan::new(move |item, _, out| {
            if out.style.prints != Prints::Json {
                warn_of_cut_links(item, options, out);
            }
            iri_core::find_bytes(item.text, options).try_for_each(|found| {
                if out.style.prints == Prints::Json {
                    return out.object_without_input(item, |json| {
                        json.span(&found.span()).and_then(|()| json.string("text", found.as_str()))
                    });
                }
                out.start_line()?;
                if self.line_number {
                    let line = out.place(item.in_chunk(found.span().start)).line;
                    out.formatted(format_args!("{line}:"));
                }
                out.end_line(found.as_str().as_bytes())
            })?;
            Ok(Answer::Report)
        });
        Ok(Plan { trim: Trim::Nothing, role: Role::Reports, purpose: Purpose::Search, ..plan })
    }
}

/// Bytes that do not decode are passed over. Within a link they are likely letters in another encoding.
fn warn_of_cut_links(item: &Item<'_>, options: FindOptions<'_>, out: &mut Out<'_>) {
    if item.text.is_ascii() {
        return;
    }
    let message =
        &"a link may be cut short by bytes that do not decode; name the input's encoding with --encoding";
    let mut at = 0;
    for chunk in item.text.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()) {
        let span = at + chunk.valid().len()..at + chunk.valid().len() + chunk.invalid().len();
        at = span.end;
        let word = chunk.valid().rsplit(char::is_whitespace).next().unwrap_or("");
        if word.ends_with("://") || iri_core::find_with(word, options).next().is_some() {
            out.remark(
                item,
                &Diagnostic { label: Some((Severity::Warning, "undecodable")), message, span, hint: None },
            );
        }
    }
}
