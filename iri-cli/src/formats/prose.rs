//! Running text, such as Markdown, whose items are the links that `find` sees.

use std::sync::Arc;

use iri_core::{FindOptions, find_bytes};

use crate::fault::{Fault, Outcome, put};
use crate::formats::{Document, Field, Format, Purpose, Section, SectionKind, Spelling, Window};
use crate::item::{Context, Unescaped};
use crate::text::{first_char, line_at};

struct Prose {
    base: Option<Arc<str>>,
    /// The command finds the links itself, so each line is an item.
    gives_lines: bool,
}

pub(super) static FORMAT: Format = Format {
    name: "text",
    title: "running text",
    extensions: &["md", "markdown"],
    max_len: 64 << 20,
    limited: "line",
    ..Format::document(|options| {
        Ok(Box::new(Prose {
            base: options.bases.given.clone(),
            gives_lines: options.purpose == Purpose::Search,
        }))
    })
};

impl Document for Prose {
    fn read(&mut self, window: Window<'_>, section: &mut Section) -> Outcome {
        let (bytes, mut at) = (window.bytes, 0);
        section.kind = SectionKind::Broken;
        section.end = 0..0;
        while at < bytes.len() {
            let end = line_at(&bytes[at..], false);
            if end.is_empty() && !window.is_last {
                break;
            }
            let line = &bytes[at..at + end.start];
            let links = find_bytes(if self.gives_lines { b"" } else { line }, FindOptions::new());
            for mut span in links.map(|found| found.span()).chain(self.gives_lines.then_some(0..line.len())) {
                // A letter in another encoding makes the item fail, so that no command works on half a link.
                span.end += usize::from(span.end < line.len() && first_char(&line[span.end..]).is_none());
                let span = at + span.start..at + span.end;
                let field = Field { whole: span.clone(), inside: span, needs_decoding: false, role: 0 };
                section.found.add(field).inspect_err(|_| section.found.fields.clear())?;
            }
            at += end.end;
            // What could not be decoded ends the rewriting, which must not depend on where a window ends.
            if window.is_unicode && iri_core::as_utf8(line).is_err() {
                break;
            }
        }
        section.kind = if at == 0 && !window.is_last { SectionKind::Cut } else { SectionKind::Items };
        section.end = at..at;
        Ok(())
    }

    fn context(&self, _: &Field) -> Context<'_> {
        Context { base: self.base.as_deref(), needs_text: true, ..Context::NONE }
    }
}

impl Spelling for Prose {
    fn decode(&self, _: &Field, written: &[u8], text: &mut Unescaped) -> Outcome<bool> {
        text.keep(written).map(|()| true)
    }

    /// Text has no escapes, so a result must not add what could end a link in Markdown.
    fn encode(&self, result: &str, field: &Field, section: &[u8], out: &mut Vec<u8>) -> Outcome {
        let enders = |text: &[u8]| {
            let count = |set: &[u8]| text.iter().filter(|byte| set.contains(byte)).count();
            [count(b" \t\r\n<>\"`"), count(b"(").abs_diff(count(b")"))]
        };
        let [old, new] = [&section[field.whole.clone()], result.as_bytes()].map(enders);
        if new[0] > old[0] || new[1] > old[1] {
            return Err(Fault::unwritable(
                "in running text, a blank, quote or bracket of the result would end the link",
            ));
        }
        let after = &section[field.whole.end..];
        if runs_on(result.as_bytes(), after) && !runs_on(&section[field.whole.clone()], after) {
            return Err(Fault::unwritable(
                "the result would run into the word after it; put a blank between them",
            ));
        }
        put(out, result.as_bytes())
    }
}

/// Whether `link` takes in the start of the text `after` it. A path does where a host may not, as before another script.
fn runs_on(link: &[u8], after: &[u8]) -> bool {
    let word = &after[..after.iter().take(64).take_while(|byte| !byte.is_ascii_whitespace()).count()];
    !word.is_empty()
        && find_bytes(&[link, word].concat(), FindOptions::new())
            .any(|found| found.span().start < link.len() && found.span().end > link.len())
}
