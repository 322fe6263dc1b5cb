//! Moving a Turtle or RDF/XML document gives the moved graph, or status 1. Independent parsers read both sides.

mod support;

use iri_cli::trial::Prepared;
use oxrdf::{Literal, NamedNode, NamedOrBlankNode, Term, Triple};
use support::Random;

const MOVES: &[(&str, &str)] = &[
    ("http://h", "https://n/s"),
    ("http://h/v", "http://n/w"),
    ("http://h/v", "http://h/v/2"),
    ("http://h/v", "http://h/a/b/w"),
    ("http://h/v/", "http://n/é%41&/"),
    ("http://h/v#", "http://h/w#"),
    ("http://h/v#", "http://n/w/"),
    ("http://h/v/", "http://n/w#"),
];
const ADDRESSES: &[&str] = &["http://h/v", "http://h/v/d", "http://h/d", "http://x/d"];
const NAMESPACES: &[&str] =
    &["http://h/", "http://h/v", "http://h/v/", "http://h/v#", "http://h/v2#", "http://x/"];
/// `oxrdfxml` takes only the first four, which are absolute.
const BASES: &[&str] = &["http://h/v", "http://h/v/", "http://h/", "http://x/v/", "v/", "../", "/v"];
const LOCALS: &[&str] = &["a", "b", "v", "é"];
const RELATIVE: &[&str] =
    &["", "#a", "a", "v", "v#a", "v/", "../a", "../v/a", "/v/a", "/a", "//h/v/a", "//x/a", "?q"];

/// The rule of a move, for the spellings that these documents have.
fn moved(iri: &str, (from, to): (&str, &str)) -> String {
    let rest_of = |address: &str, iri: &'_ str| {
        let is_whole = |rest: &&str| {
            address.ends_with(['/', '#']) || rest.is_empty() || rest.starts_with(['/', '?', '#'])
        };
        iri.strip_prefix(address).filter(is_whole).map(String::from)
    };
    match rest_of(from, iri) {
        Some(rest) if rest_of(from, to).and(rest_of(to, iri)).is_none() => {
            format!("{to}{rest}")
        }
        _ => iri.into(),
    }
}

fn moved_triple(triple: &Triple, addresses: (&str, &str)) -> Triple {
    let node = |node: &NamedNode| NamedNode::new_unchecked(moved(node.as_str(), addresses));
    let NamedOrBlankNode::NamedNode(subject) = &triple.subject else { panic!("{triple}") };
    let object: Term = match &triple.object {
        Term::NamedNode(object) => node(object).into(),
        Term::Literal(literal) => {
            Literal::new_typed_literal(literal.value(), node(&literal.datatype().into())).into()
        }
        other => panic!("{other}"),
    };
    Triple::new(node(subject), node(&triple.predicate), object)
}

struct Writer(Random);

impl Writer {
    fn absolute(&mut self) -> String {
        [self.0.pick(NAMESPACES), self.0.pick(LOCALS)].concat()
    }

    fn reference(&mut self) -> String {
        if self.0.below(2) == 0 { self.absolute() } else { self.0.pick(RELATIVE).into() }
    }

    fn literal(&mut self) -> String {
        if self.0.below(12) == 0 { self.absolute() } else { "text".into() }
    }

    fn name(&mut self) -> String {
        format!("{}:{}", self.0.pick(&["p", "q"]), self.0.pick(LOCALS))
    }

    fn turtle(&mut self) -> String {
        let prefix = |this: &mut Self, label| {
            let choices = if this.0.below(3) == 0 { &["#", "", "v/", "/v#", "../"] } else { NAMESPACES };
            format!("@prefix {label}: <{}> .\n", this.0.pick(choices))
        };
        let term = |this: &mut Self| {
            if this.0.below(2) == 0 { this.name() } else { format!("<{}>", this.reference()) }
        };
        let mut text = prefix(self, "p") + &prefix(self, "q");
        for _ in 0..5 {
            text += &match self.0.below(6) {
                0 => format!("BASE <{}>\n", self.0.pick(BASES)),
                1 => prefix(self, "p"),
                2 => format!("{} {} \"{}\"^^{} .\n", term(self), term(self), self.literal(), term(self)),
                _ => format!("{} {} {} .\n", term(self), term(self), term(self)),
            };
        }
        text
    }

    /// A value, a quarter of which use an entity.
    fn or_entity(&mut self, usual: impl FnOnce(&mut Self) -> String) -> String {
        if self.0.below(4) == 0 {
            [self.0.pick(&["&e;", "&f;"]), self.0.pick(LOCALS)].concat()
        } else {
            usual(self)
        }
    }

    fn rdf_xml(&mut self) -> String {
        let namespace = |this: &mut Self| if this.0.below(3) == 0 { "&e;" } else { this.0.pick(NAMESPACES) };
        let base = |this: &mut Self| {
            if this.0.below(3) == 0 {
                format!(" xml:base='{}'", this.0.pick(&BASES[..4]))
            } else {
                String::new()
            }
        };
        let [e, f] = [(); 2].map(|()| self.0.pick(NAMESPACES));
        let mut text = format!(
            "<!DOCTYPE r:RDF [<!ENTITY e \"{e}\"><!ENTITY f \"{f}\">]>\n\
            <r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:p='{}' xmlns:q='{}'{}>\n",
            namespace(self),
            namespace(self),
            base(self)
        );
        for number in 0..2 {
            let (class, property) = (self.name(), self.name());
            let subject = match self.0.below(4) {
                0 => format!("r:ID='i{number}'"),
                _ => format!("r:about='{}'", self.or_entity(Self::reference)),
            };
            let attribute = match self.0.below(6) {
                0 => format!(" r:type='{}'", self.or_entity(Self::absolute)),
                1 => format!(" {}='{}'", self.name(), self.or_entity(Self::literal)),
                _ => String::new(),
            };
            let object = match self.0.below(4) {
                0 => {
                    format!("r:datatype='{}'>{}</{property}>", self.absolute(), self.or_entity(Self::literal))
                }
                _ => format!("r:resource='{}'/>", self.or_entity(Self::reference)),
            };
            text += &format!("<{class} {subject}{attribute}{}><{property} {object}</{class}>\n", base(self));
        }
        text + "</r:RDF>\n"
    }
}

fn holds_for(
    format: &str,
    write: fn(&mut Writer) -> String,
    read: fn(&[u8], &str) -> Result<Vec<Triple>, String>,
) {
    let (mut writer, mut complete, mut changed) = (Writer(Random(33)), 0, 0);
    for (&(from, to), address) in
        MOVES.iter().flat_map(|pair| ADDRESSES.iter().map(move |address| (pair, address)))
    {
        let command =
            Prepared::new(&format!("move {format} --from {from} --to {to} --base {address}")).unwrap();
        for _ in 0..150 {
            let text = write(&mut writer);
            let (old, run) = (read(text.as_bytes(), address).expect(&text), command.run(text.as_bytes(), 64));
            let story = || {
                format!(
                    "{from} to {to} at {address}\n{text}\n{}{}",
                    String::from_utf8_lossy(&run.stdout),
                    run.stderr
                )
            };
            let new = read(&run.stdout, &moved(address, (from, to)))
                .unwrap_or_else(|error| panic!("{error}: {}", story()));
            let literals = |graph: &[Triple]| -> Vec<String> {
                let value = |triple: &Triple| {
                    if let Term::Literal(text) = &triple.object { Some(text.value().into()) } else { None }
                };
                graph.iter().filter_map(value).collect()
            };
            assert_eq!(literals(&old), literals(&new), "{}", story());
            assert!(run.status <= 1 && (run.status == 0) == run.stderr.is_empty(), "{}", story());
            if run.status == 0 {
                let wanted: Vec<_> = old.iter().map(|triple| moved_triple(triple, (from, to))).collect();
                assert_eq!(new, wanted, "{}", story());
                (complete, changed) = (complete + 1, changed + usize::from(new != old));
            }
        }
    }
    assert!(complete > 3000 && changed > 2000, "{complete} complete, {changed} changed");
}

#[test]
fn turtle_gives_the_moved_graph() {
    holds_for("turtle", Writer::turtle, |text, base| {
        oxttl::TurtleParser::new()
            .with_base_iri(base)
            .unwrap()
            .for_slice(text)
            .map(|triple| triple.map_err(|error| error.to_string()))
            .collect()
    });
}

#[test]
fn rdf_xml_gives_the_moved_graph() {
    holds_for("xml", Writer::rdf_xml, |text, base| {
        oxrdfxml::RdfXmlParser::new()
            .with_base_iri(base)
            .unwrap()
            .for_slice(text)
            .map(|triple| triple.map_err(|error| error.to_string()))
            .collect()
    });
}
