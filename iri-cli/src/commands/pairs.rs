//! Items that are two references: a base and a reference, or two to compare.

use std::ops::Range;

use clap::Args;
use iri_core::{Error, FixedBuffer, ParseOptions, ResolveOptions, Rule, as_utf8};

use super::plan::{Answer, Plan, Role, Setup};
use super::reader::Reader;
use crate::bases::Bases;
use crate::fault::{Fault, Outcome, put, shifted};
use crate::formats::{LINES, Trim};
use crate::item::{Context, Item};
use crate::options::values::rule_or_any;

#[derive(Args, Clone)]
pub(super) struct Base {
    /// The base of every item. Without it, each line is a base, a tab and a reference; a document may declare its own
    #[arg(long, value_name = "IRI")]
    base: Option<String>,
    /// The grammar that items must match. With `any`, invalid text is accepted unchanged
    #[arg(long, default_value = "iri-reference", value_parser = rule_or_any())]
    rule: Rule,
    /// Allow a base without a scheme, such as docs/index.xml
    #[arg(long)]
    relative_base: bool,
}

/// What an operation makes of a reference.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    Absolute,
    Relative,
}

impl Base {
    pub(super) fn is_relative(&self) -> bool {
        self.relative_base
    }

    /// A command that gives `operation` a base, and a reference as `reader` reads it.
    pub(super) fn plan(
        self,
        setup: &Setup<'_>,
        mut reader: Reader,
        goal: Goal,
        operation: impl Fn(&[u8], &[u8], ParseOptions, &mut String) -> Result<(), Error>
        + Clone
        + Send
        + Sync
        + 'static,
    ) -> Result<Plan, String> {
        let (mut base_reader, mut base) = (Reader::new(setup.common), Vec::new());
        if let Some(given) = &self.base {
            let context = if setup.format.is_rdf { &Context::RDF } else { &Context::NONE };
            self.read(&Item { context, ..Item::at(0, given.as_bytes()) }, &mut base_reader, &mut base)
                .map_err(|fault| {
                    format!(
                        "invalid value for '--base <IRI>' at offset {}: {}",
                        fault.span.start, fault.message
                    )
                })?;
        }
        let given = self.base.as_ref().map(|_| String::from_utf8_lossy(&base).into());
        let bases = Bases { given, is_used: true, ..Bases::UNUSED };
        if setup.format.is_document() || (setup.common.has_folder() && setup.format.name != LINES.name) {
            return Ok(Plan { bases, ..self.for_documents([base_reader, reader], goal, operation) });
        }
        let trim = if self.base.is_some() { Trim::Both } else { Trim::Start };
        let role =
            if self.base.is_some() { Role::Converts } else { Role::LinesOnly("give the base with --base") };
        let plan = Plan::new(move |item, buffers, _| {
            let mut reference = 0..item.text.len();
            if self.base.is_none() {
                let half;
                [half, reference] =
                    halves(item, "expected a base, a tab and a reference; or give the base with --base")?;
                self.read(&item.with_text(&item.text[half.clone()]), &mut base_reader, &mut base)
                    .map_err(|fault| fault.with_span(|span| shifted(span, half.start)))?;
            }
            reader
                .with_text(&item.with_text(&item.text[reference.clone()]), self.rule, |text, rule| {
                    Ok(operation(&base, text, rule, &mut buffers.text)?)
                })
                .map_err(|fault| fault.with_span(|span| shifted(span, reference.start)))?;
            Ok(if self.rule == Rule::IriReference {
                Answer::Text(&buffers.text)
            } else {
                Answer::Data(buffers.text.as_bytes())
            })
        });
        Ok(Plan { trim, role, ..plan })
    }

    /// A command that takes the base in force at each item.
    fn for_documents(
        self,
        [mut base_reader, mut reader]: [Reader; 2],
        goal: Goal,
        operation: impl Fn(&[u8], &[u8], ParseOptions, &mut String) -> Result<(), Error>
        + Clone
        + Send
        + Sync
        + 'static,
    ) -> Plan {
        // The last base that was declared, and what it is once checked or repaired.
        let (mut declared, mut base) = (None::<String>, Vec::new());
        Plan::new(move |item, buffers, out| {
            if item.context.is_identifier {
                return out.check_data(item, item.text).map(|()| Answer::Unchanged);
            }
            let mut checked = Ok(item.context.base.is_some());
            if let Some(in_force) =
                item.context.base.filter(|&in_force| declared.as_deref() != Some(in_force))
            {
                checked = self
                    .read(&item.with_text(in_force.as_bytes()), &mut base_reader, &mut base)
                    .map(|()| true);
                declared = checked.is_ok().then(|| in_force.into());
            }
            reader.with_text(item, self.rule, |text, rule| {
                let (is_absolute, result) =
                    (iri_core::split_bytes(text, rule)?.scheme.is_some(), &mut buffers.text);
                match (goal, is_absolute, checked) {
                    (Goal::Absolute, _, Ok(true)) | (Goal::Relative, true, Ok(true)) => {
                        operation(&base, text, rule, result)?;
                        if !(result.is_empty() && item.context.needs_text) {
                            return Ok(());
                        }
                    }
                    // Nothing of the base is in the target of a reference that has a scheme.
                    (Goal::Absolute, true, _) => return Ok(operation(b"x:", text, rule, result)?),
                    (Goal::Absolute, false, Ok(false)) if !self.relative_base => {
                        return Err(Fault::new(
                            "missing-scheme",
                            "this is relative, and no base is in force; give --base",
                            0..text.len(),
                        ));
                    }
                    (Goal::Absolute, false, Err(fault)) | (Goal::Relative, true, Err(fault)) => {
                        return Err(Fault::new(
                            fault.kind,
                            format!("in the base that is in force: {}", fault.message),
                            0..0,
                        ));
                    }
                    (Goal::Relative, true, _) if !item.context.is_base => out.note(
                        item.start,
                        "no base is in force here, so nothing is made relative; give --base",
                    ),
                    _ => {}
                }
                as_utf8(text)?.clone_into(result);
                Ok(())
            })?;
            Ok(Answer::Data(buffers.text.as_bytes()))
        })
    }

    /// Checks a base, and puts it or its repair in `text`.
    fn read(&self, given: &Item<'_>, reader: &mut Reader, text: &mut Vec<u8>) -> Outcome {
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
