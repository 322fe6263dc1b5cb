// The functions that work on plain text. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

// A finding of lint, or a change of repair. See iri_report_entry.
struct report_entry {
    std::string_view code;
    std::size_t offset, length;
    std::uint32_t severity;
    char32_t code_point;
    std::string message;
};

// An IRI in running text.
struct match {
    std::string_view text;
    std::size_t offset;
};

namespace detail {

template <class F, class... A> IRI_THROWS result<std::vector<report_entry>> into_entries(F function, A... arguments) {
    owner<iri_report> report(iri_report_new());
    if (!report) return no_memory();
    iri_error details;
    if (function(report.get(), arguments..., &details) != IRI_OK) return details;
    std::vector<report_entry> entries;
    iri_report_entry entry;
    for (std::size_t i = 0; iri_report_get(&entry, report.get(), i); i++) {
        char message[256];
        iri_report_format(message, sizeof message, report.get(), i);
        entries.push_back({entry.code, entry.offset, entry.length, entry.severity, entry.code_point, message});
    }
    return entries;
}

#ifndef IRI_SMALL
struct next_match {
    std::string_view text;
    std::uint32_t flags;
    const char *schemes;
    IRI_THROWS bool operator()(match &item, std::size_t &cursor) const {
        iri_str found;
        iri_error details;
        if (iri_find(&found, text.data(), text.size(), &cursor, flags, schemes, &details) != IRI_OK) raise(details);
        return found.ptr && (item = {*text_of(found), cursor - found.len}, true);
    }
};
#endif

} // namespace detail

inline result<> try_validate(detail::any_text text, detail::any_rule rule = iri::rule::iri_reference) noexcept {
    iri_error details;
    if (iri_validate(text.data(), text.size(), rule, &details) != IRI_OK) return details;
    return std::monostate{};
}
IRI_THROWS inline void validate(detail::any_text text, detail::any_rule rule = iri::rule::iri_reference) {
    try_validate(text, rule).value();
}

// The parts point into the text.
IRI_THROWS inline result<parts> try_split(detail::any_text text IRI_BORROWS,
                                        detail::any_rule rule = iri::rule::iri_reference) noexcept {
    using detail::text_of;
    const auto p = detail::into_value<iri_parts>(iri_split, text.data(), text.size(), rule);
    if (!p) return p.error().details();
    return parts{text_of(p->scheme), text_of(p->userinfo), text_of(p->host),    text_of(p->port),
                 *text_of(p->path),  text_of(p->query),    text_of(p->fragment)};
}
IRI_THROWS inline parts split(detail::any_text text IRI_BORROWS,
                                        detail::any_rule rule = iri::rule::iri_reference) {
    return *try_split(text, rule);
}

// From text to text, under any rule. For a fixed buffer, call the C functions of these names.
IRI_THROWS inline result<std::string> try_resolve_text(detail::any_text base, detail::any_text text,
                                                       detail::any_rule rule = iri::rule::iri_reference,
                                                       detail::any_flags flags = {}) {
    return detail::into_array(iri_resolve_text, base.data(), base.size(), text.data(), text.size(), rule, flags);
}
IRI_THROWS inline std::string resolve_text(detail::any_text base, detail::any_text text,
                                           detail::any_rule rule = iri::rule::iri_reference, detail::any_flags flags = {}) {
    return *try_resolve_text(base, text, rule, flags);
}

IRI_THROWS inline result<std::string> try_relativize_text(detail::any_text base, detail::any_text target,
                                                          detail::any_rule rule = iri::rule::iri_reference,
                                                          detail::any_flags flags = {}) {
    return detail::into_array(iri_relativize_text, base.data(), base.size(), target.data(), target.size(), rule, flags);
}
IRI_THROWS inline std::string relativize_text(detail::any_text base, detail::any_text target,
                                              detail::any_rule rule = iri::rule::iri_reference,
                                              detail::any_flags flags = {}) {
    return *try_relativize_text(base, target, rule, flags);
}

IRI_THROWS inline result<std::string> try_normalize_text(detail::any_text text,
                                                         detail::any_rule rule = iri::rule::iri_reference,
                                                         detail::any_flags flags = {}) {
    return detail::into_array(iri_normalize_text, text.data(), text.size(), rule, flags);
}
IRI_THROWS inline std::string normalize_text(detail::any_text text, detail::any_rule rule = iri::rule::iri_reference,
                                             detail::any_flags flags = {}) {
    return *try_normalize_text(text, rule, flags);
}

IRI_THROWS inline result<std::string> try_to_uri_text(detail::any_text text,
                                                      detail::any_rule rule = iri::rule::iri_reference,
                                                      detail::any_flags flags = {}) {
    return detail::into_array(iri_to_uri_text, text.data(), text.size(), rule, flags);
}
IRI_THROWS inline std::string to_uri_text(detail::any_text text,
                                          detail::any_rule rule = iri::rule::iri_reference, detail::any_flags flags = {}) {
    return *try_to_uri_text(text, rule, flags);
}

// An iri::flag needs no rule before it.
IRI_THROWS inline result<std::string> try_resolve_text(detail::any_text base, detail::any_text text,
                                                       detail::typed_flags flags) {
    return try_resolve_text(base, text, rule::iri_reference, flags.value);
}
IRI_THROWS inline std::string resolve_text(detail::any_text base, detail::any_text text, detail::typed_flags flags) {
    return *try_resolve_text(base, text, flags);
}
IRI_THROWS inline result<std::string> try_relativize_text(detail::any_text base, detail::any_text target,
                                                          detail::typed_flags flags) {
    return try_relativize_text(base, target, rule::iri_reference, flags.value);
}
IRI_THROWS inline std::string relativize_text(detail::any_text base, detail::any_text target, detail::typed_flags flags) {
    return *try_relativize_text(base, target, flags);
}
IRI_THROWS inline result<std::string> try_normalize_text(detail::any_text text, detail::typed_flags flags) {
    return try_normalize_text(text, rule::iri_reference, flags.value);
}
IRI_THROWS inline std::string normalize_text(detail::any_text text, detail::typed_flags flags) {
    return *try_normalize_text(text, flags);
}
IRI_THROWS inline result<std::string> try_to_uri_text(detail::any_text text, detail::typed_flags flags) {
    return try_to_uri_text(text, rule::iri_reference, flags.value);
}
IRI_THROWS inline std::string to_uri_text(detail::any_text text, detail::typed_flags flags) {
    return *try_to_uri_text(text, flags);
}

IRI_THROWS inline result<std::string> try_build_text(const parts &p, detail::any_rule rule = iri::rule::iri_reference) {
    const iri_parts c = p.to_c();
    return detail::into_array(iri_build_text, &c, rule);
}
IRI_THROWS inline std::string build_text(const parts &p, detail::any_rule rule = iri::rule::iri_reference) {
    return *try_build_text(p, rule);
}

IRI_THROWS inline result<std::string> try_escape_text(detail::any_text data, const char *keep = nullptr) {
    return detail::into_array(iri_escape_text, data.data(), data.size(), keep);
}
IRI_THROWS inline std::string escape_text(detail::any_text data, const char *keep = nullptr) {
    return *try_escape_text(data, keep);
}

inline result<bool> try_is_under_text(detail::any_text text, detail::any_text root,
                                      detail::any_rule rule = iri::rule::iri_reference) noexcept {
    return detail::into_value<bool>(iri_is_under_text, text.data(), text.size(), root.data(), root.size(), rule);
}
IRI_THROWS inline bool is_under_text(detail::any_text text, detail::any_text root,
                                     detail::any_rule rule = iri::rule::iri_reference) {
    return *try_is_under_text(text, root, rule);
}

#ifndef IRI_SMALL
IRI_THROWS inline result<std::string> try_move_text(detail::any_text from, detail::any_text to, detail::any_text text) {
    return detail::into_array(iri_move_text, from.data(), from.size(), to.data(), to.size(), text.data(), text.size());
}
IRI_THROWS inline std::string move_text(detail::any_text from, detail::any_text to, detail::any_text text) {
    return *try_move_text(from, to, text);
}
#endif

inline std::size_t scheme_len(detail::any_text text) noexcept { return iri_scheme_len(text.data(), text.size()); }

#ifndef IRI_SMALL
inline result<> try_validate_domain(detail::any_text name, detail::any_flags flags = {}) noexcept {
    iri_error details;
    if (iri_validate_domain(name.data(), name.size(), flags, &details) != IRI_OK) return details;
    return std::monostate{};
}
IRI_THROWS inline void validate_domain(detail::any_text name, detail::any_flags flags = {}) {
    try_validate_domain(name, flags).value();
}
#endif

IRI_THROWS inline result<std::string> try_text_to_uri(detail::any_text text) {
    return detail::into_string(iri_text_to_uri, text.data(), text.size());
}
IRI_THROWS inline std::string text_to_uri(detail::any_text text) { return *try_text_to_uri(text); }

#ifndef IRI_SMALL
IRI_THROWS inline result<std::string> try_from_web_href(detail::any_text text,
                                                        detail::maybe_text base = std::nullopt,
                                                        const char *query_charset = nullptr) {
    return detail::into_string(iri_from_web_href, text.data(), text.size(), base.ptr, base.len, query_charset);
}
IRI_THROWS inline std::string from_web_href(detail::any_text text, detail::maybe_text base = std::nullopt,
                                            const char *query_charset = nullptr) {
    return *try_from_web_href(text, base, query_charset);
}

IRI_THROWS inline result<std::string> try_domain_to_ascii(detail::any_text name, detail::any_flags flags = {}) {
    return detail::into_string(iri_domain_to_ascii, name.data(), name.size(), flags);
}
IRI_THROWS inline std::string domain_to_ascii(detail::any_text name, detail::any_flags flags = {}) {
    return *try_domain_to_ascii(name, flags);
}

IRI_THROWS inline result<std::string> try_domain_to_unicode(detail::any_text name, detail::any_flags flags = {}) {
    return detail::into_string(iri_domain_to_unicode, name.data(), name.size(), flags);
}
IRI_THROWS inline std::string domain_to_unicode(detail::any_text name, detail::any_flags flags = {}) {
    return *try_domain_to_unicode(name, flags);
}

IRI_THROWS inline result<std::string> try_domain_to_registrable(detail::any_text name, detail::any_flags flags = {}) {
    return detail::into_string(iri_domain_to_registrable, name.data(), name.size(), flags);
}
IRI_THROWS inline std::string domain_to_registrable(detail::any_text name, detail::any_flags flags = {}) {
    return *try_domain_to_registrable(name, flags);
}
#endif

IRI_THROWS inline result<std::string> try_encode(detail::any_text data, std::uint32_t place, detail::any_flags flags = {}) {
    return detail::into_string(iri_encode, data.data(), data.size(), place, flags);
}
IRI_THROWS inline std::string encode(detail::any_text data, std::uint32_t place, detail::any_flags flags = {}) {
    return *try_encode(data, place, flags);
}

IRI_THROWS inline result<std::string> try_decode(detail::any_text text, detail::any_flags flags = {}) {
    return detail::into_string(iri_decode, text.data(), text.size(), flags);
}
IRI_THROWS inline std::string decode(detail::any_text text, detail::any_flags flags = {}) {
    return *try_decode(text, flags);
}

#ifndef IRI_SMALL
IRI_THROWS inline result<std::vector<report_entry>> try_lint(detail::any_text text) {
    return detail::into_entries(iri_lint, text.data(), text.size());
}
IRI_THROWS inline std::vector<report_entry> lint(detail::any_text text) { return *try_lint(text); }
#endif

IRI_THROWS inline result<std::vector<report_entry>> try_repair_changes(detail::any_text text, detail::any_flags flags = {},
                                                                  const char *default_scheme = nullptr) {
    return detail::into_entries(iri_repair_changes, text.data(), text.size(), flags, default_scheme);
}
IRI_THROWS inline std::vector<report_entry> repair_changes(detail::any_text text, detail::any_flags flags = {},
                                                      const char *default_scheme = nullptr) {
    return *try_repair_changes(text, flags, default_scheme);
}

#ifndef IRI_SMALL
IRI_THROWS inline result<std::string> try_domain_to_skeleton(detail::any_text name) {
    return detail::into_string(iri_domain_to_skeleton, name.data(), name.size());
}
IRI_THROWS inline std::string domain_to_skeleton(detail::any_text name) { return *try_domain_to_skeleton(name); }
#endif

inline std::uint32_t address_class(const void *address, std::size_t len) noexcept {
    return iri_address_class(address, len);
}

#ifndef IRI_SMALL
using matches = range<match, detail::next_match>;

// The range points into the text and the schemes, which must outlive it.
inline result<matches> try_find(detail::any_text text IRI_BORROWS,
                                        detail::any_flags flags = {}, const char *schemes = nullptr) noexcept {
    std::size_t at_end = text.size();
    const auto check = detail::into_value<iri_str>(iri_find, text.data(), text.size(), &at_end, flags, schemes);
    if (!check) return check.error().details();
    return matches({text, flags, schemes});
}
IRI_THROWS inline matches find(detail::any_text text IRI_BORROWS,
                                        detail::any_flags flags = {}, const char *schemes = nullptr) {
    return *try_find(text, flags, schemes);
}
#endif

// A temporary string or ref would be gone before its parts or matches were read.
template <class T, class... A> detail::if_temporary_string<T> split(T &&, A...) = delete;
template <class T, class... A> detail::if_temporary_string<T> try_split(T &&, A...) = delete;
#ifndef IRI_SMALL
template <class T, class... A> detail::if_temporary_string<T> find(T &&, A...) = delete;
template <class T, class... A> detail::if_temporary_string<T> try_find(T &&, A...) = delete;
#endif

} // namespace iri
