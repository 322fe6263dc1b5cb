//! The flags that `from-path` and `to-path` share.

use clap::Args;
use iri_core::{Charset, PathOptions, PathStyle};

use crate::options::values::{charset, one_of};

#[derive(Args, Clone)]
pub(super) struct FileName {
    /// The syntax of the file names [default: this platform's]
    #[arg(long, value_parser = one_of([("posix", PathStyle::Posix), ("windows", PathStyle::Windows)]))]
    style: Option<PathStyle>,
    /// The charset of the file names
    #[arg(long, value_name = "LABEL", default_value = "utf-8", value_parser = charset)]
    charset: Charset,
}

impl FileName {
    pub(super) fn options(&self) -> PathOptions {
        PathOptions::new(self.style.unwrap_or(PathStyle::NATIVE)).charset(self.charset)
    }
}
