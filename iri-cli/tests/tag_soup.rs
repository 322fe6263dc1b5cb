//! The links of seeded tag soup, against those in the tree of `xmloxide`, which shares no code with our reader.

mod support;

use std::collections::BTreeSet;

use iri_cli::trial::Prepared;
use support::Random;
use xmloxide::{Document, NodeId};

const PAGES: u64 = 5000;

const NAMES: &str = "svg svg svg math math foreignObject desc title title mi mtext annotation-xml path style script \
    textarea xmp iframe noembed noframes noscript template div p span b i font li ul h1 br button table tr td caption \
    colgroup object head body html";

/// Each `%` becomes a number of its own.
const PIECES: &[&str] = &[
    "<a href=l%>",
    "<a href='l%'>",
    "</a>",
    "<img src=\"l%\">",
    "<image src=l%>",
    "<base href=/b%/>",
    "<font color=red>",
    "<annotation-xml encoding=text/html>",
    "<![CDATA[",
    "]]>",
    "<!--",
    "-->",
    "<!-- <a href=l%> -->",
    "text",
    " ",
];

fn soup(random: &mut Random) -> String {
    let names: Vec<_> = NAMES.split(' ').collect();
    let piece = |number: usize| match random.below(10) {
        0..4 => random.pick(PIECES).replace('%', &number.to_string()),
        4..7 => format!("<{}{}>", random.pick(&names), random.pick(&["", "", "", "", "/"])),
        _ => format!("</{}>", random.pick(&names)),
    };
    let body: String = (0..40).map(piece).collect();
    format!("{}{body}", random.pick(&["", "<!DOCTYPE html>"]))
}

fn links_in_tree(page: &str) -> BTreeSet<String> {
    let tree: Document = xmloxide::html5::parse_html5(page).unwrap();
    let is_html = |node: NodeId, name: &str| {
        tree.node_name(node) == Some(name)
            && tree.node_namespace(node).is_none_or(|space| space.ends_with("xhtml"))
    };
    let is_base = |&node: &NodeId| {
        is_html(node, "base") && !tree.ancestors(node).any(|outer| is_html(outer, "template"))
    };
    let base = tree.descendants(tree.root()).find(is_base).and_then(|base| tree.attribute(base, "href"));
    let link = |node: NodeId| match tree.node_name(node)? {
        "a" => tree.attribute(node, "href"),
        "img" => tree.attribute(node, "src"),
        _ => None,
    };
    tree.descendants(tree.root())
        .filter_map(link)
        .map(|link| format!("http://h{}{link}", base.unwrap_or("/")))
        .collect()
}

#[test]
fn the_links_of_tag_soup_are_those_in_its_tree() {
    let list =
        Prepared::new("from-web html --base http://h/ --extract --field a@href --field img@src").unwrap();
    let (mut links, mut differing) = (0, Vec::new());
    for seed in 0..PAGES {
        let page = soup(&mut Random(seed));
        let output = list.run(page.as_bytes(), 4096);
        let ours: BTreeSet<_> = String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect();
        if ours != links_in_tree(&page) {
            differing.push(page);
        }
        links += ours.len() as u64;
    }
    assert!(links > PAGES, "{links}");
    // Unlike the standard, `html5ever` lets a stray tag close elements outside an `annotation-xml`, `mtext` or the like.
    let is_known = |page: &String| {
        ["<annotation-xml", "<mi>", "<mtext>", "<desc>", "<foreignObject>"]
            .iter()
            .any(|tag| page.contains(tag))
    };
    assert!(differing.len() <= 2 && differing.iter().all(is_known), "{differing:#?}");
}

#[test]
fn only_a_page_that_nests_without_end_is_refused() {
    let check = Prepared::new("check html").unwrap();
    assert_eq!(check.run(format!("<svg/>{}", "<div>".repeat(1000)).as_bytes(), 4096).status, 0);
    let fonts: String = (0..20_000).map(|colour| format!("<p><font color={colour}>x</p>")).collect();
    assert_eq!(check.run(format!("<svg/>{fonts}").as_bytes(), 4096).status, 0);
    let output = check.run(format!("<svg/>{}", "<span>".repeat(70_000)).as_bytes(), 4096);
    assert!(output.status == 1 && output.stderr.contains("nested too deep"), "{output:?}");
}
