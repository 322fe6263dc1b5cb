//! Turtle, XML, HTML and JSON.

mod support;

use support::{Run, run};

/// Each row is the arguments, the input and the output of a run that says nothing and succeeds.
fn rewrites(rows: &[(&str, &str, &str)]) {
    for &(args, input, output) in rows {
        assert_eq!(run(args, input), Run::new(0, output, ""), "{args} on {input:?}");
    }
}

/// Each row is the arguments, the input, the output, and a part of the one message of a run with status 1.
fn complains(rows: &[(&str, &str, &str, &str)]) {
    for &(args, input, output, message) in rows {
        let run = run(args, input);
        assert_eq!((run.status, &*run.stdout), (1, output), "{args} on {input:?}: {}", run.stderr);
        assert!(
            run.stderr.contains(message) && run.stderr.lines().count() == 1,
            "{args} on {input:?}: {}",
            run.stderr
        );
    }
}

const RDF: &str = "xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'";

#[test]
fn turtle_keeps_each_identifier() {
    let (repair, skip) = ("repair --format turtle", "repair --format turtle --on-error skip");
    rewrites(&[
        (repair, "\u{FEFF}<a>b> <p> <c> d>, <e>.", "\u{FEFF}<a%3Eb> <p> <c%3E%20d>, <e>."),
        (
            repair,
            "<<<a b><p>1~<r>>><q><<(<s>a'x')>>{|<p>true|}.",
            "<<<a%20b><p>1~<r>>><q><<(<s>a'x')>>{|<p>true|}.",
        ),
        (
            "normalize --level scheme --format turtle",
            "PREFIX p: <http://h>\np:x a p:.",
            "PREFIX p: <http://h/>\n<http://hx/> a p:.",
        ),
        (
            "relativize --format turtle",
            "BASE <x:/d/> PREFIX p: <x:/d/n#> p:a <x:/d/b> <c>.",
            "BASE <x:/d/> PREFIX p: <n#> p:a <b> <c>.",
        ),
        (
            "resolve --format turtle --base x:/d/",
            "PREFIX : <#> BASE <e/> :a <b> ().",
            "PREFIX : <x:/d/#> BASE <x:/d/e/> :a <x:/d/e/b> ().",
        ),
        ("check --format turtle", "<a> a 1 .\n\u{FEFF}<b> a 2 .", ""),
        ("find --format turtle", "<x:s> a 'see\\thttp://h/a' . # http://no/", "http://h/a\n"),
    ]);
    complains(&[
        ("check --format turtle", "PREFIX p: <a b#>\np:a p:b p:c .", "", ":1:13: U+0020"),
        (skip, "<a> <b> <c <d> .\n<e> <f> <g h> .\n", "<e> <f> <g%20h> .\n", ":1:9: the IRI has no '>'"),
        (skip, "<a> <b> \"c .\n<e> <f> <g> .\n", "<e> <f> <g> .\n", ":1:9: the literal is not closed"),
        (
            skip,
            "@prefix p: <x:>\np:a a 1 .\np:b a 2 .",
            "@prefix p: <x:>\np:a a 1 .\np:b a 2 .",
            "expected '.'",
        ),
        (skip, "<a> <b> <c>\nPREFIX p: <x:>\np:a a p:b .", "PREFIX p: <x:>\np:a a p:b .", ":2:1: expected"),
        (skip, "<g> { <a> a no:b . <a> a <b> }", "<g> {  <a> a <b> }", "has not been declared"),
        (skip, "<a> <b> \"\"\"c .\n<e f> a <g> .", "<a> <b> \"\"\"c .\n<e f> a <g> .", "not closed"),
        (repair, "{ <a> a <b c> .\n", "{ <a> a <b%20c> .\n", "expected the '}'"),
        (repair, "<a b> a <//h:x> .", "<a%20b> a <//h:x> .", "port"),
        ("resolve --format turtle", "<x:a> a <b> .", "<x:a> a <b> .", "no base is in force"),
    ]);
    assert_eq!(
        run("lint --format turtle", "PREFIX p: <http://u:pw@h.example/>\np:a p:b p:c .")
            .stdout
            .matches("password")
            .count(),
        run("lint http://u:pw@h.example/", "").stdout.matches("password").count()
    );
}

#[test]
fn the_root_of_xml_chooses_the_items() {
    let list = "repair --format xml --extract";
    let literal = format!(
        "<r:RDF {RDF}><a r:about='' xmlns:s='x:' s:about='n'><b r:parseType='Literal'><c r:about='n'/></b><b r:resource='\u{200E}'/></a></r:RDF>"
    );
    rewrites(&[
        (list, &literal, "\n\u{200E}\n"),
        (
            list,
            "<Ontology xmlns='http://www.w3.org/2002/07/owl#' ontologyIRI='a'><Import>b</Import><Class IRI='c'/><Literal>n</Literal></Ontology>",
            "a\nb\nc\n",
        ),
        (
            list,
            "<rss xmlns:s='x:'><link>a</link><s:comments>0</s:comments><guid isPermaLink='false'>n</guid><guid>b</guid></rss>",
            "a\nb\n",
        ),
        (
            list,
            "<rss xmlns='http://backend.userland.com/rss2'><link>a</link><enclosure url='b'/></rss>",
            "a\nb\n",
        ),
        (
            list,
            "<feed xmlns='http://www.w3.org/2005/Atom'><id>a</id><link href='b'/><title>n</title></feed>",
            "a\nb\n",
        ),
        (
            list,
            "<sparql xmlns='http://www.w3.org/2005/sparql-results#'><uri>a</uri><literal datatype='b'>n</literal></sparql>",
            "a\nb\n",
        ),
        ("repair --format xml --field @xmlns --extract", "<a xmlns='b' xmlns:c='d' href='n'/>", "b\nd\n"),
        (
            "resolve --format xml --base x:/ --extract",
            "<a><b src='c' xml:base='d/'><e src='f'/></b><g src='h'/></a>",
            "x:/d/c\nx:/d/\nx:/d/f\nx:/h\n",
        ),
        (
            "repair --format xml --field b",
            "<b> <!--c--><![CDATA[ d e&f ]]></b>",
            "<b> <!--c--><![CDATA[ d%20e&f ]]></b>",
        ),
        ("repair --format xml --lenient", "<a href='?b&c'/>", "<a href='?b&amp;c'/>"),
    ]);
    let changed = run("to-uri --format xml", format!("<r:RDF {RDF}><a r:about='é'/></r:RDF>"));
    assert!(changed.status == 0 && changed.stderr.contains("convert it to Turtle"), "{changed:?}");
}

#[test]
fn unknown_xml_does_not_pass_unread_in_silence() {
    for (args, input, has_note) in [
        ("check", "<list><url>a b</url></list>", true),
        ("repair", "<rss xmlns='x:'><link>a b</link></rss>\n", true),
        ("check", "<list><url href='a'/></list>", false),
        ("check --field url", "<list><url>a</url></list>", false),
        ("check", "<urlset/>", false),
    ] {
        let run = run(&format!("{args} --format xml"), input);
        assert_eq!((run.status, run.stderr.contains("give --field")), (0, has_note), "{input}");
    }
}

#[test]
fn a_broken_document_loses_nothing() {
    let xml = "repair --format xml";
    for (args, input, message) in [
        (xml, "<a>\n<b></a><c href='d e'/>", ":2:4: expected </b>"),
        (xml, "<a>", "ends before </a>"),
        (xml, "", "no element"),
        (xml, "<a/><b href='c d'/>", "second root"),
        (xml, "<a b='1' b='2'/>", "already"),
        (xml, "<a>&nbsp;</a>", "not been declared"),
        (xml, "<a>\u{1}</a>", "control character"),
        (xml, "<p:a/>", "prefix"),
        (xml, "<a href='?b&c'/>", "&amp;"),
        ("repair --format xml --field a", "<a>b<c/></a>", "holds other elements"),
        ("repair --format xml --field a", "<a>b <!--c-->d</a>", "would be lost"),
        ("repair --format json --field a", "{\"b\":1,\n}{\"a\":\"c d\"}", ":2:1: expected a key"),
        ("repair --format json --field a", "{\"a\":5}", "not a string"),
        ("repair --format json --field a", "{}\n{}", "--format jsonl"),
        ("repair --format json --field a", "[1,", "ends within"),
    ] {
        complains(&[(args, input, input, message)]);
    }
    let refused = run("resolve --format jsonld --base x:/", r#"{"@id":"a","@context":{"@base":"y:/"}}"#);
    assert!(
        refused.status == 2 && refused.stdout.is_empty() && refused.stderr.contains("@base"),
        "{refused:?}"
    );
}

#[test]
fn html_is_read_as_a_browser_reads_it() {
    let (list, resolve) =
        ("from-web --format html --base http://h/ --extract", "resolve --format html --base x:/?a=b");
    rewrites(&[
        (
            list,
            "<textarea><a href=n></textarea><noscript><img src=a></noscript><svg><script/><a href=b></svg><p href=n>",
            "http://h/a\nhttp://h/b\n",
        ),
        (
            list,
            "<template><base href=n/></template><base href=a/><base href=b/><a ping='c d' href=''><img src=''>",
            "http://h/a/n/\nhttp://h/a/\nhttp://h/a/b/\nhttp://h/a/c\nhttp://h/a/d\nhttp://h/a/\n",
        ),
        (
            list,
            "<img\r\nsrcset='a,, b 1x (c,d),e&amp;f&#32;2x'><a href=&eacute&lt=>",
            "http://h/a\nhttp://h/b\nhttp://h/e&f\nhttp://h/%C3%A9&lt=\n",
        ),
        (resolve, "<a href=#c><a href=d>", "<a href=\"x:/?a=b#c\"><a href=x:/d>"),
        ("repair --format html --field cite", "<cite> a b </cite>", "<cite> a%20b </cite>"),
    ]);
}

#[test]
fn markup_is_written_back_in_its_charset() {
    let bytes_of = |args: &str, input: &[u8]| {
        assert_cmd::Command::new(support::IRI)
            .args(args.split(' '))
            .write_stdin(input)
            .output()
            .unwrap()
            .stdout
    };
    // The text has a character that Shift_JIS can write in two ways, and a byte that it cannot decode.
    let page = |link: &[u8]| [b"<meta charset=sjis>\x87\x90\xFF<a href='", link, b"'>"].concat();
    assert_eq!(
        bytes_of("to-iri --format html", &page(b"\x95\x5C%C3%A9%E7%8C%AB")),
        page(b"\x95\x5C&#xE9;\x94\x4C")
    );
    assert_eq!(bytes_of("to-uri --format html", &page(b"http://h/?\x95\x5C")), page(b"http://h/?%95%5C"));
    let wide = |text: &str| -> Vec<u8> {
        format!("\u{FEFF}<a href='{text}'>🦉</a>").encode_utf16().flat_map(u16::to_be_bytes).collect()
    };
    assert_eq!(bytes_of("repair --format xml", &wide("é é")), wide("é%20é"));
}

#[cfg(target_os = "linux")]
#[test]
fn hostile_documents_are_refused_under_a_memory_cap() {
    let laughs = "printf '<!DOCTYPE a [<!ENTITY e0 \"\">'; for n in $(seq 20); do p=\"&e$((n-1));\"; printf \"<!ENTITY e$n '$p$p$p$p'>\"; done";
    for (make, format, message) in [
        ("printf '<a> <b> '; yes '(' | head -c 900000", "turtle", "nested more than 128"),
        ("printf '<a> <b> \"\"\"'; yes", "turtle --max-length 2M", "not closed"),
        ("yes '@base <a/> .'", "turtle", "at most 8192 bytes"),
        ("yes '<a>'", "xml", "nested more than 1024"),
        ("printf '<a b=\"'; yes", "xml --max-length 2M", "not closed"),
        (&format!("{laughs}; echo ']><a href=\"&e20;\"/>'"), "xml", "expand to more"),
        (&format!("{laughs}; echo ']><a>&e20;</a>'"), "xml", "expands to more"),
        ("echo '<!DOCTYPE a [<!ENTITY e \"&e;\">]><a href=\"&e;\"/>'", "xml", "expand to more"),
        ("yes '['", "json --field a", "nested more than 128"),
        ("printf '\"'; yes | tr -d '\\n'", "jsonld --max-length 2M", "not closed"),
        ("yes '<p>'", "html --max-length 2M", "--max-length"),
    ] {
        let run = support::shell(&format!(
            "({make}) 2>/dev/null | (ulimit -v 100000; iri check --format {format})"
        ));
        assert!(
            run.status == 1 && run.stderr.contains(message) && run.stderr.lines().count() == 1,
            "{make}: {run:?}"
        );
    }
}

#[test]
fn a_link_keeps_its_target() {
    let page = |link: &str| format!("<meta charset=latin1><a href='{link}'>");
    rewrites(&[
        ("resolve --format json --field a --base x:/", r#"{"a":"b"}"#, r#"{"a":"x:/b"}"#),
        ("relativize --format html --base x:/", "<img src=x:/><img src=x:/a>", "<img src=x:/><img src=a>"),
        (
            "resolve --format xml --extract",
            "<html><head><base href='x:/a/'/></head><a href='b'/></html>",
            "x:/a/\nx:/a/b\n",
        ),
        ("normalize --format html", &page("X:?%C3%A9"), &page("x:?%C3%A9")),
        ("to-uri --format html", &page("&#xE9;?&#xE9;"), &page("%C3%A9?%E9")),
    ]);
}

#[test]
fn what_was_not_read_is_said() {
    for (args, input, note) in [
        ("check --format json --field a", r#"[{"a":"b c"}]"#, "no record has a value for 'a'"),
        ("repair --format jsonld", r#"{"@id":"a_b:c"}"#, "compact IRI"),
        ("edit --replace-prefix x:/a y: --format turtle", "BASE <x:/> <a> a 1 .", "iri resolve"),
    ] {
        let run = run(args, input);
        assert!(
            run.status == 0 && [input, ""].contains(&&*run.stdout) && run.stderr.contains(note),
            "{run:?}"
        );
    }
    complains(&[(
        "repair --format ntriples",
        "<x:s> <x:p> <x:o> # -> .",
        "<x:s> <x:p> <x:o> # -> .",
        "expected",
    )]);
}

#[cfg(unix)]
#[test]
fn a_stray_line_does_not_make_a_document_a_list() {
    let feed = support::shell("printf 'Warning\\n<rss></rss>' >a.rss; iri repair -f a.rss");
    assert_eq!((feed.status, &*feed.stdout), (1, "Warning\n<rss></rss>"));
}

#[test]
fn a_document_on_a_pipe_is_known_however_it_starts() {
    for (input, format) in [
        ("<x:a>\n\t<x:p> <x:c> .\n", Some("turtle")),
        ("<x:a>\n\t<x:p> [\n", Some("turtle")),
        ("<x:a> a <x:C> .\n", Some("turtle")),
        ("<x:a> <x:p> \"x\";\n", Some("turtle")),
        ("_:b0 a <x:C> ;\n", Some("turtle")),
        ("[ a <x:C> ] .\n", Some("turtle")),
        ("ex:a ex:p ex:b, ex:c .\n", Some("turtle")),
        ("GRAPH <x:g> {\n", Some("turtle")),
        ("{\n<x:a> a <x:C> .\n}\n", Some("turtle")),
        ("null\n{}\n{\"url\":\"x:a\"}\n", Some("jsonl")),
        ("# export\n{\"url\":\"x:a\"}\n", Some("jsonl")),
        ("[1,\"x:a\"]\n", Some("json")),
        ("[{},{\"url\":\"x:a\"}]", Some("json")),
        ("[\n{\"url\":\"x:a\"}\n]\n", Some("json")),
        ("{\n  \"url\": \"x:a\"\n}\n", Some("json")),
        ("<x:a>\n<x:b>\n<x:c>\n", None),
        ("x:a\nx:b\nx:c.\n", None),
        ("<x:a>,\n<x:b>,\n<x:c>.\n", None),
        ("[1]\n\"x:a\"\n", None),
    ] {
        let run = run("repair", input);
        let advised = run.stderr.split("use --format ").nth(1).and_then(|rest| rest.split([' ', ',']).next());
        assert_eq!((run.status, advised), (if format.is_some() { 2 } else { 0 }, format), "{input}");
    }
}

#[test]
fn a_name_may_span_the_end_of_a_window() {
    let document = format!("PREFIX p: <x:> p:a a p:b{}c .", ".".repeat(200_000));
    rewrites(&[("check --format turtle", &document, "")]);
}

#[test]
fn rdf_is_recognized_when_its_root_is_beyond_the_first_window() {
    let rdf = format!("<r:RDF {RDF}><a r:about='x:a\u{200E}'/></r:RDF>");
    let long = "x".repeat(300_000);
    for prolog in
        [format!("<!--{long}-->"), format!("<!DOCTYPE r [<!ENTITY e '{long}'>]>"), "<?a?>".repeat(60_000)]
    {
        let [rdf, other, escaped] =
            [&*rdf, "<a href='x:a\u{200E}'/>", "<a href='x:a%E2%80%8E'/>"].map(|root| prolog.clone() + root);
        rewrites(&[("repair --format xml", &rdf, &rdf), ("repair --format xml", &other, &escaped)]);
    }
}

#[test]
fn only_the_root_makes_a_document_rdf() {
    let document = format!("{}<r:RDF {RDF}><a r:about='x:a\u{200E}'/></r:RDF>", "<?a?>".repeat(60_000));
    let feed = |link: &str| format!("<rss {RDF}><link>x:a{link}</link></rss>");
    rewrites(&[
        ("repair --format xml --max-length 200K", &document, &document),
        ("repair --format xml", &feed("\u{200E}"), &feed("%E2%80%8E")),
    ]);
}

#[test]
fn a_field_that_matches_nothing_is_named_among_others_that_do() {
    for (args, input) in [
        ("jsonl --field a --field url --field b", "{\"a\":\"x:a\",\"urls\":\"a b\"}\n{\"b\":null}\n"),
        ("json --field url --field $..a", "[{\"a\":\"x:a\"}]"),
        ("xml --field a --field url --field a", "<a>x:a</a>"),
        ("html --field @href --field url", "<a href=x:a>"),
    ] {
        let note = "iri: note: no record has a value for 'url'\n";
        assert_eq!(run(&format!("check --format {args}"), input), Run::new(0, "", note), "{args}");
    }
}
