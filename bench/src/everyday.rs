//! The contests for links, edits, domain names and templates.

use std::ffi::CStr;
use std::fmt::Write;
use std::hint::black_box;

use ada_url::{Url, UrlSearchParams};
use iri_core::{Edit, ExpandOptions, FromWebOptions, IriRef, Part, Variables};
use iri_string::spec::UriSpec;
use iri_string::template::UriTemplateStr;
use iri_string::template::simple_context::{SimpleContext, Value};

use crate::c_libraries::Libraries;
use crate::contest::{Contest, Heat};
use crate::contests::{leaked, reusing};
use crate::corpora::{self, Corpora, Items, parsed};

pub fn all(corpora: &Corpora, &c: &Libraries) -> Vec<Heat<'static>> {
    let [web, _, intl] = corpora.lists;
    let mut heats = Vec::from([web, intl].map(|(name, items)| {
        Contest::new("from-web --href", name, items).peer("ada", |text| Url::parse(text, None)).ours(reusing(
            |text: &&str, out| _ = iri_core::from_web_href_into(text, FromWebOptions::new(), out),
        ))
    }));

    let with_query = leaked(web.1.iter().copied().filter(|text| text.contains('?')));
    let edits = [
        edit("set the host", web.1, Edit::Set(Part::Host, "cdn.example.org"), |url| {
            _ = url.set_hostname(Some("cdn.example.org"))
        }),
        edit("set the path", web.1, Edit::Set(Part::Path, "/docs/index.html"), |url| {
            _ = url.set_pathname(Some("/docs/index.html"))
        }),
        edit("set the fragment", web.1, Edit::Set(Part::Fragment, "section-2"), |url| {
            url.set_hash(Some("section-2"))
        }),
        edit("set a query value", with_query, Edit::SetQuery(b"id", Some(b"a b")), |url| {
            let mut pairs = UrlSearchParams::parse(url.search()).unwrap();
            pairs.set("id", "a b");
            url.set_search(Some(&pairs.to_string()));
        }),
    ];
    heats.extend(edits.into_iter().flatten());

    let buffer = c.buffer();
    heats.extend([
        Contest::new("C: registrable domain", "web", hosts(web.1))
            .peer("libpsl", move |name| c.libpsl(name))
            .ours(move |name| c.write_registrable(buffer, name)),
        Contest::new("C: Punycode, IDNA2008", "idn", hosts(corpora.idn))
            .peer("libidn2", move |name| c.libidn2(name))
            .ours(move |name| c.write_ascii(buffer, name)),
        templates(),
    ]);
    heats.extend(crate::routes::all(web.1));
    heats
}

/// ada edits in place, so in each round it replaces its own result. So does our second row, and our first writes a whole
/// copy each time. The edit is hidden from the compiler, which cannot see into ada either.
fn edit(name: &str, items: Items, ours: Edit<'static>, theirs: fn(&mut Url)) -> [Heat<'static>; 2] {
    let (iris, mut urls): (Vec<_>, Vec<_>) =
        items.iter().filter_map(|text| Some((parsed(text), Url::parse(text, None).ok()?))).unzip();
    // Both sides get copies of their results. A text that grew in the first round would land wherever earlier rows left a hole.
    urls.iter_mut().for_each(theirs);
    let mut owned = Vec::from_iter(iris.iter().map(|iri| iri.edit(ours).unwrap().as_borrowed().into_owned()));
    let beside_ada = |name: &str, mut urls: Vec<Url>| {
        Contest::new(name, "web", leaked(0..urls.len())).peer("ada", move |&n| theirs(&mut urls[n]))
    };
    [
        beside_ada(name, urls.clone()).ours(reusing(move |&n: &usize, out: &mut IriRef| {
            iris[n].edit_into(black_box(ours), out).unwrap()
        })),
        beside_ada(&format!("{name} in place"), urls.clone())
            .ours(move |&n| owned[n].apply(black_box(ours)).unwrap()),
    ]
}

/// In lower case, as libpsl needs them, and one after another as in a file.
fn hosts(items: Items) -> &'static [&'static CStr] {
    let names = items.iter().filter_map(|text| Some(parsed(text).host()?.to_lowercase() + "\0"));
    leaked(corpora::items(names).iter().filter_map(|name| CStr::from_bytes_with_nul(name.as_bytes()).ok()))
}

fn templates() -> Heat<'static> {
    const TEMPLATES: [&str; 6] = [
        "https://api.example.org/repos/{owner}/{repo}/issues{/number}",
        "https://api.example.org/search/code?q={query}{&page,per_page,sort}",
        "{+base}/users/{owner}/following{/other}",
        "/files{/path*}{.format}{?fields}",
        "https://example.org/wiki/{title}{#section}",
        "/index/{owner:1}/{owner}{?filter*}",
    ];
    let strings = [
        ("owner", "octocat"),
        ("repo", "hello-world"),
        ("number", "1347"),
        ("query", "parse in:file"),
        ("page", "2"),
        ("base", "https://api.example.org/v3"),
        ("format", "json"),
        ("title", "Zürich"),
        ("section", "History"),
    ];
    let (list, map) = (["docs", "guides", "first steps"], [("state", "open"), ("label", "bug")]);
    let (mut ours, mut theirs) = (Variables::new(), SimpleContext::new());
    for (name, value) in strings {
        ours.set(name, value).unwrap();
        theirs.insert(name, value);
    }
    for name in ["path", "fields"] {
        ours.set_list(name, list).unwrap();
        theirs.insert(name, Value::List(list.map(String::from).into()));
    }
    ours.set_map("filter", map).unwrap();
    theirs.insert("filter", Value::Assoc(map.map(|(key, value)| (key.into(), value.into())).into()));

    let templates =
        leaked(TEMPLATES.iter().cycle().take(6000).map(|text| UriTemplateStr::new(text).unwrap()));
    Contest::new("expand a template", "six of an API", templates)
        .peer(
            "iri-string",
            reusing(move |template: &&UriTemplateStr, out: &mut String| {
                out.clear();
                write!(out, "{}", template.expand::<UriSpec, _>(&theirs).unwrap()).unwrap();
            }),
        )
        .ours(reusing(move |template: &&UriTemplateStr, out| {
            iri_core::expand_into(template.as_str(), &ours, ExpandOptions::new(), out).unwrap()
        }))
}
