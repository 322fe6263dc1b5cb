//! The committed header is what cbindgen makes, and keeps all that was ever released.

#[path = "support/tidy.rs"]
mod tidy;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

fn committed() -> String {
    fs::read_to_string(path("../include/iri.h")).unwrap()
}

fn released() -> String {
    fs::read_to_string(path("tests/released-abi.txt")).unwrap()
}

fn is_updating(what: &str) -> bool {
    env::var_os("IRI_UPDATE").is_some_and(|value| value == what)
}

#[test]
fn is_current() {
    let config = cbindgen::Config::from_file(path("cbindgen.toml")).unwrap();
    let bindings =
        cbindgen::Builder::new().with_config(config).with_src(path("src/lib.rs")).generate().unwrap();
    let mut generated = Vec::new();
    bindings.write(&mut generated);
    let generated = tidy::tidied(str::from_utf8(&generated).unwrap());
    // A current header is left untouched, since a build may be reading it, and Make goes by its date.
    if is_updating("header") && fs::read_to_string(path("../include/iri.h")).ok().as_ref() != Some(&generated)
    {
        fs::write(path("../include/iri.h"), &generated).unwrap();
    }
    assert!(committed() == generated, "include/iri.h is stale: run `make header`");
}

#[test]
fn has_the_version_of_the_crate() {
    let version = format!("{}.{}.{}", iri::IRI_VERSION_MAJOR, iri::IRI_VERSION_MINOR, iri::IRI_VERSION_PATCH);
    assert_eq!(version, env!("CARGO_PKG_VERSION"));
}

/// Each constant, type and function of a header on one line, without comments or the names of
/// parameters. A struct has all its fields in order, and so its layout.
fn declarations(header: &str) -> BTreeSet<String> {
    let code: String =
        header.split("/*").map(|piece| piece.split_once("*/").map_or(piece, |pair| pair.1)).collect();
    let (directives, statements): (Vec<_>, Vec<_>) =
        code.lines().filter(|line| !line.contains("extern \"C\"")).partition(|line| line.starts_with('#'));
    let constants =
        directives.into_iter().filter(|line| line.starts_with("#define IRI_") && *line != "#define IRI_H");
    // The version macros must stay, but their values move on.
    let constants = constants.map(|line| match line.find("IRI_VERSION") {
        Some(_) => line.split(' ').take(2).collect::<Vec<_>>().join(" "),
        None => line.to_owned(),
    });

    let statements = statements.join(" ").split_whitespace().collect::<Vec<_>>().join(" ");
    let mut depth = 0;
    let statements = statements.split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ';' && depth == 0
    });
    let statements = statements.map(str::trim).filter(|statement| !statement.is_empty()).map(|statement| {
        let Some((name, parameters)) = statement.strip_suffix(')').and_then(|call| call.split_once('('))
        else {
            return statement.to_owned();
        };
        let unnamed =
            |parameter| str::trim_end_matches(parameter, |c: char| c.is_alphanumeric() || c == '_').trim();
        format!("{name}({})", parameters.split(',').map(unnamed).collect::<Vec<_>>().join(", "))
    });
    constants.chain(statements).collect()
}

fn broken_promises(header: &str) -> Vec<String> {
    let current = declarations(header);
    released().lines().filter(|line| !current.contains(*line)).map(String::from).collect()
}

#[test]
fn keeps_what_was_released() {
    let broken = broken_promises(&committed());
    assert!(broken.is_empty(), "these were released, and have changed or gone:\n{}", broken.join("\n"));
    if is_updating("abi") {
        let lines: String = declarations(&committed()).into_iter().map(|line| line + "\n").collect();
        fs::write(path("tests/released-abi.txt"), lines).unwrap();
    }
}

#[test]
fn the_guard_fails_for_each_kind_of_break() {
    for (old, new, blamed) in [
        ("#define IRI_PART_HOST 3", "#define IRI_PART_HOST 33", "IRI_PART_HOST"),
        ("uint32_t argument;", "uint64_t argument;", "struct iri_error"),
        ("typedef int32_t iri_status;", "typedef int64_t iri_status;", "iri_status"),
        ("void iri_free(struct iri_ref *ref);", "", "iri_free"),
        ("iri_status_name(iri_status status)", "iri_status_name(size_t status)", "iri_status_name"),
    ] {
        let broken = broken_promises(&committed().replace(old, new));
        assert!(matches!(&broken[..], [line] if line.contains(blamed)), "{old}: {broken:?}");
    }
}

#[test]
fn the_guard_passes_additions() {
    assert!(broken_promises(&(committed() + "#define IRI_NEW 1\nvoid iri_new_thing(int x);\n")).is_empty());
}
