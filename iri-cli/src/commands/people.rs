//! `lint`, `display`, `find` and `match-key`.

use iri_core::{DisplayOptions, FindOptions, MatchKeyOptions, Severity, as_utf8};

use super::convert::mapping;
use super::reader::Sources;
use super::{Answer, Reader};
use crate::args::{self, Fold};
use crate::output::{Cursor, Diagnostic, Fault, Item, Out, Status};

pub(super) fn lint(args: args::Lint, mut reader: Reader) -> impl Answer {
    let mut findings = Vec::new();
    move |item: &Item<'_>, out: &mut Out<'_>| {
        let (mut text, mut sources) = (as_utf8(item.text)?, Sources::default());
        if reader.lenient && iri_core::validate(text, reader.options(iri_core::Rule::IriReference)).is_err() {
            sources = reader.sources(item.text);
            text = reader.repair(item.text)?;
        }
        iri_core::lint_into(text, &mut findings)
            .map_err(|error| Box::<Fault>::from(error).with_span(|span| sources.of(span)))?;
        findings.retain(|finding| !args.allow.contains(&finding.code()));
        if findings.iter().any(|finding| finding.severity() >= args.fail_on) {
            out.raise(Status::ItemFailed);
        }
        if out.style.json {
            return out.object(item, |json| {
                json.list("findings", &findings, |json, finding| {
                    json.string("code", finding.code().name())?;
                    json.string("severity", finding.severity().name())?;
                    json.span(&sources.of(finding.span()))?;
                    json.string("message", &finding.to_string())
                })
            });
        }
        let mut cursor = Cursor::default();
        findings.iter().try_for_each(|finding| {
            let label = Some((finding.severity(), finding.code().name()));
            out.finding(
                item,
                &Diagnostic { label, message: finding, span: sources.of(finding.span()), hint: None },
                &mut cursor,
            )
        })
    }
}

pub(super) fn display(args: args::Display, mut reader: Reader) -> impl Answer {
    let options = DisplayOptions::new().hide_password(args.hide_password).isolate(args.isolate);
    let options = args.scripts.map_or(options, |scripts| options.scripts(scripts));
    let mut shown = String::new();
    move |item: &Item<'_>, out: &mut Out<'_>| {
        reader.with(item.text, |iri| Ok(iri.display_into(options, &mut shown)?))?;
        out.text(item, &shown)
    }
}

pub(super) fn find(args: args::Find) -> impl Answer {
    // The options borrow these for as long as the process lives.
    let schemes: &'static [&'static str] =
        args.scheme.into_iter().map(|name| &*name.leak()).collect::<Vec<_>>().leak();
    let options = FindOptions::new().schemes(schemes).any_scheme(args.any_scheme).bare(args.bare);
    move |item: &Item<'_>, out: &mut Out<'_>| {
        if !out.style.json {
            warn_of_cut_links(item, options, out);
        }
        iri_core::find_bytes(item.text, options).try_for_each(|found| {
            if out.style.json {
                return out.object_without_input(item, |json| {
                    json.span(&found.span()).and_then(|()| json.string("text", found.as_str()))
                });
            }
            if args.with_filename {
                out.formatted(format_args!("{}:", out.origin.name));
            }
            if args.line_number {
                out.formatted(format_args!("{}:", item.line));
            }
            out.record(found.as_str().as_bytes())
        })
    }
}

/// Bytes that do not decode are passed over. Within a link they are likely letters in another encoding.
fn warn_of_cut_links(item: &Item<'_>, options: FindOptions<'_>, out: &mut Out<'_>) {
    if item.text.is_ascii() {
        return;
    }
    let message =
        &"a link may be cut short by bytes that do not decode; name the input's encoding with --encoding";
    let (mut at, mut cursor) = (0, Cursor::default());
    for chunk in item.text.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()) {
        let span = at + chunk.valid().len()..at + chunk.valid().len() + chunk.invalid().len();
        at = span.end;
        let word = chunk.valid().rsplit(char::is_whitespace).next().unwrap_or("");
        if word.ends_with("://") || iri_core::find_with(word, options).next().is_some() {
            out.remark(
                item,
                &Diagnostic { label: Some((Severity::Warning, "undecodable")), message, span, hint: None },
                &mut cursor,
            );
        }
    }
}

pub(super) fn match_key(args: args::MatchKey, reader: Reader) -> impl Answer {
    let options = MatchKeyOptions::new()
        .fold_case(args.fold.contains(&Fold::Case))
        .fold_accents(args.fold.contains(&Fold::Accents));
    mapping(reader, move |iri, out| iri.match_key_into(options.legacy(&args.legacy), out))
}
