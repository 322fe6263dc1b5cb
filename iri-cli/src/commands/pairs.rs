//! The commands that take two references: `resolve`, `relativize` and `compare`.

use std::ffi::OsString;
use std::ops::Range;

use iri_core::{Error, Iri, IriRef, Level, RelativizeStyle, as_utf8};

use super::parse::COMPONENTS;
use super::{Answer, Reader, Trim};
use crate::args::{self, Common};
use crate::output::{Fault, Item, Out, Outcome, Status, shifted};

/// The base of `--base`, or `None` where each item brings its own.
#[derive(Clone)]
pub(super) struct Base(Option<Iri>);

impl Base {
    pub(super) fn new(args: &args::Base, common: &Common) -> Result<Self, String> {
        let parse = |text: &String| {
            Reader::new(common).with(text.as_bytes(), |iri| Ok(Iri::try_from(iri)?.into_owned())).map_err(
                |fault| {
                    format!(
                        "invalid value for '--base <IRI>' at offset {}: {}",
                        fault.span.start, fault.message
                    )
                },
            )
        };
        args.base.as_ref().map(parse).transpose().map(Self)
    }

    pub(super) fn trim(&self) -> Trim {
        if self.0.is_some() { Trim::Both } else { Trim::Start }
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
    operation: impl Fn(Iri<&str>, IriRef<&str>, &mut IriRef) -> Result<(), Error> + Clone + Sync + 'static,
) -> impl Answer {
    let (mut own_base, mut result) = (IriRef::new(), IriRef::new());
    move |item: &Item<'_>, out: &mut Out<'_>| {
        let (base, reference) = match &base.0 {
            Some(base) => (base.as_borrowed(), 0..item.text.len()),
            None => {
                let [base, reference] =
                    halves(item, "expected a base, a tab and a reference; or give the base with --base")?;
                with_half(&mut reader, item, base, |iri| Ok(Iri::try_from(iri)?.copy_into(&mut own_base)?))?;
                (Iri::try_from(own_base.as_borrowed())?, reference)
            }
        };
        with_half(&mut reader, item, reference, |reference| Ok(operation(base, reference, &mut result)?))?;
        out.text(item, result.as_str())
    }
}

pub(super) fn resolve(base: Base, reader: Reader) -> impl Answer {
    against_base(base, reader, |base, reference, out| base.resolve_into(reference, out))
}

pub(super) fn relativize(base: Base, style: RelativizeStyle, reader: Reader) -> impl Answer {
    against_base(base, reader, move |base, target, out| base.relativize_into(target, style, out))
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
