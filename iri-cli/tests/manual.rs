//! The manual says what the command does.

#![cfg(unix)]

mod support;

use std::fs;
use std::path::Path;

use iri_core::LintCode;

fn page(name: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)).unwrap()
}

/// The samples of a page share a folder. A `cat` of a file that is not there yet creates it.
#[test]
fn each_console_sample_prints_what_follows_it() {
    let docs = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs")).unwrap();
    let mut count = 0;
    for text in docs.map(|entry| page(entry.unwrap().path())).chain([page("README.md")]) {
        let folder = tempfile::tempdir().unwrap();
        let blocks = text.split("```").filter_map(|block| block.strip_prefix("console"));
        for sample in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, expected) = sample.split_once('\n').unwrap_or((sample, ""));
            let shown = command.strip_prefix("cat ").map(|name| folder.path().join(name));
            if let Some(file) = shown.filter(|file| !file.exists()) {
                fs::write(file, format!("{}\n", expected.trim_end())).unwrap();
            }
            let run = support::shell(&format!("exec 2>&1; cd '{}'; {command}", folder.path().display()));
            assert_eq!(run.stdout.trim_end(), expected.trim_end(), "{command}");
            count += 1;
        }
    }
    assert!(count > 20);
}

#[test]
fn each_lint_code_has_an_example_that_gives_it() {
    let (table, mut names) = (page("docs/people.md"), iri_core::ProtectedNames::default());
    names.protect("example.org").unwrap();
    for code in LintCode::ALL {
        let row = table.lines().find(|row| row.starts_with(&format!("| `{}`", code.name()))).unwrap();
        let cells: Vec<_> = row.split(" | ").collect();
        let findings = names.lint(cells[2].trim_matches('`')).unwrap();
        assert!(
            findings
                .iter()
                .any(|finding| finding.code() == *code && cells[1].contains(finding.severity().name())),
            "{row}"
        );
    }
}

/// The commands that `iri --help` lists under its headings.
fn commands() -> Vec<String> {
    let help = support::run("--help", "").stdout;
    let listed =
        help.lines().take_while(|line| *line != "Options:").filter_map(|line| line.strip_prefix("  "));
    let commands: Vec<_> = listed.filter_map(|line| Some(line.split_once(' ')?.0.to_owned())).collect();
    assert!(commands.iter().any(|name| name == "match-key"));
    commands
}

fn help_of_each_filter() -> impl Iterator<Item = (String, String)> {
    let filters = commands().into_iter().filter(|name| !["completions", "man"].contains(&name.as_str()));
    filters.map(|name| (support::run(&format!("{name} --help"), "").stdout, name))
}

#[test]
fn each_help_has_an_example_that_prints_what_it_says() {
    for (help, name) in help_of_each_filter() {
        let example = help.split_once("Example:\n  $ ").unwrap().1.replace("\n  ", "\n");
        let (command, expected) = example.split_once('\n').unwrap();
        assert!(command.contains(&format!("iri {name}")));
        assert_eq!(support::shell(&format!("exec 2>&1; {command}")).stdout, expected, "{command}");
    }
}

#[test]
fn no_help_lists_an_option_that_its_command_refuses() {
    for (help, name) in help_of_each_filter() {
        let needed = match name.as_str() {
            "parse" => "--get {host}",
            "resolve" | "relativize" => "--base s:",
            "filter" => "--deny a",
            "edit" => "--sort-query",
            "move" => "--from /a --to /b",
            "match" => "--template /",
            _ => "",
        };
        for options in
            ["--into b --field a --format csv", "--field a --format csv", "--default-scheme s", "--lenient"]
        {
            let is_listed =
                help.lines().any(|line| line.split_whitespace().next() == options.split(' ').next());
            let run = support::run_with(format!("{name} {needed} {options}").split_whitespace(), "");
            assert!(!is_listed || !run.stderr.contains("Usage:"), "{name} {options}: {}", run.stderr);
        }
    }
}

#[test]
fn each_command_is_in_the_manual_and_the_manual_page_and_the_completions() {
    let generated = ["man", "completions bash", "completions zsh", "completions fish"]
        .map(|args| support::run(args, "").stdout);
    for name in commands() {
        assert!(page("docs/command.md").contains(&format!("`{name}")), "{name}");
        assert!(generated.iter().all(|text| text.replace("\\-", "-").contains(&name)), "{name}");
    }
}
