//! A naive matcher, written straight from the ABNF: each rule gives all the places where it can end.

use std::collections::BTreeSet;

use iri_core::Rule;

#[derive(Clone)]
enum Node {
    Range(u32, u32),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat(usize, usize, Box<Node>),
}

use Node::{Choice, Range, Repeat, Sequence};

impl Node {
    fn ends(&self, text: &[char], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            _ if starts.is_empty() => BTreeSet::new(),
            Range(low, high) => {
                let fits = |at: &&usize| text.get(**at).is_some_and(|&c| (*low..=*high).contains(&c.into()));
                starts.iter().filter(fits).map(|at| at + 1).collect()
            }
            Sequence(nodes) => nodes.iter().fold(starts.clone(), |at, node| node.ends(text, &at)),
            Choice(nodes) => nodes.iter().flat_map(|node| node.ends(text, starts)).collect(),
            Repeat(least, most, node) => {
                let (mut all, mut at) = (BTreeSet::new(), starts.clone());
                for count in 0..=*most {
                    if count >= *least {
                        at.retain(|&end| all.insert(end));
                    }
                    at = node.ends(text, &at);
                    if at.is_empty() {
                        break;
                    }
                }
                all
            }
        }
    }
}

macro_rules! seq { ($($node:expr),*) => { Sequence(vec![$($node.clone()),*]) } }
macro_rules! alt { ($($node:expr),*) => { Choice(vec![$($node.clone()),*]) } }

fn one_of(chars: &str) -> Node {
    Choice(chars.chars().map(|c| Range(c.into(), c.into())).collect())
}

fn lit(text: &str) -> Node {
    Sequence(text.chars().map(|c| Range(c.into(), c.into())).collect())
}

fn rep(least: usize, most: usize, node: Node) -> Node {
    Repeat(least, most, Box::new(node))
}

fn star(node: Node) -> Node {
    rep(0, usize::MAX, node)
}

fn plus(node: Node) -> Node {
    rep(1, usize::MAX, node)
}

fn opt(node: Node) -> Node {
    rep(0, 1, node)
}

fn ip_literal_or_v4(unreserved_or_sub_delim: &Node, digit: &Node, hexdig: &Node) -> Node {
    let dec_octet = alt![
        digit,
        seq![Range(0x31, 0x39), digit],
        seq![lit("1"), digit, digit],
        seq![lit("2"), Range(0x30, 0x34), digit],
        seq![lit("25"), Range(0x30, 0x35)]
    ];
    let ipv4 = seq![dec_octet, lit("."), dec_octet, lit("."), dec_octet, lit("."), dec_octet];
    let h16 = rep(1, 4, hexdig.clone());
    let ls32 = alt![seq![h16, lit(":"), h16], ipv4];
    let groups = |count| rep(count, count, seq![h16, lit(":")]);
    let before = |most| opt(seq![rep(0, most, seq![h16, lit(":")]), h16]);
    let ipv6 = alt![
        seq![groups(6), ls32],
        seq![lit("::"), groups(5), ls32],
        seq![before(0), lit("::"), groups(4), ls32],
        seq![before(1), lit("::"), groups(3), ls32],
        seq![before(2), lit("::"), groups(2), ls32],
        seq![before(3), lit("::"), groups(1), ls32],
        seq![before(4), lit("::"), ls32],
        seq![before(5), lit("::"), h16],
        seq![before(6), lit("::")]
    ];
    let ipvfuture =
        seq![one_of("vV"), plus(hexdig.clone()), lit("."), plus(alt![unreserved_or_sub_delim, lit(":")])];
    alt![seq![lit("["), alt![ipv6, ipvfuture], lit("]")], ipv4]
}

fn grammar(rule: Rule) -> Node {
    let (alpha, digit) = (alt![Range(0x41, 0x5A), Range(0x61, 0x7A)], Range(0x30, 0x39));
    let hexdig = alt![digit, one_of("ABCDEFabcdef")];
    let ascii = alt![alpha, digit, one_of("-._~"), one_of("!$&'()*+,;=")];
    let planes = Choice((1..=13).map(|plane| Range(plane << 16, plane << 16 | 0xFFFD)).collect());
    let (ucschar, iprivate) = match rule {
        Rule::Uri | Rule::UriReference => (Choice(vec![]), Choice(vec![])),
        Rule::Leiri | Rule::LeiriReference => (
            alt![
                one_of(" <>\"{}|\\^`"),
                Range(0, 0x1F),
                Range(0x7F, 0xD7FF),
                Range(0xE000, 0xFFFD),
                Range(0x1_0000, 0x10_FFFF)
            ],
            Choice(vec![]),
        ),
        _ => (
            alt![
                Range(0xA0, 0xD7FF),
                Range(0xF900, 0xFDCF),
                Range(0xFDF0, 0xFFEF),
                planes,
                Range(0xE_1000, 0xE_FFFD)
            ],
            alt![
                Range(0xE000, 0xF8FF),
                Range(0xE_0000, 0xE_0FFF),
                Range(0xF_0000, 0xF_FFFD),
                Range(0x10_0000, 0x10_FFFD)
            ],
        ),
    };
    let name_char = alt![ascii, ucschar, seq![lit("%"), hexdig, hexdig]];
    let ipchar = alt![name_char, one_of(":@")];

    let host = alt![ip_literal_or_v4(&ascii, &digit, &hexdig), star(name_char.clone())];
    let authority = seq![
        opt(seq![star(alt![name_char, lit(":")]), lit("@")]),
        host,
        opt(seq![lit(":"), star(digit.clone())])
    ];
    let abempty = star(seq![lit("/"), star(ipchar.clone())]);
    let rootless = seq![plus(ipchar.clone()), abempty];
    let noscheme = seq![plus(alt![name_char, lit("@")]), abempty];
    let shared = alt![seq![lit("//"), authority, abempty], seq![lit("/"), opt(rootless.clone())], lit("")];
    let query = opt(seq![lit("?"), star(alt![ipchar, iprivate, one_of("/?")])]);
    let fragment = opt(seq![lit("#"), star(alt![ipchar, one_of("/?")])]);

    let absolute =
        seq![alpha, star(alt![alpha, digit, one_of("+-.")]), lit(":"), alt![shared, rootless], query];
    let relative = seq![alt![shared, noscheme], query, fragment];
    match rule {
        Rule::AbsoluteIri => absolute,
        Rule::RelativeRef => relative,
        Rule::Iri | Rule::Uri | Rule::Leiri => seq![absolute, fragment],
        _ => alt![seq![absolute, fragment], relative],
    }
}

pub(crate) const RULES: [Rule; 8] = [
    Rule::Iri,
    Rule::IriReference,
    Rule::AbsoluteIri,
    Rule::RelativeRef,
    Rule::Uri,
    Rule::UriReference,
    Rule::Leiri,
    Rule::LeiriReference,
];

/// By the ABNF alone, so bidi formatting characters pass.
pub(crate) fn matches(text: &str, rule: Rule) -> bool {
    thread_local!(static GRAMMARS: [Node; 8] = RULES.map(grammar));
    let text: Vec<char> = text.chars().collect();
    let index = RULES.iter().position(|&known| known == rule).unwrap();
    GRAMMARS.with(|grammars| grammars[index].ends(&text, &BTreeSet::from([0])).contains(&text.len()))
}
