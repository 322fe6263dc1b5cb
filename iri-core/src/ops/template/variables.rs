//! The values that a template is expanded with.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use crate::base::buffer::{PutItems, PutText, Refill};
use crate::base::error::Result;

/// Strings, lists and maps by name. The order of a list or a map is kept. Each setter replaces what the name had.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Variables(BTreeMap<String, Value>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Text(String),
    List(Vec<String>),
    Map(Vec<[String; 2]>),
}

impl Variables {
    /// None is defined.
    pub const fn new() -> Self {
        Self(BTreeMap::new())
    }

    /// Makes `name` a string.
    pub fn set(&mut self, name: &str, value: &str) -> Result {
        self.insert(name, Value::Text(owned(value)?))
    }

    /// Makes `name` a list. With no item it is undefined.
    pub fn set_list(&mut self, name: &str, items: impl IntoIterator<Item: AsRef<str>>) -> Result {
        let list =
            Vec::filled(|list| items.into_iter().try_for_each(|item| list.put_item(owned(item.as_ref())?)))?;
        self.insert(name, Value::List(list))
    }

    /// Makes `name` a map. With no pair it is undefined.
    pub fn set_map(
        &mut self,
        name: &str,
        pairs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result {
        let map = Vec::filled(|map| {
            pairs
                .into_iter()
                .try_for_each(|(key, value)| map.put_item([owned(key.as_ref())?, owned(value.as_ref())?]))
        })?;
        self.insert(name, Value::Map(map))
    }

    fn insert(&mut self, name: &str, value: Value) -> Result {
        match &value {
            Value::List(items) if items.is_empty() => self.0.remove(name),
            Value::Map(pairs) if pairs.is_empty() => self.0.remove(name),
            _ => self.0.insert(owned(name)?, value),
        };
        Ok(())
    }

    #[inline]
    pub(super) fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }
}

fn owned(text: &str) -> Result<String> {
    String::filled(|out| out.put(text))
}
