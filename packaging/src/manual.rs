//! The manual pages of section 3: libiri(3) for the rules, types and constants, and a page for each function.

use std::collections::BTreeSet;

use crate::header::{Block, Header, Item, Kind, Section, Span, spans};

/// Without this, groff would print a typographer's hyphens and quotes, which cannot be pasted into code.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq").replace('~', "\\(ti")
}

fn line(paragraph: &str) -> String {
    let pieces = spans(paragraph).into_iter().map(|span| match span {
        Span::Prose(text) => escaped(text),
        Span::Code(text) => format!("\\fI{}\\fP", escaped(text)),
        Span::Name(text) => format!("\\fB{text}\\fP"),
    });
    format!("\\&{}\n", pieces.collect::<String>())
}

fn verbatim(lines: &str) -> String {
    format!(".nf\n{}\n.fi\n", escaped(lines))
}

/// `between` is the request that starts a paragraph.
fn prose(blocks: &[Block], between: &str) -> String {
    let blocks = blocks.iter().map(|block| match block {
        Block::Paragraph(text) => line(text),
        Block::Table(lines) => verbatim(lines),
    });
    blocks.collect::<Vec<_>>().join(between)
}

fn start(name: &str, summary: &str, version: &str) -> String {
    format!(
        ".TH {} 3 \"\" \"iri {version}\"\n.nh\n.ad l\n.SH NAME\n{name} \\- {}\n.SH SYNOPSIS\n.B #include <iri.h>\n.PP\n",
        name.to_uppercase(),
        escaped(&summary.replace('`', ""))
    )
}

fn entry(item: &Item) -> String {
    match item.kind {
        Kind::Function => format!(".TP\n.BR {} (3)\n{}", item.name, line(&format!("{}.", item.summary()))),
        Kind::Field => format!(".TP\n\\fI{}\\fP\n{}", item.code, prose(&item.comment, ".IP\n")),
        Kind::Constant | Kind::Type => {
            let fields: String = item.fields.iter().map(entry).collect();
            let fields = if fields.is_empty() { fields } else { format!(".RS\n{fields}.RE\n") };
            format!(".TP\n.B {}\n{}{fields}", item.name, prose(&item.comment, ".IP\n"))
        }
    }
}

fn overview(header: &Header, version: &str) -> String {
    let mut page = start("libiri", "Internationalized Resource Identifiers", version);
    page += "Compile and link with\n.BR \"pkg\\-config \\-\\-cflags \\-\\-libs iri\" .\n.SH DESCRIPTION\n";
    page += &prose(&header.rules, ".PP\n");
    let (jobs, others): (Vec<_>, Vec<_>) =
        header.sections.iter().partition(|section| section.has_functions());
    for section in jobs.into_iter().chain(others) {
        page +=
            &format!(".SH \"{}\"\n{}", section.title.to_uppercase(), prose(&section.introduction, ".PP\n"));
        page.extend(section.items.iter().map(entry));
    }
    page + ".SH \"SEE ALSO\"\n.BR iri (1)\n"
}

fn function_page(header: &Header, section: &Section, function: &Item, version: &str) -> String {
    let mut page = start(&function.name, function.summary(), version);
    page += &format!(
        "{}.SH DESCRIPTION\n{}",
        verbatim(&function.prototype(71)),
        prose(&function.comment, ".PP\n")
    );
    if !section.introduction.is_empty() {
        page += &format!(".SS \"{}\"\n{}", section.title, prose(&section.introduction, ".PP\n"));
    }
    page += ".SH NOTES\n.BR libiri (3)\nhas the rules for ownership, text, errors and threads, and the types and constants.\n";
    if !function.is_in_small {
        page += "The small archive lacks this function.\n";
    }
    let is_function = |name: &str| header.functions().any(|other| other.name == name);
    let mentioned = function.paragraphs().flat_map(spans).filter_map(|span| match span {
        Span::Name(name) if name != function.name && is_function(name) => Some(name),
        _ => None,
    });
    page += ".SH \"SEE ALSO\"\n";
    page.extend(mentioned.collect::<BTreeSet<_>>().iter().map(|name| format!(".BR {name} (3),\n")));
    page + ".BR libiri (3)\n"
}

/// The name and the text of each page.
pub fn pages(header: &Header, version: &str) -> Vec<(String, String)> {
    let mut pages = vec![("libiri".into(), overview(header, version))];
    for section in header.sections.iter().filter(|section| section.has_functions()) {
        let page =
            |function: &Item| (function.name.clone(), function_page(header, section, function, version));
        pages.extend(section.items.iter().map(page));
    }
    pages
}

#[test]
fn a_function_has_a_page_that_leads_to_those_it_names() {
    let pages = pages(&Header::parse(crate::header::SAMPLE), "1");
    assert_eq!(pages.iter().map(|page| &page.0).collect::<Vec<_>>(), ["libiri", "iri_late", "iri_old"]);
    for expected in
        ["\niri_late \\- Like iri_old, for a or", "Two of them.", "small archive", ".BR iri_old (3),"]
    {
        assert!(pages[1].1.contains(expected), "{expected} in {}", pages[1].1);
    }
    assert!(!pages[2].1.contains("small archive"));
}
