//! Standard input and output, with every failure reported.
//!
//! The standard library takes a descriptor that is open the wrong way for an empty file or a sink.
//! A duplicate of it is a plain file, which reports the error. On Windows the library's own streams
//! stay, since they convert for the console.

use std::io;

#[cfg(unix)]
pub(crate) fn input() -> io::Result<std::fs::File> {
    std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned().map(Into::into)
}

#[cfg(unix)]
pub(crate) fn output() -> io::Result<std::fs::File> {
    std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(Into::into)
}

#[cfg(not(unix))]
pub(crate) fn input() -> io::Result<io::Stdin> {
    Ok(io::stdin())
}

#[cfg(not(unix))]
pub(crate) fn output() -> io::Result<io::Stdout> {
    Ok(io::stdout())
}
