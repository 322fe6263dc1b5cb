//! `filter` prints nothing that it has not judged.

mod support;

use support::{Run, run};

#[test]
fn what_was_not_judged_is_dropped() {
    for (options, input, output) in [
        ("--lenient", "http://h/a b\n/c\n", "http://h/a%20b\n"),
        ("--format csv --field b", "a,b\n1,\n2\n3,http://h\n", "a,b\n3,http://h\n"),
        ("--format csv --field 1", "http://g,1\nhttp://h,2\n", "http://h,2\n"),
        (
            "--format jsonl --field a",
            "{}\nnull\n{\"a\":\"http://h\",\"a\":\"http://g\"}\n{\"a\":\"http://h\"}\n",
            "{\"a\":\"http://h\"}\n",
        ),
        ("--format turtle", "<http://h> a 1 .\n<http://g> a 2 .\n<http://g> a \"\"\"", "<http://h> a 1 .\n"),
        ("--format csv --field 1", "file:/a,1\nhttp://h,2\n", "http://h,2\n"),
        ("--format jsonl --field a", "{\"a\":[\"http://h\",[\"http://g\"]]}\n", ""),
        ("--missing NULL", "NULL\n", ""),
        ("--format html --extract", "<a href=http://g><a href=http://h>", "http://h\n"),
    ] {
        let run = run(&format!("filter --allow h {options}"), input);
        assert_eq!((run.status, &*run.stdout), (1, output), "{options}");
    }
    assert_eq!(run("filter --deny h -- http://h", ""), Run::new(1, "", ""));
    let graph = run("filter --allow h --format turtle", "<http://g> { <http://h> a 1 }");
    assert_eq!((graph.status, &*graph.stdout), (2, ""));
    assert!(run("filter --deny h --summary", "http://h").stderr.contains("denied"));
    for usage in ["filter", "filter --deny h --on-error keep", "filter --deny h --format xml"] {
        assert_eq!(run(usage, "").status, 2, "{usage}");
    }
}

#[cfg(unix)]
#[test]
fn a_list_may_come_through_a_pipe() {
    let run = support::shell(
        "printf 'g # a comment\\rh' | { echo http://h | iri filter --deny-from /dev/fd/3; } 3<&0",
    );
    assert_eq!(run, Run::new(1, "", ""));
}

#[cfg(unix)]
#[test]
fn a_list_is_not_read_in_the_encoding_of_the_input() {
    let run =
        support::shell("echo é >list; printf 'http://\\351' | iri filter --deny-from list --encoding latin1");
    assert_eq!(run, Run::new(1, "", ""));
}

#[cfg(unix)]
#[test]
fn a_long_compressed_blocklist_loads_in_each_form() {
    for form in ["0.0.0.0 h&.example", "||h&.example^", "address=\\/h&.example\\/#"] {
        let run = support::shell(&format!(
            "seq 100000 | sed 's/.*/{form}/' | gzip >list
            iri filter --deny-from list http://h1.example/ http://h100000.example/ http://h100001.example/"
        ));
        assert_eq!(run, Run::new(1, "http://h100001.example/\n", ""), "{form}");
    }
}
