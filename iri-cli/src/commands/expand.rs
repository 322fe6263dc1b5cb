//! `expand`.

use std::fmt;
use std::path::Path;

use clap::Args;
use iri_core::{ExpandOptions, Variables, as_utf8};
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::plan::{Plan, Setup, Subcommand, Takes, WITHOUT_REFERENCES};
use super::reader::writing;
use crate::input;
use crate::text::printable;

/// Expand URI templates (RFC 6570)
#[derive(Args)]
pub(super) struct Expand {
    /// Set a variable to a string, whatever --vars says
    #[arg(long, value_name = "NAME=VALUE")]
    var: Vec<String>,
    /// Set variables from a JSON object, or from the one in @FILE
    #[arg(long, value_name = "JSON")]
    vars: Vec<String>,
    /// Keep characters beyond ASCII raw
    #[arg(long)]
    iri: bool,
}

type Problem = Box<dyn std::error::Error>;

impl Subcommand for Expand {
    const TAKES: Takes = Takes::Text;
    const EXAMPLE: &str = "$ iri expand --var q='a b' 'https://example.org/search{?q}'\n\
        https://example.org/search?q=a%20b";
    const LENIENT: Option<&str> = None;
    const IGNORES: &[&str] = WITHOUT_REFERENCES;

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let mut variables = Variables::new();
        for argument in &self.vars {
            let json = match argument.strip_prefix('@') {
                Some(path) => input::read_whole(Path::new(path), setup.common.encoding, setup.common)
                    .map_err(|error| format!("{path}: {error}").into()),
                None => Ok(argument.as_bytes()),
            };
            json.and_then(|json| set_all(&mut variables, json)).map_err(|error| {
                format!("invalid value for '--vars <JSON>': {}", printable(error.to_string().as_bytes()))
            })?;
        }
        for argument in &self.var {
            let (name, value) =
                argument.split_once('=').ok_or("invalid value for '--var': expected NAME=VALUE")?;
            variables.set(name, value).map_err(|error| error.to_string())?;
        }
        let (variables, options) = (&*Box::leak(Box::new(variables)), ExpandOptions::new().iri(self.iri));
        Ok(writing(move |text, out| iri_core::expand_into(as_utf8(text)?, variables, options, out)))
    }
}

fn set_all(variables: &mut Variables, json: &[u8]) -> Result<(), Problem> {
    let json =
        as_utf8(json).map_err(|_| "the bytes are not UTF-8; name the file's encoding with --encoding")?;
    for (name, value) in members(json)? {
        set(variables, &name, value.get()).map_err(|error| format!("in '{name}': {error}"))?;
    }
    Ok(())
}

fn set(variables: &mut Variables, name: &str, json: &str) -> Result<(), Problem> {
    if json.starts_with('[') {
        let items = serde_json::from_str::<Vec<&RawValue>>(json)?
            .into_iter()
            .filter_map(|item| scalar(item.get()).transpose());
        variables.set_list(name, items.collect::<Result<Vec<_>, _>>()?)?;
    } else if json.starts_with('{') {
        let pairs = members(json)?
            .into_iter()
            .filter_map(|(key, value)| Some(scalar(value.get()).transpose()?.map(|value| (key, value))));
        variables.set_map(name, pairs.collect::<Result<Vec<_>, _>>()?)?;
    } else {
        match scalar(json)? {
            Some(value) => variables.set(name, &value)?,
            None => variables.set_list(name, None::<&str>)?,
        }
    }
    Ok(())
}

/// A number or a Boolean stays as it is written, and null is undefined.
fn scalar(json: &str) -> Result<Option<String>, Problem> {
    match json.as_bytes() {
        [b'[' | b'{', ..] => Err("a list or a map cannot hold another".into()),
        [b'"' | b'n', ..] => Ok(serde_json::from_str(json)?),
        _ => Ok(Some(json.into())),
    }
}

/// The members of an object in their order, which `serde_json::Value` does not keep.
fn members(json: &str) -> serde_json::Result<Vec<(String, &RawValue)>> {
    struct Members;

    impl<'de> Visitor<'de> for Members {
        type Value = Vec<(String, &'de RawValue)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }

    let mut reader = serde_json::Deserializer::from_str(json);
    reader.deserialize_map(Members).and_then(|members| reader.end().map(|()| members))
}
