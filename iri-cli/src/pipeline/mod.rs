//! Running a command over all the input: in order, and in bounded memory.

mod chunks;
mod files;
mod in_place;
mod schedule;
mod search;
mod stage;
mod windows;

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::Path;
use std::thread;

use clap::{ArgMatches, FromArgMatches};
use files::Files;
use schedule::{Schedule, Stop};
pub(crate) use stage::Stage;
use stage::{Opened, Waiting};
use windows::Windows;

use crate::commands::{self, Job, Takes};
use crate::formats::Reads;
use crate::options::Common;
use crate::output::{self, Batch, Emitter, Prints, SideFile, Status};
use crate::text::printable;
use crate::{formats, input};

const MAX_JOBS: usize = 64;

/// An error is one of usage.
pub(crate) fn run(command: &'static commands::Entry, matches: &ArgMatches) -> Result<Status, String> {
    let mut args = Common::from_arg_matches(matches).map_err(|error| error.to_string())?;
    if args.operands.is_empty() && args.files.is_empty() {
        args.files.push("-".into());
    }
    let outcome = if args.in_place || args.has_folder() {
        run_files(&Files::new(command, matches, &args), &args)
    } else {
        run_schedule(Schedule::new(command, matches, &args), &args)
    };
    match outcome {
        Ok(status) => Ok(status),
        Err(Stop::Usage(message)) => Err(message),
        Err(Stop::Trouble(message)) => {
            _ = writeln!(io::stderr(), "iri: {message}");
            Ok(Status::Trouble)
        }
    }
}

fn run_files(files: &Files<'_>, args: &Common) -> Result<Status, Stop> {
    if !args.operands.is_empty() {
        return Err(Stop::Usage(
            "an operand is an item, and no file; write -f before each file or folder".into(),
        ));
    }
    let stage = files.checked_stage()?;
    output::check_not_read(args).map_err(trouble)?;
    let side_files = SideFile::create_both(args, stage.job.common.option_files.iter()).map_err(trouble)?;
    // Files differ in size, so a thread may have to get well ahead of the others.
    let emitter = Emitter::new(args, side_files, 2 * in_place::Backlog::MAX_LEN + 16 * jobs(args), || {
        input::total_len(args)
    });
    files.answer(stage, &emitter, jobs(args));
    Ok(emitter.finish())
}

fn trouble(error: io::Error) -> Stop {
    Stop::Trouble(error.to_string())
}

fn jobs(args: &Common) -> usize {
    args.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get).min(MAX_JOBS)
}

fn run_schedule(mut schedule: Schedule<'_>, args: &Common) -> Result<Status, Stop> {
    // Bad options must not wait for input. With a field, the format and so their meaning may be open still.
    let format = schedule
        .given_format()
        .or((args.fields.is_empty() && reads_only_pipes(args)).then_some(formats::LINES));
    let mut early = format
        .or((!args.operands.is_empty()).then_some(formats::LINES))
        .map(|format| schedule.stage(format))
        .transpose()?;
    if let Some(unused) = early.take_if(|_| args.operands.is_empty()) {
        schedule.give_back(unused);
    }
    early.iter().for_each(|stage| note_operand_that_is_a_file(args, &stage.job));
    output::check_not_read(args).map_err(trouble)?;
    let mut stages = schedule.next()?;
    let read_files = early
        .iter()
        .chain(stages.iter().map(|stage| &stage.0))
        .flat_map(|stage| &stage.job.common.option_files);
    let side_files = SideFile::create_both(args, read_files).map_err(trouble)?;
    let jobs = jobs(args);
    let emitter = Emitter::new(args, side_files, 2 * jobs, || input::total_len(args));
    if let Some(stage) = early {
        stage.answer_operands(&emitter);
    }
    let mut windows = Windows::new(windows::WINDOW_LEN);
    while !stages.is_empty() {
        for (stage, files) in stages {
            let Reads::Document(new) = stage.job.format.reads else {
                chunks::answer(&stage, files, &emitter, jobs);
                continue;
            };
            for file in files {
                let (number, mut batch) = (emitter.take_number(), Batch::default());
                let (name, flush) =
                    (input::name_of(&file.path), |batch: &mut Batch| emitter.emit_part(number, batch));
                match stage.open(file) {
                    Ok(opened) => windows.answer(&stage, new, opened, &mut batch, &flush),
                    Err(error) => batch.unreadable(&name, &error),
                }
                emitter.emit(number, batch);
            }
        }
        stages = schedule.next().inspect_err(|_| _ = emitter.finish())?;
    }
    Ok(emitter.finish())
}

/// Answers one input on this thread, in chunks or windows of `chunk_len`, and gives all that it wrote.
pub(crate) fn answer_in_memory(stage: &Stage, source: input::Source, chunk_len: usize) -> Batch {
    let (path, mut batch) = (Path::new("-"), Batch::default());
    match stage.open(Waiting { source: Some(Ok(source)), ..Waiting::new(path) }) {
        Ok(opened) => answer_on_this_thread(stage, opened, chunk_len, &mut batch, &|_| {}),
        Err(error) => batch.unreadable(&input::name_of(path), &error),
    }
    batch
}

/// `flush` may write the batch and empty it.
fn answer_on_this_thread(
    stage: &Stage,
    file: Opened,
    chunk_len: usize,
    batch: &mut Batch,
    flush: &dyn Fn(&mut Batch),
) {
    match stage.job.format.reads {
        Reads::Document(new) => Windows::new(chunk_len).answer(stage, new, file, batch, flush),
        _ => chunks::answer_in_turn(stage, file, chunk_len, batch, flush),
    }
}

/// Then no extension can choose a format.
fn reads_only_pipes(args: &Common) -> bool {
    args.files.iter().all(|path| input::is_stdin(path))
}

/// `iri lint urls.txt` lints the reference `urls.txt`, and its silence would read as a clean file.
///
/// In a script only a file with a format's extension is worth the note.
fn note_operand_that_is_a_file(args: &Common, job: &Job) {
    let is_terminal = io::stderr().is_terminal();
    let has_extension = |path: &Path| formats::named_by(path).is_some_and(|format| !format.is_lines());
    let is_worth_it =
        |path: &Path| is_terminal || (job.style.prints != Prints::Nothing && has_extension(path));
    let is_file = |path: &Path| is_worth_it(path) && (input::is_stdin(path) || path.is_file());
    if job.takes != Takes::Bytes
        && let Some(file) = args.operands.iter().find(|operand| is_file(operand.as_ref()))
    {
        _ = writeln!(
            io::stderr(),
            "iri: note: '{}' is taken as an item; use -f to read it",
            printable(file.as_encoded_bytes())
        );
    }
}
