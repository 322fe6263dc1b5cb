//! A command with its options, for input in one format.

use iri_core::{ParseOptions, Rule};

use super::Entry;
use super::plan::{Plan, Role, Takes};
use crate::formats::{self, Format, ReadOptions, TableOptions};
use crate::options::Common;
use crate::output::{Prints, Style};

pub(crate) struct Job {
    pub(crate) common: Common,
    pub(crate) format: &'static Format,
    pub(crate) style: Style,
    pub(crate) plan: Plan,
    pub(crate) takes: Takes,
    pub(crate) max_len: usize,
}

impl Job {
    /// It refuses options that the format has no use for, or lacks.
    pub(super) fn new(
        command: &Entry,
        common: Common,
        format: &'static Format,
        plan: Plan,
    ) -> Result<Self, String> {
        for (option, is_given) in common.format_options() {
            if is_given && !format.options.contains(&option) {
                let takers = formats::all().filter(|format| format.options.contains(&option));
                let names: Vec<_> = takers.map(|format| format.name).collect();
                return Err(format!("{option} needs --format with one of: {}", names.join(", ")));
            }
        }
        let rules = [
            (command.lacks_field(format, &common), "this format needs --field, to say where the item is"),
            (
                !format.is_lines() && common.null && (common.json || !common.extract),
                "-0 is for --format lines, or for the results of --extract",
            ),
            (common.into.is_some() && common.fields.len() != 1, "--into needs exactly one --field"),
            (
                !format.is_lines() && !common.operands.is_empty(),
                "records come from standard input or from -f FILE, not from operands",
            ),
            (
                common.in_place && common.files.iter().any(|path| crate::input::is_stdin(path)),
                "standard input cannot be rewritten in place",
            ),
            (common.into.is_some() && common.json, "--into adds to the records, which --json does not print"),
        ];
        if let Some((_, message)) = rules.into_iter().find(|rule| rule.0) {
            return Err(message.into());
        }
        let style = Style::new(&common, format, plan.manner, plan.role != Role::Reports);
        Ok(Self {
            max_len: common.max_length.unwrap_or(format.max_len),
            common,
            format,
            style,
            plan,
            takes: command.takes,
        })
    }

    pub(crate) fn read_options(&self) -> ReadOptions {
        let Self { common, plan, .. } = self;
        ReadOptions {
            fields: common.fields.clone(),
            into: common.into.clone(),
            takes_embedded: common.embedded,
            purpose: plan.purpose,
            escapes: plan.escapes,
            trim: plan.trim,
            is_lenient: common.lenient,
            passes_valid: self.passed()
                == Some(ParseOptions::new(Rule::IriReference).allow_bidi_formatting(true)),
            table: TableOptions {
                lacks_header: common.no_header,
                delimiter: common.delimiter,
                quoting: common.quoting,
                allows_formulas: common.allow_formulas,
            },
            encoding: common.encoding,
            bases: plan.bases.clone(),
            max_len: self.max_len,
        }
    }

    /// The most bytes that the reader of a document sees at once.
    pub(crate) fn max_window_len(&self) -> usize {
        self.max_len + self.format.lookahead
    }

    /// The rule for items that need no answer.
    pub(crate) fn passed(&self) -> Option<ParseOptions> {
        let Self { plan, style, common, format, .. } = self;
        let needs_each_answer = matches!(style.prints, Prints::Json | Prints::Lines)
            || common.into.is_some()
            || !common.missing.is_empty();
        let rule = match plan.passes.filter(|_| !needs_each_answer)? {
            Rule::IriReference if format.needs_scheme => Rule::Iri,
            rule => rule,
        };
        Some(ParseOptions::new(rule).allow_bidi_formatting(common.allow_bidi_formatting | format.is_rdf))
    }

    /// Whether `--missing` says that `text` stands for no item.
    #[inline(always)]
    pub(crate) fn is_missing(&self, text: &[u8]) -> bool {
        self.common.missing.iter().any(|missing| missing.as_bytes() == text.trim_ascii())
    }
}
