//! Reading an item as a reference, under `--lenient` and `--allow-bidi-formatting`.

use iri_core::{Error, IriRef, ParseOptions, RepairOptions, Rewritten, Rule, as_utf8};

use super::plan::{Answer, Plan};
use crate::fault::{Fault, Outcome};
use crate::item::Item;
use crate::options::Common;

#[derive(Clone)]
pub(super) struct Reader {
    pub(super) lenient: bool,
    allow_bidi_formatting: bool,
    pub(super) default_scheme: Option<&'static str>,
    repaired: IriRef,
}

impl Reader {
    pub(super) fn new(args: &Common) -> Self {
        Self {
            lenient: args.lenient,
            allow_bidi_formatting: args.allow_bidi_formatting,
            default_scheme: args.default_scheme.clone().map(|scheme| &*scheme.leak()),
            repaired: IriRef::new(),
        }
    }

    #[inline(always)]
    pub(super) fn allows_bidi_formatting(&self, item: &Item<'_>) -> bool {
        self.allow_bidi_formatting | item.context.is_rdf
    }

    #[inline(always)]
    pub(super) fn options(&self, item: &Item<'_>, rule: Rule) -> ParseOptions {
        ParseOptions::new(rule).allow_bidi_formatting(self.allows_bidi_formatting(item))
    }

    #[inline]
    pub(super) fn repair_options(&self, item: &Item<'_>) -> RepairOptions<'static> {
        let options = RepairOptions::new().allow_bidi_formatting(self.allows_bidi_formatting(item));
        self.default_scheme.map_or(options, |scheme| options.default_scheme(scheme))
    }

    /// Whether `item` is to be repaired, where it must match `rule`. A default scheme may change valid text too.
    #[inline(always)]
    pub(super) fn repairs(&self, item: &Item<'_>, rule: ParseOptions) -> bool {
        self.lenient && (self.default_scheme.is_some() || iri_core::validate_bytes(item.text, rule).is_err())
    }

    /// Gives the default scheme to the reference that a lenient import has made of `item`.
    pub(super) fn complete(&self, item: &Item<'_>, iri: &mut IriRef) -> Result<(), Error> {
        if self.default_scheme.is_none() {
            return Ok(());
        }
        IriRef::repair_into(std::mem::take(iri).as_str(), self.repair_options(item), iri)
    }

    /// Runs `use_it` on the reference that `item` is, or is repaired to. A fault's span is in the item.
    #[inline(always)]
    pub(super) fn with<T>(
        &mut self,
        item: &Item<'_>,
        use_it: impl FnOnce(IriRef<&str>) -> Outcome<T>,
    ) -> Outcome<T> {
        let (iri, is_repaired) = match IriRef::parse_bytes(item.text, self.options(item, Rule::IriReference))
        {
            Ok(iri) if self.default_scheme.is_none() => (iri, false),
            Err(error) if !self.lenient => return Err(error.into()),
            _ => {
                self.repair(item)?;
                (self.repaired.as_borrowed(), true)
            }
        };
        use_it(iri).map_err(|fault| if is_repaired { self.in_source(fault, item) } else { fault })
    }

    /// Likewise for an operation on text, which checks `rule` itself. It gets the repair of text that breaks it.
    #[inline(always)]
    pub(super) fn with_text<T>(
        &mut self,
        item: &Item<'_>,
        rule: Rule,
        use_it: impl FnOnce(&[u8], ParseOptions) -> Outcome<T>,
    ) -> Outcome<T> {
        let rule = self.options(item, rule);
        let is_repaired = self.repairs(item, rule);
        // One call, so that it is inlined.
        let outcome = use_it(if is_repaired { self.repair(item)?.as_bytes() } else { item.text }, rule);
        outcome.map_err(|fault| if is_repaired { self.in_source(fault, item) } else { fault })
    }

    #[inline(never)]
    fn repair(&mut self, item: &Item<'_>) -> Outcome<&str> {
        IriRef::repair_into(as_utf8(item.text)?, self.repair_options(item), &mut self.repaired)?;
        Ok(self.repaired.as_str())
    }

    pub(super) fn repair_with_sources(&self, item: &Item<'_>) -> Result<Rewritten, Error> {
        iri_core::traced_repair(as_utf8(item.text)?, self.repair_options(item))
    }

    /// Moves a fault from the repair of `item` to the item.
    #[cold]
    fn in_source(&self, fault: Box<Fault>, item: &Item<'_>) -> Box<Fault> {
        match self.repair_with_sources(item) {
            Ok(repaired) => fault.with_span(|span| repaired.source_of(span)),
            Err(_) => fault,
        }
    }
}

/// A command that makes one reference of another.
pub(super) fn mapping(
    mut reader: Reader,
    map: impl Fn(IriRef<&str>, &mut IriRef) -> Result<(), Error> + Clone + Send + Sync + 'static,
) -> Plan {
    Plan::new(move |item, buffers, _| {
        reader.with(item, |iri| Ok(map(iri, &mut buffers.iri)?))?;
        Ok(Answer::Text(buffers.iri.as_str()))
    })
}

/// A command that makes a reference of an item that is none yet.
pub(super) fn importing(
    import: impl Fn(&Item<'_>, &mut IriRef) -> Result<(), Error> + Clone + Send + Sync + 'static,
) -> Plan {
    Plan::new(move |item, buffers, _| {
        import(item, &mut buffers.iri)?;
        Ok(Answer::Text(buffers.iri.as_str()))
    })
}

/// A command that makes a text of an item.
pub(super) fn writing(
    write: impl Fn(&[u8], &mut String) -> Result<(), Error> + Clone + Send + Sync + 'static,
) -> Plan {
    Plan::new(move |item, buffers, _| {
        write(item.text, &mut buffers.text)?;
        Ok(Answer::Text(&buffers.text))
    })
}
