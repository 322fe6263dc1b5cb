//! The commands and their options, as declared to clap. The doc comments are the help.

mod values;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use encoding_rs::Encoding;
use iri_core::{
    Charset, Level, LintCode, Part, PathStyle, Place, Policy, RelativizeStyle, Rule, Scripts, Severity,
    ToIriHost, ToUriHost,
};

use crate::commands::Template;
pub(crate) use values::encoding;
use values::{RULES, charset, explained, level, named, one_of, place, rule_or_any, scheme, size};

pub(crate) const EXAMPLES: &str = "\
iri to-uri --host auto 'https://例え.jp/résumé'
iri parse --get '{host}' -f urls.txt
iri check --rule iri-reference -f dump.txt
iri resolve --base https://example.org/a/b ../c
iri find -f mail.txt | iri display --lenient";

pub(crate) const EXIT_STATUS: &str =
    "0 if all went well, 1 if some item failed, 2 for bad usage or an I/O error.";

pub(crate) fn command() -> clap::Command {
    Cli::command()
        .version(format!("{} ({})", env!("CARGO_PKG_VERSION"), iri_core::simd_tier()))
        .after_help(format!("Examples:\n  {}\n\nExit status: {EXIT_STATUS}", EXAMPLES.replace('\n', "\n  ")))
}

/// Parse, convert, resolve, lint and find Internationalized Resource Identifiers
#[derive(Parser)]
#[command(name = "iri", max_term_width = 110)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) task: Task,
}

#[derive(Subcommand)]
#[expect(clippy::large_enum_variant, reason = "there is one of it")]
pub(crate) enum Task {
    #[command(flatten)]
    Filter(Filter),
    /// Print the completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page iri(1), in roff
    Man,
}

#[derive(Subcommand)]
pub(crate) enum Filter {
    /// Show the components
    Parse(With<Parse>),
    /// Validate, and print only what is wrong
    #[command(alias = "validate")]
    Check(With<Check>),
    /// Convert IRIs to URIs
    ToUri(With<ToUri>),
    /// Convert URIs to IRIs
    ToIri(With<ToIri>),
    /// Resolve references against a base
    Resolve(With<Base>),
    /// Give the reference that leads from a base to each target
    Relativize(With<Relativize>),
    /// Give the normal form
    Normalize(With<Normalize>),
    /// Compare two operands, or the two of each line with a tab between them; exits like cmp
    Compare(With<Compare>),
    /// Change components, in the order of the options
    Edit(With<Edit>),
    /// Turn raw data into component text
    Encode(With<Encode>),
    /// Turn component text into raw data
    Decode(With<Decode>),
    /// Convert bare domain names
    Domain(With<Domain>),
    /// Convert Legacy Extended IRIs, which may hold spaces and more, to IRIs
    FromLeiri(Common),
    /// Make valid references of dirty or typed text
    Repair(With<Repair>),
    /// Convert file names to references
    FromPath(With<FileName>),
    /// Convert references to file names
    ToPath(With<FileName>),
    /// Write references for an XML or HTML document
    ToXml(With<Xml>),
    /// Read references from an XML or HTML document
    FromXml(With<Xml>),
    /// Report what may mislead a person or a program
    Lint(With<Lint>),
    /// Give text that is safe to show
    Display(With<Display>),
    /// Find IRIs in running text
    Find(With<Find>),
    /// Give the key under which a server finds all forms of a name
    MatchKey(With<MatchKey>),
}

#[derive(Args)]
pub(crate) struct With<T: Args> {
    #[command(flatten)]
    pub(crate) own: T,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct Common {
    /// Items, taken exactly as they are. With none and no --file, standard input is read
    #[arg(value_name = "ITEM")]
    pub(crate) operands: Vec<OsString>,
    /// Read one item a line from FILE; - is standard input
    #[arg(short, long = "file", value_name = "FILE", help_heading = "Input")]
    pub(crate) files: Vec<PathBuf>,
    /// Items and results end in NUL, and are taken exactly as they are
    #[arg(short = '0', long, help_heading = "Input")]
    pub(crate) null: bool,
    /// The encoding of the input, if it is neither UTF-8 nor UTF-16
    #[arg(long, value_name = "LABEL", value_parser = encoding, help_heading = "Input")]
    pub(crate) encoding: Option<&'static Encoding>,
    /// Repair each item first
    #[arg(long, help_heading = "Input")]
    pub(crate) lenient: bool,
    /// Accept the direction marks U+200E, U+200F and U+202A to U+202E, as RDF does
    #[arg(long, help_heading = "Input")]
    pub(crate) allow_bidi_formatting: bool,
    /// Refuse a longer line; takes K, M or G, up to 1G
    #[arg(long, value_name = "BYTES", default_value = "64M", value_parser = size, help_heading = "Input")]
    pub(crate) max_length: usize,
    /// Use this many threads for large input [default: all cores]
    #[arg(short, long, value_name = "N", help_heading = "Input")]
    pub(crate) jobs: Option<NonZeroUsize>,
    /// Print JSON Lines, errors included
    #[arg(long, help_heading = "Output")]
    pub(crate) json: bool,
    /// What standard output gets for a bad item: nothing, the item, an empty line, or nothing more at all
    #[arg(long, value_name = "ACTION", default_value = "skip", help_heading = "Output")]
    pub(crate) on_error: OnError,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum OnError {
    Skip,
    Keep,
    Blank,
    Stop,
}

#[derive(Args, Clone)]
pub(crate) struct Parse {
    /// The rule of the grammar; any takes invalid text too, and leaves it as it is
    #[arg(long, default_value = "iri-reference", value_parser = rule_or_any())]
    pub(crate) rule: Rule,
    /// Show the components of the URI
    #[arg(long)]
    pub(crate) uri: bool,
    /// Print TEMPLATE, with \t, \n and these filled in: {scheme} {userinfo} {user} {password} {host} {host_kind}
    /// {port} {authority} {path} {query} {query:KEY} {fragment} {iri}; {decode:path} and the like decode
    #[arg(long, value_name = "TEMPLATE")]
    pub(crate) get: Option<Template>,
}

#[derive(Args, Clone)]
pub(crate) struct Check {
    /// The rule of the grammar
    #[arg(long, default_value = "iri", value_parser = one_of(RULES))]
    pub(crate) rule: Rule,
    /// Print nothing: the exit status is the answer
    #[arg(short, long)]
    pub(crate) quiet: bool,
}

#[derive(Args, Clone)]
pub(crate) struct ToUri {
    /// How to write the host; auto, for URIs to be fetched, is punycode for http, https, ws, wss and ftp
    #[arg(long, value_name = "METHOD", default_value = "percent", value_parser = one_of([
        ("percent", ToUriHost::Percent), ("punycode", ToUriHost::Punycode), ("auto", ToUriHost::Auto),
    ]))]
    pub(crate) host: ToUriHost,
    /// With --host punycode or auto: hold the host against IDNA2008 too
    #[arg(long)]
    pub(crate) idna2008: bool,
    /// The charset for the query of http and https
    #[arg(long, value_name = "LABEL", value_parser = charset)]
    pub(crate) query_charset: Option<Charset>,
}

#[derive(Args, Clone)]
pub(crate) struct ToIri {
    /// What to do with Punycode labels; auto is unicode for http, https, ws, wss and ftp
    #[arg(long, value_name = "METHOD", default_value = "auto", value_parser = one_of([
        ("auto", ToIriHost::Auto), ("unicode", ToIriHost::Unicode), ("keep", ToIriHost::Keep),
    ]))]
    pub(crate) host: ToIriHost,
    /// Decode only characters that are fit to be read, or all that are valid. To guard against look-alike
    /// hosts, use display
    #[arg(long, default_value = "safe", value_parser = one_of([("safe", Policy::Safe), ("all", Policy::All)]))]
    pub(crate) policy: Policy,
}

#[derive(Args, Clone)]
pub(crate) struct Base {
    /// The base of every item. Without it, each item is a base, a tab and a reference
    #[arg(long, value_name = "IRI")]
    pub(crate) base: Option<String>,
    /// The rule of the grammar; any takes invalid text too, and leaves it as it is
    #[arg(long, default_value = "iri-reference", value_parser = rule_or_any())]
    pub(crate) rule: Rule,
    /// Take a base without a scheme too, as relative to an unknown place
    #[arg(long)]
    pub(crate) relative_base: bool,
}

#[derive(Args, Clone)]
pub(crate) struct Relativize {
    #[command(flatten)]
    pub(crate) base: Base,
    /// A shortest reference, a relative path wherever one exists, or such a path as documents write it
    #[arg(long, default_value = "shortest", value_parser = one_of([
        ("shortest", RelativizeStyle::Shortest), ("path", RelativizeStyle::Path), ("conventional", RelativizeStyle::Conventional),
    ]))]
    pub(crate) style: RelativizeStyle,
}

#[derive(Args, Clone)]
pub(crate) struct Normalize {
    /// Level scheme also knows default ports and domain names
    #[arg(long, default_value = "syntax", value_parser = level())]
    pub(crate) level: Level,
    /// Give the normal form's URI
    #[arg(long)]
    pub(crate) uri: bool,
}

#[derive(Args, Clone)]
pub(crate) struct Compare {
    /// Compare the normal forms of this level
    #[arg(long, default_value = "syntax", value_parser = level())]
    pub(crate) level: Level,
    /// Print nothing: the exit status is the answer
    #[arg(short, long)]
    pub(crate) quiet: bool,
}

#[derive(Args, Clone)]
pub(crate) struct Edit {
    /// Set a component from its text; PART is one of those of --unset
    #[arg(long, value_name = "PART=TEXT")]
    pub(crate) set: Vec<String>,
    /// Remove a component
    #[arg(long, value_name = "PART", value_parser = named(Part::ALL, Part::name))]
    pub(crate) unset: Vec<Part>,
    /// Append raw data: path=DATA as a segment, or query=KEY=VALUE as a pair
    #[arg(long, value_name = "PART=DATA")]
    pub(crate) append: Vec<OsString>,
    /// Remove the path segment with this index, from 0
    #[arg(long, value_name = "INDEX")]
    pub(crate) remove_segment: Vec<usize>,
    /// Remove the query pairs with this key; a trailing * matches a prefix. Repeat it for more keys
    #[arg(long, value_name = "KEY")]
    pub(crate) remove_query: Vec<OsString>,
    /// Sort the query pairs by key
    #[arg(long, action = clap::ArgAction::Append, num_args = 0, default_missing_value = "true")]
    pub(crate) sort_query: Vec<bool>,
}

#[derive(Args, Clone)]
pub(crate) struct Encode {
    /// Where the data is to stand
    #[arg(long, default_value = "segment", value_parser = place())]
    pub(crate) part: Place,
    /// Escape everything beyond ASCII too
    #[arg(long)]
    pub(crate) uri: bool,
    /// Write a space as +
    #[arg(long)]
    pub(crate) form: bool,
}

#[derive(Args, Clone)]
pub(crate) struct Decode {
    /// Read + as a space
    #[arg(long)]
    pub(crate) form: bool,
    /// Taken so that the options of encode can be repeated; text decodes alike in every part
    #[arg(long, hide = true, value_parser = place())]
    part: Option<Place>,
    #[arg(long, hide = true)]
    uri: bool,
}

#[derive(Args, Clone)]
pub(crate) struct Domain {
    /// The form to give
    #[arg(long, value_name = "FORM", default_value = "ascii")]
    pub(crate) to: DomainForm,
    /// Hold the name against IDNA2008 too
    #[arg(long)]
    pub(crate) idna2008: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum DomainForm {
    Ascii,
    Unicode,
}

#[derive(Args, Clone)]
pub(crate) struct Repair {
    /// Also mend what input methods produce, such as full-width ASCII
    #[arg(long)]
    pub(crate) typed: bool,
    /// Put this scheme before text that starts with a host
    #[arg(long, value_name = "NAME", value_parser = scheme)]
    pub(crate) default_scheme: Option<String>,
    /// List each change, on standard error or under the JSON key changes
    #[arg(long)]
    pub(crate) report: bool,
}

#[derive(Args, Clone)]
pub(crate) struct FileName {
    /// The syntax of the file names [default: this platform's]
    #[arg(long, value_parser = one_of([("posix", PathStyle::Posix), ("windows", PathStyle::Windows)]))]
    pub(crate) style: Option<PathStyle>,
    /// The charset of the file names
    #[arg(long, value_name = "LABEL", default_value = "utf-8", value_parser = charset)]
    pub(crate) charset: Charset,
}

#[derive(Args, Clone)]
pub(crate) struct Xml {
    /// The charset of the document
    #[arg(long, value_name = "LABEL", default_value = "us-ascii", value_parser = charset)]
    pub(crate) charset: Charset,
}

#[derive(Args, Clone)]
pub(crate) struct Lint {
    /// Leave out the findings with this code
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = named(LintCode::ALL, LintCode::name))]
    pub(crate) allow: Vec<LintCode>,
    /// Exit with 1 for a finding of this severity or worse
    #[arg(long, value_name = "SEVERITY", default_value = "warning",
        value_parser = named(&[Severity::Error, Severity::Warning, Severity::Note], Severity::name))]
    pub(crate) fail_on: Severity,
}

#[derive(Args, Clone)]
pub(crate) struct Display {
    /// The scripts that the reader can see, such as Latn,Cyrl
    #[arg(long, value_name = "CODES", value_parser = |codes: &str| codes.parse::<Scripts>().map_err(explained))]
    pub(crate) scripts: Option<Scripts>,
    /// Show *** for a password, also where an item is repeated in an error or in JSON
    #[arg(long)]
    pub(crate) hide_password: bool,
    /// Wrap the result in U+2066 and U+2069
    #[arg(long)]
    pub(crate) isolate: bool,
}

#[derive(Args, Clone)]
pub(crate) struct Find {
    /// Also find this scheme
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = scheme)]
    pub(crate) scheme: Vec<String>,
    /// Find whatever scheme is followed by ://
    #[arg(long)]
    pub(crate) any_scheme: bool,
    /// Also find domain names without a scheme
    #[arg(long)]
    pub(crate) bare: bool,
    /// Put the file's name before each match
    #[arg(short = 'H', long)]
    pub(crate) with_filename: bool,
    /// Put the line's number before each match
    #[arg(short = 'n', long)]
    pub(crate) line_number: bool,
}

#[derive(Args, Clone)]
pub(crate) struct MatchKey {
    /// The charsets to try for escapes that are not UTF-8, such as shift_jis,euc-jp
    #[arg(long, value_name = "LABELS", value_delimiter = ',', value_parser = charset)]
    pub(crate) legacy: Vec<Charset>,
    /// What to fold in the path and the query
    #[arg(long, value_name = "WHAT", value_delimiter = ',')]
    pub(crate) fold: Vec<Fold>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Fold {
    Case,
    Accents,
}
