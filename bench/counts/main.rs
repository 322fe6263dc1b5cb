//! `iri-counts FILE iri|oxiri|none`: parses each valid line once, and prints how many there are.
//!
//! The instructions of a run less those of a run with `none` are the parser's.

use std::hint::black_box;

#[inline(never)]
fn pass<T>(lines: &[&'static str], parse: impl Fn(&'static str) -> T) {
    lines.iter().for_each(|line| _ = black_box(&parse(black_box(line))));
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, file, entrant] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: iri-counts FILE iri|oxiri|none".into());
    };
    let text: &'static str = std::fs::read_to_string(file)?.leak();
    let lines: Vec<_> = text.lines().filter(|line| iri_core::Iri::parse(line).is_ok()).collect();
    match entrant.as_str() {
        "iri" => pass(&lines, iri_core::IriRef::parse),
        "oxiri" => pass(&lines, oxiri::IriRef::parse),
        _ => pass(&lines, |line| line),
    }
    println!("{}", lines.len());
    Ok(())
}
