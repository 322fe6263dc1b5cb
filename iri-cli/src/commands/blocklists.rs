//! The lines of a filter's lists: patterns, and blocklists as they are published.

use std::net::IpAddr;

use iri_core::{Error, ErrorKind, Filter};

/// One of a filter's two lists, to which entries are added. A bad entry adds nothing, and does not spoil the filter.
pub(super) struct List<'a> {
    pub(super) filter: &'a mut Filter,
    pub(super) allows: bool,
    /// Each plain name covers what is below it too.
    pub(super) has_subdomains: bool,
}

pub(super) enum BadLine {
    Pattern(Error),
    /// Another program's rule, which says more than a name does.
    Rule,
}

impl BadLine {
    pub(super) fn message(&self) -> String {
        match self {
            Self::Pattern(error) => error.message().to_string(),
            Self::Rule => "of a blocklist, only the lines that name whole hosts can be read".into(),
        }
    }

    pub(super) fn can_be_skipped(&self) -> bool {
        !matches!(self, Self::Pattern(error) if error.kind() == ErrorKind::NoMemory)
    }
}

impl List<'_> {
    pub(super) fn add_pattern(&mut self, pattern: &str) -> Result<(), Error> {
        self.filter.add_unless_bad(pattern, self.allows, self.has_subdomains)
    }

    /// `line` is trimmed and not empty, and has no `#` comment.
    pub(super) fn add_line(&mut self, line: &[u8]) -> Result<(), BadLine> {
        let is_header =
            line.get(.."[Adblock".len()).is_some_and(|head| head.eq_ignore_ascii_case(b"[Adblock"));
        if line.starts_with(b"!") || (is_header && line.ends_with(b"]")) {
            return Ok(());
        }
        let line = iri_core::as_utf8(line).map_err(BadLine::Pattern)?;
        if let Some(rule) = line.strip_prefix("||") {
            return self.add_names([rule.strip_suffix('^').ok_or(BadLine::Rule)?].into_iter(), true);
        }
        if let Some(rule) = ["address=", "server=", "local="].iter().find_map(|key| line.strip_prefix(key)) {
            let (names, _) =
                rule.strip_prefix('/').and_then(|rule| rule.rsplit_once('/')).ok_or(BadLine::Rule)?;
            return self.add_names(names.split('/').map(|name| name.strip_prefix('.').unwrap_or(name)), true);
        }
        match line.split_once([' ', '\t']) {
            // A name without a dot, such as `localhost`, is the machine's own and blocks nothing.
            Some((address, names)) if is_address(address) => self.add_names(
                names.split_ascii_whitespace().filter(|name| name.contains('.')),
                self.has_subdomains,
            ),
            _ if line.starts_with("@@") || line.contains("##") => Err(BadLine::Rule),
            _ => self.add_pattern(line).map_err(BadLine::Pattern),
        }
    }

    fn add_names<'n>(
        &mut self,
        names: impl Iterator<Item = &'n str> + Clone,
        has_subdomains: bool,
    ) -> Result<(), BadLine> {
        let add_to = |filter: &mut Filter| {
            names.clone().try_for_each(|name| {
                // To a pattern these would mean something that they do not mean here.
                if name.starts_with(['.', '@']) || name.bytes().any(|byte| b"*/:".contains(&byte)) {
                    return Err(BadLine::Rule);
                }
                filter.add_unless_bad(name, self.allows, has_subdomains).map_err(BadLine::Pattern)
            })
        };
        // A line counts as a whole, or not at all.
        if names.clone().nth(1).is_some() {
            add_to(&mut Filter::new())?;
        }
        add_to(self.filter)
    }
}

/// With or without a zone.
fn is_address(text: &str) -> bool {
    text.split('%').next().is_some_and(|address| address.parse::<IpAddr>().is_ok())
}
