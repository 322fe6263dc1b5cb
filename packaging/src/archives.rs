//! The tarballs.

use std::path::Path;
use std::process::Command;

use crate::install;
use crate::options::{Folders, Options};
use crate::platform::Platform;
use crate::system::{self, Result};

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
    for part in ["README.md", "CHANGELOG.md", "docs", "examples"] {
        system::copy_tree(&options.source.join(part), &root.join("share/doc/iri").join(part))?;
    }
    pack(options, &root)
}

/// The sources with every crate that they need, so that they build without a network.
pub fn source(options: &Options) -> Result {
    const PARTS: &str = "Cargo.toml Cargo.lock CMakeLists.txt Makefile meson.build README.md CHANGELOG.md CONTRIBUTING.md \
        NOTICES LICENSE-MIT LICENSE-APACHE rustfmt.toml docs examples include iri-core iri-ffi iri-cli packaging";
    let root = options.out.join(format!("iri-{}", options.version()?));
    system::empty_folder(&root)?;
    PARTS.split(' ').try_for_each(|part| system::copy_tree(&options.source.join(part), &root.join(part)))?;
    system::outputs(
        options.cargo().args(["vendor", "--locked", "--respect-source-config"]).arg(root.join("vendor")),
    )?;
    let config =
        "[source.crates-io]\nreplace-with = \"vendored\"\n\n[source.vendored]\ndirectory = \"vendor\"\n";
    system::write(&root.join(".cargo/config.toml"), config)?;
    pack(options, &root)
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
