//! Each reader by itself: bytes in, and spans out.

use super::*;
use crate::item::Unescaped;

fn with_field(field: &str) -> ReadOptions {
    ReadOptions { fields: vec![field.into()], ..ReadOptions::default() }
}

/// Each field as it is written, what that stands for, and how `x:&"é` is written in its place.
fn described(spelling: &dyn Spelling, bytes: &[u8], found: &Found) -> Vec<String> {
    let describe = |field: &Field| {
        let (written, mut text, mut new) = (&bytes[field.inside.clone()], Unescaped::default(), Vec::new());
        assert!(spelling.decode(field, written, &mut text).is_ok_and(|is_legal| is_legal));
        assert!(field.needs_decoding || text.text == written);
        assert!(spelling.encode("x:&\"é", field, bytes, &mut new).is_ok());
        [&bytes[field.whole.clone()], &text.text, &new].map(String::from_utf8_lossy).join(" | ")
    };
    found.fields.iter().map(describe).collect()
}

fn row_reader(format: &str, options: &ReadOptions) -> Box<dyn Rows> {
    let Some(Format { reads: Reads::Rows(new), .. }) = named(format) else { panic!("{format} has no rows") };
    new(options).unwrap()
}

fn rows(format: &str, options: &ReadOptions, text: &str) -> Vec<(RowKind, Vec<String>)> {
    let (mut reader, mut rest, mut all) = (row_reader(format, options), text.as_bytes(), Vec::new());
    assert_eq!(reader.whole_len(rest, rest.len(), true), Ok(rest.len()));
    let mut reader = reader.fork();
    while !rest.is_empty() {
        let mut row = Row::default();
        assert!(reader.read(rest, &mut row).is_ok());
        all.push((row.kind, described(&*reader, rest, &row.found)));
        rest = &rest[row.end.end..];
    }
    all
}

/// Up to the end of the text, or to a section that is cut or broken.
fn sections(
    format: &str,
    options: &ReadOptions,
    text: &str,
    is_last: bool,
) -> Vec<(SectionKind, Vec<String>)> {
    let Some(Format { reads: Reads::Document(new), .. }) = named(format) else {
        panic!("{format} is no document")
    };
    let (mut reader, mut bytes, mut all) = (new(options).unwrap(), text.as_bytes(), Vec::new());
    loop {
        let mut section = Section::default();
        let read = reader
            .read(Window { bytes, is_last, is_unicode: false, declared: &Declared::default() }, &mut section);
        assert_eq!(read.is_err(), section.kind == SectionKind::Broken);
        all.push((section.kind, described(&*reader, bytes, &section.found)));
        bytes = &bytes[section.end.end..];
        if bytes.is_empty() || matches!(section.kind, SectionKind::Cut | SectionKind::Broken) {
            return all;
        }
    }
}

fn one<K>(kind: K, field: &str) -> (K, Vec<String>) {
    (kind, vec![field.into()])
}

#[test]
fn a_line_is_trimmed_as_the_command_asks() {
    let items = [Trim::Both, Trim::Start, Trim::Nothing].map(|trim| lines::item_in(b" a\t", trim));
    assert_eq!(items, [Some(1..2), Some(1..3), Some(0..3)]);
    assert_eq!(lines::item_in("\u{FEFF} \t".as_bytes(), Trim::Both), None);
}

#[test]
fn ntriples_gives_the_inside_of_each_iri() {
    let read = rows("ntriples", &ReadOptions::default(), "# c\r\n_:s <x:\\u00E9> \"<x:no>\" .\n");
    assert_eq!(read, [(RowKind::Filler, vec![]), one(RowKind::Data, r"x:\u00E9 | x:é | x:&\u0022é")]);
}

#[test]
fn a_table_gives_its_title_its_header_and_its_cells() {
    let read = rows("csv", &with_field("url"), "Links\nid;url\n1;\"a\"\"\nb\"\n");
    let cell = one(RowKind::Data, "\"a\"\"\nb\" | a\"\nb | \"x:&\"\"é\"");
    assert_eq!(read, [(RowKind::Filler, vec![]), (RowKind::Header, vec![]), cell]);
}

#[test]
fn a_row_is_not_whole_while_a_quote_is_open() {
    let text = b"id,url\n1,a\n2,\"b\n";
    assert_eq!(
        row_reader("csv", &with_field("url")).whole_len(text, text.len(), false),
        Ok("id,url\n1,a\n".len())
    );
}

#[test]
fn json_lines_say_where_a_new_key_goes() {
    let (options, mut row) = (ReadOptions { into: Some("b".into()), ..with_field("a") }, Row::default());
    assert_eq!(rows("jsonl", &options, r#"{"a":"\/"}"#), [one(RowKind::Data, r#""\/" | / | "x:&\"é""#)]);
    assert!(row_reader("jsonl", &options).read(b"{\"a\":null } \n", &mut row).is_ok());
    assert_eq!((row.room, &row.lead[..]), (Some(" } ".len()), &br#","b":"#[..]));
}

#[test]
fn turtle_gives_a_statement_at_a_time() {
    use SectionKind::*;
    let text = "PREFIX e: <x:>\n[] a e:b\\-c .\n[] a \"\"\"a literal that is not closed";
    let [prefix, name] =
        [one(Declaration, r"<x:> | x: | <x:&\u0022é>"), one(Statement, r"e:b\-c | x:b-c | <x:&\u0022é>")];
    assert_eq!(
        sections("turtle", &ReadOptions::default(), text, false),
        [prefix.clone(), name.clone(), (Cut, vec![])]
    );
    assert_eq!(sections("turtle", &ReadOptions::default(), text, true), [prefix, name, (Broken, vec![])]);
}

#[test]
fn xml_gives_the_items_before_a_fault() {
    let text = "<r><a href=\"&#65;\"/><b href=";
    let item = "&#65; | A | x:&amp;&#x22;é";
    let read = |is_last| sections("xml", &ReadOptions::default(), text, is_last);
    assert_eq!(read(false), [one(SectionKind::Items, item), (SectionKind::Cut, vec![])]);
    assert_eq!(read(true), [one(SectionKind::Broken, item)]);
}

#[test]
fn html_waits_for_the_whole_page() {
    let read = |is_last| sections("html", &ReadOptions::default(), "<a href=&eacute;>", is_last);
    assert_eq!(read(false), [(SectionKind::Cut, vec![])]);
    assert_eq!(read(true), [one(SectionKind::Items, "&eacute; | é | \"x:&amp;&#x22;é\"")]);
}

#[test]
fn json_ld_gives_each_id_that_is_an_iri() {
    let read = sections("jsonld", &ReadOptions::default(), r#"[{"@id":"_:b"},{"@id":"a"}]"#, true);
    assert_eq!(read, [one(SectionKind::Items, r#""a" | a | "x:&\"é""#)]);
}

#[test]
fn css_gives_each_link_that_is_not_local() {
    let read = sections("css", &ReadOptions::default(), r"a { b: url(#c), url('\64') } /* url(e) */", true);
    assert_eq!(read, [one(SectionKind::Items, r#"\64 | d | x:&\"é"#)]);
}
