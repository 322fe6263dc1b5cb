//! Writing: results and errors go into batches, which are emitted in order.

mod batch;
mod diagnostic;
mod emitter;
mod faults;
mod json;
mod out;
mod password;
mod place;
mod replacement;
mod side_files;
mod style;
mod summary;

pub(crate) use batch::Batch;
pub(crate) use diagnostic::Diagnostic;
pub(crate) use emitter::{Emitter, lock, write_failed};
pub(crate) use out::Out;
pub(crate) use place::{Cursor, LineEnds, Place};
pub(crate) use replacement::{Replacement, Written};
pub(crate) use side_files::{SideFile, check_not_read, is_same_file, written_files};
pub(crate) use style::{Manner, Prints, Status, Style};
