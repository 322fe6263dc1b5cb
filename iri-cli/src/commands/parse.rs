//! `parse` and `check`.

use iri_core::{HostKind, Part, Rule};

use super::template::Split;
use super::{Answer, Reader};
use crate::args;
use crate::output::{Item, Out, Outcome};

pub(super) const COMPONENTS: [Part; 7] =
    [Part::Scheme, Part::Userinfo, Part::Host, Part::Port, Part::Path, Part::Query, Part::Fragment];

pub(super) fn parse(args: args::Parse, mut reader: Reader) -> impl Answer {
    let (mut uri, mut scratch) = (String::new(), Vec::new());
    move |item: &Item<'_>, out: &mut Out<'_>| {
        reader.with_text(item.text, args.rule, |given, rule| {
            let (mut text, mut parts) = (given, iri_core::split_bytes(given, rule)?);
            if args.uri {
                iri_core::bytes_to_uri_into(text, &mut uri)?;
                (text, parts) = (uri.as_bytes(), iri_core::split(&uri, Rule::Any)?);
            }
            if args.rule != Rule::IriReference {
                out.check_data(item, text)?;
            }
            let iri = &Split { text, parts };
            match (&args.get, out.style.json) {
                (Some(template), false) => template.write(iri, item, out, &mut scratch),
                (Some(template), true) => write_object(iri, Some(&template.fill(iri, item, out)?), item, out),
                (None, true) => write_object(iri, None, item, out),
                (None, false) => write_table(iri, item, out),
            }
        })
    }
}

fn write_object(iri: &Split<'_>, output: Option<&str>, item: &Item<'_>, out: &mut Out<'_>) -> Outcome {
    out.object(item, |json| {
        json.object("parts", |json| {
            COMPONENTS.into_iter().try_for_each(|part| {
                json.optional(part.name(), iri.get(part))?;
                if part == Part::Host {
                    json.optional("host_kind", iri.parts.host_kind().map(HostKind::name))
                } else {
                    Ok(())
                }
            })
        })?;
        output.map_or(Ok(()), |output| json.string("output", output))
    })
}

/// An absent component has no row, and an empty one shows as `""`, which no reference holds.
fn write_table(iri: &Split<'_>, item: &Item<'_>, out: &mut Out<'_>) -> Outcome {
    let is_null = out.style.terminator == 0;
    out.verbatim(if item.line > 1 && !is_null { b"\n" } else { b"" })?;
    for (part, text) in COMPONENTS.into_iter().filter_map(|part| Some((part, iri.get(part)?))) {
        out.formatted(format_args!("{part:<10}"));
        out.bytes(if text.is_empty() { b"\"\"" } else { text.as_bytes() })?;
        if let Some(kind) = iri.parts.host_kind().filter(|&kind| part == Part::Host && kind != HostKind::Name)
        {
            out.formatted(format_args!(" ({})", kind.name()));
        }
        out.verbatim(b"\n")?;
    }
    out.verbatim(if is_null { b"\0" } else { b"" })
}

pub(super) fn check(args: args::Check, mut reader: Reader) -> impl Answer {
    let options = reader.options(args.rule);
    move |item: &Item<'_>, out: &mut Out<'_>| {
        match iri_core::validate_bytes(item.text, options) {
            Err(_) if reader.lenient => {
                reader.with(item.text, |iri| Ok(iri_core::validate(iri.as_str(), options)?))?
            }
            outcome => outcome?,
        }
        if out.style.json { out.object(item, |json| json.literal("valid", true)) } else { Ok(()) }
    }
}
