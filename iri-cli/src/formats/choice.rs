//! Choosing a file's format where `--format` does not say.

use std::path::Path;

use iri_core::Rule;

use super::held_rdf::{self, Held};
use super::{Format, LINES, all};

/// So many lines that are not blank show whether a file is a list.
const FIRST_LINES: usize = 20;

/// Those of files that are lists, whatever they hold.
const OF_LISTS: &str = "txt lst list urls";

/// Those of documents, data and source code that no format reads.
const OF_OTHER_KINDS: &str = "adoc asciidoc asp aspx astro bat bib c cc cfg cjs conf cpp cs cxx diff doc docx dtd ejs \
    eml epub erb geojson go graphql h hbs hdt hpp ics ini ipynb java js json5 jsonc jsp jsx kml kt less liquid lua \
    mbox mdx mht mhtml mjs n3 njk obo odp ods odt ofn omn opml org parquet patch pdf php pl plist ppt pptx \
    properties proto ps1 py r rb rq rs rst rtf ru sass scala scss sh shex shtml sparql sql svelte swift tex toml trix ts \
    tsx twig vcf vue warc wsdl xht xls xlsx xsd xsl xslt yaml yml";

const OR_LINES: &str = "--format lines to take each line as an item";

pub(crate) enum Choice {
    Format(&'static Format),
    /// With what the user should hear, which follows the file's name.
    Noted(&'static Format, String),
    /// It is no list of items, and the user has to say what it is.
    Refused(String),
}

/// `head` is the start of the file, in UTF-8. `has_fields` says that `--field` is given, and `lacks_field` that a
/// format needs it.
pub(crate) fn choose(
    path: &Path,
    head: &[u8],
    has_fields: bool,
    lacks_field: impl Fn(&Format) -> bool,
) -> Choice {
    let extension = &*extension_of(path);
    let named = all().find(|format| format.extensions.contains(&extension));
    let sure = all().find(|format| (format.is_unmistakable)(head));
    let advice = |format: &Format| {
        let field = if lacks_field(format) { " --field NAME" } else { "" };
        format!("{}; use --format {}{field}", format.title, format.name)
    };
    let names_rdf = held_rdf::EXTENSIONS.contains(&extension);
    match (held_rdf::held_in(head), named) {
        (Some(Held::Unread(title)), _) if names_rdf || sure.is_some() => {
            return Choice::Refused(format!(
                "this is {title}, which is not read; convert it to RDF/XML, or use {OR_LINES}"
            ));
        }
        (Some(Held::Read(held)), Some(named)) if names_rdf && !held_rdf::reads(named, held, head) => {
            return Choice::Noted(held, format!("holds {}, and is read as that", held.title));
        }
        _ => {}
    }
    let is_table = |format: &Format| format.options.contains(&"--delimiter");
    match (named.filter(|format| !lacks_field(format)), sure) {
        (Some(format), _) if (format.is_unmistakable)(head) => Choice::Format(format),
        (Some(format), None) if has_fields || !holds_only_references(format, head) => Choice::Format(format),
        (Some(format), Some(other)) if are_akin(format, other) => Choice::Format(format),
        (Some(format), Some(other)) if !is_table(format) => {
            Choice::Noted(format, format!("is read as {}, but looks like {}", format.title, advice(other)))
        }
        (_, Some(sure)) => Choice::Refused(format!("this is {}, or {OR_LINES}", advice(sure))),
        (_, None) => match named {
            // A stray line before JSON, such as a server's warning, must not make it a list.
            Some(json) if json.needs_field && !is_table(json) && has_structure(head) => {
                Choice::Refused(format!("this starts oddly, but seems to be {}, or {OR_LINES}", advice(json)))
            }
            None if !extension.is_empty()
                && !is_among(OF_LISTS, extension)
                && !looks_like_list(head, extension) =>
            {
                unlike_list(extension)
            }
            _ => all().find(|format| (format.is_suspected)(head)).map_or(Choice::Format(LINES), |format| {
                Choice::Noted(LINES, format!("looks like {}", advice(format)))
            }),
        },
    }
}

/// The format that the extension of `path` names, which may be that of lists.
pub(crate) fn named_by(path: &Path) -> Option<&'static Format> {
    let extension = extension_of(path);
    all()
        .find(|format| format.extensions.contains(&&*extension))
        .or(is_among(OF_LISTS, &extension).then_some(LINES))
}

/// Whether a file in one may well start as those in the other do.
fn are_akin(a: &Format, b: &Format) -> bool {
    let both = |is: fn(&Format) -> bool| is(a) && is(b);
    // Markdown may start with anything.
    a.name == "text"
        || both(|format| format.declares_charset)
        || both(|format| format.is_rdf)
        || both(Format::is_json)
}

fn unlike_list(extension: &str) -> Choice {
    if is_among(OF_OTHER_KINDS, extension) {
        Choice::Refused(format!(
            "this is no list of references, and no format reads .{extension} files; use {OR_LINES}"
        ))
    } else {
        Choice::Noted(LINES, "does not look like a list, but each line is taken as an item; --format lines says that this is meant".into())
    }
}

fn is_among(extensions: &str, extension: &str) -> bool {
    extensions.split(' ').any(|known| known == extension)
}

fn has_structure(head: &[u8]) -> bool {
    [&b"</"[..], b"\":"].iter().any(|mark| memchr::memmem::find(head, mark).is_some())
}

/// With their indentation.
fn first_lines(head: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let lines = head.split(|byte| matches!(byte, b'\n' | b'\r')).map(<[u8]>::trim_ascii_end);
    lines.filter(|line| !line.is_empty()).take(FIRST_LINES)
}

/// Whether `line` starts with `scheme://`.
fn starts_as_link(line: &[u8]) -> bool {
    iri_core::ByteParts::split(line.trim_ascii_start(), Rule::Bytes)
        .is_ok_and(|parts| parts.scheme.is_some() && parts.host.is_some())
}

/// Whether a file is a list, although its extension is that of `format`. Comments alone make none, and a blank file
/// is one only where that format needs an element.
fn holds_only_references(format: &Format, head: &[u8]) -> bool {
    let is_reference = |line: &[u8]| {
        starts_as_link(line) || iri_core::validate_bytes(line.trim_ascii_start(), Rule::IriReference).is_ok()
    };
    first_lines(head).all(is_reference)
        && (format.declares_charset
            || first_lines(head).any(|line| !line.trim_ascii_start().starts_with(b"#")))
}

/// In a known kind of file, indentation is structure, and so counts as a blank.
fn looks_like_list(head: &[u8], extension: &str) -> bool {
    let is_known = is_among(OF_OTHER_KINDS, extension);
    let is_word =
        |line: &[u8]| if is_known { line } else { line.trim_ascii_start() }.iter().all(|&byte| byte > b' ');
    let items = first_lines(head).filter(|line| starts_as_link(line) || is_word(line));
    let (items, lines) = (items.count(), first_lines(head).count());
    lines == 0 || 2 * items > lines
}

/// In lower case, and from before that of a compressor.
pub(crate) fn is_named_packed(path: &Path) -> bool {
    path.extension().is_some_and(|last| is_among("gz bz2 zst zstd", &last.to_string_lossy().to_lowercase()))
}

fn extension_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let unpacked = name.rsplit_once('.').filter(|_| is_named_packed(path)).map_or(&*name, |(stem, _)| stem);
    unpacked.rsplit_once('.').map_or("", |(_, extension)| extension).into()
}
