//! Keeping the paths of the machine that builds out of what it builds.
//!
//! Cargo has no stable way to add a flag for rustc without hiding some of the user's own. So this program stands
//! between the two, as `RUSTC_WRAPPER`, and names each crate's folder after the crate.

use std::env;
use std::ffi::OsString;
use std::process::{Command, ExitCode};

use crate::options::Options;
use crate::system::{self, Result};

/// Tells this program that Cargo has called it. It holds the user's own wrapper, or else `-`.
const NEXT_WRAPPER: &str = "IRI_PACKAGE_NEXT_WRAPPER";
/// The mapping for the sources of the standard library, to which rustc refers if they are installed.
const STD_MAPPING: &str = "IRI_PACKAGE_STD_MAPPING";

pub fn hide_from(cargo: &mut Command, options: &Options) -> Result {
    let sysroot = system::output(options.rustc().args(["--print", "sysroot"]))?;
    let about = system::output(options.rustc().arg("-vV"))?;
    let commit = about.lines().find_map(|line| line.strip_prefix("commit-hash: ")).unwrap_or("unknown");
    cargo
        .env(STD_MAPPING, format!("{}/lib/rustlib/src/rust=/rustc/{commit}", sysroot.trim_end()))
        .env(NEXT_WRAPPER, env::var_os("RUSTC_WRAPPER").filter(|next| !next.is_empty()).unwrap_or("-".into()))
        .env("RUSTC_WRAPPER", env::current_exe()?);
    Ok(())
}

pub fn is_wrapping() -> bool {
    env::var_os(NEXT_WRAPPER).is_some()
}

/// Runs the command that Cargo has given as the arguments.
pub fn wrap() -> Result<ExitCode> {
    let next = env::var_os(NEXT_WRAPPER).filter(|next| next != "-");
    let mut words: Vec<_> = next.into_iter().chain(env::args_os().skip(1)).collect();
    // Of two mappings the later one counts, so those of the user come after ours.
    if let Some(start) = words.iter().position(|word| word == "--crate-name") {
        let flags = mappings().into_iter().flat_map(|mapping| ["--remap-path-prefix".into(), mapping]);
        words.splice(start..start, flags);
    }
    let (program, arguments) = words.split_first().ok_or("Cargo named no compiler")?;
    let status = system::At::at(Command::new(program).args(arguments).status(), program.as_ref())?;
    let code = status.code().ok_or(format!("{} failed ({status})", program.display()))?;
    Ok(u8::try_from(code).map_or(ExitCode::FAILURE, ExitCode::from))
}

fn mappings() -> Vec<OsString> {
    let name = ["CARGO_PKG_NAME", "CARGO_PKG_VERSION"].map(|key| env::var(key).unwrap_or_default()).join("-");
    let folders = [
        (env::current_dir().ok().map(OsString::from), ""),
        (env::var_os("CARGO_MANIFEST_DIR"), ""),
        (env::var_os("OUT_DIR"), "/out"),
    ];
    let of_crate = folders.into_iter().filter_map(|(folder, ending)| {
        folder.map(|mut mapping| {
            mapping.push(format!("={name}{ending}"));
            mapping
        })
    });
    of_crate.chain(env::var_os(STD_MAPPING)).collect()
}
