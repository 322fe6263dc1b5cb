//! Giving each item to the command, and putting its answer where it belongs. Each kind of input has a driver.

pub(crate) mod document;
pub(crate) mod leftovers;
pub(crate) mod lines;
pub(crate) mod long;
mod pass;
mod results;
pub(crate) mod rows;

pub(crate) use pass::{Pass, Worker};
