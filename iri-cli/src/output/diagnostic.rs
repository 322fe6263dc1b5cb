//! `FILE:LINE:COLUMN: message`, and on a terminal the item with a caret under the fault.

use std::fmt::Display;
use std::io::Write;
use std::ops::Range;

use clap::builder::styling::{AnsiColor, Style};
use iri_core::Severity;
use unicode_width::UnicodeWidthStr;

use super::place::{Place, starts_character};
use super::style::Screen;
use crate::text::printable;

/// The columns that an item may take, so that with its indent and ellipses it fits in 80.
const WIDTH: usize = 70;
/// Where the item is wider, the fault and what follows it get at most so many.
const FAULT_WIDTH: usize = 24;
const AFTER_WIDTH: usize = 12;

pub(crate) struct Diagnostic<'a> {
    /// The severity and code. An error of the item itself has none.
    pub(crate) label: Option<(Severity, &'static str)>,
    pub(crate) message: &'a dyn Display,
    pub(crate) span: Range<usize>,
    pub(crate) hint: Option<&'a str>,
}

impl Diagnostic<'_> {
    pub(super) fn write(&self, out: &mut Vec<u8>, screen: Screen, file: &str, text: &[u8], place: Place) {
        let (line, column) = (place.line, place.column());
        let paint = |style: Style| if screen.has_colour { style.bold() } else { Style::new() };
        let bold = paint(Style::new());
        let colour = paint(match self.label {
            Some((Severity::Note, _)) => AnsiColor::Cyan.on_default(),
            Some((Severity::Warning, _)) => AnsiColor::Yellow.on_default(),
            _ => AnsiColor::Red.on_default(),
        });
        let end = self.span.end.min(text.len());
        let start = self.span.start.min(end);
        _ = write!(out, "{bold}{file}:{line}:{column}:{bold:#} ");
        if let Some((severity, code)) = self.label {
            _ = write!(out, "{colour}{}[{code}]{colour:#}: ", severity.name());
        }
        _ = writeln!(out, "{}", self.message);
        if !screen.is_terminal {
            return;
        }
        let (before, fault, after) = (&text[..start], &text[start..end], &text[end..]);
        let spare = WIDTH.saturating_sub(tail(before, WIDTH).width() + head(after, AFTER_WIDTH).width());
        let fault = head(fault, spare.max(FAULT_WIDTH));
        let before = tail(before, WIDTH.saturating_sub(fault.width() + head(after, AFTER_WIDTH).width()));
        let after = head(after, WIDTH.saturating_sub(before.width() + fault.width()).max(AFTER_WIDTH));
        let (padding, carets) = (" ".repeat(before.width()), "^".repeat(fault.width().max(1)));
        _ = writeln!(out, "    {before}{fault}{after}\n    {padding}{colour}{carets}{colour:#}");
        if let Some(hint) = self.hint {
            _ = writeln!(out, "    {bold}hint:{bold:#} {hint}");
        }
    }
}

/// As much of the start of `bytes` as is printable in `width` columns.
fn head(bytes: &[u8], width: usize) -> String {
    let ends = (0..=bytes.len().min(4 * WIDTH))
        .filter(|&end| bytes.get(end).is_none_or(|&byte| starts_character(byte)));
    let end = ends.take_while(|&end| printable(&bytes[..end]).width() <= width).last().unwrap_or(0);
    format!("{}{}", printable(&bytes[..end]), if end < bytes.len() { "..." } else { "" })
}

/// As much of the end of `bytes` as is printable in `width` columns.
fn tail(bytes: &[u8], width: usize) -> String {
    let starts = (bytes.len().saturating_sub(4 * WIDTH)..bytes.len())
        .rev()
        .filter(|&at| at == 0 || starts_character(bytes[at]));
    let start =
        starts.take_while(|&start| printable(&bytes[start..]).width() <= width).last().unwrap_or(bytes.len());
    format!("{}{}", if start > 0 { "..." } else { "" }, printable(&bytes[start..]))
}
