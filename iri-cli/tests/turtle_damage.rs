//! One statement of a seeded TriG file is damaged and skipped. What `oxttl` then loads must be the other statements.

mod support;

use std::collections::BTreeSet;

use iri_cli::trial::Prepared;
use oxrdf::{Quad, Term};
use support::Random;

const FILES: u64 = 4000;
const PROLOGUE: &str = "@base <http://b/> . @prefix e: <http://e/> . @prefix : <x:> .\n";

/// A statement is its tokens, each with the blanks after it.
type Statement = Vec<(String, &'static str)>;

/// No two statements share a subject or a name, so a term that moves shows.
struct Writer<'a> {
    random: &'a mut Random,
    names: usize,
    tokens: Statement,
}

impl Writer<'_> {
    fn put(&mut self, token: impl Into<String>) {
        let gap = self.random.pick(&[" ", " ", " ", " ", " ", " ", "\t", "\n    "]);
        self.tokens.push((token.into(), gap));
    }

    fn end_line(&mut self, gaps: &[&'static str]) {
        self.tokens.last_mut().unwrap().1 = self.random.pick(gaps);
    }

    fn name(&mut self) {
        self.names += 1;
        let name = self.random.pick(&["e:n@", "e:n@", "e:n.@", ":é@", "<http://h.example/@#f>", "<r@>"]);
        self.put(name.replace('@', &self.names.to_string()));
    }

    fn object(&mut self, depth: usize) {
        match self.random.below(if depth == 0 { 12 } else { 10 }) {
            0..5 => self.name(),
            5..10 => {
                let literal = self.random.pick(&[
                    "1.5",
                    "true",
                    "\"a\"@en",
                    "\"7\"^^e:t",
                    "\"It's one. And # two\"",
                    "'say \"a\" .'",
                    "\"a\\\\ \\\" <b>\"",
                    "\"{a}; b, c\"",
                    "\"\"\"One.\nTwo \"2\".\n\"\"\"",
                    "\'\'\'\ne:x e:y e:z .\n\'\'\'",
                ]);
                self.put(literal);
            }
            10 => {
                self.put("[");
                self.properties(1);
                self.put("]");
            }
            _ => {
                self.put("(");
                (0..self.random.below(4)).for_each(|_| self.object(1));
                self.put(")");
            }
        }
    }

    fn properties(&mut self, depth: usize) {
        for index in 0..=self.random.below(3) {
            if index > 0 {
                self.put(";");
                self.end_line(&["\n    ", "\n    ", "\n", " ", " # it's so.\n  "]);
            }
            self.name();
            self.object(depth);
            if self.random.below(5) == 0 {
                self.put(",");
                self.object(depth);
            }
        }
    }

    fn statement(&mut self) -> Statement {
        self.name();
        self.properties(0);
        self.put(".");
        self.end_line(&["\n", "\n", "\n", "\n\n", "\r\n", "\n  ", " ", " # a \"note\n"]);
        std::mem::take(&mut self.tokens)
    }

    fn line(&mut self, lines: &[&str]) -> Statement {
        self.names += 1;
        let line = self.random.pick(lines).replace('%', &self.names.to_string());
        let mut tokens: Statement = line.split(' ').map(|token| (token.into(), " ")).collect();
        tokens.last_mut().unwrap().1 =
            if line.ends_with('>') { "\n" } else { self.random.pick(&["\n", "\n", "\n  ", " "]) };
        tokens
    }

    /// Directives, braces and statements.
    fn file(&mut self) -> Vec<Statement> {
        let mut file = Vec::new();
        for _ in 0..4 {
            match self.random.below(3) {
                0 => {
                    file.push(self.line(&["e:g% {", "GRAPH <g%> {", "<http://h/g%>\n{", "{"]));
                    (0..=self.random.below(3)).for_each(|_| file.push(self.statement()));
                    file.push(self.line(&["}"]));
                }
                _ => (0..2).for_each(|_| file.push(self.statement())),
            }
            if self.random.below(3) == 0 {
                file.push(self.line(&[
                    "@prefix e: <http://e/%/> .",
                    "PREFIX : <x:%/>",
                    "@base <http://b/%/> .",
                    "base <%/>",
                ]));
            }
        }
        file
    }
}

const JUNK: &[&str] = &[
    "\n", "'", "\"", "\"\"\"", "<", ">", "$", "\\", "\\q", "^", "@", "(", ")", "[", "]", "{", "}", ";", ",",
    "%",
];

fn damage(random: &mut Random, statement: &mut Statement) {
    let (last, at) = (statement.len() - 1, random.below(statement.len()));
    let token = &mut statement[at].0;
    let places: Vec<_> = token.char_indices().map(|(at, _)| at).collect();
    let place = places[random.below(places.len())];
    match random.below(10) {
        0 => statement[last].0.clear(),
        1 => token.clear(),
        2 => _ = token.pop(),
        3 => _ = token.remove(0),
        4 => _ = token.remove(place),
        // A line break in the first name could leave a sound statement with another subject.
        5 | 6 => token.insert_str(place, random.pick(&JUNK[usize::from(at == 0)..])),
        7 => *token = random.pick(JUNK).into(),
        8 => token.insert_str(0, random.pick(&["word ", "\"a\" ", "e:extra ", "7 "])),
        _ => {
            let gap = statement[last].1;
            statement.truncate(at + 1);
            statement[at].1 = if gap == " " { "\n" } else { gap };
        }
    }
}

fn text_of(file: &[Statement]) -> String {
    let tokens = file.iter().flatten().flat_map(|(token, gap)| [&token[..], gap]);
    [PROLOGUE].into_iter().chain(tokens).collect()
}

/// Blank nodes are all alike.
fn quads(text: &[u8]) -> Option<BTreeSet<String>> {
    let shown = |term: Term| if term.is_blank_node() { "[]".into() } else { term.to_string() };
    let describe = |quad: Quad| {
        format!(
            "{} {} {} {}",
            shown(quad.subject.into()),
            quad.predicate,
            shown(quad.object),
            quad.graph_name
        )
    };
    oxttl::TriGParser::new().for_slice(text).map(|quad| quad.ok().map(describe)).collect()
}

#[test]
fn skipping_leaves_exactly_the_other_statements() {
    let skip = Prepared::new("normalize turtle --level string --on-error skip").unwrap();
    let (mut damaged, mut loaded) = (0, 0);
    for seed in 0..FILES {
        let random = &mut Random(seed);
        let mut file = Writer { random, names: 0, tokens: Vec::new() }.file();
        let index = random.below(file.len());
        let mut others = file.clone();
        // A directive or a brace is never dropped, so with one of those nothing may be missing.
        let has_triples = file[index].len() > 3 && !file[index][0].0.starts_with('@');
        if has_triples {
            others.remove(index);
        }
        damage(random, &mut file[index]);
        let text = text_of(&file);
        // Some damage leaves a sound file, or a shorter sound statement. No reader could tell.
        let statement = text_of(&file[index..=index]);
        let mut ends = statement.match_indices('.').map(|(at, _)| at + 1).filter(|&end| end > PROLOGUE.len());
        if quads(text.as_bytes()).is_some()
            || ends.any(|end| quads(&statement.as_bytes()[..end]).is_some_and(|quads| !quads.is_empty()))
        {
            continue;
        }
        let output = skip.run(text.as_bytes(), 4096);
        assert_eq!(output, skip.run(text.as_bytes(), 1 + random.below(40)), "{text}");
        damaged += u64::from(has_triples);
        if let Some(left) = quads(&output.stdout) {
            let expected = quads(text_of(&others).as_bytes()).unwrap();
            let differing: Vec<_> = left.symmetric_difference(&expected).collect();
            assert!(differing.is_empty(), "seed {seed}: {differing:?}\n{text}\n{}", output.stderr);
            loaded += u64::from(has_triples);
        }
    }
    println!("{loaded} of {damaged} results load");
    assert!(damaged > FILES / 3 && 3 * loaded >= 2 * damaged, "{loaded} of {damaged} results load");
}

#[test]
fn reading_gets_past_any_stray_byte() {
    let repair = Prepared::new("repair turtle").unwrap();
    for (before, after) in
        [("{ <x:s> <x:p> <x:o> .", "}\n"), ("{", "}"), ("", "<x:s> <x:p> <x:o> ."), ("", "")]
    {
        // A NUL at the start of a file is a sign of UTF-16.
        for byte in 1..=u8::MAX {
            let text = [before.as_bytes(), &[byte], after.as_bytes()].concat();
            let output = repair.run(&text, 4096);
            // One error is for the byte, and one for a brace that it may hide.
            assert!(output.stderr.lines().count() <= 2, "{}: {}", text.escape_ascii(), output.stderr);
            assert!(output.status == 0 || output.stdout == text, "{}", text.escape_ascii());
        }
    }
}
