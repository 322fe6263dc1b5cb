//! The commands that take two references: `resolve`, `relativize` and `compare`.

use std::ffi::OsString;
use std::ops::Range;

use iri_core::{
    Error, FixedBuffer, IriRef, Level, ParseOptions, RelativizeOptions, RelativizeStyle, ResolveOptions,
    Rule, as_utf8,
};

use super::parse::COMPONENTS;
use super::{Answer, Reader, Trim};
use crate::args::{self, Common};
use crate::output::{Fault, Item, Out, Outcome, Status, put, shifted};

/// What `resolve` and `relativize` share.
#[derive(Clone)]
pub(super) struct Base {
    /// `None` where each item brings its own.
    text: Option<Vec<u8>>,
    rule: Rule,
    is_relative: bool,
}

impl Base {
    pub(super) fn new(args: &args::Base, common: &Common) -> Result<Self, String> {
        let mut base = Self { text: None, rule: args.rule, is_relative: args.relative_base };
        if let Some(given) = &args.base {
            let mut text = Vec::new();
            base.read(given.as_bytes(), &mut Reader::new(common), &mut text).map_err(|fault| {
                format!("invalid value for '--base <IRI>' at offset {}: {}", fault.span.start, fault.message)
            })?;
            base.text = Some(text);
        }
        Ok(base)
    }

    /// Checks a base, and puts it or its repair in `text`.
    fn read(&self, given: &[u8], reader: &mut Reader, text: &mut Vec<u8>) -> Outcome {
        let options = ResolveOptions::new().relative_base(self.is_relative);
        let rule = if matches!(self.rule, Rule::RelativeRef | Rule::AbsoluteIri) {
            Rule::IriReference
        } else {
            self.rule
        };
        reader.with_text(given, rule, |base, rule| {
            // The base is checked before the reference, which here is only a stand-in.
            match iri_core::resolve_text(base, "", rule, options, &mut FixedBuffer::default()) {
                Err(error) if error.is_in_base() => return Err(error.into()),
                _ => text.clear(),
            }
            put(text, base)
        })
    }

    pub(super) fn trim(&self) -> Trim {
        if self.text.is_some() { Trim::Both } else { Trim::Start }
    }
}

/// The spans of the two halves of an item, on either side of its first tab.
fn halves(item: &Item<'_>, missing_tab: &'static str) -> Outcome<[Range<usize>; 2]> {
    let text = item.text;
    let Some(tab) = memchr::memchr(b'\t', text) else {
        as_utf8(text)?;
        return Err(Fault::new("missing-tab", missing_tab, text.len()..text.len()));
    };
    Ok([0..tab, tab + 1..text.len()].map(|mut half| {
        let is_blank = |at: usize| !item.is_exact && matches!(text[at], b' ' | b'\t');
        half.start += half.clone().take_while(|&at| is_blank(at)).count();
        half.end -= half.clone().rev().take_while(|&at| is_blank(at)).count();
        half
    }))
}

/// Runs `use_it` on the reference in one half of an item.
fn with_half<T>(
    reader: &mut Reader,
    item: &Item<'_>,
    half: Range<usize>,
    use_it: impl FnOnce(IriRef<&str>) -> Outcome<T>,
) -> Outcome<T> {
    reader
        .with(&item.text[half.clone()], use_it)
        .map_err(|fault| fault.with_span(|span| shifted(span, half.start)))
}

fn against_base(
    base: Base,
    mut reader: Reader,
    operation: impl Fn(&[u8], &[u8], ParseOptions, &mut String) -> Result<(), Error> + Clone + Sync + 'static,
) -> impl Answer {
    let (mut own_base, mut result) = (Vec::new(), String::new());
    move |item: &Item<'_>, out: &mut Out<'_>| {
        let (base_text, half) = match &base.text {
            Some(text) => (text, 0..item.text.len()),
            None => {
                let [half, reference] =
                    halves(item, "expected a base, a tab and a reference; or give the base with --base")?;
                base.read(&item.text[half.clone()], &mut reader, &mut own_base)
                    .map_err(|fault| fault.with_span(|span| shifted(span, half.start)))?;
                (&own_base, reference)
            }
        };
        reader
            .with_text(&item.text[half.clone()], base.rule, |text, rule| {
                Ok(operation(base_text, text, rule, &mut result)?)
            })
            .map_err(|fault| fault.with_span(|span| shifted(span, half.start)))?;
        if base.rule == Rule::IriReference {
            out.text(item, &result)
        } else {
            out.data(item, result.as_bytes())
        }
    }
}

pub(super) fn resolve(base: Base, reader: Reader) -> impl Answer {
    let options = ResolveOptions::new().relative_base(base.is_relative);
    against_base(base, reader, move |base, text, rule, out| {
        iri_core::resolve_text(base, text, rule, options, out)
    })
}

pub(super) fn relativize(base: Base, style: RelativizeStyle, reader: Reader) -> impl Answer {
    let options = RelativizeOptions::new().style(style).relative_base(base.is_relative);
    against_base(base, reader, move |base, text, rule, out| {
        iri_core::relativize_text(base, text, rule, options, out)
    })
}

/// Makes one item of the two operands of `compare`, and gives the length of the first.
pub(super) fn join_operands(common: &mut Common) -> Result<Option<usize>, String> {
    match &common.operands[..] {
        [] => Ok(None),
        [a, b] => {
            let first_len = a.len();
            common.operands = vec![OsString::from_iter([a.as_os_str(), "\t".as_ref(), b.as_os_str()])];
            Ok(Some(first_len))
        }
        _ => Err("compare takes two operands, or none and lines with a tab between two references".into()),
    }
}

/// Like `cmp`, this says nothing about two operands that are equal. A line always gets an answer.
pub(super) fn compare(level: Level, first_len: Option<usize>, mut reader: Reader) -> impl Answer {
    let mut normal = [IriRef::new(), IriRef::new()];
    move |item: &Item<'_>, out: &mut Out<'_>| {
        let spans = match first_len.filter(|&len| item.is_exact && item.text.get(len) == Some(&b'\t')) {
            Some(len) => [0..len, len + 1..item.text.len()],
            None => halves(item, "expected two references with a tab between them")?,
        };
        for ((half, normal), which) in spans.into_iter().zip(&mut normal).zip(["first", "second"]) {
            with_half(&mut reader, item, half, |iri| Ok(iri.normalize_into(level, normal)?)).map_err(
                |mut fault| {
                    fault.message = format!("in the {which} reference: {}", fault.message);
                    fault
                },
            )?;
        }
        let [a, b] = &normal;
        let differing = COMPONENTS.into_iter().find(|&part| a.get(part) != b.get(part));
        let verdict = differing.map_or("equal".into(), |part| {
            let [a, b] =
                [a, b].map(|iri| iri.get(part).map_or("absent".into(), |text| format!("\"{text}\"")));
            format!("differ in the {part}: {a} and {b}")
        });
        out.raise(if differing.is_some() { Status::ItemFailed } else { Status::Success });
        if out.style.json {
            out.object(item, |json| {
                json.string("output", &verdict)?;
                json.literal("equal", differing.is_none())?;
                json.optional("part", differing.map(iri_core::Part::name))
            })
        } else if differing.is_some() || first_len.is_none() {
            out.text(item, &verdict)
        } else {
            Ok(())
        }
    }
}
