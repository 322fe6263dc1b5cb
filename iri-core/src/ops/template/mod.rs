//! URI templates (RFC 6570, level 4).

mod route;
mod syntax;
mod variables;

use alloc::string::String;

pub use route::{Route, RouteValue, RouteVariable};
pub use variables::Variables;

use crate::base::buffer::{PutText, Refill, check_len};
use crate::base::chars::{self, ByteSet};
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::escapes;
use crate::base::part::Part;
use syntax::{Operator, Piece, Reader, Variable};
use variables::Value;

/// Options for expanding a template.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ExpandOptions {
    iri: bool,
}

impl ExpandOptions {
    /// The defaults: the result is ASCII.
    pub const fn new() -> Self {
        Self { iri: false }
    }

    /// Keeps raw the characters beyond ASCII that may stand anywhere in an IRI.
    #[must_use]
    pub const fn iri(self, iri: bool) -> Self {
        Self { iri }
    }

    fn keeps(self, c: char) -> bool {
        self.iri && chars::is_international(c, Part::Path)
    }
}

/// Checks a template, without allocating.
///
/// ```
/// assert!(iri_core::validate_template("/users{/id}{?fields*}").is_ok());
/// assert!(iri_core::validate_template("/users{id").is_err());
/// ```
pub fn validate_template(template: &str) -> Result {
    check_len(template.len())?;
    let mut reader = Reader::new(template);
    while let Some(piece) = reader.piece()? {
        while matches!(piece, Piece::Expression(_)) && !reader.variable()?.is_last {}
    }
    Ok(())
}

/// Expands a template. The result is text, since it need not be a valid reference. An error's span is in the template.
///
/// ```
/// let mut variables = iri_core::Variables::new();
/// variables.set_list("path", ["a b", "c"])?;
/// variables.set_map("filter", [("size", "9"), ("by", "Zoë")])?;
/// assert_eq!(iri_core::expand("{/path*}{?filter*,page}", &variables)?, "/a%20b/c?size=9&by=Zo%C3%AB");
/// # Ok::<(), iri_core::Error>(())
/// ```
pub fn expand(template: &str, variables: &Variables) -> Result<String> {
    expand_with(template, variables, ExpandOptions::new())
}

/// Like [`expand`], with options.
pub fn expand_with(template: &str, variables: &Variables, options: ExpandOptions) -> Result<String> {
    String::filled(|out| expand_into(template, variables, options, out))
}

/// Like [`expand_with`], into a buffer.
pub fn expand_into(
    template: &str,
    variables: &Variables,
    options: ExpandOptions,
    out: &mut String,
) -> Result {
    out.refill(|out| {
        check_len(template.len())?;
        let mut reader = Reader::new(template);
        while let Some(piece) = reader.piece()? {
            match piece {
                Piece::Literal(text) => out.put(text),
                Piece::BeyondAscii(c) if options.keeps(c) => out.put_char(c),
                Piece::BeyondAscii(c) => escapes::put_char(out, c),
                Piece::Expression(operator) => Expression { out, operator, options, lead: operator.first }
                    .put_all(&mut reader, variables),
            }?;
        }
        Ok(())
    })
}

/// Writes one expression, by the algorithm of appendix A.
struct Expression<'a> {
    out: &'a mut String,
    operator: &'static Operator,
    options: ExpandOptions,
    /// What precedes the next value.
    lead: &'static str,
}

impl Expression<'_> {
    fn put_all(&mut self, reader: &mut Reader<'_>, variables: &Variables) -> Result {
        loop {
            let variable = reader.variable()?;
            variables.get(variable.name).map_or(Ok(()), |value| self.put_variable(&variable, value))?;
            if variable.is_last {
                return Ok(());
            }
        }
    }

    fn put_variable(&mut self, variable: &Variable<'_>, value: &Value) -> Result {
        let Variable { name, prefix, is_exploded, .. } = variable;
        match (value, prefix) {
            (Value::Text(text), None) => self.put_named(name, core::slice::from_ref(text)),
            (Value::Text(text), Some((len, _))) => self.put_named(name, &[self.prefix_of(text, *len)]),
            (_, Some((_, span))) => {
                Err(Error::new(ErrorKind::InvalidTemplate, span.clone()).because(Cause::CompositePrefix))
            }
            (Value::List(items), _) if *is_exploded => {
                items.iter().try_for_each(|item| self.put_named(name, &[item]))
            }
            (Value::List(items), _) => self.put_named(name, items),
            (Value::Map(pairs), _) if *is_exploded => pairs.iter().try_for_each(|[key, value]| {
                self.put_lead()?;
                self.put_data(key)?;
                self.out.put(self.operator.if_empty.filter(|_| value.is_empty()).unwrap_or("="))?;
                self.put_data(value)
            }),
            (Value::Map(pairs), _) => self.put_named(name, pairs.as_flattened()),
        }
    }

    /// Where escapes pass through, those of a character count as one, and are never cut.
    fn prefix_of<'t>(&self, text: &'t str, len: usize) -> &'t str {
        let end = if self.operator.allows_reserved {
            escapes::units(text).nth(len).map(|(at, _)| at)
        } else {
            text.char_indices().nth(len).map(|(at, _)| at)
        };
        &text[..end.unwrap_or(text.len())]
    }

    fn put_lead(&mut self) -> Result {
        self.out.put(core::mem::replace(&mut self.lead, self.operator.separator))
    }

    /// Writes the name if the operator asks for it, and `values` with commas between them.
    fn put_named(&mut self, name: &str, values: &[impl AsRef<str>]) -> Result {
        self.put_lead()?;
        if let Some(if_empty) = self.operator.if_empty {
            self.out.put(name)?;
            self.out.put(if matches!(values, [only] if only.as_ref().is_empty()) {
                if_empty
            } else {
                "="
            })?;
        }
        for (index, value) in values.iter().enumerate() {
            if index > 0 {
                self.out.put_char(',')?;
            }
            self.put_data(value.as_ref())?;
        }
        Ok(())
    }

    fn put_data(&mut self, text: &str) -> Result {
        static WITH_RESERVED: ByteSet = chars::URI.without(b"%");
        let (allows_reserved, options) = (self.operator.allows_reserved, self.options);
        let raw = if allows_reserved { &WITH_RESERVED } else { &chars::UNRESERVED };
        escapes::put_text_by(self.out, text, raw, |at, c| {
            options.keeps(c) || (allows_reserved && escapes::byte_at(text.as_bytes(), at).is_some())
        })
    }
}
