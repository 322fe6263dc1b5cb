//! The C reference in Markdown.

use crate::header::{Block, Header, Item, Kind, Section, Span, spans};

const PREFACE: &str = "\
# C reference

<!-- Generated from include/iri.h by `make header`. -->

This page holds everything that [`iri.h`](../include/iri.h) declares. [C](c.md) shows how the parts fit together, and
[Operations](operations.md) explains each result. After installing, each function also has a manual page, such as
`man iri_resolve`. Read [the rules](#rules-for-every-function) first.

## Index

A dagger (†) marks a function that [the small archive](install.md#the-small-archive) lacks.
";

/// As GitHub makes it of a heading.
fn anchor(heading: &str) -> String {
    heading.to_lowercase().replace(',', "").replace(' ', "-")
}

fn escaped(text: &str) -> String {
    let is_markup = |c| "\\*_[]<>&|~`$".contains(c);
    text.chars().flat_map(|c| is_markup(c).then_some('\\').into_iter().chain([c])).collect()
}

struct Writer<'a>(&'a Header);

impl Writer<'_> {
    /// Where a name is described. A constant is a row in the table of its section.
    fn place_of(&self, name: &str) -> Option<String> {
        let is_meant = |item: &&Item| match name.strip_suffix('*') {
            Some(prefix) => item.name.starts_with(prefix),
            None => item.name == name || item.name.strip_prefix("IRI_ERR") == Some(name),
        };
        self.0.sections.iter().find_map(|section| {
            let item = section.items.iter().find(is_meant)?;
            Some(anchor(if item.kind == Kind::Constant { &section.title } else { &item.name }))
        })
    }

    fn name(&self, name: &str) -> String {
        self.place_of(name).map_or_else(|| format!("`{name}`"), |place| format!("[`{name}`](#{place})"))
    }

    fn line(&self, paragraph: &str) -> String {
        let pieces = spans(paragraph).into_iter().map(|span| match span {
            Span::Prose(text) => escaped(text),
            Span::Code(text) => format!("`{text}`"),
            Span::Name(name) => self.name(name),
        });
        pieces.collect()
    }

    fn prose(&self, blocks: &[Block]) -> String {
        let blocks = blocks.iter().map(|block| match block {
            Block::Paragraph(text) => format!("\n{}\n", self.line(text)),
            Block::Table(lines) => format!("\n```text\n{lines}\n```\n"),
        });
        blocks.collect()
    }

    fn cell(&self, item: &Item) -> String {
        self.line(&item.paragraphs().collect::<Vec<_>>().join(" "))
    }

    fn index(&self, section: &Section) -> String {
        let mut text = format!("\n**[{}](#{})**\n\n", section.title, anchor(&section.title));
        for function in &section.items {
            let mark = if function.is_in_small { "" } else { " †" };
            text += &format!("- {}{mark}: {}.\n", self.name(&function.name), self.line(function.summary()));
        }
        text
    }

    fn declaration(&self, item: &Item) -> String {
        let code = if item.kind == Kind::Function { item.prototype(100) } else { item.code.clone() };
        let mut text = format!("\n### {}\n\n```h\n{code}\n```\n{}", item.name, self.prose(&item.comment));
        if !item.is_in_small {
            text += "\nThe small archive lacks this function.\n";
        }
        let described = item.fields.iter().filter(|field| !field.comment.is_empty());
        let fields: String =
            described.map(|field| format!("- `{}`: {}\n", field.name, self.cell(field))).collect();
        if fields.is_empty() { text } else { format!("{text}\n{fields}") }
    }

    fn section(&self, section: &Section) -> String {
        let mut text = format!("\n## {}\n{}", section.title, self.prose(&section.introduction));
        let (constants, others): (Vec<_>, Vec<_>) =
            section.items.iter().partition(|item| item.kind == Kind::Constant);
        if !constants.is_empty() {
            text += "\n| Name | Value | Means |\n|---|---|---|\n";
        }
        for constant in constants {
            text += &format!("| `{}` | `{}` | {} |\n", constant.name, constant.code, self.cell(constant));
        }
        text.extend(others.into_iter().map(|item| self.declaration(item)));
        text
    }
}

pub fn page(header: &Header) -> String {
    let (writer, mut page) = (Writer(header), PREFACE.to_owned());
    let (jobs, others): (Vec<_>, Vec<_>) =
        header.sections.iter().partition(|section| section.has_functions());
    page.extend(jobs.iter().map(|section| writer.index(section)));
    page += "\n**Types and constants**\n\n";
    page.extend(others.iter().map(|section| format!("- [{}](#{})\n", section.title, anchor(&section.title))));
    page += &format!("\n## Rules for every function\n{}", writer.prose(&header.rules));
    page.extend(jobs.into_iter().chain(others).map(|section| writer.section(section)));
    page
}

#[test]
fn names_are_links_and_other_text_stays_text() {
    let page = page(&Header::parse(crate::header::SAMPLE));
    for expected in [
        "- [`iri_late`](#iri_late) †: Like [`iri_old`](#iri_old), for `a` or \"\\*.b\".\n",
        "\nTakes [`IRI_FIRST`](#types).\n",
        "| `IRI_FIRST` | `(1 << 0)` | The first. |\n",
        "- `key`: Its key.\n",
    ] {
        assert!(page.contains(expected), "{expected} in {page}");
    }
}

#[test]
fn the_committed_reference_is_current() {
    let current = page(&Header::parse(include_str!("../../include/iri.h")));
    assert!(
        current == include_str!("../../docs/c-reference.md"),
        "docs/c-reference.md is stale: run `make header`"
    );
}

#[test]
fn the_header_names_nothing_that_it_lacks() {
    let header = Header::parse(include_str!("../../include/iri.h"));
    for span in header.items().flat_map(Item::paragraphs).flat_map(spans) {
        // IRI_SIMD is an environment variable.
        if let Span::Name(name) = span
            && name != "IRI_SIMD"
        {
            assert!(Writer(&header).place_of(name).is_some(), "{name}");
        }
    }
}
