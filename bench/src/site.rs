//! Moving a whole site in place, beside `sed`.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::Failure;
use crate::contest::{Contest, Measurement, Role};
use crate::corpora::{Corpora, Items};

const PAGES: usize = 4000;
const PAGES_IN_A_FOLDER: usize = 100;
const LINKS_IN_A_PAGE: usize = 60;
const HOSTS: [&str; 2] = ["old.example", "new.example"];

const OURS: &str = r#"../iri move --from "//$OLD" --to "//$NEW" --in-place -j 2 -f ."#;
const SED: &str = r#"find . -type f | xargs sed -i "s,//$OLD/,//$NEW/,g""#;

/// A third of the links have the site's host, a third are relative, and a third lead elsewhere.
fn page(number: usize, elsewhere: Items) -> String {
    let entry = |n: usize| {
        let link = match n % 3 {
            0 => format!("https://{}/docs/{}/{n}.html", HOSTS[0], n % 97),
            1 => format!("../{}/{n}.html", n % 97),
            _ => elsewhere[n % elsewhere.len()].replace('&', "&amp;"),
        };
        format!(
            "<li class=\"entry\"><a href=\"{link}\">Page {n}</a> <span>with some words about it</span></li>\n"
        )
    };
    let entries: String = (0..LINKS_IN_A_PAGE).map(|n| entry(number * LINKS_IN_A_PAGE + n)).collect();
    format!("<!DOCTYPE html><meta charset=\"utf-8\"><title>Page {number}</title><ul>\n{entries}</ul>\n")
}

fn write_site(site: &Path, elsewhere: Items) -> Result<(), Failure> {
    for number in 0..PAGES {
        let folder = site.join((number / PAGES_IN_A_FOLDER).to_string());
        fs::create_dir_all(&folder)?;
        fs::write(folder.join(format!("{number}.html")), page(number, elsewhere))?;
    }
    Ok(())
}

/// Each pass moves the site back to the other host, so that every page changes each time.
fn mover(site: &Path, script: String) -> impl FnMut() {
    let mut hosts = HOSTS;
    move || {
        let mut shell = Command::new("sh");
        shell.args(["-c", &script]).current_dir(site).envs(["OLD", "NEW"].into_iter().zip(hosts));
        assert!(shell.status().is_ok_and(|status| status.success()), "{script} failed");
        hosts.reverse();
    }
}

pub fn measure(
    corpora: &Corpora,
    package: &Path,
    only: &str,
    rounds: usize,
) -> Result<Option<Measurement>, Failure> {
    let sites = ["site-iri", "site-sed", "site-synced"].map(|name| package.join(name));
    let heat = Contest::new("iri move --in-place -j 2", &format!("{PAGES} pages"), &[()])
        .enter_pass(Role::Ours, "iri", mover(&sites[0], OURS.into()))
        .enter_pass(Role::Peer, "find and sed -i", mover(&sites[1], SED.into()))
        .enter_pass(Role::Aside, "the same and sync", mover(&sites[2], format!("{SED} && sync -f .")))
        .into_heat();
    if !heat.title().contains(only) {
        return Ok(None);
    }
    sites.iter().try_for_each(|site| write_site(site, corpora.lists[0].1))?;
    let measurement = heat.run(rounds.min(7));
    sites.iter().try_for_each(fs::remove_dir_all)?;
    Ok(Some(measurement))
}
