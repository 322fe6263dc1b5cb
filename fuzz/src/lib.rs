//! What the targets of all formats check.

use iri_cli::trial::Prepared;

fn prepared(words: &str) -> Prepared {
    Prepared::new(words).unwrap()
}

/// A format with its options, under the commands that show whether it is read and written alike.
struct Trial {
    keep: Prepared,
    change: Prepared,
    list: Prepared,
    list_changed: Prepared,
    /// The delimiter, or the end of a link, is told from the data, so a change may tip it.
    is_guessed: bool,
}

impl Trial {
    fn new(format: &str) -> Self {
        const CHANGE: &str = "--lenient --set fragment=é&'猫,;";
        Self {
            keep: prepared(&format!("resolve {format} --base x:/ --max-length 1M")),
            change: prepared(&format!("edit {format} {CHANGE}")),
            list: prepared(&format!("edit {format} {CHANGE} --extract")),
            list_changed: prepared(&format!("normalize {format} --level string --extract")),
            is_guessed: format.starts_with("text")
                || (format.contains("--allow-formulas") && !format.contains("--delimiter")),
        }
    }

    /// The size of the chunks must change nothing, and what was rewritten must read back as the results.
    fn check(&self, data: &[u8]) {
        let in_chunks = |command: &Prepared| {
            let (whole, cut) = (command.run(data, 4096), command.run(data, data.len() % 13 + 1));
            // What precedes a refusal may have been written.
            assert!(whole == cut || [whole.status, cut.status] == [2; 2], "{}{}", whole.stderr, cut.stderr);
            whole
        };
        in_chunks(&self.keep);
        let (changed, results) = (in_chunks(&self.change), self.list.run(data, 4096));
        let read_back = self.list_changed.run(&changed.stdout, 4096);
        // With NULs, a few more letters can tip the guess at UTF-16.
        if [changed.status, results.status, read_back.status] == [0; 3]
            && !data.contains(&0)
            && !self.is_guessed
        {
            assert_eq!(String::from_utf8_lossy(&read_back.stdout), String::from_utf8_lossy(&results.stdout));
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
