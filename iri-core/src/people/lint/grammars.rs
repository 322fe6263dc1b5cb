//! The grammars of `urn:`, `mailto:` and `data:`. They are those of URIs, so a character that no URI may
//! hold counts as its escapes.

use super::finding::{Finding, LintCode, Sink};
use crate::base::chars::{self, ByteSet};
use crate::base::error::Result;
use crate::base::offset_in;
use crate::base::schemes::is_named;
use crate::ops::encode::decoded_bytes;
use crate::ops::mailto::{is_doubtful, is_header, names_recipients};
use crate::ops::urn;
use crate::syntax::parts::Parts;

/// The piece of the text at fault, and the rule that it breaks.
type Verdict<'t> = core::result::Result<(), (&'t str, &'static str)>;

fn require<'t>(holds: bool, piece: &'t str, rule: &'static str) -> Verdict<'t> {
    if holds { Ok(()) } else { Err((piece, rule)) }
}

pub(super) fn check(text: &str, parts: &Parts<'_>, report: Sink<'_>) -> Result {
    let grammar = match parts.scheme {
        scheme if is_named(scheme, "urn") => urn,
        scheme if is_named(scheme, "mailto") => mailto,
        scheme if is_named(scheme, "data") => data,
        _ => return Ok(()),
    };
    let verdict = match parts.host {
        Some(host) => Err((host, "it has no '//' and no host")),
        None => grammar(parts.path, parts.query),
    };
    let Err((piece, rule)) = verdict else { return Ok(()) };
    let start = offset_in(text, piece);
    report(Finding::with_detail(LintCode::SchemeSyntax, start..start + piece.len(), format_args!("{rule}"))?)
}

/// RFC 8141 section 2, and RFC 9562 section 4.
fn urn<'t>(path: &'t str, query: Option<&'t str>) -> Verdict<'t> {
    let (namespace, name) = urn::parts(path)
        .ok_or((path, "a URN has a namespace of 2 to 32 letters, digits and inner hyphens, and then ':'"))?;
    require(
        !name.is_empty() && !name.starts_with('/'),
        name,
        "a name follows the namespace, and does not start with '/'",
    )?;
    let is_uuid = !namespace.eq_ignore_ascii_case("uuid") || urn::is_uuid(name);
    require(is_uuid, name, "a UUID is groups of 8, 4, 4, 4 and 12 hexadecimal digits")?;
    query.map_or(Ok(()), |query| {
        let is_component =
            query.strip_prefix(['+', '=']).is_some_and(|rest| rest.starts_with(|c| c != '/' && c != '?'));
        require(is_component, query, "'?' is followed by '+' or '=', and then by a component")
    })
}

/// RFC 6068 section 2.
fn mailto<'t>(path: &'t str, query: Option<&'t str>) -> Verdict<'t> {
    const ESCAPED_IN_ADDRESS: &str = "an address has escapes for any '&', ';' or '='";
    for address in path.split(',').filter(|_| !path.is_empty()) {
        let is_address = address.rsplit_once('@').is_some_and(|(local, domain)| {
            (is_dot_atom(local) || is_quoted(local)) && (is_dot_atom(domain) || is_domain_literal(domain))
        });
        require(
            is_address,
            address,
            "an address is a local part, '@' and a domain, with ',' before the next",
        )?;
        require(!address.contains(['&', ';', '=']), address, ESCAPED_IN_ADDRESS)?;
    }
    query.iter().flat_map(|query| query.split('&')).try_for_each(|field| {
        let is_field = field
            .split_once('=')
            .is_some_and(|(name, value)| ![name, value].iter().any(|text| text.contains(['=', '/', '?'])));
        require(
            is_field,
            field,
            "a header is a name, '=' and a value, with escapes for any other '=', '/' or '?'",
        )?;
        let (name, value) = field.split_once('=').unwrap_or_default();
        if names_recipients(name) {
            require(!value.contains(';'), field, ESCAPED_IN_ADDRESS)?;
            require(
                !is_doubtful(value),
                field,
                "an address has one '@', and no blank or comment within its domain",
            )?;
        }
        if is_header(name, "body") {
            return require(has_only_crlf(value), field, "a line break in the body is %0D%0A");
        }
        let breaks_line = decoded_bytes(field).any(|byte| matches!(byte, b'\r' | b'\n'));
        require(!breaks_line, field, "only the body may hold a line break")
    })
}

/// RFC 6068 section 5.
fn has_only_crlf(text: &str) -> bool {
    let follows_cr = decoded_bytes(text)
        .try_fold(false, |follows_cr, byte| (follows_cr == (byte == b'\n')).then_some(byte == b'\r'));
    follows_cr == Some(false)
}

fn is_dot_atom(text: &str) -> bool {
    static ATOM: ByteSet = chars::ALPHANUMERIC.with(b"!#$%&'*+-/=?^_`{|}~").union(ByteSet::range(0x80, 0xFF));
    let last = decoded_bytes(text)
        .try_fold(b'.', |last, byte| (ATOM.contains(byte) || (byte == b'.' && last != b'.')).then_some(byte));
    last.is_some_and(|last| last != b'.')
}

fn is_quoted(text: &str) -> bool {
    let mut bytes = decoded_bytes(text);
    if bytes.next() != Some(b'"') {
        return false;
    }
    loop {
        match bytes.next() {
            Some(b'"') => return bytes.next().is_none(),
            Some(b'\\') if matches!(bytes.next(), Some(b'\r' | b'\n')) => return false,
            None | Some(..b' ' | 0x7F) => return false,
            _ => {}
        }
    }
}

fn is_domain_literal(text: &str) -> bool {
    let mut bytes = decoded_bytes(text);
    bytes.next() == Some(b'[')
        && bytes.find(|byte| !matches!(byte, b'!'..=b'Z' | b'^'..=b'~')) == Some(b']')
        && bytes.next().is_none()
}

/// RFC 2397 section 3.
fn data<'t>(path: &'t str, _: Option<&'t str>) -> Verdict<'t> {
    let is_token = |text: &str| !text.is_empty() && !text.contains(['(', ')', '@', ':', '/', '=']);
    let is_pair =
        |text: &str, separator| text.split_once(separator).is_some_and(|(a, b)| is_token(a) && is_token(b));
    let (head, _) = path.split_once(',').ok_or((path, "a ',' precedes the data"))?;
    let head = head
        .rsplit_once(';')
        .filter(|(_, last)| last.eq_ignore_ascii_case("base64"))
        .map_or(head, |(rest, _)| rest);
    let mut pieces = head.split(';');
    let media_type = pieces.next().unwrap_or(head);
    require(
        media_type.is_empty() || is_pair(media_type, '/'),
        media_type,
        "a media type is a type, '/' and a subtype",
    )?;
    pieces.try_for_each(|piece| {
        require(is_pair(piece, '='), piece, "a parameter is a name, '=' and a value, and 'base64' comes last")
    })
}
