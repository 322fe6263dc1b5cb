//! The notices for all code and data that the libraries and the command hold, on any platform.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::options::Options;
use crate::system::{self, Result};

const PREFACE: &str = "\
Notices for what the iri libraries and the iri command contain. `make notices` writes this file.

iri itself is under LICENSE-MIT or LICENSE-APACHE, at your option.

The Public Suffix List is under the Mozilla Public License 2.0, whose text is at
https://mozilla.org/MPL/2.0/. Its source is iri-core/data/public-suffixes.txt in the source of iri,
and the original is at https://publicsuffix.org/.

Rust's standard library is copyright The Rust Project Contributors, under the MIT licence or the
Apache License 2.0. COPYRIGHT-library.html, which comes with Rust, lists its parts.

The crates unicode-security, unicode-normalization, unicode-script and unicode-width hold data of the
Unicode Consortium, under the Unicode License that is given for ICU4X below.

These crates follow. Where one offers a choice of licences, its MIT licence is the one given.
";

pub fn text(options: &Options) -> Result<String> {
    let mut tree = options.cargo();
    tree.args([
        "tree",
        "--locked",
        "--workspace",
        "--target=all",
        "--edges=normal,no-proc-macro",
        "--prefix=none",
        "--format={p}|{l}",
    ]);
    let tree = system::output(&mut tree)?;
    let metadata = system::output(options.cargo().args(["metadata", "--locked", "--format-version=1"]))?;
    let manifests = system::paths_after(&metadata, "\"manifest_path\":");

    // Our own crates are listed with their paths, in brackets.
    let crates = tree
        .lines()
        .filter_map(|line| line.trim_end_matches(" (*)").split_once('|'))
        .filter(|(name, _)| !name.contains('('));
    let mut holders = BTreeMap::<String, Vec<String>>::new();
    for (name, licence) in crates.collect::<BTreeSet<_>>() {
        let folder_name = name.replace(" v", "-");
        let folder = manifests
            .iter()
            .filter_map(|manifest| manifest.parent())
            .find(|folder| folder.ends_with(&folder_name));
        let mut texts = licence_texts(folder.ok_or(format!("no source for {name}"))?)?;
        if texts.is_empty() {
            texts.push("These crates ship no text of their licences.".into());
        }
        texts
            .into_iter()
            .for_each(|text| holders.entry(text).or_default().push(format!("{name} ({licence})")));
    }
    let rule = "=".repeat(79);
    let mut sections: Vec<_> = holders
        .iter()
        .map(|(text, crates)| format!("\n{rule}\n{}\n{rule}\n\n{text}\n", crates.join("\n")))
        .collect();
    sections.sort();
    Ok(PREFACE.to_owned() + &sections.concat())
}

fn licence_texts(folder: &Path) -> Result<Vec<String>> {
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
    let mut files = system::tree(folder)?;
    files.retain(|path| {
        path.parent() == Some(folder)
            && path.is_file()
            && ["LICEN", "COPY", "NOTICE"].iter().any(|start| name(path).starts_with(start))
    });
    if files.iter().any(|path| name(path).contains("MIT")) {
        files.retain(|path| !["APACHE", "ZLIB"].iter().any(|other| name(path).contains(other)));
    }
    files
        .iter()
        .map(|path| Ok(system::read(path)?.trim().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")))
        .collect()
}
