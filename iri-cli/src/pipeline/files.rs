//! Answering many files, each on one thread: those of folders, and those that are rewritten in place.

use std::cell::RefCell;
use std::fmt;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};
use std::thread;

use clap::ArgMatches;
use iri_core::Move;

use super::chunks::ExitOnPanic;
use super::in_place::{Answered, Backlog};
use super::schedule::Stop;
use super::search::search;
use super::stage::{Stage, Waiting};
use crate::commands::{self, Job, Takes};
use crate::drivers::leftovers;
use crate::formats::{self, Choice, Format};
use crate::input::{self, folder};
use crate::options::Common;
use crate::output::{self, Batch, Emitter, Prints, Status, Written, lock};

pub(super) struct Files<'a> {
    command: &'static commands::Entry,
    matches: &'a ArgMatches,
    args: &'a Common,
    /// One for each format, which is made for its first file. An error is one of usage.
    stages: Vec<(&'static Format, OnceLock<Result<Stage, String>>)>,
}

enum Task<'a> {
    Named(&'a Path),
    Found {
        folder: &'a Path,
        path: PathBuf,
        format: &'static Format,
    },
    /// A file of another kind, which a move looks through.
    Other(PathBuf, &'a Move<'static>),
    Unreadable(PathBuf, io::Error),
}

/// How many entries of the folders were not read.
#[derive(Default)]
struct Unread {
    hidden: u64,
    special: u64,
    others: u64,
    are_others_searched: bool,
}

impl<'a> Files<'a> {
    pub(super) fn new(command: &'static commands::Entry, matches: &'a ArgMatches, args: &'a Common) -> Self {
        Self {
            command,
            matches,
            args,
            stages: formats::all().map(|format| (format, OnceLock::new())).collect(),
        }
    }

    fn stage(&self, format: &'static Format) -> Result<&Stage, &str> {
        let (_, stage) =
            self.stages.iter().find(|known| known.0.name == format.name).ok_or("unknown format")?;
        stage.get_or_init(|| Stage::new(self.command, self.matches, format)).as_ref().map_err(String::as_str)
    }

    /// A stage for some format that the options suit. Bad options must stop the run before it changes a file.
    pub(super) fn checked_stage(&self) -> Result<&Stage, Stop> {
        let mut formats: Vec<_> = match self.given_format() {
            Some(format) => vec![format],
            None => formats::all().filter(|format| self.suits(format)).collect(),
        };
        // A document has the fewest demands, so its error is the most telling.
        formats.sort_by_key(|format| !format.is_document());
        formats
            .retain(|format| !(format.is_lines() && self.given_format().is_none() && self.args.has_folder()));
        let stage = formats.iter().find_map(|format| self.stage(format).ok());
        let stage = stage.map_or_else(|| self.stage(formats.first().unwrap_or(&formats::LINES)), Ok);
        match stage.map_err(|message| Stop::Usage(message.into()))? {
            stage if stage.job.style.rewrites() && !self.args.in_place => Err(Stop::Usage(format!(
                "the files of a folder cannot be printed as one; give {}--extract to list the results",
                if self.command.can_rewrite() { "--in-place to rewrite them, or " } else { "" }
            ))),
            stage => Ok(stage),
        }
    }

    /// The format that all files are read in, if there is nothing to choose.
    fn given_format(&self) -> Option<&'static Format> {
        let is_prose = self.command.takes == Takes::Prose;
        self.args.format.as_deref().and_then(formats::named).or(is_prose.then_some(formats::LINES))
    }

    /// Whether the options are for such a format.
    fn suits(&self, format: &Format) -> bool {
        let takes = |&(option, is_given): &(&str, bool)| !is_given || format.options.contains(&option);
        self.args.format_options().iter().all(takes) && !self.command.lacks_field(format, self.args)
    }

    /// The format that a file of a folder is read in, as far as its name says.
    fn format_by_name(&self, path: &Path) -> Option<&'static Format> {
        let named = formats::named_by(path)?;
        match self.given_format() {
            Some(given) if self.args.format.is_some() => (given.name == named.name).then_some(given),
            given => (self.suits(named) && !named.is_lines()).then_some(given.unwrap_or(named)),
        }
    }

    fn tasks<'t>(
        &'t self,
        searched: Option<&'t Move<'static>>,
        unread: &'t mut Unread,
    ) -> impl Iterator<Item = Task<'t>> + Send {
        let outputs = output::written_files(self.args);
        let entries = self.args.files.iter().flat_map(|path| {
            let is_folder = input::is_folder(path);
            let below = is_folder.then(|| folder::entries(path)).into_iter().flatten().map(Some);
            below.chain((!is_folder).then_some(None)).map(move |entry| (path, entry))
        });
        entries.filter_map(move |(folder, entry)| {
            match entry {
                None => return Some(Task::Named(folder)),
                Some(folder::Entry::Unreadable(path, error)) => return Some(Task::Unreadable(path, error)),
                Some(folder::Entry::Hidden) => unread.hidden += 1,
                Some(folder::Entry::Special) => unread.special += 1,
                // A run that read its own output might never end.
                Some(folder::Entry::File(path))
                    if outputs.iter().any(|ours| output::is_same_file(ours, &path)) => {}
                Some(folder::Entry::File(path)) => match self.format_by_name(&path) {
                    Some(format) => return Some(Task::Found { folder, path, format }),
                    None => {
                        unread.others += 1;
                        return searched.map(|moving| Task::Other(path, moving));
                    }
                },
            }
            None
        })
    }

    pub(super) fn answer(&self, checked: &Stage, emitter: &Emitter<'_>, jobs: usize) {
        // After a stop, no later file may have been changed.
        let (jobs, max_backlog) = match self.args.in_place && checked.job.style.on_error.ends_run() {
            true => (1, 1),
            false => (jobs, Backlog::MAX_LEN / jobs),
        };
        let searched = searched_for(&checked.job);
        let mut unread = Unread { are_others_searched: searched.is_some(), ..Unread::default() };
        let tasks = Mutex::new(self.tasks(searched, &mut unread));
        let work = || {
            let (_guard, mut batch) = (ExitOnPanic, Batch::default());
            let backlog = RefCell::new(Backlog::new(emitter, max_backlog));
            let next = || lock(&tasks).by_ref().map(|task| (task, emitter.take_number())).next();
            while let Some((task, number)) = next() {
                // Writing a part waits for all earlier files, so only a full batch is worth it.
                let flush = |batch: &mut Batch| {
                    if batch.is_full() {
                        backlog.borrow_mut().clear();
                        emitter.emit_part(number, batch);
                    }
                };
                let (path, outcome) = self.answer_task(task, &checked.job, &mut batch, &flush);
                let written = outcome.inspect_err(|error| batch.unreadable(&input::name_of(&path), error));
                batch.stops &= checked.job.style.on_error.ends_run();
                batch.progress = input::taken();
                batch = backlog.borrow_mut().add(Answered {
                    number,
                    path,
                    batch,
                    written: written.ok().flatten(),
                });
            }
            backlog.into_inner().clear();
        };
        thread::scope(|scope| {
            // A thread that cannot start only costs speed.
            (1..jobs).for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, work));
            work();
        });
        drop(tasks);
        if unread.total() > 0 && checked.job.style.prints != Prints::Nothing {
            _ = writeln!(io::stderr(), "iri: note: {unread}");
        }
    }

    fn answer_task(
        &self,
        task: Task<'_>,
        job: &Job,
        batch: &mut Batch,
        flush: &dyn Fn(&mut Batch),
    ) -> (PathBuf, io::Result<Option<Written>>) {
        let (path, found) = match task {
            Task::Named(path) => (path.into(), None),
            Task::Found { folder, path, format } => (path, Some((folder, format))),
            Task::Other(path, moving) => {
                let outcome = search(job, moving, &path, batch, flush);
                return (path, outcome.map(|()| None));
            }
            Task::Unreadable(path, error) => return (path, Err(error)),
        };
        // A folder's file that cannot be rewritten does not hold up a move that has nothing to do in it.
        if found.is_some()
            && self.args.in_place
            && formats::is_named_packed(&path)
            && searched_for(job).is_some_and(|moving| search(job, moving, &path, batch, flush).is_ok())
            && batch.status == Status::Success
        {
            return (path, Ok(None));
        }
        let outcome = self.answer_file(&path, found, batch, flush);
        (path, outcome)
    }

    /// `found` is the folder that the file was found in, and the format of its name.
    fn answer_file(
        &self,
        path: &Path,
        found: Option<(&Path, &'static Format)>,
        batch: &mut Batch,
        flush: &dyn Fn(&mut Batch),
    ) -> io::Result<Option<Written>> {
        let source = if self.args.in_place {
            input::open_to_rewrite(path)?
        } else {
            input::open(path, self.command.takes != Takes::Bytes)?
        };
        let (choice, source) = match self.given_format() {
            Some(format) => (Choice::Format(format), source),
            None => {
                let (head, source) = input::peek(source, self.args.encoding, true);
                (self.command.choose(path, &head, self.args), source)
            }
        };
        let (format, advice) = match (choice, found) {
            (Choice::Refused(message), _) => return Err(io::Error::other(message)),
            // In a folder, a page that has only one word is no list.
            (Choice::Format(format) | Choice::Noted(format, _), Some((_, named))) if format.is_lines() => {
                (named, None)
            }
            (Choice::Format(format), _) => (format, None),
            (Choice::Noted(format, advice), _) => (format, Some(advice)),
        };
        let stage = self.stage(format).map_err(io::Error::other)?;
        if let Some(advice) = advice.filter(|_| stage.job.style.prints != Prints::Nothing) {
            batch.note(advice.into(), || input::name_of(path));
        }
        // The links of a list come from anywhere, and not from the list's own address.
        let within =
            found.filter(|_| !format.is_lines()).and_then(|(folder, _)| path.strip_prefix(folder).ok());
        let address =
            within.map(|path| folder::address_of(path, &stage.job.plan.bases)).transpose()?.flatten();
        let opened = stage.open(Waiting { path: path.into(), source: Some(Ok(source)), address })?;
        if self.args.in_place {
            return super::in_place::rewrite(stage, path, opened, batch, flush);
        }
        super::answer_on_this_thread(stage, opened, super::windows::WINDOW_LEN, batch, flush);
        Ok(None)
    }
}

/// The move whose old address is to be looked for.
fn searched_for(job: &Job) -> Option<&Move<'static>> {
    job.plan.bases.moving.as_ref().filter(|moving| leftovers::can_be_found(moving))
}

impl Unread {
    fn total(&self) -> u64 {
        self.hidden + self.special + self.others
    }
}

impl fmt::Display for Unread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds = [
            (self.others, "of other kinds"),
            (self.hidden, "hidden"),
            (self.special, "symbolic links or special files"),
        ];
        let counts = kinds.iter().filter(|kind| kind.0 > 0).map(|(count, kind)| format!("{kind}: {count}"));
        let files = if self.total() == 1 { "file was" } else { "files were" };
        write!(f, "{} {files} not read ({})", self.total(), counts.collect::<Vec<_>>().join("; "))?;
        if self.are_others_searched && self.others > 0 {
            f.write_str("; those of other kinds were searched for the old address")?;
        }
        Ok(())
    }
}
