//! Items that are two references: a base and a reference, or two to compare.

use std::ops::Range;

use clap::Args;
use iri_core::{Error, FixedBuffer, ParseOptions, ResolveOptions, Rule, as_utf8};

use super::plan::{Plan, Role, Trim};
use super::reader::Reader;
use crate::fault::{Fault, Outcome, put, shifted};
use crate::item::Item;
use crate::options::Common;
use crate::options::values::rule_or_any;
use crate::output::Out;

#[derive(Args, Clone)]
pub(super) struct Base {
    /// The base of every item. Without it, each item is a base, a tab and a reference
    #[arg(long, value_name = "IRI")]
    base: Option<String>,
    /// The rule of the grammar; any takes invalid text too, and leaves it as it is
    #[arg(long, default_value = "iri-reference", value_parser = rule_or_any())]
    rule: Rule,
    /// Take a base without a scheme too, as relative to an unknown place
    #[arg(long)]
    relative_base: bool,
}

impl Base {
    pub(super) fn is_relative(&self) -> bool {
        self.relative_base
    }

    /// A command that gives `operation` a base and a reference.
    pub(super) fn plan(
        self,
        common: &Common,
        operation: impl Fn(&[u8], &[u8], ParseOptions, &mut String) -> Result<(), Error> + Clone + Sync + 'static,
    ) -> Result<Plan, String> {
        let (mut reader, mut base, mut result) = (Reader::new(common), Vec::new(), String::new());
        if let Some(given) = &self.base {
            self.read(given.as_bytes(), &mut reader, &mut base).map_err(|fault| {
                format!("invalid value for '--base <IRI>' at offset {}: {}", fault.span.start, fault.message)
            })?;
        }
        let trim = if self.base.is_some() { Trim::Both } else { Trim::Start };
        let role =
            if self.base.is_some() { Role::Converts } else { Role::LinesOnly("give the base with --base") };
        let answer = move |item: &Item<'_>, out: &mut Out<'_>| {
            let mut reference = 0..item.text.len();
            if self.base.is_none() {
                let half;
                [half, reference] =
                    halves(item, "expected a base, a tab and a reference; or give the base with --base")?;
                self.read(&item.text[half.clone()], &mut reader, &mut base)
                    .map_err(|fault| fault.with_span(|span| shifted(span, half.start)))?;
            }
            reader
                .with_text(&item.text[reference.clone()], self.rule, |text, rule| {
                    Ok(operation(&base, text, rule, &mut result)?)
                })
                .map_err(|fault| fault.with_span(|span| shifted(span, reference.start)))?;
            if self.rule == Rule::IriReference {
                out.text(item, &result)
            } else {
                out.data(item, result.as_bytes())
            }
        };
        Ok(Plan { trim, role, ..Plan::new(answer) })
    }

    /// Checks a base, and puts it or its repair in `text`.
    fn read(&self, given: &[u8], reader: &mut Reader, text: &mut Vec<u8>) -> Outcome {
        let options = ResolveOptions::new().relative_base(self.relative_base);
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
}

/// The spans of the two halves of an item, on either side of its first tab.
pub(super) fn halves(item: &Item<'_>, missing_tab: &'static str) -> Outcome<[Range<usize>; 2]> {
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
