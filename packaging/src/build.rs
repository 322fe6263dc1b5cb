//! Having Cargo build the libraries and the command.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::descriptions::{self, Tree};
use crate::options::Options;
use crate::platform::Format;
use crate::system::{self, Result};
use crate::{elf, paths, seal, toolchain};

pub const SHELLS: [&str; 3] = ["bash", "zsh", "fish"];

pub fn configure(options: &Options) -> Result {
    let platform = toolchain::platform(options)?;
    let out = options.out.to_string_lossy();
    let include = options.source.join("include");
    let tree = Tree { prefix: &out, bindir: &out, libdir: &out, includedir: &include.to_string_lossy() };
    for (name, text) in descriptions::for_cmake(&platform, &tree, &out) {
        system::write(&options.out.join(name), &text)?;
    }
    let (format, shared) = (platform.format(), platform.shared());
    let linked = shared.as_ref().map(|shared| shared.import_library.unwrap_or(shared.built));
    println!(
        "target={}\nversion={}\nnative_libs={}",
        platform.target, platform.version, platform.native_libs
    );
    println!("archive={}\ndrop_unused={}\nhide={}", format.archive(), format.drop_unused(), format.hide());
    println!("small={}\nsmall_flags={}", format.small_archive(), format.small_flags());
    println!(
        "linked={}\nshared={}",
        linked.unwrap_or(""),
        shared.map(|shared| shared.file).unwrap_or_default()
    );
    Ok(())
}

struct Built {
    folder: PathBuf,
    /// Whether Cargo's profile asks for debugging information.
    has_debug_info: bool,
}

/// Builds one crate.
fn cargo_rustc(options: &Options, target: &str, selection: &[&str], for_rustc: &[String]) -> Result<Built> {
    let lacks = |flag| !options.cargo_flags.iter().any(|given| given.split('=').next() == Some(flag));
    let mut cargo = options.cargo();
    cargo
        .args(["rustc", "--message-format=json-render-diagnostics"])
        .args(selection)
        .args(&options.cargo_flags);
    if lacks("--target-dir") {
        cargo.arg("--target-dir").arg(&options.target_dir);
    }
    if lacks("--target") && target != toolchain::host(options)? {
        cargo.args(["--target", target]);
    }
    if lacks("--release") && lacks("--profile") && !options.is_debug {
        cargo.arg("--profile=dist");
    }
    // A debugger needs the real paths.
    if !options.is_debug {
        paths::hide_from(&mut cargo, options)?;
    }
    let messages = system::output(cargo.arg("--").args(for_rustc))?;
    let last = system::paths_after(&messages, "\"filenames\":").pop();
    Ok(Built {
        folder: last.as_deref().and_then(Path::parent).ok_or("Cargo built nothing")?.into(),
        has_debug_info: messages
            .rsplit_once("\"debuginfo\":")
            .is_some_and(|(_, level)| !level.starts_with('0')),
    })
}

pub fn libraries(options: &Options) -> Result {
    let platform = toolchain::platform(options)?;
    let (format, shared, out) = (platform.format(), platform.shared(), &options.out);
    let (mut kinds, mut for_rustc) = ("--crate-type=staticlib", Vec::new());
    if let Some(shared) = shared.as_ref().filter(|_| format != Format::Elf) {
        kinds = "--crate-type=cdylib,staticlib";
        for_rustc = toolchain::link_arguments(options, format);
        for_rustc.extend(shared.link_arguments.iter().map(|flag| format!("-Clink-arg={flag}")));
    }
    let Built { folder: built, has_debug_info } =
        cargo_rustc(options, &platform.target, &["--package=iri-ffi", kinds], &for_rustc)?;
    let (raw, raw_small) =
        (built.join(format.archive()), small(options, &platform.target)?.join(format.archive()));
    // CMake and Meson ask at every build, and would link everything again if a file were touched.
    let inputs = [&raw, &raw_small, &options.source.join("include/iri.h"), &std::env::current_exe()?];
    let times = inputs.map(|path| path.metadata().and_then(|metadata| metadata.modified()).ok());
    let stamp = format!(
        "{} {times:?} {:?} {:?} {}",
        raw.display(),
        options.tools,
        options.ldflags,
        platform.has_shared
    );
    let (archive, small_archive) = (out.join(format.archive()), out.join(format.small_archive()));
    if system::read(&out.join("built-from.txt")).is_ok_and(|last| last == stamp)
        && archive.exists()
        && small_archive.exists()
    {
        return platform.save(options);
    }
    system::remove(&out.join("built-from.txt"))?;
    if let Some(shared) = shared {
        match format {
            Format::Elf => elf::link(options, &platform, &shared, &raw, !has_debug_info)?,
            _ => system::copy(&built.join(shared.built), &out.join(&shared.file))?,
        }
        shared.import_library.iter().try_for_each(|name| system::copy(&built.join(name), &out.join(name)))?;
        shared.links.iter().try_for_each(|(link, name)| system::link(name, &out.join(link)))?;
    }
    let header = options.header()?;
    let (all, in_small): (Vec<_>, Vec<_>) =
        (header.functions().collect(), header.functions().filter(|function| function.is_in_small).collect());
    seal::archive(options, format, &all, &raw, &archive)?;
    seal::archive(options, format, &in_small, &raw_small, &small_archive)?;
    system::write(&out.join("built-from.txt"), &stamp)?;
    platform.save(options)
}

/// Builds the small archive. It is optimized in a debug build too: only LTO rids it of every call to the unwinder.
fn small(options: &Options, target: &str) -> Result<PathBuf> {
    let (mut cargo_flags, mut given) = (vec!["--profile=small".to_owned()], options.cargo_flags.iter());
    while let Some(flag) = given.next() {
        match flag.as_str() {
            "--profile" => _ = given.next(),
            "--release" | "-r" | "--all-features" => {}
            _ if flag.starts_with("--profile=") => {}
            _ => cargo_flags.push(flag.clone()),
        }
    }
    let selection = ["--package=iri-ffi", "--no-default-features", "--crate-type=staticlib"];
    cargo_rustc(&Options { cargo_flags, ..options.clone() }, target, &selection, &[])
        .map(|built| built.folder)
}

pub fn command(options: &Options) -> Result {
    let build = |options: &Options, target: &str| -> Result<PathBuf> {
        let format = Format::of(target);
        let built = cargo_rustc(
            options,
            target,
            &["--package=iri-cli", "--bin=iri"],
            &toolchain::link_arguments(options, format),
        )?;
        Ok(built.folder.join(format.command()))
    };
    let (target, host) = (toolchain::target(options)?, toolchain::host(options)?);
    let command = build(options, &target)?;
    system::copy(&command, &options.out.join(command.file_name().unwrap_or_default()))?;

    // The command writes its own manual page and completions, so a cross build needs one that runs here.
    let runnable = if target == host {
        command
    } else {
        let mut for_host = Options { is_debug: true, ldflags: Vec::new(), ..options.clone() };
        for_host.cargo_flags.retain(|flag| ["--locked", "--offline", "--frozen"].contains(&flag.as_str()));
        (for_host.tools.cc, for_host.tools.ld) = (None, None);
        build(&for_host, &host)?
    };
    let save = |name: String, arguments: &[&str]| {
        system::write(&options.out.join(name), &system::output(Command::new(&runnable).args(arguments))?)
    };
    SHELLS.iter().try_for_each(|shell| save(format!("iri.{shell}"), &["completions", shell]))?;
    save("iri.1".into(), &["man"])
}
