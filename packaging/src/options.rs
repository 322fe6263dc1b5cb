//! The options, all of the form `--name=value`. An empty value is the same as none.

use std::path::{self, Path, PathBuf};
use std::process::Command;

use crate::header::Header;
use crate::system::{self, Result};

#[derive(Clone, Default)]
pub struct Options {
    /// The checkout.
    pub source: PathBuf,
    /// Cargo's folder.
    pub target_dir: PathBuf,
    /// Where the finished files go.
    pub out: PathBuf,
    /// A Rust target, or `cc` for the one that the C compiler builds for. The default is the host.
    pub target: Option<String>,
    /// `--profile=debug`, in place of `release`.
    pub is_debug: bool,
    /// `--libraries=static` leaves out the shared one.
    pub is_static_only: bool,
    /// A Public Suffix List to build in, in place of ours.
    pub suffix_list: Option<PathBuf>,
    pub cargo_flags: Vec<String>,
    pub ldflags: Vec<String>,
    pub tools: Tools,
    pub folders: Folders,
}

/// Programs, each perhaps with arguments.
#[derive(Clone, Debug, Default)]
pub struct Tools {
    pub cargo: Option<String>,
    pub rustc: Option<String>,
    pub cc: Option<String>,
    pub cxx: Option<String>,
    pub ld: Option<String>,
    pub ar: Option<String>,
    pub nm: Option<String>,
    pub objcopy: Option<String>,
    pub install: Option<String>,
    /// Runs a program that was built for the target.
    pub runner: Option<String>,
}

/// Where to install. A folder that is not absolute is under the prefix.
#[derive(Clone, Default)]
pub struct Folders {
    pub destdir: Option<String>,
    pub prefix: Option<String>,
    /// What `iri.pc` gives as the prefix, if that is to differ.
    pub pc_prefix: Option<String>,
    pub bindir: Option<String>,
    pub libdir: Option<String>,
    pub includedir: Option<String>,
    pub datadir: Option<String>,
    pub mandir: Option<String>,
}

impl Options {
    pub fn parse(arguments: impl Iterator<Item = String>) -> Result<Self> {
        let mut options = Self::default();
        for argument in arguments {
            let pair = argument.strip_prefix("--").and_then(|rest| rest.split_once('='));
            let (name, value) = pair.ok_or(format!("expected --name=value, not {argument}"))?;
            let (given, tools, folders) = (
                (!value.trim().is_empty()).then(|| value.to_owned()),
                &mut options.tools,
                &mut options.folders,
            );
            match (name, value) {
                ("source", _) => options.source = path::absolute(value)?,
                ("target-dir", _) => options.target_dir = path::absolute(value)?,
                ("out", _) => options.out = path::absolute(value)?,
                ("target", _) => options.target = given,
                ("profile", "debug" | "release") => options.is_debug = value == "debug",
                ("libraries", "" | "both" | "static") => options.is_static_only = value == "static",
                ("suffix-list", _) => options.suffix_list = given.map(path::absolute).transpose()?,
                ("cargo-flags", _) => options.cargo_flags = system::words(value),
                ("ldflags", _) => options.ldflags = system::words(value),
                ("cargo", _) => tools.cargo = given,
                ("rustc", _) => tools.rustc = given,
                ("cc", _) => tools.cc = given,
                ("cxx", _) => tools.cxx = given,
                ("ld", _) => tools.ld = given,
                ("ar", _) => tools.ar = given,
                ("nm", _) => tools.nm = given,
                ("objcopy", _) => tools.objcopy = given,
                ("install", _) => tools.install = given,
                ("runner", _) => tools.runner = given,
                ("destdir", _) => folders.destdir = given,
                ("prefix", _) if Path::new(value).has_root() || value.is_empty() => folders.prefix = given,
                ("prefix", _) => folders.prefix = Some(path::absolute(value)?.to_string_lossy().into()),
                ("pc-prefix", _) => folders.pc_prefix = given,
                ("bindir", _) => folders.bindir = given,
                ("libdir", _) => folders.libdir = given,
                ("includedir", _) => folders.includedir = given,
                ("datadir", _) => folders.datadir = given,
                ("mandir", _) => folders.mandir = given,
                _ => return Err(format!("unknown option or value: {argument}").into()),
            }
        }
        Ok(options)
    }

    /// Cargo in the checkout, where it finds the configuration of a source tarball.
    pub fn cargo(&self) -> Command {
        let mut cargo = system::program(self.tools.cargo.as_deref().unwrap_or("cargo"));
        cargo.current_dir(&self.source).envs(self.tools.rustc.iter().map(|rustc| ("RUSTC", rustc)));
        cargo.envs(self.suffix_list.iter().map(|path| ("IRI_SUFFIX_LIST", path)));
        cargo
    }

    pub fn rustc(&self) -> Command {
        system::program(self.tools.rustc.as_deref().unwrap_or("rustc"))
    }

    pub fn version(&self) -> Result<String> {
        let manifest = system::read(&self.source.join("Cargo.toml"))?;
        let version = manifest.lines().find_map(|line| line.strip_prefix("version = "));
        Ok(version.ok_or("Cargo.toml has no version")?.trim_matches('"').into())
    }

    pub fn header(&self) -> Result<Header> {
        Ok(Header::parse(&system::read(&self.source.join("include/iri.h"))?))
    }
}
