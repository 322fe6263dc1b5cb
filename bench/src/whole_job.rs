//! Whole jobs, which reuse nothing: one in Rust, and the rows of `whole_job.cpp`, which is compiled with ada's own
//! source and calls `libiri.so`.

use std::fmt::Write;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::ptr::null_mut;

use iri_core::{Edit, Iri, Part};
use libloading::Library;
use url::Url;

use crate::Failure;
use crate::contest::{Contest, Heat, Role};
use crate::corpora::Corpora;

const LIBRARY: &str = "whole-job.so";

/// An `iri_str`.
#[repr(C)]
struct Text(*const u8, usize);

/// A base and a link.
#[repr(C)]
struct Line([Text; 2]);

type Job = unsafe extern "C" fn(*const Line, usize, bool, *mut f64);

pub struct Row {
    operation: &'static str,
    corpus: &'static str,
    lines: Vec<Line>,
    job: Job,
}

/// What a crawler does with the links of its pages.
pub fn in_rust(corpora: &Corpora) -> Option<Heat<'static>> {
    let lines = corpora.relative;
    let with_iri = |base: &Iri<&str>, link| {
        let mut target = base.join(link).ok()?.normalize().ok()?.into_owned();
        target.apply(Edit::Unset(Part::Fragment)).ok().map(|()| target)
    };
    let with_url = |base: &Url, link| {
        let mut target = base.join(link).ok()?;
        target.set_fragment(None);
        Some(target)
    };
    let contest = Contest::new("Rust: resolve, normalize and keep", "relative", lines)
        .enter_pass(Role::Peer, "url", move || crawl(lines, |base| Url::parse(base).unwrap(), with_url))
        .enter_pass(Role::Ours, "iri", move || crawl(lines, |base| Iri::parse(base).unwrap(), with_iri));
    (!lines.is_empty()).then(|| contest.into_heat())
}

fn crawl<'a, Base, Kept>(
    lines: &[(&'a str, &'a str)],
    parse: impl Fn(&'a str) -> Base,
    follow: impl Fn(&Base, &'a str) -> Option<Kept>,
) {
    let mut kept = Vec::with_capacity(lines.len());
    for page in lines.chunk_by(|a, b| a.0 == b.0) {
        let base = parse(page[0].0);
        kept.extend(page.iter().filter_map(|line| follow(&base, line.1)));
    }
    black_box(kept);
}

fn succeed(command: &mut Command) -> Result<String, Failure> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(format!("{command:?}\n{}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// The folder of the crate `ada-url`.
fn ada_crate(bench: &Path) -> Result<PathBuf, Failure> {
    let metadata = succeed(
        Command::new(env!("CARGO")).args(["metadata", "--locked", "--format-version=1"]).current_dir(bench),
    )?;
    let mut folders =
        metadata.split('"').filter_map(|word| word.strip_suffix("Cargo.toml")).map(PathBuf::from);
    folders.find(|folder| folder.join("deps/ada.cpp").exists()).ok_or("ada's source was not found".into())
}

pub fn build(package: &Path) -> Result<(), Failure> {
    let (bench, package) = (Path::new(env!("CARGO_MANIFEST_DIR")), package.canonicalize()?);
    let ada = ada_crate(bench)?;
    let compiler = || {
        let mut compiler = Command::new("c++");
        compiler.args([
            "-std=c++20",
            "-O3",
            "-DNDEBUG",
            "-fPIC",
            "-fvisibility=hidden",
            "-DADA_INCLUDE_URL_PATTERN=0",
        ]);
        compiler.arg("-isystem").arg(ada.join("deps"));
        compiler
    };
    // The folder's name has ada's version.
    let object = package.join(format!("{}.o", ada.file_name().unwrap_or_default().display()));
    if !object.exists() {
        succeed(compiler().arg("-c").arg(ada.join("deps/ada.cpp")).arg("-o").arg(&object))?;
    }
    let mut link = compiler();
    link.args(["-Wall", "-Wextra", "-Werror", "-shared", "-I"]).arg(bench.join("../include"));
    link.arg(bench.join("src/whole_job.cpp")).arg(object).arg(package.join("libiri.so"));
    succeed(link.arg(format!("-Wl,-rpath,{}", package.display())).arg("-o").arg(package.join(LIBRARY)))
        .map(drop)
}

pub fn rows(corpora: &Corpora, package: &Path) -> Result<Vec<Row>, Failure> {
    // SAFETY: the library is the one that `build` made, it stays loaded, and the type is its function's.
    let job = unsafe { *Box::leak(Box::new(Library::new(package.join(LIBRARY))?)).get::<Job>(b"whole_job")? };
    let line = |texts: [&'static str; 2]| Line(texts.map(|text| Text(text.as_ptr(), text.len())));
    let pages = corpora.relative.chunk_by(|a, b| a.0 == b.0);
    let lines = pages.flat_map(|page| page.iter().map(|&(_, link)| line([page[0].0, link]))).collect();
    let mut rows =
        vec![Row { operation: "C++: resolve, normalize and keep", corpus: "relative", lines, job }];
    rows.extend(corpora.lists.map(|(corpus, links)| Row {
        operation: "C++: parse and keep",
        corpus,
        lines: links.iter().map(|link| line(["", link])).collect(),
        job,
    }));
    rows.retain(|row| !row.lines.is_empty());
    Ok(rows)
}

impl Row {
    fn run(&self, with_ada: bool, bytes: Option<&mut f64>) {
        // SAFETY: there is a line, each points into texts that are never freed, and `bytes` is NULL or a number.
        unsafe {
            (self.job)(
                self.lines.as_ptr(),
                self.lines.len(),
                with_ada,
                bytes.map_or(null_mut(), |bytes| bytes),
            )
        }
    }

    pub fn contest(&self) -> Heat<'_> {
        Contest::new(self.operation, self.corpus, &self.lines)
            .enter_pass(Role::Peer, "ada", || self.run(true, None))
            .enter_pass(Role::Ours, "iri", || self.run(false, None))
            .into_heat()
    }
}

/// What a kept link takes beyond its text, for the rows whose title has `only`.
pub fn memory_table(rows: &[Row], only: &str) -> String {
    let mut text =
        String::from("\n| Bytes of a kept link beyond its text | Corpus | iri | ada |\n|---|---|--:|--:|\n");
    for row in rows.iter().filter(|row| row.contest().title().contains(only)) {
        let (mut ours, mut theirs) = (0.0, 0.0);
        row.run(false, Some(&mut ours));
        row.run(true, Some(&mut theirs));
        _ = writeln!(text, "| {} | {} | {ours:.0} | {theirs:.0} |", row.operation, row.corpus);
    }
    text
}
