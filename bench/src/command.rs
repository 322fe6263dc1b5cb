//! The `iri` command, timed as a whole process on a million lines.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::Failure;
use crate::contest::{Contest, Measurement};
use crate::corpora::{Corpora, Items};

const LINES: usize = 1_000_000;

/// Commands that have no peer are timed beside this one.
pub const YARDSTICK: &str = "iri to-uri -j 1";

/// How the lines of a corpus become a file.
#[derive(Clone, Copy)]
enum Shape {
    Lines,
    Dump,
    Table,
}

impl Shape {
    fn file(self, items: Items) -> String {
        let item = |n: usize| items[n % items.len()];
        let line = |n: usize| match self {
            Self::Lines => format!("{}\n", item(n)),
            Self::Dump if n % 4 == 3 => {
                format!("<{}> <{}> \"Label {n}\"@en .\n", item(3 * n), item(3 * n + 1))
            }
            Self::Dump => format!("<{}> <{}> <{}> .\n", item(3 * n), item(3 * n + 1), item(3 * n + 2)),
            Self::Table if n == 0 => "id,url,title,score\n".into(),
            Self::Table if item(n).contains(',') => format!("{n},\"{}\",\"Page, {n}\",{}\n", item(n), n % 97),
            Self::Table => format!("{n},{},Page {n},{}\n", item(n), n % 97),
        };
        (0..LINES).map(line).collect()
    }
}

/// Two command lines, each of which takes the file's name at its end.
struct Row {
    ours: String,
    peer: String,
    corpus: (&'static str, Items),
    shape: Shape,
}

fn rows(corpora: &Corpora) -> Vec<Row> {
    let [web, rdf, intl] = corpora.lists;
    let row =
        |ours: &str, peer: &str, corpus, shape| Row { ours: ours.into(), peer: peer.into(), corpus, shape };
    let mut rows = Vec::from(
        corpora.lists.map(|corpus| row("iri parse --get {host} -j 1", "cut -d/ -f3", corpus, Shape::Lines)),
    );
    rows.extend([
        row("iri to-iri -j 2", "iri to-iri -j 1", ("intl's URIs", corpora.intl_uris()), Shape::Lines),
        row("iri lint -j 2", "iri lint -j 1", intl, Shape::Lines),
    ]);
    rows.extend(
        [rdf, web, intl]
            .map(|corpus| row("iri repair --format ntriples -j 1", "serdi -b", corpus, Shape::Dump)),
    );
    rows.extend([web, intl].map(|corpus| {
        row("iri to-uri --format csv --field url -j 1", "mlr --csv cat", corpus, Shape::Table)
    }));
    for command in ["lint", "match-key", "parse --json", "normalize --level scheme", "display"] {
        rows.extend(
            [web, intl].map(|corpus| row(&format!("iri {command} -j 1"), YARDSTICK, corpus, Shape::Lines)),
        );
    }
    rows
}

fn run(line: &str, package: &Path, input: &Path) {
    let (program, args) = line.split_once(' ').unwrap_or((line, ""));
    let mut command = Command::new(if program == "iri" { package.join(program) } else { program.into() });
    command.args(args.split(' ')).args((program == "iri").then_some("-f")).arg(input);
    let status = command.stdout(Stdio::null()).status().unwrap_or_else(|error| panic!("{program}: {error}"));
    assert!(status.success() || (line.starts_with("iri lint") && status.code() == Some(1)), "{line} failed");
}

pub fn measure(
    corpora: &Corpora,
    package: &Path,
    only: &str,
    rounds: usize,
) -> Result<Vec<Measurement>, Failure> {
    // serdi tells the syntax by the extension.
    let input = package.join("bench-input.nt");
    let mut measurements = Vec::new();
    for Row { ours, peer, corpus: (name, items), shape } in rows(corpora) {
        let heat = Contest::new(&ours, name, &[()])
            .peer(&peer, |()| run(&peer, package, &input))
            .ours(|()| run(&ours, package, &input));
        if heat.title().contains(only) {
            fs::write(&input, shape.file(items))?;
            measurements.push(heat.run(rounds.min(7)));
            fs::remove_file(&input)?;
        }
    }
    Ok(measurements)
}
