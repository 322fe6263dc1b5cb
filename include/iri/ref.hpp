// The reference that owns its text. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

// One valid IRI reference, with value semantics. Made by default or moved from, it is the empty one.
// ==, < and std::hash go by the text alone; compare and hash take a level.
class ref {
public:
    ref() noexcept = default;
    ref(ref &&) noexcept = default;
    IRI_THROWS ref(const ref &other) : ref(other.try_copy().value()) {}
    ref &operator=(ref &&) noexcept = default;
    IRI_THROWS ref &operator=(const ref &other) { return *this = other.try_copy().value(); }
    ~ref() = default;

    result<ref> try_copy() const noexcept { return make(iri_copy, handle()); }

    // For calling the C interface. It is never NULL.
    const iri_ref *handle() const noexcept IRI_BORROWS { return handle_ ? handle_.get() : iri_empty(); }

    // Making one.

    static result<ref> try_parse(std::string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) noexcept {
        return make(iri_parse, text.data(), text.size(), rule);
    }
    IRI_THROWS static ref parse(std::string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
        return *try_parse(text, rule);
    }

    static result<ref> try_parse_utf16(std::u16string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) noexcept {
        return make(iri_parse_utf16, reinterpret_cast<const std::uint16_t *>(text.data()), text.size(), rule);
    }
    IRI_THROWS static ref parse_utf16(std::u16string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
        return *try_parse_utf16(text, rule);
    }

#ifndef IRI_SMALL
    static result<ref> try_parse_charset(std::string_view text, std::uint32_t rule, const char *charset) noexcept {
        return make(iri_parse_charset, text.data(), text.size(), rule, charset);
    }
    IRI_THROWS static ref parse_charset(std::string_view text, std::uint32_t rule, const char *charset) {
        return *try_parse_charset(text, rule, charset);
    }
#endif

    static result<ref> try_build(const parts &p) noexcept {
        const iri_parts c = p.to_c();
        return make(iri_build, &c);
    }
    IRI_THROWS static ref build(const parts &p) { return *try_build(p); }

    static result<ref> try_from_leiri(std::string_view text) noexcept {
        return make(iri_from_leiri, text.data(), text.size());
    }
    IRI_THROWS static ref from_leiri(std::string_view text) { return *try_from_leiri(text); }

    static result<ref> try_repair(std::string_view text, std::uint32_t flags = 0,
                                  const char *default_scheme = nullptr) noexcept {
        return make(iri_repair, text.data(), text.size(), flags, default_scheme);
    }
    IRI_THROWS static ref repair(std::string_view text, std::uint32_t flags = 0, const char *default_scheme = nullptr) {
        return *try_repair(text, flags, default_scheme);
    }

#ifndef IRI_SMALL
    static result<ref> try_from_web(std::string_view text, std::optional<std::string_view> base = std::nullopt,
                                    const char *query_charset = nullptr) noexcept {
        return make(iri_from_web, text.data(), text.size(), detail::str(base).ptr, detail::str(base).len, query_charset);
    }
    IRI_THROWS static ref from_web(std::string_view text, std::optional<std::string_view> base = std::nullopt,
                                   const char *query_charset = nullptr) {
        return *try_from_web(text, base, query_charset);
    }
#endif
    static result<ref> try_from_path(std::string_view path, std::uint32_t flags = 0,
                                     const char *charset = nullptr) noexcept {
        return make(iri_from_path, path.data(), path.size(), flags, charset);
    }
    IRI_THROWS static ref from_path(std::string_view path, std::uint32_t flags = 0, const char *charset = nullptr) {
        return *try_from_path(path, flags, charset);
    }

#ifndef IRI_SMALL
    static result<ref> try_from_xml(std::string_view text, std::uint32_t flags = 0,
                                    const char *charset = nullptr) noexcept {
        return make(iri_from_xml, text.data(), text.size(), flags, charset);
    }
    IRI_THROWS static ref from_xml(std::string_view text, std::uint32_t flags = 0, const char *charset = nullptr) {
        return *try_from_xml(text, flags, charset);
    }
#endif

    static result<ref> try_from_turtle(std::string_view text, std::uint32_t flags = 0) noexcept {
        return make(iri_from_turtle, text.data(), text.size(), flags);
    }
    IRI_THROWS static ref from_turtle(std::string_view text, std::uint32_t flags = 0) {
        return *try_from_turtle(text, flags);
    }

    // Reading it.

    std::string_view str() const noexcept IRI_BORROWS { return detail::view(iri_text(handle_.get())).value_or(""); }
    const char *c_str() const noexcept IRI_BORROWS { return str().data(); }

    std::optional<std::string_view> get(iri_part part) const noexcept IRI_BORROWS {
        return detail::view(iri_get(handle(), part));
    }
    std::optional<std::string_view> scheme() const noexcept IRI_BORROWS { return get(IRI_PART_SCHEME); }
    std::optional<std::string_view> authority() const noexcept IRI_BORROWS { return get(IRI_PART_AUTHORITY); }
    std::optional<std::string_view> userinfo() const noexcept IRI_BORROWS { return get(IRI_PART_USERINFO); }
    std::optional<std::string_view> user() const noexcept IRI_BORROWS { return get(IRI_PART_USER); }
    std::optional<std::string_view> password() const noexcept IRI_BORROWS { return get(IRI_PART_PASSWORD); }
    std::optional<std::string_view> host() const noexcept IRI_BORROWS { return get(IRI_PART_HOST); }
    std::optional<std::string_view> port() const noexcept IRI_BORROWS { return get(IRI_PART_PORT); }
    // The path is never absent. It is an optional so that all components read alike.
    std::optional<std::string_view> path() const noexcept IRI_BORROWS { return get(IRI_PART_PATH); }
    std::optional<std::string_view> query() const noexcept IRI_BORROWS { return get(IRI_PART_QUERY); }
    std::optional<std::string_view> fragment() const noexcept IRI_BORROWS { return get(IRI_PART_FRAGMENT); }

    std::uint32_t host_kind() const noexcept { return iri_host_kind(handle()); }

    // In network byte order: 4 bytes, 16, or none for a host that is no address.
    IRI_THROWS std::vector<std::uint8_t> host_address() const {
        std::uint8_t bytes[16];
        return {bytes, bytes + iri_host_address(bytes, handle())};
    }

    IRI_THROWS result<std::optional<std::uint16_t>> try_port_number() const noexcept {
        return detail::into_port(iri_port_number, handle());
    }
    IRI_THROWS std::optional<std::uint16_t> port_number() const { return *try_port_number(); }

    IRI_THROWS result<std::optional<std::uint16_t>> try_effective_port() const noexcept {
        return detail::into_port(iri_effective_port, handle());
    }
    IRI_THROWS std::optional<std::uint16_t> effective_port() const { return *try_effective_port(); }
    std::optional<std::string_view> file_name() const noexcept IRI_BORROWS { return detail::view(iri_file_name(handle())); }
    std::optional<std::string_view> extension() const noexcept IRI_BORROWS { return detail::view(iri_extension(handle())); }
    // With an underscore, since the plain name is a keyword.
    std::string_view namespace_() const noexcept IRI_BORROWS { return detail::view(iri_namespace(handle())).value_or(""); }
    std::string_view local_name() const noexcept IRI_BORROWS { return detail::view(iri_local_name(handle())).value_or(""); }
    // Not on a temporary, which a range-based for would destroy before its first item.
    auto segments() const & noexcept IRI_BORROWS { return range<std::string_view, detail::next_segment>({handle()}); }
    auto query_pairs() const & noexcept IRI_BORROWS { return range<query_pair, detail::next_query_pair>({handle()}); }
    void segments() const && = delete;
    void query_pairs() const && = delete;
    IRI_THROWS auto query_values(std::string_view key, std::uint32_t flags = 0) const & IRI_BORROWS {
        return range<std::string_view, detail::next_query_value>({handle(), std::string(key), flags});
    }
    void query_values(std::string_view, std::uint32_t = 0) const && = delete;
    std::optional<std::string_view> query_value(std::string_view key, std::uint32_t flags = 0) const noexcept IRI_BORROWS {
        iri_str value{};
        std::size_t cursor = 0;
        iri_next_query_value(&value, handle(), key.data(), key.size(), &cursor, flags);
        return detail::view(value);
    }

    // Making another of it.

    result<ref> try_to_uri(std::uint32_t flags = 0, const char *query_charset = nullptr) const noexcept {
        return make(iri_to_uri, handle(), flags, query_charset);
    }
    IRI_THROWS ref to_uri(std::uint32_t flags = 0, const char *query_charset = nullptr) const {
        return *try_to_uri(flags, query_charset);
    }

    result<ref> try_to_iri(std::uint32_t flags = 0) const noexcept { return make(iri_to_iri, handle(), flags); }
    IRI_THROWS ref to_iri(std::uint32_t flags = 0) const { return *try_to_iri(flags); }

    // This is the base.
    result<ref> try_resolve(const ref &other) const noexcept { return make(iri_resolve, handle(), other.handle()); }
    IRI_THROWS ref resolve(const ref &other) const { return *try_resolve(other); }
    result<ref> try_resolve_with(const ref &other, std::uint32_t flags) const noexcept {
        return make(iri_resolve_with, handle(), other.handle(), flags);
    }
    IRI_THROWS ref resolve_with(const ref &other, std::uint32_t flags) const { return *try_resolve_with(other, flags); }

    // This is the base.
    result<ref> try_relativize(const ref &target, std::uint32_t flags = 0) const noexcept {
        return make(iri_relativize, handle(), target.handle(), flags);
    }
    IRI_THROWS ref relativize(const ref &target, std::uint32_t flags = 0) const {
        return *try_relativize(target, flags);
    }

    result<ref> try_normalize(std::uint32_t flags = 0) const noexcept { return make(iri_normalize, handle(), flags); }
    IRI_THROWS ref normalize(std::uint32_t flags = 0) const { return *try_normalize(flags); }

#ifndef IRI_SMALL
    result<ref> try_match_key(std::uint32_t flags = 0, const char *legacy = nullptr) const noexcept {
        return make(iri_match_key, handle(), flags, legacy);
    }
    IRI_THROWS ref match_key(std::uint32_t flags = 0, const char *legacy = nullptr) const {
        return *try_match_key(flags, legacy);
    }
#endif

    // Making text of it.

    IRI_THROWS result<std::string> try_part_to_uri(iri_part part, std::uint32_t flags = 0,
                                                   const char *query_charset = nullptr) const {
        return detail::into_string(iri_part_to_uri, handle(), part, flags, query_charset);
    }
    IRI_THROWS std::string part_to_uri(iri_part part, std::uint32_t flags = 0,
                                       const char *query_charset = nullptr) const {
        return *try_part_to_uri(part, flags, query_charset);
    }

    IRI_THROWS result<std::string> try_to_path(std::uint32_t flags = 0, const char *charset = nullptr) const {
        return detail::into_string(iri_to_path, handle(), flags, charset);
    }
    IRI_THROWS std::string to_path(std::uint32_t flags = 0, const char *charset = nullptr) const {
        return *try_to_path(flags, charset);
    }

#ifndef IRI_SMALL
    IRI_THROWS result<std::string> try_to_xml(const char *charset = nullptr) const {
        return detail::into_string(iri_to_xml, handle(), charset);
    }
    IRI_THROWS std::string to_xml(const char *charset = nullptr) const { return *try_to_xml(charset); }

    IRI_THROWS result<std::string> try_to_charset(const char *charset) const {
        return detail::into_string(iri_to_charset, handle(), charset);
    }
    IRI_THROWS std::string to_charset(const char *charset) const { return *try_to_charset(charset); }

    IRI_THROWS result<std::string> try_display(std::uint32_t flags = 0, const char *scripts = nullptr) const {
        return detail::into_string(iri_display, handle(), flags, scripts);
    }
    IRI_THROWS std::string display(std::uint32_t flags = 0, const char *scripts = nullptr) const {
        return *try_display(flags, scripts);
    }

    IRI_THROWS result<std::optional<std::string>> try_origin() const { return detail::into_optional(iri_origin, handle()); }
    IRI_THROWS std::optional<std::string> origin() const { return *try_origin(); }
    IRI_THROWS result<std::optional<std::string>> try_domain(std::uint32_t flags = 0) const {
        return detail::into_optional(iri_domain, handle(), flags);
    }
    IRI_THROWS std::optional<std::string> domain(std::uint32_t flags = 0) const { return *try_domain(flags); }
    IRI_THROWS result<std::optional<std::string>> try_suffix(std::uint32_t flags = 0) const {
        return detail::into_optional(iri_suffix, handle(), flags);
    }
    IRI_THROWS std::optional<std::string> suffix(std::uint32_t flags = 0) const { return *try_suffix(flags); }
    IRI_THROWS result<std::optional<std::string>> try_subdomain(std::uint32_t flags = 0) const {
        return detail::into_optional(iri_subdomain, handle(), flags);
    }
    IRI_THROWS std::optional<std::string> subdomain(std::uint32_t flags = 0) const { return *try_subdomain(flags); }
#endif
    IRI_THROWS std::u16string to_utf16() const {
        std::vector<std::uint16_t> units(str().size() + 1);
        return {units.data(), units.data() + iri_to_utf16(units.data(), units.size(), handle())};
    }

    // Comparing it.

    result<int> try_compare(const ref &other, std::uint32_t flags = 0) const noexcept {
        return detail::into_value<int>(iri_compare, handle(), other.handle(), flags);
    }
    IRI_THROWS int compare(const ref &other, std::uint32_t flags = 0) const { return *try_compare(other, flags); }

    result<bool> try_is_under(const ref &root) const noexcept {
        return detail::into_value<bool>(iri_is_under, handle(), root.handle());
    }
    IRI_THROWS bool is_under(const ref &root) const { return *try_is_under(root); }

#ifndef IRI_SMALL
    // One of IRI_CLASS_*.
    result<std::uint32_t> try_host_class() const noexcept { return detail::into_value<std::uint32_t>(iri_host_class, handle()); }
    IRI_THROWS std::uint32_t host_class() const { return *try_host_class(); }
    result<bool> try_is_same_origin(const ref &other) const noexcept {
        return detail::into_value<bool>(iri_is_same_origin, handle(), other.handle());
    }
    IRI_THROWS bool is_same_origin(const ref &other) const { return *try_is_same_origin(other); }
    result<bool> try_is_same_site(const ref &other) const noexcept {
        return detail::into_value<bool>(iri_is_same_site, nullptr, handle(), other.handle());
    }
    IRI_THROWS bool is_same_site(const ref &other) const { return *try_is_same_site(other); }
#endif
    result<std::uint64_t> try_hash(std::uint64_t seed, std::uint32_t flags) const noexcept {
        return detail::into_value<std::uint64_t>(iri_hash, handle(), seed, flags);
    }
    IRI_THROWS std::uint64_t hash(std::uint64_t seed, std::uint32_t flags) const { return *try_hash(seed, flags); }

    friend bool operator==(const ref &a, const ref &b) noexcept { return a.str() == b.str(); }
    friend bool operator!=(const ref &a, const ref &b) noexcept { return a.str() != b.str(); }
    friend bool operator<(const ref &a, const ref &b) noexcept { return a.str() < b.str(); }
    friend bool operator>(const ref &a, const ref &b) noexcept { return a.str() > b.str(); }
    friend bool operator<=(const ref &a, const ref &b) noexcept { return a.str() <= b.str(); }
    friend bool operator>=(const ref &a, const ref &b) noexcept { return a.str() >= b.str(); }
    friend std::ostream &operator<<(std::ostream &out, const ref &r) { return out << r.str(); }

    // Changing it. On failure nothing changes. Not on a temporary, which the result would outlive.

    // std::nullopt unsets the part.
    result<> try_set(iri_part part, std::optional<std::string_view> text) noexcept {
        return change(iri_set, part, detail::str(text).ptr, detail::str(text).len);
    }
    IRI_THROWS ref &set(iri_part part, std::optional<std::string_view> text) & { return done(try_set(part, text)); }

    result<> try_append_segment(std::string_view data) noexcept {
        return change(iri_append_segment, data.data(), data.size());
    }
    IRI_THROWS ref &append_segment(std::string_view data) & { return done(try_append_segment(data)); }

    result<> try_remove_segment(std::size_t index) noexcept { return change(iri_remove_segment, index); }
    IRI_THROWS ref &remove_segment(std::size_t index) & { return done(try_remove_segment(index)); }

    result<> try_append_query(std::string_view key, std::optional<std::string_view> value) noexcept {
        return change(iri_append_query, key.data(), key.size(), detail::str(value).ptr, detail::str(value).len);
    }
    IRI_THROWS ref &append_query(std::string_view key, std::optional<std::string_view> value) & {
        return done(try_append_query(key, value));
    }

    result<> try_set_query(std::string_view key, std::optional<std::string_view> value) noexcept {
        return change(iri_set_query, key.data(), key.size(), detail::str(value).ptr, detail::str(value).len);
    }
    IRI_THROWS ref &set_query(std::string_view key, std::optional<std::string_view> value) & {
        return done(try_set_query(key, value));
    }
    IRI_THROWS result<> try_keep_query(const std::vector<std::string_view> &keys,
                                       const std::vector<std::string_view> &prefixes = {}) {
        return change(iri_keep_query, detail::strs(keys).data(), keys.size(), detail::strs(prefixes).data(), prefixes.size());
    }
    IRI_THROWS ref &keep_query(const std::vector<std::string_view> &keys, const std::vector<std::string_view> &prefixes = {}) & {
        return done(try_keep_query(keys, prefixes));
    }
    IRI_THROWS result<> try_replace_prefix(const std::vector<std::pair<std::string_view, std::string_view>> &pairs) {
        std::vector<iri_str> olds, news;
        for (const auto &pair : pairs) {
            olds.push_back(detail::str(pair.first));
            news.push_back(detail::str(pair.second));
        }
        return change(iri_replace_prefix, olds.data(), news.data(), pairs.size());
    }
    IRI_THROWS ref &replace_prefix(const std::vector<std::pair<std::string_view, std::string_view>> &pairs) & {
        return done(try_replace_prefix(pairs));
    }
    result<> try_remove_query(std::string_view key, std::uint32_t flags = 0) noexcept {
        return change(iri_remove_query, key.data(), key.size(), flags);
    }
    IRI_THROWS ref &remove_query(std::string_view key, std::uint32_t flags = 0) & {
        return done(try_remove_query(key, flags));
    }

    result<> try_sort_query() noexcept { return change(iri_sort_query); }
    IRI_THROWS ref &sort_query() & { return done(try_sort_query()); }
    // A change keeps memory for the next one, and this gives it back. A new value has none to spare.
    void shrink_to_fit() noexcept { iri_shrink_to_fit(handle_.get()); }

    // A null C string is absent, as in C. std::string_view would read through it.
#ifndef IRI_SMALL
    static result<ref> try_from_web(std::string_view text, const char *base, const char *query_charset = nullptr) noexcept {
        return try_from_web(text, detail::view(base), query_charset);
    }
    IRI_THROWS static ref from_web(std::string_view text, const char *base, const char *query_charset = nullptr) {
        return from_web(text, detail::view(base), query_charset);
    }
#endif
    result<> try_set(iri_part part, const char *text) noexcept { return try_set(part, detail::view(text)); }
    IRI_THROWS ref &set(iri_part part, const char *text) & { return set(part, detail::view(text)); }
    result<> try_append_query(std::string_view key, const char *value) noexcept {
        return try_append_query(key, detail::view(value));
    }
    IRI_THROWS ref &append_query(std::string_view key, const char *value) & { return append_query(key, detail::view(value)); }
    result<> try_set_query(std::string_view key, const char *value) noexcept { return try_set_query(key, detail::view(value)); }
    IRI_THROWS ref &set_query(std::string_view key, const char *value) & { return set_query(key, detail::view(value)); }

private:
    template <class F, class... A> result<> change(F function, A... arguments) noexcept {
        if (!handle_) handle_.reset(iri_new());
        if (!handle_) return detail::no_memory();
        iri_error details;
        if (function(handle_.get(), arguments..., &details) != IRI_OK) return details;
        return std::monostate{};
    }

    template <class F, class... A> static result<ref> make(F function, A... arguments) noexcept {
        ref made;
        const result<> outcome = made.change(function, arguments...);
        if (!outcome) return outcome.error().details();
        made.shrink_to_fit();
        return result<ref>(std::move(made));
    }

    IRI_THROWS ref &done(const result<> &outcome) { return outcome.value(), *this; }

    detail::owner<iri_ref> handle_;
};

} // namespace iri
