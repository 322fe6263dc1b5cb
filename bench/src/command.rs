//! The `iri` command, timed as a whole process on two million lines.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::Failure;
use crate::contest::{Contest, Measurement};
use crate::corpora::{Corpora, Items};

const LINES: usize = 2_000_000;

pub fn measure(
    corpora: &Corpora,
    package: &Path,
    only: &str,
    rounds: usize,
) -> Result<Vec<Measurement>, Failure> {
    let (iri, input) = (package.join("iri"), package.join("bench-input.txt"));
    let run = |program: &Path, args: &[&str]| {
        let status = Command::new(program).args(args).arg(&input).stdout(Stdio::null()).status();
        assert!(
            status.is_ok_and(|status| matches!(status.code(), Some(0 | 1))),
            "{} failed",
            program.display()
        );
    };
    let once = [()];
    let mut heats: Vec<(Items, _)> = Vec::new();
    for (name, items) in corpora.lists {
        let contest = Contest::new("iri parse --get '{host}' -j 1", name, 1.5, &once);
        let contest = contest.peer("cut -d/ -f3", |()| run(Path::new("cut"), &["-d/", "-f3"]));
        heats.push((items, contest.ours(|()| run(&iri, &["parse", "--get", "{host}", "-j", "1", "-f"]))));
    }
    for (command, name, items) in
        [("to-iri", "intl's URIs", corpora.intl_uris()), ("lint", "intl", corpora.lists[2].1)]
    {
        let (iri, run) = (&iri, &run);
        let contest = Contest::new(&format!("iri {command} -j 2"), name, 1.6, &once);
        let contest = contest.peer("-j 1", move |()| run(iri, &[command, "-j", "1", "-f"]));
        heats.push((items, contest.ours(move |()| run(iri, &[command, "-j", "2", "-f"]))));
    }
    let mut measurements = Vec::new();
    for (items, heat) in heats.into_iter().filter(|(_, heat)| heat.title().contains(only)) {
        fs::write(
            &input,
            items.iter().cycle().take(LINES).flat_map(|line| [line, "\n"]).collect::<String>(),
        )?;
        measurements.push(heat.run(rounds.min(7)));
        fs::remove_file(&input)?;
    }
    Ok(measurements)
}
