//! Parts, rules, places and flags. The head of the header says how a new flag gets its bit.

/// One of IRI_PART_*.
pub type iri_part = u32;

/// ==== Limits ====
///
/// The greatest length, in bytes, of a text that is given or made: 1 GiB.
pub const IRI_MAX_LEN: u32 = 1073741824;

/// ==== Components ====
///
/// In an error: no one component is at fault.
pub const IRI_PART_NONE: iri_part = 0;
/// What precedes the first ':'.
pub const IRI_PART_SCHEME: iri_part = 1;
/// What precedes '@' in the authority.
pub const IRI_PART_USERINFO: iri_part = 2;
/// A name, or an IP address with its brackets. Present exactly when there is an authority.
pub const IRI_PART_HOST: iri_part = 3;
/// Any run of digits, even an empty one.
pub const IRI_PART_PORT: iri_part = 4;
/// May be empty, but is never absent.
pub const IRI_PART_PATH: iri_part = 5;
/// What follows '?'.
pub const IRI_PART_QUERY: iri_part = 6;
/// What follows '#'.
pub const IRI_PART_FRAGMENT: iri_part = 7;
/// The userinfo up to its first ':'.
pub const IRI_PART_USER: iri_part = 8;
/// The userinfo after its first ':'.
pub const IRI_PART_PASSWORD: iri_part = 9;
/// Userinfo, host and port together, without the two slashes.
pub const IRI_PART_AUTHORITY: iri_part = 10;

/// ==== Rules of the grammar ====
///
/// Has a scheme, and may have a fragment.
pub const IRI_RULE_IRI: u32 = 0;
/// An IRI or a relative reference.
pub const IRI_RULE_IRI_REFERENCE: u32 = 1;
/// Has a scheme and no fragment.
pub const IRI_RULE_ABSOLUTE_IRI: u32 = 2;
/// Has no scheme.
pub const IRI_RULE_RELATIVE_REF: u32 = 3;
/// An IRI in ASCII.
pub const IRI_RULE_URI: u32 = 4;
/// An IRI reference in ASCII.
pub const IRI_RULE_URI_REFERENCE: u32 = 5;
/// A Legacy Extended IRI, which may hold spaces, controls and more.
pub const IRI_RULE_LEIRI: u32 = 6;
/// A LEIRI, or a relative reference that may hold the same characters as a LEIRI.
pub const IRI_RULE_LEIRI_REFERENCE: u32 = 7;
/// Any UTF-8 text, split at its delimiters as in RFC 3986 appendix B. It is for programs that must pass invalid
/// identifiers through. An iri_ref is always valid, so the functions that write one refuse this rule.
pub const IRI_RULE_ANY: u32 = 16;
/// Like IRI_RULE_ANY, but also accepts bytes that are not UTF-8, as in file names. Since 0.1.1.
pub const IRI_RULE_BYTES: u32 = 17;
/// The target of an HTTP request (RFC 9112): a path that starts with '/' and its query, an IRI that has a host and
/// no userinfo, or "*". In the first form, two slashes start a path and no host. The path and the query may hold
/// anything but spaces, controls and '#'. Only iri_validate and iri_split take this rule. Since 0.1.2.
pub const IRI_RULE_REQUEST_TARGET: u32 = 18;
/// A host that is not empty and an optional port, as in CONNECT or a Host header. Only iri_validate and iri_split
/// take this rule. Since 0.1.2.
pub const IRI_RULE_AUTHORITY: u32 = 19;
/// Accept the bidi formatting characters U+200E, U+200F and U+202A to U+202E, which the ABNF allows, as do RDF
/// and JSON Schema. Combine it with a rule by bitwise OR, or pass it as a flag where a function lists it.
pub const IRI_ALLOW_BIDI_FORMATTING: u32 = 1 << 8;

/// ==== Kinds of host ====
///
/// There is no authority.
pub const IRI_HOST_KIND_NONE: u32 = 0;
/// A registered name. That includes the empty host, 1.2.3.256 and 01.2.3.4.
pub const IRI_HOST_KIND_NAME: u32 = 201;
/// An IPv4 address.
pub const IRI_HOST_KIND_IPV4: u32 = 202;
/// An IPv6 address in brackets.
pub const IRI_HOST_KIND_IPV6: u32 = 203;
/// An address of a future version, in brackets.
pub const IRI_HOST_KIND_IPVFUTURE: u32 = 204;

/// ==== Places for data, for iri_encode ====
///
/// The whole userinfo: ':' stays.
pub const IRI_PLACE_USERINFO: u32 = 101;
/// The userinfo before ':'.
pub const IRI_PLACE_USER: u32 = 102;
/// The userinfo after ':'.
pub const IRI_PLACE_PASSWORD: u32 = 103;
/// A registered name.
pub const IRI_PLACE_HOST: u32 = 104;
/// A whole path: '/' stays.
pub const IRI_PLACE_PATH: u32 = 105;
/// One segment of a path.
pub const IRI_PLACE_SEGMENT: u32 = 106;
/// A whole query: '&', '=' and '+' stay.
pub const IRI_PLACE_QUERY: u32 = 107;
/// The key of a query pair.
pub const IRI_PLACE_QUERY_KEY: u32 = 108;
/// The value of a query pair.
pub const IRI_PLACE_QUERY_VALUE: u32 = 109;
/// The fragment.
pub const IRI_PLACE_FRAGMENT: u32 = 110;

/// ==== Severities of findings ====
///
/// Worth knowing, and common in honest IRIs.
pub const IRI_SEVERITY_NOTE: u32 = 1;
/// Likely to mislead a person or a program.
pub const IRI_SEVERITY_WARNING: u32 = 2;
/// Not usable as it is.
pub const IRI_SEVERITY_ERROR: u32 = 3;

/// ==== Flags ====
///
/// iri_to_uri: percent-encode the host like every other component. This is the default.
pub const IRI_HOST_PERCENT: u32 = 1 << 23;
/// iri_to_uri: convert a non-ASCII host to Punycode by UTS #46, and fail if it is not a valid domain name. The
/// domains in a mailto: IRI are converted too.
pub const IRI_HOST_PUNYCODE: u32 = 1 << 0;
/// Convert the host to or from Punycode only for http, https, ws, wss and ftp. Pass it to iri_to_uri for a URI
/// that you will fetch. For iri_to_iri it is the default.
pub const IRI_HOST_AUTO: u32 = 1 << 1;
/// iri_to_iri: decode Punycode labels whatever the scheme.
pub const IRI_HOST_UNICODE: u32 = 1 << 2;
/// iri_to_iri: do not decode Punycode labels.
pub const IRI_HOST_KEEP: u32 = 1 << 3;
/// When converting a domain name, also check it against the stricter rules of IDNA2008, as libidn2 does.
pub const IRI_IDNA2008: u32 = 1 << 4;
/// iri_domain_to_ascii, iri_domain_to_unicode and iri_validate_domain: copy each ASCII label without checking or
/// lower-casing it, and convert each other label separately. iri_domain_to_unicode still decodes Punycode
/// labels. DNS tools need this for names such as "_dmarc.example" or ".example". Since 0.1.1.
pub const IRI_KEEP_ASCII_LABELS: u32 = 1 << 29;
/// iri_to_iri: decode only the characters that are appropriate to show to people. This is the default.
pub const IRI_POLICY_SAFE: u32 = 0;
/// iri_to_iri: decode every character that is valid in its component. Use it for data, not for display.
pub const IRI_POLICY_ALL: u32 = 1 << 5;
/// iri_to_iri: leave the query percent-encoded, for a link on a page in a legacy charset. Since 0.1.1.
pub const IRI_ESCAPED_QUERY: u32 = 1 << 30;
/// iri_relativize: produce the shortest possible reference. This is the default.
pub const IRI_RELATIVIZE_SHORTEST: u32 = 0;
/// iri_relativize: produce a relative path whenever one exists.
pub const IRI_RELATIVIZE_PATH: u32 = 1 << 6;
/// iri_relativize: produce a relative path whenever one exists, and end a directory with '/'. For a target on
/// another host, produce the whole IRI.
pub const IRI_RELATIVIZE_CONVENTIONAL: u32 = 1 << 24;
/// Resolving and relativizing: allow a base without a scheme, such as "docs/index.xml". The base is then taken
/// as relative to some unknown location. The result of resolving, and the target of relativizing, are relative
/// to that same location.
pub const IRI_RELATIVE_BASE: u32 = 1 << 25;
/// Comparison level: references are equal only if their texts are identical, as in RDF.
pub const IRI_LEVEL_STRING: u32 = 1 << 7;
/// Comparison level: ignore optional percent-encoding, the case of the scheme and host, and dot segments. This
/// is the default.
pub const IRI_LEVEL_SYNTAX: u32 = 0;
/// Comparison level: like IRI_LEVEL_SYNTAX, but also ignore a default port, an empty path in place of "/", the
/// IDNA form of the host, and different spellings of the same file:, urn: or mailto: name.
pub const IRI_LEVEL_SCHEME: u32 = 1 << 9;
/// Normalizing and encoding: percent-encode non-ASCII characters, so that the result is ASCII.
pub const IRI_AS_URI: u32 = 1 << 10;
/// Encoding and decoding: '+' stands for a space, as in HTML forms.
pub const IRI_AS_FORM: u32 = 1 << 11;
/// Decoding: keep a '%' that starts no valid escape, and accept input that is not UTF-8. iri_from_xml and
/// iri_from_turtle: keep a stray '&' or backslash, and repair the result.
pub const IRI_LENIENT: u32 = 1 << 12;
/// iri_remove_query: remove every pair whose key starts with `key`.
pub const IRI_REMOVE_PREFIX: u32 = 1 << 13;
/// iri_repair: also fix what input methods produce, such as full-width ASCII.
pub const IRI_REPAIR_TYPED: u32 = 1 << 14;
/// File names in POSIX style. The default is the platform's own.
pub const IRI_PATH_POSIX: u32 = 1 << 15;
/// File names in Windows style, with drive letters and UNC names.
pub const IRI_PATH_WINDOWS: u32 = 1 << 16;
/// iri_display: show three asterisks in place of a password.
pub const IRI_DISPLAY_HIDE_PASSWORD: u32 = 1 << 17;
/// iri_display: wrap the result in the bidi isolate characters U+2066 and U+2069.
pub const IRI_DISPLAY_ISOLATE: u32 = 1 << 18;
/// iri_find: also find domain names that have no scheme.
pub const IRI_FIND_BARE: u32 = 1 << 19;
/// iri_find: accept any scheme that is followed by a colon and two slashes.
pub const IRI_FIND_ANY_SCHEME: u32 = 1 << 20;
/// iri_find: end a link at the first non-ASCII character.
pub const IRI_FIND_ASCII: u32 = 1 << 26;
/// iri_match_key: fold the case of the path and the query.
pub const IRI_FOLD_CASE: u32 = 1 << 21;
/// iri_match_key: remove diacritics from the path and the query.
pub const IRI_FOLD_ACCENTS: u32 = 1 << 22;
/// Use only the ICANN section of the Public Suffix List, and ignore its private section.
pub const IRI_ICANN_ONLY: u32 = 1 << 27;
/// iri_expand: do not percent-encode non-ASCII characters, so that the result is an IRI.
pub const IRI_AS_IRI: u32 = 1 << 28;

/// ==== Classes of hosts ====
///
/// The host is absent or empty, or the bytes are not an IP address. Since 0.1.1.
pub const IRI_CLASS_NONE: u32 = 0;
/// This machine: 127.0.0.0/8, ::1, and localhost and the names under it. Since 0.1.1.
pub const IRI_CLASS_LOOPBACK: u32 = 1;
/// RFC 1918, RFC 6598 and fc00::/7. Since 0.1.1.
pub const IRI_CLASS_PRIVATE: u32 = 2;
/// 169.254.0.0/16 and fe80::/10. Since 0.1.1.
pub const IRI_CLASS_LINK_LOCAL: u32 = 3;
/// Multicast, and all else that is not globally reachable. Since 0.1.1.
pub const IRI_CLASS_RESERVED: u32 = 4;
/// Any other address. Since 0.1.1.
pub const IRI_CLASS_PUBLIC: u32 = 5;
/// The host is a name, which may resolve to any address. Since 0.1.1.
pub const IRI_CLASS_NAME: u32 = 6;
