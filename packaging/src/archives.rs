//! The tarballs.

use std::path::Path;
use std::process::Command;

use crate::install;
use crate::options::{Folders, Options};
use crate::platform::Platform;
use crate::system::{self, Result};

/// The manual, with the pages that it links to.
const MANUAL: [&str; 7] =
    ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "docs", "examples", "bench/README.md", "fuzz/README.md"];

/// An installed tree that works wherever it is unpacked.
pub fn binary(options: &Options) -> Result {
    let platform = Platform::saved(options)?;
    // The CPU and the system, as in `x86_64-linux`, `x86_64-linux-musl` and `x86_64-windows-gnu`.
    let words: Vec<_> =
        platform.target.split('-').filter(|word| !["unknown", "pc", "apple"].contains(word)).collect();
    let name = format!("iri-{}-{}", platform.version, words.join("-").replace("linux-gnu", "linux"));
    let root = options.out.join(&name);
    system::empty_folder(&root)?;
    let folders = Folders {
        destdir: Some(options.out.to_string_lossy().into()),
        prefix: Some(format!("/{name}")),
        pc_prefix: Some("${pcfiledir}/../..".into()),
        ..Folders::default()
    };
    install::install(&Options { folders, ..options.clone() }, true)?;
    for part in MANUAL {
        system::copy_tree(&options.source.join(part), &root.join("share/doc/iri").join(part))?;
    }
    pack(options, &root)
}

/// The sources with every crate that they need, so that they build without a network.
pub fn source(options: &Options) -> Result {
    const PARTS: &str = "Cargo.toml Cargo.lock CMakeLists.txt Makefile meson.build NOTICES LICENSE-MIT LICENSE-APACHE \
        rustfmt.toml include iri-core iri-ffi iri-cli packaging";
    let root = options.out.join(format!("iri-{}", options.version()?));
    system::empty_folder(&root)?;
    for part in PARTS.split(' ').chain(MANUAL) {
        system::copy_tree(&options.source.join(part), &root.join(part))?;
    }
    system::outputs(
        options.cargo().args(["vendor", "--locked", "--respect-source-config"]).arg(root.join("vendor")),
    )?;
    drop_sample_pages(&root.join("vendor"))?;
    let config =
        "[source.crates-io]\nreplace-with = \"vendored\"\n\n[source.vendored]\ndirectory = \"vendor\"\n";
    system::write(&root.join(".cargo/config.toml"), config)?;
    pack(options, &root)
}

/// Some crates have web pages for their benchmarks. No build needs them, and distributions refuse them for lack of a source.
fn drop_sample_pages(vendor: &Path) -> Result {
    for path in system::tree(vendor)? {
        let inner = path.strip_prefix(vendor)?.to_string_lossy().replace('\\', "/");
        let Some((name, page)) =
            inner.split_once('/').filter(|_| inner.contains("/bench") && inner.ends_with(".html"))
        else {
            continue;
        };
        // Cargo would miss a file that has a checksum.
        let list = vendor.join(name).join(".cargo-checksum.json");
        let checksums = system::read(&list)?;
        let entry = checksums.split_once(&format!(",\"{page}\":\""));
        let (before, after) = entry
            .and_then(|(before, rest)| Some((before, rest.split_once('"')?.1)))
            .ok_or(format!("{} does not list {page}", list.display()))?;
        system::write(&list, &format!("{before}{after}"))?;
        system::remove(&path)?;
    }
    Ok(())
}

fn source_date() -> Result<Option<u64>> {
    let Some(date) = std::env::var("SOURCE_DATE_EPOCH").ok().filter(|date| !date.is_empty()) else {
        return Ok(None);
    };
    Ok(Some(date.parse().map_err(|_| format!("SOURCE_DATE_EPOCH must be a number of seconds, not {date}"))?))
}

/// Packs `root`, and prints the tarball's name. With GNU tar and `SOURCE_DATE_EPOCH`, only the names and contents of
/// the files decide its bytes.
fn pack(options: &Options, root: &Path) -> Result {
    let name = root.strip_prefix(&options.out)?.display();
    let mut list = format!("{name}\n");
    for path in system::tree(root)? {
        list += &format!("{}\n", path.strip_prefix(&options.out)?.display());
    }
    system::write(&options.out.join("packed.txt"), &list)?;
    let is_gnu = system::outputs(Command::new("tar").arg("--version"))
        .is_ok_and(|(version, _)| version.contains("GNU"));
    let tarball = options.target_dir.join(format!("{name}.tar.gz"));
    let mut tar = Command::new("tar");
    tar.current_dir(&options.out).arg("-cf").arg(&tarball);
    if is_gnu {
        tar.args(["--format=gnu", "--owner=0", "--group=0", "--numeric-owner", "--mode=u+w,a+rX,go-w,a-s"]);
        tar.arg("--use-compress-program=gzip -n").args(source_date()?.map(|date| format!("--mtime=@{date}")));
    } else {
        tar.args(["-z", "--uid=0", "--gid=0"]);
    }
    system::output(tar.args(["--no-recursion", "-T", "packed.txt"]))?;
    println!("{}", tarball.display());
    system::At::at(std::fs::remove_dir_all(root), root)
}
