//! The file format of the Public Suffix List, which `build.rs` reads too.

use super::node::{EXCEPTION, RULE, WILDCARD, private};

/// The name of each rule, and its flag. A rule ends at the first blank of its line.
pub(crate) fn rules(list: &str) -> impl Iterator<Item = (&str, u8)> {
    let mut is_private = false;
    list.trim_start_matches('\u{FEFF}').split(['\n', '\r']).filter_map(move |line| {
        is_private |= line.contains("===BEGIN PRIVATE DOMAINS===");
        let rule = line.split_whitespace().next().filter(|rule| !rule.starts_with("//"))?;
        let (name, flag) = match (rule.strip_prefix("*."), rule.strip_prefix('!')) {
            (Some(name), _) => (name, WILDCARD),
            (_, Some(name)) => (name, EXCEPTION),
            _ => (rule, RULE),
        };
        Some((name, if is_private { private(flag) } else { flag }))
    })
}

/// Whether the list has rules, and ends each section that it begins. One that was cut short does not.
pub(crate) fn is_whole(list: &str) -> bool {
    ["===BEGIN ICANN DOMAINS===", "===END ICANN DOMAINS==="].iter().all(|mark| list.contains(mark))
        && list.contains("===BEGIN PRIVATE DOMAINS===") == list.contains("===END PRIVATE DOMAINS===")
        && rules(list).next().is_some()
}
