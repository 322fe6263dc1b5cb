//! Choosing a file's format where `--format` does not say.

use std::path::Path;

use crate::formats::{self, Format};
use crate::options::Common;

pub(super) enum Choice {
    Format(&'static Format),
    /// Plain lines, but the user should hear that it may be this.
    Suspected(String),
    /// It is no list of items, and the user has to say what it is.
    Refused(String),
}

/// `head` is the start of the file, in UTF-8.
pub(super) fn choose(path: &Path, head: &[u8], args: &Common) -> Choice {
    let sure = formats::all().find(|format| (format.is_unmistakable)(head));
    let extension = extension_of(path);
    let agrees = |format: &&Format| {
        format.extensions.contains(&&*extension)
            && (!format.needs_field || !args.fields.is_empty())
            && (format.may_be)(head)
            && (sure.is_none() || (format.is_unmistakable)(head) || !format.options.contains(&"--delimiter"))
    };
    if let Some(format) = formats::all().find(agrees) {
        return Choice::Format(format);
    }
    let advice = |format: &Format| {
        let field = if format.needs_field && args.fields.is_empty() { " --field NAME" } else { "" };
        format!("{}; use --format {}{field}", format.title, format.name)
    };
    if let Some(advice) = sure.map(advice) {
        return Choice::Refused(format!("this is {advice}, or --format lines to take each line as an item"));
    }
    // A stray line before a document, such as a server's warning, must not make it a list.
    let has_structure = [&b"</"[..], b"\":"].iter().any(|mark| memchr::memmem::find(head, mark).is_some());
    let is_named = |format: &&Format| {
        !format.options.contains(&"--delimiter") && format.extensions.contains(&&*extension)
    };
    if let Some(advice) = formats::all().find(is_named).filter(|_| has_structure).map(advice) {
        return Choice::Refused(format!(
            "this starts oddly, but seems to be {advice}, or --format lines to take each line as an item"
        ));
    }
    let suspected = formats::all().find(|format| (format.is_suspected)(head));
    suspected.map_or(Choice::Format(formats::LINES), |format| Choice::Suspected(advice(format)))
}

/// In lower case, and from before that of a compressor.
fn extension_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let unpacked =
        [".gz", ".bz2", ".zst", ".zstd"].iter().find_map(|packed| name.strip_suffix(packed)).unwrap_or(&name);
    unpacked.rsplit_once('.').map_or("", |(_, extension)| extension).into()
}
