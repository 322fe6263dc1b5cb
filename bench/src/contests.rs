//! Who runs against whom. Each peer gets its best form: reused buffers, and a base parsed once.

use std::collections::HashMap;
use std::fmt::Write;
use std::hint::black_box;

use idna::uts46::{AsciiDenyList, DnsLength, Hyphens, Uts46};
use iri_core::{Iri, IriRef, Level, RelativizeStyle, ToIriOptions, ToUriHost, ToUriOptions};
use iri_string::types::IriReferenceStr;
use percent_encoding::percent_decode_str;

use crate::c_libraries::Libraries;
use crate::contest::{Contest, Heat, Role};
use crate::corpora::{Corpora, Items, parsed};

/// How a peer gets its text: as it is, or from bytes through the check that C input needs.
trait Entry: Fn(&'static str) -> &'static str + Copy + 'static {}

impl<F: Fn(&'static str) -> &'static str + Copy + 'static> Entry for F {}

pub fn checked(text: &'static str) -> &'static str {
    str::from_utf8(black_box(text.as_bytes())).unwrap()
}

pub fn leaked<T>(items: impl Iterator<Item = T>) -> &'static [T] {
    items.collect::<Vec<_>>().leak()
}

/// Runs `write` on a buffer that is reused.
pub fn reusing<T, B: Default>(mut write: impl FnMut(&'static T, &mut B)) -> impl FnMut(&'static T)
where
    T: 'static,
{
    let mut buffer = B::default();
    move |item| {
        write(item, &mut buffer);
        black_box(&buffer);
    }
}

type Texts = Contest<'static, &'static str>;

fn validators(contest: Texts, entry: impl Entry) -> Texts {
    contest
        .peer("oxiri", move |text| oxiri::IriRef::parse(entry(text)))
        .peer("fluent-uri", move |text| fluent_uri::IriRef::parse(entry(text)))
        .peer("iri-string", move |text| IriReferenceStr::new(entry(text)))
}

fn parsers(contest: Texts, entry: impl Entry) -> Texts {
    validators(contest, entry).peer("ada", move |text| ada_url::Url::parse(entry(text), None))
}

fn normalizers(contest: Texts, entry: impl Entry) -> Texts {
    contest
        .peer("fluent-uri", move |text| fluent_uri::IriRef::parse(entry(text)).map(|iri| iri.normalize()))
        .peer("ada", move |text| ada_url::Url::parse(entry(text), None))
}

fn uri_writers(contest: Texts) -> Texts {
    let by_iri_string = |text: &&'static str, out: &mut _| {
        iri_string_to_uri(IriReferenceStr::new(checked(text)).unwrap(), out)
    };
    contest
        .peer("iri-string", reusing(by_iri_string))
        .peer("fluent-uri", |text| fluent_uri::IriRef::parse(checked(text)).map(|iri| iri.to_uri_ref()))
}

fn iri_string_to_uri(iri: &IriReferenceStr, out: &mut String) {
    out.clear();
    write!(out, "{}", iri.encode_to_uri()).unwrap();
}

fn percent_decode(text: &str, out: &mut Vec<u8>) {
    out.clear();
    out.extend(percent_decode_str(text));
}

fn oxiri_resolve(base: &oxiri::Iri<&str>, reference: &str, out: &mut String) {
    out.clear();
    base.resolve_into(&oxiri::IriRef::parse(reference).unwrap(), out).unwrap();
}

pub fn parsing(corpora: &Corpora) -> Vec<Heat<'static>> {
    let tier = iri_core::simd_tier();
    let contest = |(name, items): (&str, Items)| {
        let copy = reusing(|text: &&str, out: &mut String| {
            out.clear();
            out.push_str(text);
        });
        parsers(Contest::new(&format!("parse, {tier}"), name, items), |text| text)
            .enter(Role::Aside, "ada can_parse", |text| ada_url::Url::can_parse(text, None))
            .enter(Role::Aside, "memcpy", copy)
            .ours(|text| IriRef::parse(text))
    };
    corpora.lists.map(contest).into()
}

pub fn shapes(corpora: &Corpora) -> Vec<Heat<'static>> {
    let contest = |(name, items)| {
        validators(Contest::new("parse other shapes", name, items), |text| text)
            .ours(|text| IriRef::parse(text))
    };
    corpora.shapes().into_iter().map(contest).collect()
}

pub fn operations(corpora: &Corpora) -> Vec<Heat<'static>> {
    let mut heats = Vec::new();
    for (name, items) in corpora.lists {
        let ours = leaked(items.iter().copied().map(parsed));
        let strings = leaked(items.iter().map(|text| IriReferenceStr::new(text).unwrap()));
        let fluent = leaked(items.iter().map(|&text| fluent_uri::IriRef::parse(text).unwrap()));
        heats.push(
            Contest::new("IRI to URI", name, leaked(0..items.len()))
                .peer("iri-string", reusing(|&n: &usize, out| iri_string_to_uri(strings[n], out)))
                .peer("fluent-uri", |&n| fluent[n].to_uri_ref())
                .ours(reusing(|&n: &usize, out| ours[n].to_uri_into(ToUriOptions::new(), out).unwrap())),
        );
    }

    let uris = leaked(corpora.intl_uris().iter().copied().map(parsed));
    let to_iri = |uri: &IriRef<&str>, out: &mut _| uri.to_iri_into(ToIriOptions::new(), out).unwrap();
    heats.extend([
        Contest::new("URI to IRI, safe policy", "intl's URIs", uris)
            .peer("percent-encoding", reusing(|uri: &IriRef<&str>, out| percent_decode(uri.as_str(), out)))
            .ours(reusing(to_iri)),
        // `decode_utf8` checks its result too. It cannot reuse a buffer, so neither side does.
        Contest::new("URI to IRI, as a new string", "intl's URIs", uris)
            .peer("decode_utf8", |uri| percent_decode_str(uri.as_str()).decode_utf8())
            .ours(|uri| uri.to_iri().unwrap()),
    ]);

    type Pair = (Iri<&'static str>, oxiri::Iri<&'static str>, &'static str);
    let bases = |base| (Iri::parse(base).unwrap(), oxiri::Iri::parse(base).unwrap());
    let pairs =
        leaked(corpora.relative.iter().map(|&(base, reference)| (bases(base).0, bases(base).1, reference)));
    heats.push(
        Contest::new("resolve", "relative", pairs)
            .peer("oxiri", reusing(|pair: &Pair, out| oxiri_resolve(&pair.1, pair.2, out)))
            .ours(reusing(|pair: &Pair, out| {
                pair.0.resolve_into(IriRef::parse(pair.2).unwrap(), out).unwrap()
            })),
    );

    for (name, items) in corpora.lists {
        let normalize = |text: &&str, out: &mut IriRef| {
            IriRef::parse(text).unwrap().normalize_into(Level::Syntax, out).unwrap()
        };
        heats.push(
            normalizers(Contest::new("parse and normalize", name, items), |text| text)
                .ours(reusing(normalize)),
        );
    }

    type Both = (Iri<&'static str>, oxiri::Iri<&'static str>);
    let targets =
        crate::corpora::items(pairs.iter().map(|pair| pair.0.resolve(parsed(pair.2)).unwrap().to_string()));
    let routes = leaked(pairs.iter().zip(targets).map(|(pair, target)| ((pair.0, pair.1), bases(target))));
    heats.push(
        Contest::new("relativize", "relative", routes)
            .peer("oxiri", |(base, target)| base.1.relativize(&target.1))
            .ours(reusing(|(base, target): &(Both, Both), out| {
                base.0.relativize_into(target.0, RelativizeStyle::Shortest, out).unwrap()
            })),
    );

    let mut linkify = linkify::LinkFinder::new();
    linkify.kinds(&[linkify::LinkKind::Url]);
    heats.push(
        Contest::new("find", "prose", leaked([corpora.prose].into_iter()))
            .peer("linkify", move |text| linkify.links(text).count())
            .ours(|text| iri_core::find(text).count()),
    );

    let to_ascii = |text: &&'static str| {
        let host = parsed(text).into_parts().host.unwrap_or("");
        Uts46::new().to_ascii(
            host.as_bytes(),
            AsciiDenyList::URL,
            Hyphens::Allow,
            DnsLength::VerifyAllowRootDot,
        )
    };
    let punycode = ToUriOptions::new().host(ToUriHost::Punycode);
    heats.push(
        Contest::new("Punycode host", "idn", corpora.idn)
            .peer("idna and our parse", to_ascii)
            .ours(reusing(move |text: &&'static str, out| _ = parsed(text).to_uri_into(punycode, out))),
    );
    heats
}

pub fn through_c(corpora: &Corpora, &c: &Libraries, &small: &Libraries) -> Vec<Heat<'static>> {
    let (input, out) = (c.handle(), c.handle());
    let split = || reusing(move |text: &&str, parts| c.split(parts, text));
    let mut heats = Vec::new();
    for (name, items) in corpora.lists {
        heats.push(parsers(Contest::new("C: iri_split", name, items), checked).ours(split()));
    }
    for (name, items) in corpora.lists {
        let split = reusing(move |text: &&str, parts| small.split(parts, text));
        heats.push(parsers(Contest::new("C: iri_split, small archive", name, items), checked).ours(split));
    }
    for (name, items) in &corpora.lists[..2] {
        let uriparser = reusing(move |text: &&str, uri| c.uriparser(uri, text));
        heats.push(
            Contest::new("C: iri_split beside C", name, items).peer("uriparser", uriparser).ours(split()),
        );
    }
    for (name, items) in corpora.lists {
        let contest = uri_writers(Contest::new("C: parse, to URI", name, items));
        heats.push(contest.ours(move |text| c.write_uri(out, c.parse(input, text))));
    }
    for (name, items) in corpora.lists {
        let mut array = vec![0; 3 * items.iter().map(|text| text.len()).max().unwrap_or(0) + 4096];
        let contest = uri_writers(Contest::new("C: iri_to_uri_text", name, items));
        heats.push(contest.ours(move |text| c.write_uri_text(&mut array, text)));
    }
    for (name, items) in corpora.lists {
        let contest = normalizers(Contest::new("C: parse, normalize", name, items), checked);
        heats.push(contest.ours(move |text| c.normalize(out, c.parse(input, text))));
    }

    let mut handles = HashMap::new();
    let pairs = leaked(corpora.relative.iter().map(|&(base, reference)| {
        (
            *handles.entry(base).or_insert_with(|| c.parse(c.handle(), base)),
            oxiri::Iri::parse(base).unwrap(),
            reference,
        )
    }));
    heats.push(
        Contest::new("C: parse, resolve", "relative", pairs)
            .peer(
                "oxiri",
                reusing(|pair: &(_, _, &'static str), out| oxiri_resolve(&pair.1, checked(pair.2), out)),
            )
            .ours(move |pair| c.resolve(out, pair.0, c.parse(input, pair.2))),
    );

    let parse_and_resolve = |&(base, reference): &(&'static str, &'static str), out: &mut _| {
        oxiri_resolve(&oxiri::Iri::parse(checked(base)).unwrap(), checked(reference), out)
    };
    // A result is hardly longer than its base and its reference together.
    let longest = corpora.relative.iter().map(|(base, reference)| base.len() + reference.len()).max();
    for (title, c) in [("C: iri_resolve_text", c), ("C: iri_resolve_text, small archive", small)] {
        let mut array = vec![0; longest.unwrap_or(0) + 4096];
        heats.push(
            Contest::new(title, "relative", corpora.relative)
                .peer("oxiri", reusing(parse_and_resolve))
                .ours(move |(base, reference)| c.resolve_text(&mut array, base, reference)),
        );
    }
    let parse_and_decode = |text: &&'static str, out: &mut _| {
        percent_decode(oxiri::IriRef::parse(checked(text)).unwrap().as_str(), out)
    };
    heats.push(
        Contest::new("C: parse, to IRI", "intl's URIs", corpora.intl_uris())
            .peer("oxiri and percent-encoding", reusing(parse_and_decode))
            .ours(move |text| c.write_iri(out, c.parse(input, text))),
    );
    heats
}
