// Rules and flags, as types of their own. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

// Each is the macro of <iri.h> with the same name, which documents it.
enum class rule : std::uint32_t {
    iri = IRI_RULE_IRI,
    iri_reference = IRI_RULE_IRI_REFERENCE,
    absolute_iri = IRI_RULE_ABSOLUTE_IRI,
    relative_ref = IRI_RULE_RELATIVE_REF,
    uri = IRI_RULE_URI,
    uri_reference = IRI_RULE_URI_REFERENCE,
    leiri = IRI_RULE_LEIRI,
    leiri_reference = IRI_RULE_LEIRI_REFERENCE,
    any = IRI_RULE_ANY,
    bytes = IRI_RULE_BYTES,
    request_target = IRI_RULE_REQUEST_TARGET,
    authority = IRI_RULE_AUTHORITY,
};

// Likewise. Combine flags with |, and write iri::flag{} for none.
enum class flag : std::uint32_t {
    allow_bidi_formatting = IRI_ALLOW_BIDI_FORMATTING,
    host_percent = IRI_HOST_PERCENT,
    host_punycode = IRI_HOST_PUNYCODE,
    host_auto = IRI_HOST_AUTO,
    host_unicode = IRI_HOST_UNICODE,
    host_keep = IRI_HOST_KEEP,
    idna2008 = IRI_IDNA2008,
    keep_ascii_labels = IRI_KEEP_ASCII_LABELS,
    policy_safe = IRI_POLICY_SAFE,
    policy_all = IRI_POLICY_ALL,
    escaped_query = IRI_ESCAPED_QUERY,
    relativize_shortest = IRI_RELATIVIZE_SHORTEST,
    relativize_path = IRI_RELATIVIZE_PATH,
    relativize_conventional = IRI_RELATIVIZE_CONVENTIONAL,
    relative_base = IRI_RELATIVE_BASE,
    level_string = IRI_LEVEL_STRING,
    level_syntax = IRI_LEVEL_SYNTAX,
    level_scheme = IRI_LEVEL_SCHEME,
    as_uri = IRI_AS_URI,
    as_form = IRI_AS_FORM,
    lenient = IRI_LENIENT,
    remove_prefix = IRI_REMOVE_PREFIX,
    repair_typed = IRI_REPAIR_TYPED,
    path_posix = IRI_PATH_POSIX,
    path_windows = IRI_PATH_WINDOWS,
    display_hide_password = IRI_DISPLAY_HIDE_PASSWORD,
    display_isolate = IRI_DISPLAY_ISOLATE,
    find_bare = IRI_FIND_BARE,
    find_any_scheme = IRI_FIND_ANY_SCHEME,
    find_ascii = IRI_FIND_ASCII,
    fold_case = IRI_FOLD_CASE,
    fold_accents = IRI_FOLD_ACCENTS,
    icann_only = IRI_ICANN_ONLY,
    as_iri = IRI_AS_IRI,
};

constexpr flag operator|(flag a, flag b) noexcept {
    return static_cast<flag>(static_cast<std::uint32_t>(a) | static_cast<std::uint32_t>(b));
}
constexpr flag &operator|=(flag &a, flag b) noexcept { return a = a | b; }

// Only allow_bidi_formatting goes with a rule. Another flag could spell another rule, so it gives one that every
// function refuses.
constexpr rule operator|(rule a, flag b) noexcept {
    const bool fits = b == flag{} || b == flag::allow_bidi_formatting;
    return static_cast<rule>(fits ? static_cast<std::uint32_t>(a) | static_cast<std::uint32_t>(b) : UINT32_MAX);
}

} // namespace iri
