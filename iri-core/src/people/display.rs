//! Text that is safe to show to a person (draft section 7.6).

use alloc::string::String;

use super::lint::password;
use super::shown;
use crate::base::buffer::{PutText, Refill};
use crate::base::error::Result;
use crate::base::offset_in;
use crate::ops::plain::{Plain, plain};
use crate::syntax::{self, rule::Rule};
use crate::tables::appropriate;
use crate::tables::scripts::Scripts;
use crate::types::{IriRef, View};

/// Options for display.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DisplayOptions {
    scripts: Option<Scripts>,
    hide_password: bool,
    isolate: bool,
}

impl DisplayOptions {
    /// The defaults, under which the result is a valid reference to the same resource.
    pub const fn new() -> Self {
        Self { scripts: None, hide_password: false, isolate: false }
    }

    /// The scripts that the reader can see. Any other is escaped, or in a DNS name left in Punycode.
    #[must_use]
    pub const fn scripts(self, scripts: Scripts) -> Self {
        Self { scripts: Some(scripts), ..self }
    }

    /// Shows `***` for a password that is not empty.
    #[must_use]
    pub const fn hide_password(self, hide_password: bool) -> Self {
        Self { hide_password, ..self }
    }

    /// Wraps the result in U+2066 and U+2069, so that it and the text around it keep their order.
    #[must_use]
    pub const fn isolate(self, isolate: bool) -> Self {
        Self { isolate, ..self }
    }
}

impl<S: AsRef<str>> IriRef<S> {
    /// Text to show a person: readable where that is safe, and escaped or in Punycode where it is
    /// not. It is a valid reference, equal to this one at [`Level::Scheme`](crate::Level::Scheme).
    ///
    /// In a left-to-right line its host is drawn in one piece, and no digit or left-to-right letter from after the host is
    /// drawn before it. Right-to-left text that would break this stays encoded.
    ///
    /// ```
    /// use iri_core::IriRef;
    ///
    /// assert_eq!(IriRef::parse("https://xn--bcher-kva.example/%C3%BC")?.display()?, "https://bücher.example/ü");
    /// assert_eq!(IriRef::parse("https://ex\u{430}mple.org/\u{200B}")?.display()?, "https://xn--exmple-4nf.org/%E2%80%8B");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn display(&self) -> Result<String> {
        self.display_with(DisplayOptions::new())
    }

    /// Like [`display`](Self::display), with options.
    pub fn display_with(&self, options: DisplayOptions) -> Result<String> {
        String::filled(|out| self.display_into(options, out))
    }

    /// Like [`display_with`](Self::display_with), into a buffer.
    pub fn display_into(&self, options: DisplayOptions, out: &mut String) -> Result {
        let iri = self.as_borrowed();
        out.refill(|out| {
            match options.hide_password.then(|| password::find(iri.text, &iri.into_parts())).flatten() {
                Some(password) => put_reference(out, masked(iri.text, password)?.as_borrowed(), &options),
                None => put_reference(out, iri, &options),
            }
        })
    }
}

/// A valid reference, with a mask in place of a slice of it.
fn masked(text: &str, secret: &str) -> Result<IriRef> {
    let start = offset_in(text, secret);
    let pieces = [&text[..start], "***", &text[start + secret.len()..]];
    let text = String::filled(|out| pieces.iter().try_for_each(|piece| out.put(piece)))?;
    syntax::parse(&text, Rule::Any.into()).map(|layout| IriRef { text, layout })
}

fn put_reference(out: &mut String, iri: View<'_>, options: &DisplayOptions) -> Result {
    let is_shown = |Plain { is_ascii }| {
        is_ascii || (options.scripts.is_none() && appropriate::is_bmp_text_appropriate(iri.text))
    };
    if !options.isolate && plain(iri.text).is_some_and(is_shown) {
        return out.put(iri.text);
    }
    out.put(if options.isolate { "\u{2066}" } else { "" })?;
    shown::put(out, iri.text, &iri.into_parts(), options.scripts)?;
    out.put(if options.isolate { "\u{2069}" } else { "" })
}
