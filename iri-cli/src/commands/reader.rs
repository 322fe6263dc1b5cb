//! Reading an item as a reference, under `--lenient` and `--allow-bidi-formatting`.

use iri_core::{Error, IriRef, ParseOptions, RepairOptions, Rewritten, Rule, as_utf8};

use super::plan::Answer;
use crate::fault::{Fault, Outcome};
use crate::item::Item;
use crate::options::Common;
use crate::output::Out;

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
        use_it(iri).map_err(|fault| if is_repaired { self.in_source(fault, text) } else { fault })
    }

    /// Likewise for an operation on text, which checks `rule` itself. It gets the repair of text that breaks it.
    #[inline(always)]
    pub(super) fn with_text<T>(
        &mut self,
        text: &[u8],
        rule: Rule,
        use_it: impl FnOnce(&[u8], ParseOptions) -> Outcome<T>,
    ) -> Outcome<T> {
        let rule = self.options(rule);
        let is_repaired = self.lenient && iri_core::validate_bytes(text, rule).is_err();
        // One call, so that it is inlined.
        let outcome = use_it(if is_repaired { self.repair(text)?.as_bytes() } else { text }, rule);
        outcome.map_err(|fault| if is_repaired { self.in_source(fault, text) } else { fault })
    }

    #[inline(never)]
    pub(super) fn repair(&mut self, text: &[u8]) -> Outcome<&str> {
        IriRef::repair_into(as_utf8(text)?, self.repair_options(), &mut self.repaired)?;
        Ok(self.repaired.as_str())
    }

    pub(super) fn repair_with_sources(&self, text: &str) -> Result<Rewritten, Error> {
        iri_core::repair_with_sources(text, self.allow_bidi_formatting)
    }

    /// Moves a fault from the repair of `text` to `text`.
    #[cold]
    fn in_source(&self, fault: Box<Fault>, text: &[u8]) -> Box<Fault> {
        match as_utf8(text).and_then(|text| self.repair_with_sources(text)) {
            Ok(repaired) => fault.with_span(|span| repaired.source_of(span)),
            Err(_) => fault,
        }
    }
}

/// A command that makes one reference of another.
pub(super) fn mapping(
    mut reader: Reader,
    map: impl Fn(IriRef<&str>, &mut IriRef) -> Result<(), Error> + Clone + Sync + 'static,
) -> impl Answer {
    let mut result = IriRef::new();
    move |item: &Item<'_>, out: &mut Out<'_>| {
        reader.with(item.text, |iri| Ok(map(iri, &mut result)?))?;
        out.text(item, result.as_str())
    }
}

/// A command that makes a result of an item that is no reference.
pub(super) fn importing<T: AsRef<str> + Default + Clone + Sync + 'static>(
    import: impl Fn(&[u8], &mut T) -> Result<(), Error> + Clone + Sync + 'static,
) -> impl Answer {
    let mut result = T::default();
    move |item: &Item<'_>, out: &mut Out<'_>| {
        import(item.text, &mut result)?;
        out.text(item, result.as_ref())
    }
}
