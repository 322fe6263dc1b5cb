//! The command, run in this process on one input. It is a library so that the targets of all formats share one build.

#[path = "../../iri-cli/src"]
#[allow(dead_code, unused_imports, reason = "files and threads are not used")]
mod cli {
    pub(crate) mod commands;
    pub(crate) mod fault;
    pub(crate) mod formats;
    pub(crate) mod input;
    pub(crate) mod item;
    pub(crate) mod options;
    pub(crate) mod output;
    pub(crate) mod pipeline;
    pub(crate) mod bases;
pub(crate) mod field_set;
    pub(crate) mod drivers;
    pub(crate) mod stdio;
    pub(crate) mod text;
}

// The command's modules name each other from the crate's root.
use cli::*;
use output::{Batch, Status};
use pipeline::Stage;

/// `words` are a command, a format, and further options.
fn stage(words: &str) -> Stage {
    let words: Vec<_> = words.split(' ').collect();
    let command = commands::all().find(|command| command.name == words[0]).unwrap();
    let matches = command.declaration().get_matches_from(&words[1..]);
    Stage::new(command, &matches, formats::named(words[1]).unwrap()).unwrap()
}

/// The status, the output and the messages.
fn run(stage: &Stage, data: &[u8], chunk_len: usize) -> (Status, Vec<u8>, String) {
    let source: input::Source = Box::new(std::io::Cursor::new(data.to_vec()));
    let mut all = (Status::Success, Vec::new(), String::new());
    pipeline::answer_in_turn(
        stage,
        vec![("-".into(), Some(Ok(source)))],
        chunk_len,
        &mut |batch: &mut Batch| {
            all.0 = all.0.max(batch.status);
            all.1.append(&mut batch.stdout);
            all.2 += &String::from_utf8_lossy(&std::mem::take(&mut batch.stderr));
        },
    );
    all
}

/// A format with its options, under the commands that show whether it is read and written alike.
struct Trial {
    keep: Stage,
    change: Stage,
    list: Stage,
    list_changed: Stage,
    /// The delimiter is told from the data, so a change may tip it.
    is_guessed: bool,
}

impl Trial {
    fn new(format: &str) -> Self {
        const CHANGE: &str = "--lenient --set fragment=é&'猫,;";
        Self {
            keep: stage(&format!("resolve {format} --base x:/ --max-length 1M")),
            change: stage(&format!("edit {format} {CHANGE}")),
            list: stage(&format!("edit {format} {CHANGE} --extract")),
            list_changed: stage(&format!("normalize {format} --level string --extract")),
            is_guessed: format.contains("--allow-formulas") && !format.contains("--delimiter"),
        }
    }

    /// The size of the chunks must change nothing, and what was rewritten must read back as the results.
    fn check(&self, data: &[u8]) {
        let in_chunks = |stage| {
            let whole = run(stage, data, 4096);
            let cut = run(stage, data, data.len() % 13 + 1);
            // What precedes a refusal may have been written.
            assert!(whole == cut || [whole.0, cut.0] == [Status::Trouble; 2], "{}{}", whole.2, cut.2);
            whole
        };
        in_chunks(&self.keep);
        let (changed, results) = (in_chunks(&self.change), run(&self.list, data, 4096));
        let read_back = run(&self.list_changed, &changed.1, 4096);
        // With NULs, a few more letters can tip the guess at UTF-16.
        if [changed.0, results.0, read_back.0] == [Status::Success; 3]
            && !data.contains(&0)
            && !self.is_guessed
        {
            assert_eq!(String::from_utf8_lossy(&read_back.1), String::from_utf8_lossy(&results.1));
        }
    }
}

/// The last byte of `data` picks one of `formats`.
pub fn check(formats: &[&str], data: &[u8]) {
    // A command keeps its options for the life of the process. To drop it at exit would report them as leaks.
    thread_local!(static TRIALS: std::cell::OnceCell<&[Trial]> = const { std::cell::OnceCell::new() });
    let Some((&mode, data)) = data.split_last() else { return };
    TRIALS.with(|trials| {
        let trials =
            trials.get_or_init(|| formats.iter().map(|format| Trial::new(format)).collect::<Vec<_>>().leak());
        trials[usize::from(mode) % trials.len()].check(data);
    });
}
