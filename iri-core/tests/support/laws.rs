//! The laws of the operations, as checks on any input. The property tests and the fuzzer share them.

#[path = "drawing.rs"]
mod drawing;

use std::hash::{DefaultHasher, Hasher};

use iri_core::*;

/// By the ABNF alone, so that the laws cover references with bidi formatting characters too.
pub(crate) fn reference(text: &str) -> Option<IriRef<&str>> {
    IriRef::parse_with(text, ParseOptions::new(Rule::IriReference).allow_bidi_formatting(true)).ok()
}

/// A result is valid, and its stored offsets are those of parsing its text.
#[track_caller]
pub(crate) fn sound<'a>(result: impl Into<IriRef<std::borrow::Cow<'a, str>>>) -> IriRef {
    let result = result.into();
    let parsed = reference(result.as_str()).unwrap_or_else(|| panic!("{result:?} is not valid"));
    assert!(
        Part::ALL.iter().all(|&part| result.span(part) == parsed.span(part)),
        "{result:?} has other offsets"
    );
    parsed.into_owned()
}

/// An error's span lies in the text, between characters.
#[track_caller]
fn placed<T>(outcome: Result<T, Error>, text: &str) -> Option<T> {
    outcome
        .inspect_err(|error| assert!(text.get(error.span()).is_some(), "{error:?} is outside {text:?}"))
        .ok()
}

fn normal(iri: &IriRef<impl AsRef<str>>, level: Level) -> IriRef {
    sound(iri.normalize_with(level).unwrap())
}

pub(crate) fn conversions(iri: IriRef<&str>) {
    let uri = sound(iri.to_uri().unwrap());
    assert_eq!(uri, text_to_uri(iri.as_str()).unwrap());
    for host in [ToUriHost::Percent, ToUriHost::Punycode, ToUriHost::Auto] {
        for rule in [Rule::IriReference, Rule::Bytes] {
            let (rule, mut out) = (ParseOptions::new(rule).allow_bidi_formatting(true), String::new());
            let in_one_call = to_uri_text(iri.as_str(), rule, host, &mut out).map(|()| out);
            assert_eq!(in_one_call, iri.to_uri_with(host).map(String::from));
        }
    }
    assert!(
        Part::ALL
            .iter()
            .all(|&part| iri.part_to_uri(part, ToUriOptions::new()).unwrap().as_deref() == uri.get(part))
    );
    for policy in [Policy::Safe, Policy::All] {
        let options = ToIriOptions::new().policy(policy);
        let back = sound(uri.to_iri_with(options.host(ToIriHost::Keep)).unwrap());
        assert_eq!(normal(&back, Level::Syntax), normal(&iri, Level::Syntax));
        // The draft decodes ASCII escapes whatever the scheme, and a URN tells them from their characters.
        let is_urn = iri.scheme().is_some_and(|scheme| scheme.eq_ignore_ascii_case("urn"));
        let level = if is_urn { Level::Syntax } else { Level::Scheme };
        assert_eq!(normal(&sound(iri.to_iri_with(options).unwrap()), level), normal(&iri, level));
        sound(iri.to_iri_with(options.host(ToIriHost::Unicode)).unwrap());
    }
    assert_eq!(normal(&uri, Level::Syntax), normal(&iri, Level::Syntax));
    let auto = ToUriOptions::new().host(ToUriHost::Auto);
    for part in [Part::Host, Part::Authority] {
        let of_whole = iri.to_uri_with(auto).map(|uri| uri.get(part).map(str::to_owned));
        assert_eq!(of_whole, iri.part_to_uri(part, auto));
    }
    if let Some(punycode) = placed(iri.to_uri_with(auto), iri.as_str()) {
        assert!(
            punycode.as_str().is_ascii() && sound(punycode).compare(&iri, Level::Scheme).unwrap().is_eq()
        );
    }
    for label in ["us-ascii", "shift_jis", "iso-2022-jp", "gb18030", "utf-16be"] {
        let charset: Charset = label.parse().unwrap();
        let options = ToUriOptions::new().host(ToUriHost::Punycode).idna2008(true).query_charset(charset);
        placed(iri.to_uri_with(options), iri.as_str()).map(sound);
        let options = FromXmlOptions::new().charset(charset).allow_bidi_formatting(true);
        assert_eq!(sound(IriRef::from_xml_with(&iri.to_xml(charset).unwrap(), options).unwrap()), iri);
    }
}

pub(crate) fn normalization(iri: IriRef<&str>) {
    let hash = |iri: IriRef<&str>, level| {
        let mut hasher = DefaultHasher::new();
        iri.hash_at(level, &mut hasher).map(|()| hasher.finish()).unwrap()
    };
    let [subdomain, domain, suffix] = [iri.subdomain(), iri.domain(), iri.suffix()].map(Result::unwrap);
    assert!(domain.is_some() || subdomain.is_none());
    if let Some(domain) = domain {
        assert_eq!(domain.split_once('.').map(|(_, rest)| rest), suffix.as_deref());
        assert_eq!(domain_to_registrable(&domain).unwrap(), domain);
        assert_eq!(iri.to_uri().unwrap().domain().unwrap(), Some(domain));
    }
    if let Some(Some(origin)) = placed(iri.origin(), iri.as_str()) {
        let iri = if iri.host().is_none() { reference(iri.path()).unwrap() } else { iri };
        let uri = iri.normalize_with(NormalizeOptions::new().level(Level::Scheme).uri(true)).unwrap();
        let expected = Parts { scheme: uri.scheme(), host: uri.host(), port: uri.port(), ..Parts::default() };
        assert!(split(&origin, Rule::Uri) == Ok(expected) && iri.is_same_origin(&uri).unwrap());
        assert_eq!(iri.effective_port().ok(), uri.effective_port().ok());
    }
    same_file(iri);
    for level in [Level::String, Level::Syntax, Level::Scheme] {
        let (once, mut buffer) = (normal(&iri, level), IriRef::new());
        assert_eq!(normal(&once, level), once);
        iri.normalize_into(level, &mut buffer).unwrap();
        assert_eq!(sound(buffer), once);
        assert!(
            iri.compare(&once, level).unwrap().is_eq() && hash(iri, level) == hash(once.as_borrowed(), level)
        );
        let host = if level == Level::Scheme { ToUriHost::Auto } else { ToUriHost::Percent };
        let as_uri = placed(iri.normalize_with(NormalizeOptions::new().level(level).uri(true)), iri.as_str())
            .map(sound);
        assert_eq!(as_uri, once.to_uri_with(ToUriOptions::new().host(host)).ok().map(sound));
    }
}

/// Level `scheme` keeps the file that a reference names, apart from the drive's case. Dot segments and the
/// server's case go at level `syntax`.
fn same_file(iri: IriRef<&str>) {
    let without_dots = normal(&iri, Level::Syntax);
    for style in [PathStyle::Posix, PathStyle::Windows] {
        let Ok(mut before) = without_dots.to_path(style) else { continue };
        let mut after = normal(&iri, Level::Scheme).to_path(style).unwrap();
        for path in [&mut before, &mut after] {
            if let [letter, b':', ..] | [b'/', letter, b':', ..] = &mut path[..] {
                letter.make_ascii_uppercase();
            }
        }
        assert_eq!(before.escape_ascii().to_string(), after.escape_ascii().to_string(), "{iri:?}");
    }
}

/// RFC 3986 section 5.2.4, step by step.
fn remove_dot_segments(path: &str) -> String {
    let (mut input, mut output) = (path.to_owned(), String::new());
    while !input.is_empty() {
        if let Some(rest) = input.strip_prefix("../").or(input.strip_prefix("./")) {
            input = rest.into();
        } else if input.starts_with("/./") || input == "/." {
            input = format!("/{}", input.get(3..).unwrap_or(""));
        } else if input.starts_with("/../") || input == "/.." {
            input = format!("/{}", input.get(4..).unwrap_or(""));
            output.truncate(output.rfind('/').unwrap_or(0));
        } else if input == "." || input == ".." {
            input.clear();
        } else {
            let end = input.bytes().skip(1).position(|byte| byte == b'/').map_or(input.len(), |at| at + 1);
            output.extend(input.drain(..end));
        }
    }
    output
}

const STYLES: [RelativizeStyle; 3] =
    [RelativizeStyle::Shortest, RelativizeStyle::Path, RelativizeStyle::Conventional];

pub(crate) fn resolution(base: Iri<&str>, target: IriRef<&str>) {
    let (b, r) = (base.parts(), target.parts());
    let is_whole = r.scheme.is_some() || r.host.is_some();
    let mut path = match r.path {
        path if is_whole || path.starts_with('/') => remove_dot_segments(path),
        "" => b.path.into(),
        path if b.host.is_some() && b.path.is_empty() => remove_dot_segments(&format!("/{path}")),
        path => {
            remove_dot_segments(&format!("{}{path}", &b.path[..b.path.rfind('/').map_or(0, |at| at + 1)]))
        }
    };
    let authority = if is_whole { r } else { b };
    if authority.host.is_none() && path.starts_with("//") {
        path.insert_str(0, "/.");
    }
    let query = if is_whole || !r.path.is_empty() { r.query } else { r.query.or(b.query) };
    let resolved = sound(base.resolve(target).unwrap());
    assert_eq!(
        resolved.parts(),
        Parts { scheme: r.scheme.or(b.scheme), path: &path, query, fragment: r.fragment, ..authority }
    );

    let folder = base.resolve(IriRef::parse("./").unwrap()).unwrap();
    if base.host().is_some() && !base.as_str().contains('%') && !base.path().ends_with('.') {
        let (inside, folder) =
            (Iri::try_from(resolved.as_borrowed()).unwrap(), normal(&folder, Level::Syntax));
        let with_path = normal(&resolved, Level::Syntax)
            .edit(Edit::Unset(Part::Query))
            .unwrap()
            .edit(Edit::Unset(Part::Fragment))
            .unwrap()
            .to_string();
        let with_path = with_path + if resolved.path().is_empty() { "/" } else { "" };
        assert_eq!(
            inside.is_under(&base).unwrap(),
            with_path.starts_with(folder.as_str()),
            "{inside:?} under {base:?}"
        );
    }
    for style in STYLES {
        let relative = sound(base.relativize_with(target, style).unwrap());
        assert_eq!(base.resolve(&relative).unwrap(), resolved, "{relative:?} from {base:?}");
        // A target that is resolved already takes the kernel, and others the general route.
        assert!(
            base.relativize_with(&resolved, style).unwrap() == relative || has_dots(resolved.path()),
            "{target:?} from {base:?}"
        );
        assert!(
            style != RelativizeStyle::Conventional
                || relative.scheme().is_some()
                || (relative.host().is_none() && !has_dots(relative.path().rsplit('/').next().unwrap()))
        );
        assert!(
            style != RelativizeStyle::Shortest || relative.as_str().len() <= target.as_str().len(),
            "{relative:?} from {base:?}"
        );
    }
}

fn has_dots(path: &str) -> bool {
    path.split('/').any(|segment| matches!(segment, "." | ".."))
}

/// Whatever the place is, going by way of a relative base leads where resolving that base first does.
pub(crate) fn relative_bases(base: IriRef<&str>, target: IriRef<&str>) {
    let places = ["x://p", "x://p/1/2?3", "y://q/4/5/6/7/8/9/10/11/12/13/14/15/16/17/18/19/20/21/22"]
        .map(|place| Iri::parse(place).unwrap());
    let in_turn = |place: &Iri<&str>, reference: IriRef<&str>| {
        // A base that has a scheme is used as it is written.
        let first = if base.scheme().is_some() {
            Iri::try_from(base).unwrap().into_owned()
        } else {
            place.resolve(base).unwrap().into_owned()
        };
        first.resolve(reference).unwrap().into_owned()
    };
    let resolved = sound(base.resolve_with(target, ResolveOptions::new().relative_base(true)).unwrap());
    for place in places.iter().filter(|_| base.scheme().is_none()) {
        assert_eq!(place.resolve(&resolved).unwrap(), in_turn(place, target), "{target:?} against {base:?}");
    }
    for style in STYLES {
        match base.relativize_with(target, RelativizeOptions::from(style).relative_base(true)).map(sound) {
            Ok(way) => places.iter().for_each(|place| {
                assert_eq!(
                    in_turn(place, way.as_borrowed()),
                    place.resolve(target).unwrap(),
                    "{way:?} from {base:?} to {target:?}"
                );
            }),
            Err(error) => {
                let climbs = IriRef::new()
                    .resolve_with(base, ResolveOptions::new().relative_base(true))
                    .unwrap()
                    .path()
                    .starts_with("..");
                let is_plain_path = |iri: IriRef<&str>| {
                    iri.parts() == Parts { path: iri.path().trim_start_matches('/'), ..Parts::default() }
                };
                assert_eq!(error.kind(), ErrorKind::UnknownPlace);
                assert!(
                    target.scheme().is_none() && (climbs || target.path().is_empty() || !is_plain_path(base)),
                    "{base:?} to {target:?}"
                );
            }
        }
    }
}

/// The rule `any` loses nothing, agrees with the grammar, and keeps the laws of resolution.
pub(crate) fn any_text(base: &str, text: &str) {
    let parts = split(text, Rule::Any).unwrap();
    let joined = [
        ("", parts.scheme, ":"),
        ("//", parts.host.map(|_| ""), ""),
        ("", parts.userinfo, "@"),
        ("", parts.host, ""),
        (":", parts.port, ""),
        ("", Some(parts.path), ""),
        ("?", parts.query, ""),
        ("#", parts.fragment, ""),
    ];
    assert_eq!(
        joined
            .map(|(before, part, after)| part.map_or(String::new(), |part| [before, part, after].concat()))
            .concat(),
        text
    );
    assert!(split(text, Rule::LeiriReference).ok().is_none_or(|valid| valid == parts));
    assert_eq!(IriRef::parse_with(text, Rule::Any).unwrap_err().kind(), ErrorKind::InvalidArgument);

    let resolve = |base: &str, text: &str| {
        let mut out = String::new();
        resolve_text(base, text, Rule::Any, ResolveOptions::new().relative_base(true), &mut out)
            .map(|()| out)
            .unwrap()
    };
    let (base, mut way) = (resolve("x://p/1/2", base), String::new());
    for style in STYLES {
        relativize_text(&base, text, Rule::Any, style, &mut way).unwrap();
        assert_eq!(resolve(&base, &way), resolve(&base, text), "{way:?} from {base:?} to {text:?}");
    }
    let [mut once, mut twice] = [String::new(), String::new()];
    normalize_text(text, Rule::Any, NormalizeOptions::new(), &mut once).unwrap();
    normalize_text(&once, Rule::Any, NormalizeOptions::new(), &mut twice).unwrap();
    assert_eq!(once, twice, "{text:?}");
    if let Ok(iri) = IriRef::from_leiri(text) {
        normalize_text(text, Rule::LeiriReference, NormalizeOptions::new(), &mut once).unwrap();
        assert_eq!(once, iri.normalize().unwrap());
    }
}

fn in_memory(call: impl Fn(&mut FixedBuffer<'_>) -> Result<(), Error>) -> Result<Vec<u8>, Error> {
    let mut measure = FixedBuffer::default();
    _ = call(&mut measure);
    let mut memory = vec![0; measure.needed()];
    call(&mut FixedBuffer::new(&mut memory)).map(|()| memory)
}

/// The rule `bytes` treats a byte beyond ASCII as `any` treats a letter, and what is split joins back.
pub(crate) fn any_bytes(base: &[u8], bytes: &[u8]) {
    let as_letters =
        |bytes: &[u8]| -> String {
            bytes
                .iter()
                .map(|&byte| {
                    if byte.is_ascii() {
                        byte.into()
                    } else {
                        char::from_u32(0x400 + u32::from(byte)).unwrap()
                    }
                })
                .collect()
        };
    let (base_text, text) = (as_letters(base), as_letters(bytes));
    let (resolving, relativizing) = (
        ResolveOptions::new().relative_base(true),
        RelativizeOptions::from(RelativizeStyle::Path).relative_base(true),
    );
    let is_like = |of_bytes: Result<Vec<u8>, Error>, of_text: Result<Vec<u8>, Error>| {
        assert_eq!(
            of_bytes.ok().map(|result| as_letters(&result).into_bytes()),
            of_text.ok(),
            "{base_text:?}, {text:?}"
        );
    };
    is_like(
        in_memory(|out| resolve_text(base, bytes, Rule::Bytes, resolving, out)),
        in_memory(|out| resolve_text(&base_text, &text, Rule::Any, resolving, out)),
    );
    is_like(
        in_memory(|out| relativize_text(base, bytes, Rule::Bytes, relativizing, out)),
        in_memory(|out| relativize_text(&base_text, &text, Rule::Any, relativizing, out)),
    );
    let to_string = resolve_text("s:", bytes, Rule::Bytes, resolving, &mut String::new());
    assert_eq!(to_string.is_ok(), str::from_utf8(bytes).is_ok());

    let parts = ByteParts::split(bytes, Rule::Bytes).unwrap();
    assert_eq!(scheme_len(bytes), parts.scheme.map_or(0, <[u8]>::len));
    let of_text = split(&text, Rule::Any).unwrap();
    assert_eq!(ByteParts::first_segment(parts.path).map(as_letters).as_deref(), of_text.segments().next());
    assert_eq!(
        parts
            .query
            .and_then(ByteParts::first_query_pair)
            .map(|(key, value)| (as_letters(key), value.map(as_letters))),
        of_text.query_pairs().next().map(|pair| (pair.key.into(), pair.value.map(String::from)))
    );
    for rule in [Rule::Bytes, Rule::Any, Rule::LeiriReference, Rule::IriReference, Rule::Uri] {
        if ByteParts::split(bytes, rule).is_ok() {
            assert_eq!(in_memory(|out| build_text(parts, rule, out)).unwrap(), bytes);
        }
        // Parts from anywhere are refused, or give a text that has them.
        let [as_userinfo, as_host, as_query] = [
            ByteParts { userinfo: Some(base), ..parts },
            ByteParts { host: Some(base), ..parts },
            ByteParts { query: Some(base), ..parts },
        ];
        for mixed in [as_userinfo, as_host, as_query, ByteParts { path: base, ..parts }] {
            let Ok(built) = in_memory(|out| build_text(mixed, rule, out)) else { continue };
            let again = ByteParts::split(&built, rule).unwrap();
            assert!(again.port == mixed.port && again.scheme == mixed.scheme);
            assert!(
                !matches!(rule, Rule::Bytes | Rule::Any)
                    || (again.path.ends_with(mixed.path) && ByteParts { path: mixed.path, ..again } == mixed)
            );
        }
    }

    let normal = |bytes: &[u8]| {
        in_memory(|out| normalize_text(bytes, Rule::Bytes, NormalizeOptions::new(), out)).unwrap()
    };
    assert_eq!(normal(&normal(bytes)), normal(bytes), "{text:?}");
    assert!(is_under_text(bytes, bytes, Rule::Bytes).unwrap_or(parts.scheme.is_none()));
    let (mut uri, mut escaped, mut decoded) = (String::new(), String::new(), Vec::new());
    bytes_to_uri_into(bytes, &mut uri).unwrap();
    assert_eq!(
        in_memory(|out| to_uri_text(bytes, Rule::Bytes, ToUriOptions::new(), out)).unwrap(),
        uri.as_bytes()
    );
    escape_text(bytes, "/", &mut escaped).unwrap();
    assert!(escaped.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._~/%".contains(&byte)));
    assert_eq!(decode(&escaped).unwrap(), bytes);
    decode_bytes_into(bytes, DecodeOptions::new().lenient(true), &mut decoded).unwrap();
    assert!(decoded_bytes(&uri).eq(decoded), "{text:?}");
}

pub(crate) fn edits(iri: IriRef<&str>, text: &str) {
    let top_level = [Part::Scheme, Part::Userinfo, Part::Host, Part::Port, Part::Query, Part::Fragment];
    let touches = |edited: Part, part: Part| match edited {
        Part::User | Part::Password => part == Part::Userinfo,
        Part::Host | Part::Authority => matches!(part, Part::Userinfo | Part::Host | Part::Port),
        _ => part == edited,
    };
    for (&part, is_set) in Part::ALL.iter().flat_map(|part| [(part, true), (part, false)]) {
        let (edit, mut in_place) =
            (if is_set { Edit::Set(part, text) } else { Edit::Unset(part) }, iri.into_owned());
        assert_eq!(in_place.apply(edit).err(), iri.edit(edit).err());
        assert_eq!(in_place.parts(), iri.edit(edit).unwrap_or(iri.into()).parts());
        let Some(edited) = placed(iri.edit(edit), text) else { continue };
        let edited = sound(edited);
        assert!(
            top_level.iter().all(|&other| touches(part, other) || edited.get(other) == iri.get(other)),
            "{edited:?}"
        );
        let guard = edited.path().strip_suffix(iri.path());
        assert!(part == Part::Path || matches!(guard, Some("" | "/" | "/." | "./")), "{edited:?}");
        if is_set && !matches!(part, Part::Path | Part::Authority) {
            assert!(decoded_bytes(edited.get(part).unwrap()).eq(decoded_bytes(text)), "{edited:?}");
        }
    }

    let data = text.as_bytes();
    if let Some(edited) = placed(iri.edit(Edit::AppendSegment(data)), text).map(sound) {
        assert_eq!(decode(edited.segments().next_back().unwrap_or("")).unwrap(), data);
        placed(edited.edit(Edit::RemoveSegment(data.len() % 4)), text).map(sound);
    }
    let edited = sound(iri.edit(Edit::AppendQuery(data, Some(data))).unwrap());
    let pair = edited.query_pairs().next_back().unwrap();
    assert!([pair.key, pair.value.unwrap()].iter().all(|written| decode(written).unwrap() == data));
    let pairs = |iri: &IriRef| -> Vec<_> {
        iri.query_pairs().map(|pair| (decode(pair.key).unwrap(), pair.value.map(String::from))).collect()
    };
    let mut expected = pairs(&edited);
    expected.sort_by(|a, b| a.0.cmp(&b.0));
    let sorted = sound(edited.edit(Edit::SortQuery).unwrap());
    assert_eq!(pairs(&sorted), expected);
    let only = |is_kept: &dyn Fn(&[u8]) -> bool| -> Vec<_> {
        expected.iter().filter(|pair| is_kept(&pair.0)).cloned().collect()
    };
    let (namespace, local_name) = (sorted.namespace(), sorted.local_name());
    assert!([namespace, local_name].concat() == sorted.as_str() && !local_name.contains('#'));
    if let Ok(moved) = sorted.edit(Edit::ReplacePrefix(&[("", "x:"), (namespace, "x:a#")])).map(sound) {
        let expected = if namespace.is_empty() { "x:" } else { "x:a#" };
        assert_eq!(moved.as_str(), [expected, local_name].concat());
    }
    assert_eq!(sorted.edit(Edit::ReplacePrefix(&[(namespace, namespace), (" ", "")])).unwrap(), sorted);
    let kept = sound(sorted.edit(Edit::KeepQuery(&[data], &[b"a"])).unwrap());
    assert_eq!(pairs(&kept), only(&|key| key == data || key.starts_with(b"a")));
    let (set, mut wanted) =
        (sound(sorted.edit(Edit::SetQuery(data, Some(b"&"))).unwrap()), only(&|key| key != data));
    wanted.insert(only(&|key| key < data).len(), (data.into(), Some("%26".into())));
    assert!(pairs(&set) == wanted && set.query_values(data).eq(["%26"]), "{set:?}");
    expected.retain(|pair| !pair.0.starts_with(data));
    assert_eq!(pairs(&sound(sorted.edit(Edit::RemoveQueryPrefix(data)).unwrap())), expected);
}

pub(crate) fn repairs(text: &str) {
    let repaired = placed(IriRef::repair(text), text).map(sound);
    assert_eq!(
        repair_with_sources(text, false).ok().as_ref().map(Rewritten::as_str),
        repaired.as_ref().map(IriRef::as_str)
    );
    let with_scheme = RepairOptions::new().default_scheme("https");
    assert_eq!(
        traced_repair(text, with_scheme).ok().as_ref().map(Rewritten::as_str),
        IriRef::repair_with(text, with_scheme).ok().as_ref().map(IriRef::as_str)
    );
    if let Ok(valid) = IriRef::parse(text) {
        assert_eq!(repaired.as_ref().unwrap(), &valid);
    }
    for options in [RepairOptions::new(), RepairOptions::new().typed(true).default_scheme("https")] {
        let Some(repaired) = placed(IriRef::repair_with(text, options), text).map(sound) else { continue };
        validate(repaired.as_str(), Rule::IriReference).unwrap();
        let changes = repair_changes(text, options).unwrap();
        assert_eq!(changes.is_empty(), repaired == text, "{text:?}");
        assert!(changes.iter().all(|change| text.get(change.span()).is_some()), "{text:?}: {changes:?}");
    }
    let converted = placed(IriRef::from_leiri(text), text).map(sound);
    assert_eq!(converted.is_some(), validate(text, Rule::LeiriReference).is_ok());
    assert!(converted.is_none_or(
        |iri| IriRef::parse(iri.as_str()).is_ok() && text_to_uri(iri.as_str()) == text_to_uri(text)
    ));
    let escaped: String = text.chars().map(|c| format!("\\U{:08x}", u32::from(c))).collect();
    assert_eq!(placed(IriRef::from_turtle(&escaped), &escaped), IriRef::parse(text).ok().map(sound));
    for lenient in [false, true] {
        placed(IriRef::from_turtle_with(text, FromTurtleOptions::new().lenient(lenient)), text).map(sound);
        placed(IriRef::from_xml_with(text.as_bytes(), FromXmlOptions::new().lenient(lenient)), text)
            .map(sound);
    }
    if let Some(ascii) = placed(domain_to_ascii(text), text) {
        assert_eq!(domain_to_ascii(&domain_to_unicode(&ascii).unwrap()).unwrap(), ascii);
    }
    placed(domain_to_unicode_with(text, DomainOptions::new().idna2008(true)), text);
}

/// The short way to ToASCII gives what `idna` gives. A soft hyphen maps to nothing, and keeps a name from that way.
pub(crate) fn names(name: &str) {
    assert_eq!(domain_to_ascii(name).ok(), domain_to_ascii(&format!("\u{AD}{name}")).ok(), "{name:?}");
}

pub(crate) fn file_names(name: &[u8]) {
    let there_and_back =
        |options: PathOptions| IriRef::from_path(name, options).map(|iri| sound(iri).to_path(options));
    match there_and_back(PathStyle::Posix.into()) {
        Ok(back) => assert_eq!(back.unwrap(), name),
        Err(_) => assert!(name.contains(&0)),
    }
    for label in ["shift_jis", "iso-8859-1", "utf-16le"] {
        if let Ok(back) = there_and_back(PathOptions::new(PathStyle::Posix).charset(label.parse().unwrap())) {
            assert_eq!(back.unwrap(), name, "{label}");
        }
    }
    if let Ok(back) = there_and_back(PathStyle::Windows.into())
        && !name.starts_with(br"\\?\")
    {
        let backslashed: Vec<_> = name.iter().map(|&byte| if byte == b'/' { b'\\' } else { byte }).collect();
        assert_eq!(back.unwrap().escape_ascii().to_string(), backslashed.escape_ascii().to_string());
    }
    assert_eq!(decode(&encode(name, Place::QueryValue).unwrap()).unwrap(), name);
}

pub(crate) fn display(iri: IriRef<&str>) {
    let shown = iri.display().unwrap();
    let parsed = IriRef::parse(&shown).unwrap();
    assert_eq!(normal(&parsed, Level::Scheme), normal(&iri, Level::Scheme), "{shown}");
    assert!(parsed.span(Part::Host).is_none_or(|host| drawing::is_drawn_in_place(&shown, host)), "{shown}");
    // The joiners are raw only where a script needs them.
    let is_hidden = |finding: &Finding| {
        matches!(finding.code(), LintCode::Invisible | LintCode::BidiFormatting | LintCode::JoinerContext)
            && !shown[finding.span()].is_ascii()
    };
    assert!(!lint(&shown).unwrap().iter().any(is_hidden), "{shown:?}");
    assert!(!shown.contains(|c: char| c.is_control()
        || c.is_whitespace()
        || "\u{AD}\u{200B}\u{202E}\u{2066}\u{FE0F}".contains(c)));

    // A scheme in upper case keeps a reference from the route for plain ones.
    if let Some(rest) = iri.as_str().strip_prefix("http").filter(|_| iri.scheme().is_some()) {
        let text = format!("HTTP{rest}");
        let other = reference(&text).unwrap();
        assert_eq!(shown[4..], other.display().unwrap()[4..]);
        assert_eq!(lint(iri.as_str()), lint(&text));
        assert_eq!(iri.match_key().ok(), other.match_key().ok());
        assert_eq!(normal(&iri, Level::Scheme), normal(&other, Level::Scheme));
    }
    let legacy = ["shift_jis".parse().unwrap(), "windows-1252".parse().unwrap()];
    for options in
        [MatchKeyOptions::new(), MatchKeyOptions::new().legacy(&legacy).fold_case(true).fold_accents(true)]
    {
        let key = placed(iri.match_key_with(options), iri.as_str()).map(sound);
        assert!(key.as_ref().is_none_or(|key| normal(key, Level::Syntax) == *key), "{key:?}");
    }
    assert_eq!(iri.to_uri().unwrap().match_key().ok(), iri.match_key().ok());
    for style in [PathStyle::Posix, PathStyle::Windows] {
        assert!(placed(iri.to_path(style), iri.as_str()).is_none_or(|path| !path.contains(&0)));
    }
}

pub(crate) fn lint_and_find(text: &str) {
    let findings = placed(lint(text), text);
    assert_eq!(findings.is_some(), validate(text, Rule::LeiriReference).is_ok());
    assert!(findings.iter().flatten().all(|finding| text.get(finding.span()).is_some()), "{findings:?}");
    for options in [
        FindOptions::new(),
        FindOptions::new().bare(true).any_scheme(true).schemes(&["s"]),
        FindOptions::new().bare(true).ascii(true),
    ] {
        let mut end = 0;
        for found in find_with(text, options) {
            assert!(
                found.span().start >= end
                    && !found.as_str().is_empty()
                    && !found.as_str().contains(char::is_whitespace)
            );
            assert_eq!(find_bytes(text.as_bytes(), options).starting_at(end).next(), Some(found));
            end = found.span().end;
        }
    }
}

/// A browser's text is a fixed point, its URI is its repair, and the kernel agrees with the parser.
pub(crate) fn links(text: &str, base: &str) {
    let href = placed(from_web_href(text), text);
    // A trailing blank keeps a text from the kernel.
    assert_eq!(href, from_web_href(&format!("{text} ")).ok());
    let options = FromWebOptions::new().base(base).query_charset("iso-2022-jp".parse().unwrap());
    match from_web_href_with(text, options) {
        Ok(href) => {
            assert!(href.is_ascii() && from_web_href(&href).unwrap() == href, "{href}");
            assert_eq!(
                sound(IriRef::from(IriRef::from_web_with(text, options).unwrap())),
                IriRef::repair(&href).unwrap()
            );
        }
        Err(error) => _ = placed(Err::<(), _>(error), if error.is_in_base() { base } else { text }),
    }
}

/// A template expands exactly if it is valid, to what a URI may hold, and a simple expression hides no data.
pub(crate) fn templates(template: &str, value: &str) {
    let mut variables = Variables::new();
    variables.set("a", value).unwrap();
    assert_eq!(decode(&expand("{a}", &variables).unwrap()).unwrap(), value.as_bytes());
    assert_eq!(validate_template(template).err(), expand(template, &variables).err());
    variables.set_list("b", [value, ""]).unwrap();
    variables.set_map("Z", [(value, ""), ("k", value)]).unwrap();
    let Some(uri) = placed(expand(template, &variables), template) else { return };
    assert!(text_to_uri(&uri).unwrap() == uri && decode(&uri).is_ok(), "{uri}");
    assert_eq!(
        text_to_uri(&expand_with(template, &variables, ExpandOptions::new().iri(true)).unwrap()).unwrap(),
        uri
    );
}
