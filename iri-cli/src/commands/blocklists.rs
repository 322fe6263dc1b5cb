//! The lines of a filter's lists: patterns, and blocklists as they are published.

use std::net::IpAddr;

use iri_core::{Error, ErrorKind, Filter};

use crate::text::{has_any, printable};

/// One of a filter's two lists, to which entries are added. A bad entry adds nothing, and does not spoil the filter.
pub(super) struct List<'a> {
    pub(super) filter: &'a mut Filter,
    pub(super) allows: bool,
    /// Each plain name covers what is below it too.
    pub(super) has_subdomains: bool,
    /// The file has Adblock's header, so a line such as `.zip` is Adblock's rule for a piece of a link.
    pub(super) is_adblock: bool,
}

pub(super) enum BadLine {
    Pattern(Error),
    /// Another program's rule, which says more than a name does.
    Rule,
    Name(String),
}

impl BadLine {
    pub(super) fn message(&self) -> String {
        match self {
            Self::Pattern(error) => error.message().to_string(),
            Self::Rule => "of a blocklist, only the lines that name whole hosts can be read".into(),
            Self::Name(name) => format!("'{:.100}' is no host name", printable(name.as_bytes())),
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

    /// `line` is trimmed and not empty, and has no `#` after a blank.
    pub(super) fn add_line(&mut self, line: &[u8]) -> Result<(), BadLine> {
        let head = line.get(.."[Adblock".len()).filter(|_| line.ends_with(b"]"));
        let is_header = head.is_some_and(|head| head.eq_ignore_ascii_case(b"[Adblock"));
        self.is_adblock |= is_header;
        if is_header || line.starts_with(b"!") {
            return Ok(());
        }
        let line = iri_core::as_utf8(line).map_err(BadLine::Pattern)?;
        // A line without these signs is in no other program's syntax. That saves a search for each syntax.
        let has_signs =
            has_any::<8>(line.as_bytes(), |byte| matches!(byte, b'|' | b'=' | b' ' | b'\t' | b'@' | b'#'));
        if !has_signs && !self.is_adblock {
            return self.add_pattern(line).map_err(BadLine::Pattern);
        }
        if let Some(rule) = line.strip_prefix("||") {
            return self.add_names([rule.strip_suffix('^').ok_or(BadLine::Rule)?].into_iter(), true);
        }
        if let Some((key @ ("address" | "server" | "local"), rule)) = line.split_once("=/") {
            let (names, target) = rule.rsplit_once('/').ok_or(BadLine::Rule)?;
            // That is how a list takes a name out of an earlier block.
            if key != "address" && target == "#" && !self.allows {
                return Err(BadLine::Rule);
            }
            return self.add_names(names.split('/').map(|name| name.strip_prefix('.').unwrap_or(name)), true);
        }
        match line.split_once([' ', '\t']) {
            Some((address, names)) if is_address(address) => {
                let names = names.split('#').next().unwrap_or(names).split_ascii_whitespace();
                // A name without a dot, such as `localhost`, is the machine's own. A number or a `;` shows another kind of list.
                match names.clone().find(|name| !name.contains(|c: char| c == '.' || c.is_alphabetic())) {
                    Some(name) => Err(BadLine::Name(name.into())),
                    None => self.add_names(names.filter(|name| name.contains('.')), self.has_subdomains),
                }
            }
            _ if line.starts_with("@@") || line.contains("##") => Err(BadLine::Rule),
            _ if self.is_adblock && !is_whole_name(line) => Err(BadLine::Rule),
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
                match is_plain(name).then(|| filter.add_unless_bad(name, self.allows, has_subdomains)) {
                    Some(Ok(())) => Ok(()),
                    Some(Err(error)) if error.kind() == ErrorKind::NoMemory => Err(BadLine::Pattern(error)),
                    _ => Err(BadLine::Name(name.into())),
                }
            })
        };
        // A line counts as a whole, or not at all.
        if names.clone().nth(1).is_some() {
            add_to(&mut Filter::new())?;
        }
        add_to(self.filter)
    }
}

/// Whether it has nothing that a pattern would take for more than a name.
fn is_plain(name: &str) -> bool {
    !name.starts_with(['.', '@']) && !name.bytes().any(|byte| b"*/:".contains(&byte))
}

fn is_whole_name(line: &str) -> bool {
    is_plain(line)
        && line.contains('.')
        && line.starts_with(char::is_alphanumeric)
        && line.ends_with(char::is_alphanumeric)
}

/// With or without a zone.
fn is_address(text: &str) -> bool {
    text.split('%').next().is_some_and(|address| address.parse::<IpAddr>().is_ok())
}
