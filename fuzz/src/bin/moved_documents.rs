//! `move` in each format: the size of the chunks changes no result, and a complete move leaves nothing to move.

#![no_main]

use iri_cli::trial::Prepared;

const FORMATS: [&str; 10] =
    ["html --encoding sjis", "ntriples", "turtle", "xml", "html", "json", "jsonld", "jsonl", "css", "text"];
const MOVES: [&str; 4] = [
    "--from http://o/a --to https://n",
    "--from //o --to //o/b --base http://n/",
    "--from http://o/a# --to http://n/b/",
    "--from /a --to /b",
];

fn check(command: &Prepared, data: &[u8]) {
    let (whole, cut) = (command.run(data, 4096), command.run(data, data.len() % 13 + 1));
    assert_eq!(whole.status, cut.status, "{}{}", whole.stderr, cut.stderr);
    // What precedes a refusal may have been written.
    if whole.status != 2 {
        assert_eq!(String::from_utf8_lossy(&whole.stdout), String::from_utf8_lossy(&cut.stdout));
    }
    // With NULs, a few more letters can tip the guess at UTF-16.
    if whole.status == 0 && !data.contains(&0) {
        let again = command.run(&whole.stdout, 4096);
        assert_eq!(String::from_utf8_lossy(&again.stdout), String::from_utf8_lossy(&whole.stdout));
        assert_eq!(again.status, 0, "{}", again.stderr);
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // A command keeps its options for the life of the process. To drop it at exit would report them as leaks.
    thread_local!(static COMMANDS: &'static [Prepared] = {
        let in_format = |format| MOVES.map(|addresses| Prepared::new(&format!("move {format} {addresses}")).unwrap());
        FORMATS.into_iter().flat_map(in_format).collect::<Vec<_>>().leak()
    });
    if let Some((&mode, data)) = data.split_last() {
        COMMANDS.with(|commands| check(&commands[usize::from(mode) % commands.len()], data));
    }
});
