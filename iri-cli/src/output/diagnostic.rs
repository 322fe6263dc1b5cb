//! `FILE:LINE:COLUMN: message`, and on a terminal the item with a caret under the fault.

use std::fmt::Display;
use std::io::Write;
use std::ops::Range;

use clap::builder::styling::{AnsiColor, Style};
use iri_core::Severity;
use unicode_width::UnicodeWidthStr;

use super::{Item, Screen, printable};

/// The most characters that are shown before a fault, of it, and after it.
const CONTEXT: [usize; 3] = [48, 40, 24];

pub(crate) struct Diagnostic<'a> {
    /// The severity and code. An error of the item itself has none.
    pub(crate) label: Option<(Severity, &'static str)>,
    pub(crate) message: &'a dyn Display,
    pub(crate) span: Range<usize>,
    pub(crate) hint: Option<&'static str>,
}

/// How far the characters of an item have been counted, so that many diagnostics count them once.
#[derive(Default)]
pub(crate) struct Cursor {
    offset: usize,
    characters: usize,
}

impl Cursor {
    fn advance(&mut self, text: &[u8], offset: usize) -> usize {
        if offset < self.offset {
            *self = Self::default();
        }
        self.characters += text[self.offset..offset].iter().filter(|&&byte| starts_character(byte)).count();
        self.offset = offset;
        self.characters
    }
}

fn starts_character(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

impl Diagnostic<'_> {
    pub(super) fn write(
        &self,
        out: &mut Vec<u8>,
        screen: Screen,
        file: &str,
        item: &Item<'_>,
        cursor: &mut Cursor,
    ) {
        let paint = |style: Style| if screen.has_colour { style.bold() } else { Style::new() };
        let bold = paint(Style::new());
        let colour = paint(match self.label {
            Some((Severity::Note, _)) => AnsiColor::Cyan.on_default(),
            Some((Severity::Warning, _)) => AnsiColor::Yellow.on_default(),
            _ => AnsiColor::Red.on_default(),
        });
        let end = self.span.end.min(item.text.len());
        let start = self.span.start.min(end);
        let column = item.indent + cursor.advance(item.text, start) + 1;
        _ = write!(out, "{bold}{file}:{}:{column}:{bold:#} ", item.line);
        if let Some((severity, code)) = self.label {
            _ = write!(out, "{colour}{}[{code}]{colour:#}: ", severity.name());
        }
        _ = writeln!(out, "{}", self.message);
        if !screen.is_terminal {
            return;
        }
        let before = tail(&item.text[..start], CONTEXT[0]);
        let (fault, after) = (head(&item.text[start..end], CONTEXT[1]), head(&item.text[end..], CONTEXT[2]));
        let (padding, carets) = (" ".repeat(before.width()), "^".repeat(fault.width().max(1)));
        _ = writeln!(out, "    {before}{fault}{after}\n    {padding}{colour}{carets}{colour:#}");
        if let Some(hint) = self.hint {
            _ = writeln!(out, "    {bold}hint:{bold:#} {hint}");
        }
    }
}

/// At most the first `count` characters, printable.
fn head(bytes: &[u8], count: usize) -> String {
    let limit = bytes.len().min(4 * count);
    let end = (0..limit).filter(|&at| starts_character(bytes[at])).nth(count).unwrap_or(limit);
    format!("{}{}", printable(&bytes[..end]), if end < bytes.len() { "..." } else { "" })
}

/// At most the last `count` characters, printable.
fn tail(bytes: &[u8], count: usize) -> String {
    let limit = bytes.len().saturating_sub(4 * count);
    let start =
        (limit..bytes.len()).filter(|&at| starts_character(bytes[at])).nth_back(count - 1).unwrap_or(limit);
    format!("{}{}", if start > 0 { "..." } else { "" }, printable(&bytes[start..]))
}
