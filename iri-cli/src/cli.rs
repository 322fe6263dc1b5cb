//! The command line as a whole.

use clap::builder::PossibleValue;
use clap::{Arg, Command, value_parser};

use crate::{commands, formats};

pub(crate) const EXAMPLES: &str = "\
iri to-uri --host auto 'https://例え.jp/résumé'
iri parse --get '{host}' -f urls.txt
iri repair --format ntriples --rejects bad.nt -f dump.nt.gz
iri resolve --base https://example.org/a/b ../c
iri find -f mail.txt | iri display --lenient";

pub(crate) const EXIT_STATUS: &str =
    "0 if all went well, 1 if some item failed, 2 for bad usage or an I/O error.";

pub(crate) fn declaration() -> Command {
    let shell = Arg::new("shell")
        .value_name("SHELL")
        .required(true)
        .help("The shell")
        .value_parser(value_parser!(clap_complete::Shell));
    let version = format!("{} ({})", env!("CARGO_PKG_VERSION"), iri_core::simd_tier());
    let cli = Command::new("iri")
        .about("Parse, convert, resolve, lint and find Internationalized Resource Identifiers")
        .long_version(format!("{version}\nPublic Suffix List: {}", iri_core::SUFFIX_LIST_VERSION))
        .version(version)
        .after_help(format!("Examples:\n  {}\n\n`iri COMMAND --help` gives the options of a command, and an example.\nExit status: {EXIT_STATUS}", EXAMPLES.replace('\n', "\n  ")))
        .max_term_width(110)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(commands::all().map(|entry| with_formats(entry.declaration())))
        .subcommand(Command::new("completions").about("Print the completion script for a shell").arg(shell))
        .subcommand(Command::new("man").about("Print the manual page iri(1), in roff"));
    let listing = listing(&cli);
    cli.help_template(format!(
        "{{about}}\n\n{{usage-heading}} {{usage}}\n\n{listing}Options:\n{{options}}{{after-help}}"
    ))
}

/// The commands by purpose, for which clap has no headings.
fn listing(cli: &Command) -> String {
    let groups = commands::GROUPS
        .iter()
        .map(|(title, entries)| (*title, entries.iter().map(|entry| entry.name).collect()));
    let mut listing = String::new();
    for (title, names) in groups.chain([("Set up", vec!["completions", "man"])]) {
        listing += &format!("{title}:\n");
        for command in names.into_iter().filter_map(|name| cli.find_subcommand(name)) {
            listing += &format!("  {:<13}{}\n", command.get_name(), command.get_about().unwrap_or_default());
        }
        listing.push('\n');
    }
    listing
}

/// Gives `--format` its values.
pub(crate) fn with_formats(command: Command) -> Command {
    let values = formats::all().map(|format| PossibleValue::new(format.name).aliases(format.aliases));
    let values: Vec<_> = values.collect();
    command.mut_args(|arg| if arg.get_id() == "format" { arg.value_parser(values.clone()) } else { arg })
}
