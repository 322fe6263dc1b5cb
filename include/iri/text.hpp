// The functions that work on plain text. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

inline result<> try_validate(std::string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) noexcept {
    iri_error details;
    if (iri_validate(text.data(), text.size(), rule, &details) != IRI_OK) return details;
    return std::monostate{};
}
IRI_THROWS inline void validate(std::string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
    try_validate(text, rule).value();
}

// The parts point into the text.
IRI_THROWS inline result<parts> try_split(std::string_view text IRI_BORROWS,
                                        std::uint32_t rule = IRI_RULE_IRI_REFERENCE) noexcept {
    using detail::view;
    const auto p = detail::into_value<iri_parts>(iri_split, text.data(), text.size(), rule);
    if (!p) return p.error().details();
    return parts{view(p->scheme), view(p->userinfo), view(p->host),    view(p->port),
                 *view(p->path),  view(p->query),    view(p->fragment)};
}
IRI_THROWS inline parts split(std::string_view text IRI_BORROWS,
                                        std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
    return *try_split(text, rule);
}

// From text to text, under any rule. For a fixed buffer, call the C functions of these names.
IRI_THROWS inline result<std::string> try_resolve_text(std::string_view base, std::string_view text,
                                                       std::uint32_t rule = IRI_RULE_IRI_REFERENCE,
                                                       std::uint32_t flags = 0) {
    return detail::into_array(iri_resolve_text, base.data(), base.size(), text.data(), text.size(), rule, flags);
}
IRI_THROWS inline std::string resolve_text(std::string_view base, std::string_view text,
                                           std::uint32_t rule = IRI_RULE_IRI_REFERENCE, std::uint32_t flags = 0) {
    return *try_resolve_text(base, text, rule, flags);
}

IRI_THROWS inline result<std::string> try_relativize_text(std::string_view base, std::string_view target,
                                                          std::uint32_t rule = IRI_RULE_IRI_REFERENCE,
                                                          std::uint32_t flags = 0) {
    return detail::into_array(iri_relativize_text, base.data(), base.size(), target.data(), target.size(), rule, flags);
}
IRI_THROWS inline std::string relativize_text(std::string_view base, std::string_view target,
                                              std::uint32_t rule = IRI_RULE_IRI_REFERENCE, std::uint32_t flags = 0) {
    return *try_relativize_text(base, target, rule, flags);
}

IRI_THROWS inline result<std::string> try_normalize_text(std::string_view text,
                                                         std::uint32_t rule = IRI_RULE_IRI_REFERENCE,
                                                         std::uint32_t flags = 0) {
    return detail::into_array(iri_normalize_text, text.data(), text.size(), rule, flags);
}
IRI_THROWS inline std::string normalize_text(std::string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE,
                                             std::uint32_t flags = 0) {
    return *try_normalize_text(text, rule, flags);
}

IRI_THROWS inline result<std::string> try_to_uri_text(std::string_view text,
                                                      std::uint32_t rule = IRI_RULE_IRI_REFERENCE, std::uint32_t flags = 0) {
    return detail::into_array(iri_to_uri_text, text.data(), text.size(), rule, flags);
}
IRI_THROWS inline std::string to_uri_text(std::string_view text,
                                          std::uint32_t rule = IRI_RULE_IRI_REFERENCE, std::uint32_t flags = 0) {
    return *try_to_uri_text(text, rule, flags);
}

IRI_THROWS inline result<std::string> try_build_text(const parts &p, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
    const iri_parts c = p.to_c();
    return detail::into_array(iri_build_text, &c, rule);
}
IRI_THROWS inline std::string build_text(const parts &p, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
    return *try_build_text(p, rule);
}

IRI_THROWS inline result<std::string> try_escape_text(std::string_view data, const char *keep = nullptr) {
    return detail::into_array(iri_escape_text, data.data(), data.size(), keep);
}
IRI_THROWS inline std::string escape_text(std::string_view data, const char *keep = nullptr) {
    return *try_escape_text(data, keep);
}

inline result<bool> try_is_under_text(std::string_view text, std::string_view root,
                                      std::uint32_t rule = IRI_RULE_IRI_REFERENCE) noexcept {
    return detail::into_value<bool>(iri_is_under_text, text.data(), text.size(), root.data(), root.size(), rule);
}
IRI_THROWS inline bool is_under_text(std::string_view text, std::string_view root,
                                     std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
    return *try_is_under_text(text, root, rule);
}

inline std::size_t scheme_len(std::string_view text) noexcept { return iri_scheme_len(text.data(), text.size()); }

#ifndef IRI_SMALL
inline result<> try_validate_domain(std::string_view name, std::uint32_t flags = 0) noexcept {
    iri_error details;
    if (iri_validate_domain(name.data(), name.size(), flags, &details) != IRI_OK) return details;
    return std::monostate{};
}
IRI_THROWS inline void validate_domain(std::string_view name, std::uint32_t flags = 0) {
    try_validate_domain(name, flags).value();
}
#endif

IRI_THROWS inline result<std::string> try_text_to_uri(std::string_view text) {
    return detail::into_string(iri_text_to_uri, text.data(), text.size());
}
IRI_THROWS inline std::string text_to_uri(std::string_view text) { return *try_text_to_uri(text); }

#ifndef IRI_SMALL
IRI_THROWS inline result<std::string> try_from_web_href(std::string_view text,
                                                        std::optional<std::string_view> base = std::nullopt,
                                                        const char *query_charset = nullptr) {
    const iri_str page = detail::str(base);
    return detail::into_string(iri_from_web_href, text.data(), text.size(), page.ptr, page.len, query_charset);
}
IRI_THROWS inline std::string from_web_href(std::string_view text, std::optional<std::string_view> base = std::nullopt,
                                            const char *query_charset = nullptr) {
    return *try_from_web_href(text, base, query_charset);
}

IRI_THROWS inline result<std::string> try_from_web_href(std::string_view text, const char *base,
                                                        const char *query_charset = nullptr) {
    return try_from_web_href(text, detail::view(base), query_charset);
}
IRI_THROWS inline std::string from_web_href(std::string_view text, const char *base, const char *query_charset = nullptr) {
    return from_web_href(text, detail::view(base), query_charset);
}

IRI_THROWS inline result<std::string> try_domain_to_ascii(std::string_view name, std::uint32_t flags = 0) {
    return detail::into_string(iri_domain_to_ascii, name.data(), name.size(), flags);
}
IRI_THROWS inline std::string domain_to_ascii(std::string_view name, std::uint32_t flags = 0) {
    return *try_domain_to_ascii(name, flags);
}

IRI_THROWS inline result<std::string> try_domain_to_unicode(std::string_view name, std::uint32_t flags = 0) {
    return detail::into_string(iri_domain_to_unicode, name.data(), name.size(), flags);
}
IRI_THROWS inline std::string domain_to_unicode(std::string_view name, std::uint32_t flags = 0) {
    return *try_domain_to_unicode(name, flags);
}

IRI_THROWS inline result<std::string> try_domain_to_registrable(std::string_view name, std::uint32_t flags = 0) {
    return detail::into_string(iri_domain_to_registrable, name.data(), name.size(), flags);
}
IRI_THROWS inline std::string domain_to_registrable(std::string_view name, std::uint32_t flags = 0) {
    return *try_domain_to_registrable(name, flags);
}
#endif

IRI_THROWS inline result<std::string> try_encode(std::string_view data, std::uint32_t place, std::uint32_t flags = 0) {
    return detail::into_string(iri_encode, data.data(), data.size(), place, flags);
}
IRI_THROWS inline std::string encode(std::string_view data, std::uint32_t place, std::uint32_t flags = 0) {
    return *try_encode(data, place, flags);
}

IRI_THROWS inline result<std::string> try_decode(std::string_view text, std::uint32_t flags = 0) {
    return detail::into_string(iri_decode, text.data(), text.size(), flags);
}
IRI_THROWS inline std::string decode(std::string_view text, std::uint32_t flags = 0) {
    return *try_decode(text, flags);
}

#ifndef IRI_SMALL
IRI_THROWS inline result<std::vector<report_entry>> try_lint(std::string_view text) {
    return detail::into_entries(iri_lint, text.data(), text.size());
}
IRI_THROWS inline std::vector<report_entry> lint(std::string_view text) { return *try_lint(text); }
#endif

IRI_THROWS inline result<std::vector<report_entry>> try_repair_changes(std::string_view text, std::uint32_t flags = 0,
                                                                  const char *default_scheme = nullptr) {
    return detail::into_entries(iri_repair_changes, text.data(), text.size(), flags, default_scheme);
}
IRI_THROWS inline std::vector<report_entry> repair_changes(std::string_view text, std::uint32_t flags = 0,
                                                      const char *default_scheme = nullptr) {
    return *try_repair_changes(text, flags, default_scheme);
}

#ifndef IRI_SMALL
IRI_THROWS inline result<std::string> try_domain_to_skeleton(std::string_view name) {
    return detail::into_string(iri_domain_to_skeleton, name.data(), name.size());
}
IRI_THROWS inline std::string domain_to_skeleton(std::string_view name) { return *try_domain_to_skeleton(name); }
#endif

inline std::uint32_t address_class(const void *address, std::size_t len) noexcept { return iri_address_class(address, len); }

#ifndef IRI_SMALL
using matches = range<match, detail::next_match>;

// The range points into the text and the schemes, which must outlive it.
inline result<matches> try_find(std::string_view text IRI_BORROWS,
                                        std::uint32_t flags = 0, const char *schemes = nullptr) noexcept {
    std::size_t at_end = text.size();
    const auto check = detail::into_value<iri_str>(iri_find, text.data(), text.size(), &at_end, flags, schemes);
    if (!check) return check.error().details();
    return matches({text, flags, schemes});
}
IRI_THROWS inline matches find(std::string_view text IRI_BORROWS,
                                        std::uint32_t flags = 0, const char *schemes = nullptr) {
    return *try_find(text, flags, schemes);
}
#endif

// A temporary string would be gone before its parts or matches were read.
template <class T, class... A> detail::if_temporary_string<T> split(T &&, A...) = delete;
template <class T, class... A> detail::if_temporary_string<T> try_split(T &&, A...) = delete;
#ifndef IRI_SMALL
template <class T, class... A> detail::if_temporary_string<T> find(T &&, A...) = delete;
template <class T, class... A> detail::if_temporary_string<T> try_find(T &&, A...) = delete;
#endif

} // namespace iri
