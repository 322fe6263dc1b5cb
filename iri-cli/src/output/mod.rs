//! Writing: results and errors go into batches, which are emitted in order.

mod batch;
mod diagnostic;
mod emitter;
mod json;
mod out;
mod password;
mod style;

pub(crate) use batch::Batch;
pub(crate) use diagnostic::{Cursor, Diagnostic};
pub(crate) use emitter::{Emitter, lock, write_failed};
pub(crate) use out::Out;
pub(crate) use style::{Status, Style};
