//! Times iri beside its peers, and prints ratios. `README.md` says how to run it.

mod c_libraries;
mod command;
mod contest;
mod contests;
mod corpora;
mod edges;
mod everyday;
mod generated;
mod report;
mod routes;
mod site;
mod whole_job;

use std::path::PathBuf;
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};

use contest::Measurement;
use corpora::Corpora;

const USAGE: &str = "usage: iri-bench PACKAGE [--corpora FOLDER] [--only TEXT] [--processes N] [--rounds N] [--chart FILE.svg]";

struct Options {
    /// Without it, the lists are generated.
    corpora: Option<PathBuf>,
    /// The folder with `libiri.so` and `iri`.
    package: PathBuf,
    only: String,
    processes: usize,
    rounds: usize,
    chart: Option<PathBuf>,
    /// This process measures, and another reports.
    is_worker: bool,
    /// It runs on the tier of the process that reports.
    is_top_tier: bool,
}

type Failure = Box<dyn std::error::Error>;

fn options() -> Result<Options, Failure> {
    let mut args = env::args().skip(1);
    let package = args.next().ok_or(USAGE)?.into();
    let mut options = Options {
        corpora: None,
        package,
        only: String::new(),
        processes: 5,
        rounds: 15,
        chart: None,
        is_worker: false,
        is_top_tier: false,
    };
    while let Some(flag) = args.next() {
        let mut value = || args.next().ok_or(USAGE);
        match flag.as_str() {
            "--corpora" => options.corpora = Some(value()?.into()),
            "--only" => options.only = value()?,
            "--processes" => options.processes = value()?.parse()?,
            "--rounds" => options.rounds = value()?.parse()?,
            "--chart" => options.chart = Some(value()?.into()),
            "--worker" => options.is_worker = true,
            "--top-tier" => options.is_top_tier = true,
            _ => return Err(USAGE.into()),
        }
    }
    Ok(options)
}

/// Measures what belongs to the tier of this process. Below the top tier it only parses.
fn work(options: &Options) -> Result<(), Failure> {
    let corpora = Corpora::read(options.corpora.as_deref())?;
    let libraries = c_libraries::Libraries::load(&options.package)?;
    let whole_jobs = whole_job::rows(&corpora, &options.package)?;
    let mut contests = contests::parsing(&corpora);
    if options.is_top_tier {
        contests.extend(contests::operations(&corpora));
        contests.extend(contests::through_c(
            &corpora,
            &libraries,
            &libraries.with_small_archive(&options.package)?,
        ));
        contests.extend(whole_jobs.iter().map(whole_job::Row::contest));
        contests.extend(whole_job::in_rust(&corpora));
        contests.extend(edges::all(corpora.lists[0].1, libraries));
        contests.extend(everyday::all(&corpora, &libraries));
        contests.extend(contests::shapes(&corpora));
    }
    for contest in contests.into_iter().filter(|contest| contest.title().contains(&options.only)) {
        print!("{}", contest.run(options.rounds).to_lines());
    }
    Ok(())
}

/// A tier is chosen once for a process, and so is the layout of its memory. Hence many processes.
fn run_workers(options: &Options) -> Result<Vec<Measurement>, Failure> {
    let tiers = ["avx512", "avx2", "portable"];
    let lower = tiers.into_iter().skip_while(|&tier| tier != iri_core::simd_tier()).skip(1);
    let mut lines = String::new();
    for _ in 0..options.processes {
        for cap in [None].into_iter().chain(lower.clone().map(Some)) {
            let mut worker = Command::new(env::current_exe()?);
            worker
                .args(env::args().skip(1))
                .arg("--worker")
                .args(cap.is_none().then_some("--top-tier"))
                .stderr(Stdio::inherit());
            let output = worker.envs(cap.map(|cap| ("IRI_SIMD", cap))).output()?;
            if !output.status.success() {
                return Err("a worker failed".into());
            }
            lines += str::from_utf8(&output.stdout)?;
        }
    }
    Measurement::from_lines(&lines)
}

fn run() -> Result<(), Failure> {
    let options = options()?;
    if options.is_worker {
        return work(&options);
    }
    whole_job::build(&options.package)?;
    let mut measurements = run_workers(&options)?;
    measurements.sort_by_key(|measurement| !measurement.operation.starts_with("parse,"));
    let corpora = Corpora::read(options.corpora.as_deref())?;
    measurements.extend(command::measure(&corpora, &options.package, &options.only, options.rounds)?);
    measurements.extend(site::measure(&corpora, &options.package, &options.only, options.rounds)?);
    if options.corpora.is_none() {
        println!("These figures are for seeded, generated lists. bench/README.md names the real ones.\n");
    }
    print!("{}", report::tables(&measurements));
    print!("{}", whole_job::memory_table(&whole_job::rows(&corpora, &options.package)?, &options.only));
    options.chart.map_or(Ok(()), |path| fs::write(path, report::chart(&measurements)))?;
    Ok(())
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
