//! `domain`.

use clap::{Args, ValueEnum};
use iri_core::{DomainOptions, SuffixOptions, as_utf8};

use super::plan::{Filter, Plan, Setup};
use super::reader::Reader;
use crate::item::Item;
use crate::output::Out;

/// Convert bare domain names
#[derive(Args, Clone)]
pub(super) struct Domain {
    /// The form to give
    #[arg(long, value_name = "FORM", default_value = "ascii")]
    to: DomainForm,
    /// Hold the name against IDNA2008 too
    #[arg(long)]
    idna2008: bool,
    /// With --to registrable: leave out the private section of the Public Suffix List
    #[arg(long)]
    icann_only: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum DomainForm {
    Ascii,
    Unicode,
    Registrable,
}

impl Filter for Domain {
    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let mut reader = Reader::new(setup.common);
        let (options, mut result) = (DomainOptions::new().idna2008(self.idna2008), String::new());
        let answer = move |item: &Item<'_>, out: &mut Out<'_>| {
            let mut convert = |name: &str| match self.to {
                DomainForm::Ascii => iri_core::domain_to_ascii_into(name, options, &mut result),
                DomainForm::Unicode => iri_core::domain_to_unicode_into(name, options, &mut result),
                DomainForm::Registrable => {
                    self.idna2008.then(|| iri_core::validate_domain(name, options)).transpose()?;
                    let domain = iri_core::domain_to_registrable_with(
                        name,
                        SuffixOptions::new().icann_only(self.icann_only),
                    )?;
                    (*domain).clone_into(&mut result);
                    Ok(())
                }
            };
            if reader.lenient {
                reader.with(item.text, |name| Ok(convert(name.as_str())?))?;
            } else {
                convert(as_utf8(item.text)?)?;
            }
            out.text(item, &result)
        };
        Ok(Plan::new(answer))
    }
}
