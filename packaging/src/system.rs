//! Files and programs, with errors that name them.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};

pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

pub trait At<T> {
    fn at(self, path: &Path) -> Result<T>;
}

impl<T> At<T> for io::Result<T> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|error| format!("{}: {error}", path.display()).into())
    }
}

pub fn read(path: &Path) -> Result<String> {
    Ok(fs::read_to_string(path).at(path)?.replace("\r\n", "\n"))
}

/// Makes way for a new file. An old one is unlinked, since a running program may have it mapped.
pub fn make_way(path: &Path) -> Result {
    path.parent().map_or(Ok(()), |folder| fs::create_dir_all(folder).at(folder))?;
    remove(path)
}

pub fn remove(path: &Path) -> Result {
    fs::remove_file(path).or_else(ignore_missing).at(path)
}

pub fn empty_folder(path: &Path) -> Result {
    fs::remove_dir_all(path).or_else(ignore_missing).and_then(|()| fs::create_dir_all(path)).at(path)
}

fn ignore_missing(error: io::Error) -> io::Result<()> {
    if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) }
}

pub fn write(path: &Path, text: &str) -> Result {
    make_way(path)?;
    fs::write(path, text).at(path)
}

pub fn copy(from: &Path, to: &Path) -> Result {
    make_way(to)?;
    fs::copy(from, to)
        .map(drop)
        .map_err(|error| format!("{} to {}: {error}", from.display(), to.display()).into())
}

/// Makes `path` another name for its neighbour `name`. Windows gets a copy, since a link takes privileges there.
pub fn link(name: &str, path: &Path) -> Result {
    make_way(path)?;
    #[cfg(unix)]
    return std::os::unix::fs::symlink(name, path).at(path);
    #[cfg(not(unix))]
    copy(&path.with_file_name(name), path)
}

/// All that is in `folder`, in order, each folder before its contents. Cargo's `target` folders are left out.
pub fn tree(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut entries: Vec<_> = fs::read_dir(folder).and_then(Iterator::collect).at(folder)?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut paths = Vec::new();
    for entry in entries.iter().filter(|entry| !entry.path().join("CACHEDIR.TAG").exists()) {
        paths.push(entry.path());
        if entry.file_type().at(folder)?.is_dir() {
            paths.extend(tree(&entry.path())?);
        }
    }
    Ok(paths)
}

/// Copies a file, or a folder with all its files and links.
pub fn copy_tree(from: &Path, to: &Path) -> Result {
    if !from.is_dir() {
        return copy(from, to);
    }
    for path in tree(from)? {
        let destination = to.join(path.strip_prefix(from)?);
        match fs::read_link(&path) {
            Ok(name) if cfg!(unix) => link(&name.to_string_lossy(), &destination)?,
            _ if path.is_file() => copy(&path, &destination)?,
            _ => {}
        }
    }
    Ok(())
}

/// The words of a variable such as `CC` or `LDFLAGS`. Quotes hold a word together.
pub fn words(text: &str) -> Vec<String> {
    let (mut words, mut word, mut quote) = (Vec::new(), String::new(), None);
    for c in text.chars().chain([' ']) {
        match quote {
            Some(open) if c == open => quote = None,
            None if c == '"' || c == '\'' => quote = Some(c),
            None if c.is_whitespace() => words.extend((!word.is_empty()).then(|| std::mem::take(&mut word))),
            _ => word.push(c),
        }
    }
    words
}

/// A program with its first arguments, unless all of `line` is the path of one.
pub fn program(line: &str) -> Command {
    let words = if Path::new(line).is_file() { vec![line.into()] } else { words(line) };
    let mut command = Command::new(words.first().map_or("", String::as_str));
    command.args(words.iter().skip(1));
    command
}

/// Runs `command`, and gives what it printed. Its messages go to the user.
pub fn output(command: &mut Command) -> Result<String> {
    Ok(outputs(command.stderr(Stdio::inherit()))?.0)
}

/// Runs `command`, and gives what it printed and its messages.
pub fn outputs(command: &mut Command) -> Result<(String, String)> {
    let name = PathBuf::from(command.get_program());
    let output = command.output().at(&name)?;
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    if !output.status.success() {
        return Err(format!("{} failed ({})\n{stderr}", name.display(), output.status).trim_end().into());
    }
    Ok((stdout, stderr))
}

/// The string after each `key` in Cargo's JSON, where that is a path.
pub fn paths_after(json: &str, key: &str) -> Vec<PathBuf> {
    let strings = json.split(key).skip(1).filter_map(|rest| rest.split('"').nth(1));
    strings.map(|path| path.replace("\\\\", "\\").into()).collect()
}

#[test]
fn quotes_hold_a_word_together() {
    assert_eq!(words(r#" cc  -L"a b" '-Wl,$O' "#), ["cc", "-La b", "-Wl,$O"]);
}
