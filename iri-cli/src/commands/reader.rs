//! Reading an item as a reference, under `--lenient` and `--allow-bidi-formatting`.

use std::ops::Range;

use iri_core::{ChangeKind, IriRef, ParseOptions, RepairOptions, Rule, as_utf8};

use crate::args::Common;
use crate::output::Outcome;

#[derive(Clone)]
pub(super) struct Reader {
    pub(super) lenient: bool,
    pub(super) allow_bidi_formatting: bool,
    repaired: IriRef,
}

impl Reader {
    pub(super) fn new(args: &Common) -> Self {
        Self {
            lenient: args.lenient,
            allow_bidi_formatting: args.allow_bidi_formatting,
            repaired: IriRef::new(),
        }
    }

    #[inline(always)]
    pub(super) fn options(&self, rule: Rule) -> ParseOptions {
        ParseOptions::new(rule).allow_bidi_formatting(self.allow_bidi_formatting)
    }

    fn repair_options(&self) -> RepairOptions<'static> {
        RepairOptions::new().allow_bidi_formatting(self.allow_bidi_formatting)
    }

    /// Runs `use_it` on the reference that `text` is, or is repaired to. A fault's span is in `text`.
    #[inline(always)]
    pub(super) fn with<T>(
        &mut self,
        text: &[u8],
        use_it: impl FnOnce(IriRef<&str>) -> Outcome<T>,
    ) -> Outcome<T> {
        let (iri, is_repaired) = match IriRef::parse_bytes(text, self.options(Rule::IriReference)) {
            Ok(iri) => (iri, false),
            Err(error) if !self.lenient => return Err(error.into()),
            Err(_) => {
                self.repair(text)?;
                (self.repaired.as_borrowed(), true)
            }
        };
        use_it(iri).map_err(|fault| {
            if is_repaired { fault.with_span(|span| self.sources(text).of(span)) } else { fault }
        })
    }

    /// Likewise for an operation on text, which checks `rule` itself. It runs again on the repair of text that breaks it.
    #[inline(always)]
    pub(super) fn with_text<T>(
        &mut self,
        text: &[u8],
        rule: Rule,
        mut use_it: impl FnMut(&[u8], ParseOptions) -> Outcome<T>,
    ) -> Outcome<T> {
        let rule = self.options(rule);
        match use_it(text, rule) {
            Err(_) if self.lenient && iri_core::validate_bytes(text, rule).is_err() => {
                use_it(self.repair(text)?.as_bytes(), rule)
                    .map_err(|fault| fault.with_span(|span| self.sources(text).of(span)))
            }
            outcome => outcome,
        }
    }

    #[inline(never)]
    pub(super) fn repair(&mut self, text: &[u8]) -> Outcome<&str> {
        IriRef::repair_into(as_utf8(text)?, self.repair_options(), &mut self.repaired)?;
        Ok(self.repaired.as_str())
    }

    /// Where the bytes of the repair of `text` came from.
    pub(super) fn sources(&self, text: &[u8]) -> Sources {
        let changes = as_utf8(text).and_then(|text| iri_core::repair_changes(text, self.repair_options()));
        let (mut new_end, mut old_end) = (0, 0);
        let stretches = changes.unwrap_or_default().into_iter().map(|change| {
            let old = change.span();
            let new_start = new_end + old.start.saturating_sub(old_end);
            new_end = new_start
                + match change.kind() {
                    ChangeKind::Escaped => "%XX".len() * old.len(),
                    ChangeKind::PathGuarded => "./".len(),
                    ChangeKind::SeparatorReplaced => old.len(),
                    _ => 0,
                };
            old_end = old.end;
            (new_start..new_end, old)
        });
        Sources(stretches.collect())
    }
}

/// Each stretch that repair wrote, with the one that it replaced.
#[derive(Default)]
pub(super) struct Sources(Vec<(Range<usize>, Range<usize>)>);

impl Sources {
    pub(super) fn of(&self, span: Range<usize>) -> Range<usize> {
        let source = |offset: usize, passed: usize| match self.0[..passed].last() {
            Some((new, old)) if offset < new.end => old.start + (offset - new.start) * old.len() / new.len(),
            Some((new, old)) => old.end + offset - new.end,
            None => offset,
        };
        let start = source(span.start, self.0.partition_point(|(new, _)| new.start <= span.start));
        start..source(span.end, self.0.partition_point(|(new, _)| new.start < span.end)).max(start)
    }
}
