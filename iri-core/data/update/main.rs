//! Prints `public-suffixes.txt` from the `psl` crate of this package's lock file. That crate ships
//! the rules without their sections, so its own look-up says which are private.

use std::path::Path;
use std::process::Command;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--format-version=1", "--manifest-path", env!("CARGO_MANIFEST_PATH")]);
    let metadata: serde_json::Value = serde_json::from_slice(&cargo.output()?.stdout)?;
    let mut packages = metadata["packages"].as_array().ok_or("no packages")?.iter();
    let psl = packages.find(|package| package["name"] == "psl").ok_or("no psl")?;
    let manifest = Path::new(psl["manifest_path"].as_str().ok_or("no path")?);
    let rules = std::fs::read_to_string(manifest.with_file_name("data/rules.txt"))?;

    println!("// psl {}", psl["version"].as_str().ok_or("no version")?);
    println!("// The Public Suffix List, from https://publicsuffix.org/  through that crate.");
    println!("// It is under the Mozilla Public License 2.0: https://mozilla.org/MPL/2.0/");
    for (section, name) in [(psl::Type::Icann, "ICANN"), (psl::Type::Private, "PRIVATE")] {
        println!("// ===BEGIN {name} DOMAINS===");
        for rule in rules.lines() {
            let example = rule.replace('*', "any-label").replace('!', "");
            if psl::suffix(example.as_bytes()).and_then(|suffix| suffix.typ()).ok_or(rule)? == section {
                println!("{rule}");
            }
        }
        println!("// ===END {name} DOMAINS===");
    }
    Ok(())
}
