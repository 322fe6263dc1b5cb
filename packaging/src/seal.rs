//! Sealing the archive.
//!
//! The one that rustc makes exposes Rust's runtime, and clashes with any other Rust archive in a
//! program. In the sealed one, each global name is ours.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::header::Item;
use crate::options::Options;
use crate::platform::Format;
use crate::system::{self, Result, outputs};

/// Where the tools are missing or fail, the archive stays as it is: it works in any program without other Rust code.
pub fn archive(options: &Options, format: Format, functions: &[&Item], raw: &Path, sealed: &Path) -> Result {
    let sealer = Sealer { options, format, functions, work: options.out.join("seal") };
    system::empty_folder(&sealer.work)?;
    system::remove(sealed)?;
    let outcome = match format {
        Format::Elf => sealer.elf(raw, sealed),
        Format::MachO => sealer.mach_o(raw, sealed),
        Format::MinGw | Format::Msvc => sealer.coff(raw, sealed),
        Format::Wasm => Err("no tool can seal WebAssembly".into()),
    };
    _ = std::fs::remove_dir_all(&sealer.work);
    outcome.or_else(|error| {
        eprintln!(
            "warning: {} is not sealed, and may clash with another Rust archive in one program: {error}",
            sealed.display()
        );
        system::copy(raw, sealed)
    })
}

struct Sealer<'a> {
    options: &'a Options,
    format: Format,
    functions: &'a [&'a Item],
    work: PathBuf,
}

impl Sealer<'_> {
    /// The user's choice; or else for ELF what the C compiler would use, and for the others LLVM's.
    fn tool(&self, given: &Option<String>, name: &str) -> Command {
        let of_compiler =
            |cc: &String| outputs(system::program(cc).arg(format!("-print-prog-name={name}"))).ok();
        let llvm = format!("llvm-{name}");
        let has_llvm = || outputs(Command::new(&llvm).arg("--version")).is_ok();
        let mut tool = match given {
            Some(tool) => system::program(tool),
            None if self.format.is_pe() || (self.format == Format::MachO && has_llvm()) => {
                Command::new(&llvm)
            }
            None => Command::new(
                self.options
                    .tools
                    .cc
                    .as_ref()
                    .and_then(of_compiler)
                    .as_ref()
                    .map_or(name, |found| found.0.trim()),
            ),
        };
        tool.current_dir(&self.work);
        tool
    }

    fn ar(&self) -> Command {
        self.tool(&self.options.tools.ar, "ar")
    }

    fn objcopy(&self) -> Command {
        self.tool(&self.options.tools.objcopy, "objcopy")
    }

    /// The names that `nm` lists with these flags.
    fn symbols(&self, file: &str, flags: &[&str]) -> Result<BTreeSet<String>> {
        let listing = outputs(self.tool(&self.options.tools.nm, "nm").arg("-P").args(flags).arg(file))?.0;
        Ok(listing
            .lines()
            .filter(|line| !line.ends_with(':'))
            .filter_map(|line| Some(line.split_once(' ')?.0.into()))
            .collect())
    }

    fn write_lines(&self, name: &str, lines: impl IntoIterator<Item = String>) -> Result {
        system::write(&self.work.join(name), &lines.into_iter().map(|line| line + "\n").collect::<String>())
    }

    /// Extracts `archive`, and gives the names of the members that end in `suffix`.
    fn members(&self, archive: &Path, suffix: &str) -> Result<Vec<String>> {
        outputs(self.ar().arg("x").arg(archive))?;
        Ok(outputs(self.ar().arg("t").arg(archive))?
            .0
            .lines()
            .filter(|name| name.ends_with(suffix))
            .map(String::from)
            .collect())
    }

    fn elf(&self, raw: &Path, sealed: &Path) -> Result {
        let roots = self.functions.iter().map(|function| format!("--undefined={}", function.name));
        // Without --force-group-allocation a COMDAT group of the unwinder survives, and breaks one of two link orders.
        let merge = ["-r", "--force-group-allocation", "--gc-sections", "-o", "iri.o"];
        outputs(self.tool(&self.options.tools.ld, "ld").args(merge).args(roots).arg(raw))?;
        // Where LLVM's linker plugin is installed, nm reads the embedded bitcode, and an older one aborts on it.
        outputs(self.objcopy().args(["-R", ".llvmbc", "-R", ".llvmcmd", "iri.o"]))?;
        // Merging leaves the weak references of dropped code behind as strong ones.
        self.write_lines("undefined", self.symbols("iri.o", &["-u"])?)?;
        let mut objcopy = self.objcopy();
        objcopy.args(["--wildcard", "--keep-global-symbol=iri_*", "--strip-unneeded-symbols=undefined"]);
        outputs(objcopy.args((!self.options.is_debug).then_some("--strip-debug")).arg("iri.o"))?;
        outputs(self.ar().arg("rcsD").arg(sealed).arg("iri.o")).map(drop)
    }

    fn mach_o(&self, raw: &Path, sealed: &Path) -> Result {
        let (members, tools) = (self.members(raw, ".o")?, &self.options.tools);
        let mut merge = system::program(tools.ld.as_deref().or(tools.cc.as_deref()).unwrap_or("cc"));
        merge.current_dir(&self.work).args(tools.ld.is_none().then_some("-nostdlib"));
        outputs(merge.args(["-r", "-o", "iri.o"]).args(members))?;
        self.write_lines("kept", self.functions.iter().map(|function| format!("_{}", function.name)))?;
        outputs(self.objcopy().args([
            "--keep-global-symbols=kept",
            "-R",
            "__LLVM,__bitcode",
            "-R",
            "__LLVM,__cmdline",
            "iri.o",
        ]))
        .or_else(|_| outputs(Command::new("nmedit").current_dir(&self.work).args(["-s", "kept", "iri.o"])))?;
        outputs(self.ar().arg("rcs").arg(sealed).arg("iri.o")).map(drop)
    }

    /// COFF objects cannot be merged, so every other global is renamed to `iri__*`. The import stubs stay as they are.
    fn coff(&self, raw: &Path, sealed: &Path) -> Result {
        self.write_lines("code", self.members(raw, ".rcgu.o")?)?;
        outputs(self.ar().args(["rcs", "code.a", "@code"]))?;
        // Without --no-llvm-bc, llvm-nm lists the embedded bitcode in place of the object.
        let globals = self.symbols("code.a", &["--no-llvm-bc", "-g", "--defined-only"])?;
        let foreign = globals.into_iter().filter(|name| !name.trim_start_matches('_').starts_with("iri_"));
        self.write_lines("names", foreign.map(|name| format!("{name} iri__{name}")))?;
        outputs(self.objcopy().args(["--redefine-syms=names", "-R", ".llvmbc", "-R", ".llvmcmd", "code.a"]))?;
        system::copy(raw, sealed)?;
        outputs(self.ar().arg("d").arg(sealed).arg("@code"))?;
        outputs(self.ar().arg("qLs").arg(sealed).arg("code.a")).map(drop)
    }
}
