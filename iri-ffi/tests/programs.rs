//! C and C++ programs, really compiled and run against the library.

#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;
use std::{env, fs};

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("programs")
}

#[track_caller]
fn succeed(command: &mut Command) -> String {
    let Output { status, stdout, stderr } =
        command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(status.success(), "{command:?}\n{}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

/// The folder with the shared library, which the manifest does not ask Cargo for.
static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["rustc", "-p", "iri-ffi", "--crate-type", "cdylib", "--target-dir"]).arg(scratch());
    succeed(cargo.current_dir(repository()));
    scratch().join("debug")
});

fn compiler(source: &Path) -> Command {
    let is_c = source.extension().is_some_and(|extension| extension == "c");
    let (variable, default, standard) =
        if is_c { ("CC", "cc", "-std=c99") } else { ("CXX", "c++", "-std=c++17") };
    let mut compiler = Command::new(env::var_os(variable).unwrap_or(default.into()));
    compiler
        .args([standard, "-Wall", "-Wextra", "-Werror", "-pedantic", "-I"])
        .arg(repository().join("include"));
    compiler
}

fn build(source: &Path, flags: &[&str]) -> Command {
    let library = LIBRARY.display();
    let program = scratch().join(format!("{}{}.out", source.file_name().unwrap().display(), flags.concat()));
    let linking =
        [format!("-L{library}"), format!("-Wl,-rpath,{library}"), "-liri".into(), "-pthread".into()];
    succeed(compiler(source).args(flags).arg(source).args(linking).arg("-o").arg(&program));
    let mut program = Command::new(program);
    // Cargo points this at its own folders, where an older libiri may lie.
    program.env_remove("LD_LIBRARY_PATH");
    program
}

#[test]
fn the_c_test_passes_on_every_tier() {
    let mut program = build(&repository().join("iri-ffi/tests/programs/api.c"), &[]);
    for tier in ["portable", "avx2", "avx512"] {
        succeed(program.env("IRI_SIMD", tier));
    }
}

#[test]
fn the_c_test_calls_every_function() {
    let read = |path| fs::read_to_string(repository().join(path)).unwrap();
    let (header, test) = (read("include/iri.h"), read("iri-ffi/tests/programs/api.c"));
    let declarations = header.lines().filter(|line| line.starts_with(char::is_lowercase));
    let functions: Vec<_> =
        declarations.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next()).collect();
    assert!(functions.contains(&"iri_new") && functions.contains(&"iri_match_key"));
    let missing: Vec<_> = functions.iter().filter(|name| !test.contains(&format!("{name}("))).collect();
    assert!(missing.is_empty(), "api.c never calls {missing:?}");
}

#[test]
fn the_cpp_test_passes_with_and_without_exceptions() {
    for flags in [&[][..], &["-fno-exceptions"]] {
        succeed(&mut build(&repository().join("iri-ffi/tests/programs/api.cpp"), flags));
    }
}

#[test]
fn the_c_header_is_cpp11_too() {
    let header = repository().join("include/iri.h");
    succeed(compiler(&header).args(["-std=c++11", "-fsyntax-only", "-x", "c++"]).arg(&header));
}

/// Each C or C++ block is a whole program, and the block after it is what it prints.
#[test]
fn the_samples_of_the_manual_print_what_it_says() {
    let pages = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages.chain([repository().join("README.md")]).filter(|page| page.extension().unwrap() == "md")
    {
        let text = fs::read_to_string(&page).unwrap();
        let blocks: Vec<_> =
            text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect();
        for (index, (language, code)) in
            blocks.iter().enumerate().filter(|(_, block)| matches!(block.0, "c" | "cpp"))
        {
            LazyLock::force(&LIBRARY);
            let source =
                scratch().join(format!("{}-{index}.{language}", page.file_stem().unwrap().display()));
            fs::write(&source, code).unwrap();
            assert_eq!(
                ("text", &*succeed(&mut build(&source, &[]))),
                blocks[index + 1],
                "{}",
                page.display()
            );
            count += 1;
        }
    }
    assert!(count >= 3);
}

/// One standard library brings in by chance what another does not, so compiling shows too little.
#[test]
fn the_cpp_header_includes_all_that_it_uses() {
    const HEADERS: [(&str, &[&str]); 18] = [
        ("atomic", &["atomic", "memory_order_relaxed"]),
        ("compare", &["strong_ordering"]),
        ("cstddef", &["size_t", "ptrdiff_t", "nullptr_t"]),
        ("cstdint", &["uint8_t", "uint16_t", "uint32_t", "uint64_t", "int32_t"]),
        ("cstdlib", &["abort", "malloc", "free"]),
        ("exception", &["exception"]),
        ("format", &["formatter"]),
        ("functional", &["hash", "invoke"]),
        ("iterator", &["input_iterator_tag", "bidirectional_iterator_tag"]),
        ("memory", &["unique_ptr", "shared_ptr", "make_shared"]),
        ("optional", &["optional", "nullopt"]),
        ("ostream", &["ostream"]),
        ("string", &["string", "u16string", "basic_string"]),
        ("string_view", &["string_view", "u8string_view", "u16string_view", "ranges"]),
        ("type_traits", &["enable_if_t", "conditional_t", "decay_t", "invoke_result_t", "is_", "remove_"]),
        ("utility", &["move", "forward", "declval", "in_place_index", "pair"]),
        ("variant", &["variant", "monostate", "get_if"]),
        ("vector", &["vector"]),
    ];
    let parts = fs::read_dir(repository().join("include/iri")).unwrap().map(|entry| entry.unwrap().path());
    let files = parts.chain([repository().join("include/iri.hpp")]);
    let text: String = files.map(|path| fs::read_to_string(path).unwrap()).collect();
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    for used in code.flat_map(|line| line.split("std::").skip(1)) {
        let name = used.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next().unwrap();
        let is_it = |listed: &&str| name == *listed || (listed.ends_with('_') && name.starts_with(listed));
        let header = HEADERS.iter().find(|(_, names)| names.iter().any(is_it)).map(|(header, _)| header);
        assert!(header.is_some_and(|header| text.contains(&format!("#include <{header}>"))), "std::{name}");
    }
}

#[test]
fn each_rule_and_flag_has_its_typed_name() {
    let read = |path| fs::read_to_string(repository().join(path)).unwrap();
    let (header, typed) = (read("include/iri.h"), read("include/iri/options.hpp"));
    for section in ["Rules of the grammar", "Flags"] {
        let macros = header.split("/* ==== ").find(|text| text.starts_with(section)).unwrap();
        for name in macros.lines().filter_map(|line| line.strip_prefix("#define ")?.split(' ').next()) {
            let short = name.strip_prefix("IRI_RULE_").unwrap_or(&name["IRI_".len()..]).to_lowercase();
            assert!(typed.contains(&format!("    {short} = {name},")), "{name}");
        }
    }
}
