//! The contests for matching: a request target is checked and split, and then matched against a route.

use iri_core::{Route, Rule, split};
use regex::Regex;

use crate::contest::{Contest, Heat, Role};
use crate::corpora::{Items, items, parsed};

/// The values in the targets are from the paths of `web`.
pub fn all(web: Items) -> [Heat<'static>; 3] {
    let targets = |make: fn(&str, &str, &str, usize) -> String| -> Items {
        items(web.iter().enumerate().filter_map(|(number, text)| {
            let iri = parsed(text);
            let mut words = iri.segments().filter(|word| !word.is_empty() && !word.contains('&'));
            let is_plain = iri.segments().all(|word| !word.starts_with('.'));
            Some(make(iri.path(), words.next()?, words.next_back().filter(|_| is_plain)?, number))
        }))
    };
    [
        contest::<3>(
            "/repos/{owner}/{repo}/issues/{n}",
            &[r"^/repos/([^/?]+)/([^/?]+)/issues/([^/?]+)(?:\?.*)?$"],
            targets(|_, first, last, number| format!("/repos/{first}/{last}/issues/{number}")),
        ),
        contest::<1>(
            "/static/{+path}",
            &[r"^/static/([^?]+)(?:\?.*)?$"],
            targets(|path, _, _, _| format!("/static{path}")),
        ),
        contest::<3>(
            "/users/{id}{?q,page}",
            &[
                r"^/users/([^/?]+)(?:[?&](?:q=([^&]*)|page=([^&]*)|[^&]*))*$",
                r"^/users/([^/?]+)(?:\?q=([^&]*)(?:&page=([^&]*))?)?$",
            ],
            targets(|_, first, last, number| format!("/users/{first}?q={last}&page={number}")),
        ),
    ]
}

/// The first of `patterns` is the same route. A second one takes the keys in one order only, and no others.
fn contest<const N: usize>(template: &str, patterns: &[&str], targets: Items) -> Heat<'static> {
    let route = Route::parse(template).unwrap();
    let ours =
        move |target: &&'static str| (split(target, Rule::RequestTarget).is_ok(), route.matches::<N>(target));
    let mut contest = Contest::new("split a target and match it", &format!("`{template}`"), targets);
    for (pattern, (role, name)) in
        patterns.iter().zip([(Role::Peer, "regex"), (Role::Aside, "regex, in one order")])
    {
        let regex = Regex::new(pattern).unwrap();
        let mut places = regex.capture_locations();
        let mut theirs = move |target: &&'static str| -> Option<[Option<&str>; N]> {
            regex.captures_read(&mut places, target)?;
            Some(std::array::from_fn(|index| places.get(index + 1).map(|(start, end)| &target[start..end])))
        };
        assert!(
            targets.iter().all(|target| theirs(target).is_some() && ours(target) == (true, theirs(target)))
        );
        contest = contest.enter(role, name, theirs);
    }
    contest.ours(ours)
}
