//! `domain`.

use clap::{Args, ValueEnum};
use iri_core::{DomainOptions, Error, ErrorKind, SuffixOptions, as_utf8};

use super::lists::Suffixes;
use super::plan::{Answer, Plan, Setup, Subcommand, WITHOUT_REFERENCES};
use super::reader::Reader;

/// Convert domain names to Punycode and back, or give their registrable domain
#[derive(Args, Clone)]
pub(super) struct Domain {
    /// The form to give
    #[arg(long, value_name = "FORM", default_value = "ascii")]
    to: DomainForm,
    /// Also check the name by the stricter rules of IDNA2008
    #[arg(long)]
    idna2008: bool,
    /// Copy ASCII labels unchecked, as in _dmarc.bücher.example, and convert only the others
    #[arg(long)]
    keep_ascii_labels: bool,
    /// With --to registrable: leave out the private section of the Public Suffix List
    #[arg(long)]
    icann_only: bool,
    #[command(flatten)]
    suffixes: Suffixes,
}

#[derive(Clone, Copy, ValueEnum)]
enum DomainForm {
    Ascii,
    Unicode,
    Registrable,
    Skeleton,
}

impl Subcommand for Domain {
    const EXAMPLE: &str = "$ iri domain bücher.example\n\
        xn--bcher-kva.example";
    const LENIENT: Option<&str> = Some("Trim blanks and wrapping marks from a name first");
    const IGNORES: &[&str] = WITHOUT_REFERENCES;

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        if setup.common.default_scheme.is_some() {
            return Err(
                "a bare domain name has no scheme; for the domain of a link, use `iri parse --get {domain}`"
                    .into(),
            );
        }
        if self.keep_ascii_labels && !matches!(self.to, DomainForm::Ascii | DomainForm::Unicode) {
            return Err("--keep-ascii-labels applies only to --to ascii and --to unicode".into());
        }
        let list = self.suffixes.load(setup.common)?;
        let mut reader = Reader::new(setup.common);
        let options = DomainOptions::new().idna2008(self.idna2008).keep_ascii_labels(self.keep_ascii_labels);
        Ok(Plan::new(move |item, buffers, _| {
            let mut convert = |name: &str| match self.to {
                DomainForm::Ascii => iri_core::domain_to_ascii_into(name, options, &mut buffers.text),
                DomainForm::Unicode => iri_core::domain_to_unicode_into(name, options, &mut buffers.text),
                DomainForm::Skeleton => iri_core::domain_to_skeleton_into(name, &mut buffers.text),
                DomainForm::Registrable => {
                    self.idna2008.then(|| iri_core::validate_domain(name, options)).transpose()?;
                    let domain = list.domain(name, SuffixOptions::new().icann_only(self.icann_only))?;
                    let domain = domain.ok_or(Error::new(ErrorKind::NoRegistrableDomain, 0..name.len()))?;
                    (*domain).clone_into(&mut buffers.text);
                    Ok(())
                }
            };
            if reader.lenient {
                reader.with(item, |name| Ok(convert(name.as_str())?))?;
            } else {
                convert(as_utf8(item.text)?)?;
            }
            // A label that was kept may hold anything.
            Ok(if self.keep_ascii_labels {
                Answer::Data(buffers.text.as_bytes())
            } else {
                Answer::Text(&buffers.text)
            })
        }))
    }
}
