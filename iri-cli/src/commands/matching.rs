//! `match`.

use clap::Args;
use iri_core::{ErrorKind, Route, RouteVariable, Rule, as_utf8, decoded_bytes};

use super::plan::{Answer, Plan, Setup, Subcommand};
use super::reader::Reader;
use crate::fault::{Fault, Outcome, put};
use crate::on_error::OnError;
use crate::output::Prints;
use crate::text::{printable, put_json_string};

/// Match against a URI template, and print its variables as JSON; exits with 1 if any item did not match
#[derive(Args)]
pub(super) struct Match {
    /// The template (RFC 6570), such as /users/{id}{?page}
    #[arg(long)]
    template: String,
}

impl Subcommand for Match {
    const EXAMPLE: &str = "$ iri match --template '/users/{id}{?q}' '/users/7?q=a%20b' /other\n\
        {\"id\":\"7\",\"q\":\"a b\"}";
    const LENIENT: Option<&str> = None;
    const IGNORES: &[&str] = &["allow-bidi-formatting", "in-place"];

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        let route = Route::parse(&self.template).map_err(|error| {
            format!("invalid value '{}' for '--template': {error}", printable(self.template.as_bytes()))
        })?;
        let (format, common) = (setup.format, setup.common);
        let has_room = format.is_lines() || (format.needs_field && format.can_drop_records);
        if !has_room && !common.extract && !common.json {
            return Err(format!("{} has no place for the variables; --extract lists them", format.title));
        }
        common.on_error.get_or_insert(OnError::Skip);
        let (mut reader, mut decoded) = (Reader::new(common), Vec::new());
        let keys = route.variables().iter().map(key_of).collect::<Outcome<Vec<_>>>();
        let (route, keys) = (std::sync::Arc::new(route), keys.map_err(|fault| fault.message.to_string())?);
        Ok(Plan::new(move |item, buffers, out| {
            reader.with_text(item, Rule::Any, |text, _| {
                let (text, mut few, mut many) = (as_utf8(text)?, [None; 8], Vec::new());
                let values = few.get_mut(..keys.len()).unwrap_or_else(|| {
                    many.resize(keys.len(), None);
                    &mut many
                });
                route.match_into(text, values).map_err(|error| Box::<Fault>::from(error).into_refusal())?;
                buffers.bytes.clear();
                Object { text, json: &mut buffers.bytes, decoded: &mut decoded }.put(&route, &keys, values)
            })?;
            if out.style.prints != Prints::Json {
                return Ok(Answer::Formatted(&buffers.bytes));
            }
            out.object(item, |json| json.written("variables", &buffers.bytes)).map(|()| Answer::Report)
        }))
    }
}

/// What precedes the variable's value in an object. The first member leaves out the comma.
fn key_of(variable: &RouteVariable) -> Outcome<Vec<u8>> {
    let mut key = b",".to_vec();
    put_json_string(&mut key, variable.name())?;
    put(&mut key, if variable.is_list() { b":[" } else { b":" }).map(|()| key)
}

/// Writes the values that were found in `text`.
struct Object<'a> {
    text: &'a str,
    json: &'a mut Vec<u8>,
    decoded: &'a mut Vec<u8>,
}

impl Object<'_> {
    fn put(&mut self, route: &Route, keys: &[Vec<u8>], values: &[Option<&str>]) -> Outcome {
        let variables = route.variables().iter().zip(keys);
        let defined = variables.zip(values).filter_map(|(variable, value)| Some((variable, (*value)?)));
        put(self.json, b"{")?;
        for (index, ((variable, key), value)) in defined.enumerate() {
            put(self.json, &key[usize::from(index == 0)..])?;
            for (index, item) in variable.items(value).enumerate() {
                if index > 0 {
                    put(self.json, b",")?;
                }
                self.put_item(variable, item)?;
            }
            if variable.is_list() {
                put(self.json, b"]")?;
            }
        }
        put(self.json, b"}")
    }

    fn put_item(&mut self, variable: &RouteVariable, item: &str) -> Outcome {
        if variable.keeps_escapes() || !item.contains('%') {
            return put_json_string(self.json, item);
        }
        self.decoded.clear();
        self.decoded.try_reserve(item.len()).map_err(|_| Fault::no_memory())?;
        self.decoded.extend(decoded_bytes(item));
        let Ok(decoded) = str::from_utf8(self.decoded) else {
            let start = item.as_ptr().addr() - self.text.as_ptr().addr();
            let message = format!("the value of '{}' does not decode to UTF-8", variable.name());
            return Err(Fault::new(ErrorKind::Undecodable.name(), message, start..start + item.len()));
        };
        put_json_string(self.json, decoded)
    }
}
