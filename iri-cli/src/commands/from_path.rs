//! `from-path`.

use clap::Args;
use iri_core::{Charset, IriRef};

use super::file_name::FileName;
use super::plan::{Answer, Plan, Setup, Subcommand, Takes, WITHOUT_REFERENCES};
use crate::formats::Trim;

/// Convert file names to references
#[derive(Args)]
pub(super) struct FromPath {
    #[command(flatten)]
    names: FileName,
}

impl Subcommand for FromPath {
    const TAKES: Takes = Takes::Bytes;
    const EXAMPLE: &str = "$ iri from-path --style posix '/docs/C#/a b.txt'\n\
        file:///docs/C%23/a%20b.txt";
    const LENIENT: Option<&str> = None;
    const IGNORES: &[&str] = WITHOUT_REFERENCES;

    fn plan(self, _: Setup<'_>) -> Result<Plan, String> {
        let options = self.names.options();
        let plan = Plan::new(move |item, buffers, out| {
            let options = if out.origin.is_unicode { options.charset(Charset::UTF_8) } else { options };
            IriRef::from_path_into(item.text, options, &mut buffers.iri)?;
            Ok(Answer::Text(buffers.iri.as_str()))
        });
        Ok(Plan { trim: Trim::Nothing, ..plan })
    }
}
