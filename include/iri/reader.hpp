// What iri::ref and iri::view can both do. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri::detail {

// Ref is iri::ref, which is not yet complete.
template <class Self, class Ref> class reader {
public:
    // Reading it. What these give points into the text.

    std::string_view str() const noexcept { return *text_of(iri_text(self())); }

    std::optional<std::string_view> get(iri_part part) const noexcept {
        return text_of(iri_get(self(), part));
    }
    std::optional<std::string_view> scheme() const noexcept { return get(IRI_PART_SCHEME); }
    std::optional<std::string_view> authority() const noexcept { return get(IRI_PART_AUTHORITY); }
    std::optional<std::string_view> userinfo() const noexcept { return get(IRI_PART_USERINFO); }
    std::optional<std::string_view> user() const noexcept { return get(IRI_PART_USER); }
    std::optional<std::string_view> password() const noexcept { return get(IRI_PART_PASSWORD); }
    std::optional<std::string_view> host() const noexcept { return get(IRI_PART_HOST); }
    std::optional<std::string_view> port() const noexcept { return get(IRI_PART_PORT); }
    // The path is never absent. It is an optional so that all components read alike.
    std::optional<std::string_view> path() const noexcept { return get(IRI_PART_PATH); }
    std::optional<std::string_view> query() const noexcept { return get(IRI_PART_QUERY); }
    std::optional<std::string_view> fragment() const noexcept { return get(IRI_PART_FRAGMENT); }

    std::uint32_t host_kind() const noexcept { return iri_host_kind(self()); }

    // In network byte order: 4 bytes, 16, or none for a host that is no address.
    IRI_THROWS std::vector<std::uint8_t> host_address() const {
        std::uint8_t bytes[16];
        return {bytes, bytes + iri_host_address(bytes, self())};
    }

    IRI_THROWS result<std::optional<std::uint16_t>> try_port_number() const noexcept {
        return into_port(iri_port_number, self());
    }
    IRI_THROWS std::optional<std::uint16_t> port_number() const { return *try_port_number(); }

    IRI_THROWS result<std::optional<std::uint16_t>> try_effective_port() const noexcept {
        return into_port(iri_effective_port, self());
    }
    IRI_THROWS std::optional<std::uint16_t> effective_port() const { return *try_effective_port(); }
    std::optional<std::string_view> file_name() const noexcept { return text_of(iri_file_name(self())); }
    std::optional<std::string_view> extension() const noexcept { return text_of(iri_extension(self())); }
    // With an underscore, since the plain name is a keyword.
    std::string_view namespace_() const noexcept { return text_of(iri_namespace(self())).value_or(""); }
    std::string_view local_name() const noexcept { return text_of(iri_local_name(self())).value_or(""); }
    auto segments() const noexcept { return list<std::string_view>(iri_get(self(), IRI_PART_PATH)); }
    auto query_pairs() const noexcept { return list<query_pair>(iri_get(self(), IRI_PART_QUERY)); }
    IRI_THROWS auto query_values(any_text key, any_flags flags = {}) const {
        return range<std::string_view, next_query_value>({iri_view_of(self()), std::string(key), flags});
    }
    std::optional<std::string_view> query_value(any_text key, any_flags flags = {}) const noexcept {
        iri_str value{};
        std::size_t cursor = 0;
        iri_next_query_value(&value, self(), key.data(), key.size(), &cursor, flags);
        return text_of(value);
    }

    // Making another of it. Where a call is marked `const &`, iri::ref has a form for temporaries.

    result<Ref> try_to_uri(any_flags flags = {}, const char *query_charset = nullptr) const & noexcept {
        return Ref::make(iri_to_uri, self(), flags, query_charset);
    }
    IRI_THROWS Ref to_uri(any_flags flags = {}, const char *query_charset = nullptr) const & {
        return *try_to_uri(flags, query_charset);
    }

    result<Ref> try_to_iri(any_flags flags = {}) const & noexcept { return Ref::make(iri_to_iri, self(), flags); }
    IRI_THROWS Ref to_iri(any_flags flags = {}) const & { return *try_to_iri(flags); }

    // This is the base.
    result<Ref> try_resolve(const any_ref &other) const noexcept {
        return other.use([this](const iri_ref *handle) -> result<Ref> {
            iri_ref *resolved;
            iri_error details;
            if (iri_resolve_new(&resolved, self(), handle, &details) != IRI_OK) return details;
            return Ref(resolved);
        });
    }
    IRI_THROWS Ref resolve(const any_ref &other) const { return *try_resolve(other); }
    result<Ref> try_resolve_with(const any_ref &other, any_flags flags) const noexcept {
        return other.use([&](const iri_ref *handle) { return Ref::make(iri_resolve_with, self(), handle, flags); });
    }
    IRI_THROWS Ref resolve_with(const any_ref &other, any_flags flags) const { return *try_resolve_with(other, flags); }

    // This is the base.
    result<Ref> try_relativize(const any_ref &target, any_flags flags = {}) const noexcept {
        return target.use([&](const iri_ref *handle) { return Ref::make(iri_relativize, self(), handle, flags); });
    }
    IRI_THROWS Ref relativize(const any_ref &target, any_flags flags = {}) const {
        return *try_relativize(target, flags);
    }

    result<Ref> try_normalize(any_flags flags = {}) const & noexcept {
        if (flags != 0) return Ref::make(iri_normalize, self(), flags);
        // Most references are normal already, and then the copy is the only allocation.
        iri_ref *const copy = iri_clone(self());
        if (!copy) return no_memory();
        return Ref(copy).try_normalize();
    }
    IRI_THROWS Ref normalize(any_flags flags = {}) const & { return *try_normalize(flags); }

#ifndef IRI_SMALL
    result<Ref> try_match_key(any_flags flags = {}, const char *legacy = nullptr) const & noexcept {
        return Ref::make(iri_match_key, self(), flags, legacy);
    }
    IRI_THROWS Ref match_key(any_flags flags = {}, const char *legacy = nullptr) const & {
        return *try_match_key(flags, legacy);
    }
#endif

    // Making text of it.

    IRI_THROWS result<std::string> try_part_to_uri(iri_part part, any_flags flags = {},
                                                   const char *query_charset = nullptr) const {
        return into_string(iri_part_to_uri, self(), part, flags, query_charset);
    }
    IRI_THROWS std::string part_to_uri(iri_part part, any_flags flags = {},
                                       const char *query_charset = nullptr) const {
        return *try_part_to_uri(part, flags, query_charset);
    }

    IRI_THROWS result<std::string> try_to_path(any_flags flags = {}, const char *charset = nullptr) const {
        return into_string(iri_to_path, self(), flags, charset);
    }
    IRI_THROWS std::string to_path(any_flags flags = {}, const char *charset = nullptr) const {
        return *try_to_path(flags, charset);
    }

#ifndef IRI_SMALL
    IRI_THROWS result<std::string> try_to_xml(const char *charset = nullptr) const {
        return into_string(iri_to_xml, self(), charset);
    }
    IRI_THROWS std::string to_xml(const char *charset = nullptr) const { return *try_to_xml(charset); }

    IRI_THROWS result<std::string> try_to_charset(const char *charset) const {
        return into_string(iri_to_charset, self(), charset);
    }
    IRI_THROWS std::string to_charset(const char *charset) const { return *try_to_charset(charset); }

    IRI_THROWS result<std::string> try_display(any_flags flags = {}, const char *scripts = nullptr) const {
        return into_string(iri_display, self(), flags, scripts);
    }
    IRI_THROWS std::string display(any_flags flags = {}, const char *scripts = nullptr) const {
        return *try_display(flags, scripts);
    }

    IRI_THROWS result<std::optional<std::string>> try_origin() const { return into_optional(iri_origin, self()); }
    IRI_THROWS std::optional<std::string> origin() const { return *try_origin(); }
    IRI_THROWS result<std::optional<std::string>> try_domain(any_flags flags = {}) const {
        return into_optional(iri_domain, self(), flags);
    }
    IRI_THROWS std::optional<std::string> domain(any_flags flags = {}) const { return *try_domain(flags); }
    IRI_THROWS result<std::optional<std::string>> try_suffix(any_flags flags = {}) const {
        return into_optional(iri_suffix, self(), flags);
    }
    IRI_THROWS std::optional<std::string> suffix(any_flags flags = {}) const { return *try_suffix(flags); }
    IRI_THROWS result<std::optional<std::string>> try_subdomain(any_flags flags = {}) const {
        return into_optional(iri_subdomain, self(), flags);
    }
    IRI_THROWS std::optional<std::string> subdomain(any_flags flags = {}) const { return *try_subdomain(flags); }
#endif
    IRI_THROWS std::u16string to_utf16() const {
        std::vector<std::uint16_t> units(str().size() + 1);
        return {units.data(), units.data() + iri_to_utf16(units.data(), units.size(), self())};
    }

    // Comparing it.

    result<int> try_compare(const any_ref &other, any_flags flags = {}) const noexcept {
        return other.use([&](const iri_ref *handle) { return into_value<int>(iri_compare, self(), handle, flags); });
    }
    IRI_THROWS int compare(const any_ref &other, any_flags flags = {}) const { return *try_compare(other, flags); }

    result<bool> try_is_under(const any_ref &root) const noexcept {
        return root.use([&](const iri_ref *handle) { return into_value<bool>(iri_is_under, self(), handle); });
    }
    IRI_THROWS bool is_under(const any_ref &root) const { return *try_is_under(root); }

#ifndef IRI_SMALL
    // One of IRI_CLASS_*.
    result<std::uint32_t> try_host_class() const noexcept { return into_value<std::uint32_t>(iri_host_class, self()); }
    IRI_THROWS std::uint32_t host_class() const { return *try_host_class(); }
    result<bool> try_is_same_origin(const any_ref &other) const noexcept {
        return other.use([&](const iri_ref *handle) { return into_value<bool>(iri_is_same_origin, self(), handle); });
    }
    IRI_THROWS bool is_same_origin(const any_ref &other) const { return *try_is_same_origin(other); }
    result<bool> try_is_same_site(const any_ref &other) const noexcept {
        return other.use([&](const iri_ref *handle) {
            return into_value<bool>(iri_is_same_site, nullptr, self(), handle);
        });
    }
    IRI_THROWS bool is_same_site(const any_ref &other) const { return *try_is_same_site(other); }
#endif
    result<std::uint64_t> try_hash(std::uint64_t seed, any_flags flags) const noexcept {
        return into_value<std::uint64_t>(iri_hash, self(), seed, flags);
    }
    IRI_THROWS std::uint64_t hash(std::uint64_t seed, any_flags flags) const { return *try_hash(seed, flags); }

    // Printing it. The library fmt looks for format_as.

    friend std::ostream &operator<<(std::ostream &out, const Self &reference) { return out << reference.str(); }
    friend std::string_view format_as(const Self &reference) noexcept { return reference.str(); }

private:
    const iri_ref *self() const noexcept { return static_cast<const Self *>(this)->handle(); }
};

// A ref or a view is compared with another, or with text, by its bytes. The member `compare` takes a level.
inline bool operator==(any_text a, any_text b) noexcept { return a.size() == b.size() && a.compare(b) == 0; }
inline bool operator!=(any_text a, any_text b) noexcept { return a.compare(b) != 0; }
inline bool operator<(any_text a, any_text b) noexcept { return a.compare(b) < 0; }
inline bool operator>(any_text a, any_text b) noexcept { return a.compare(b) > 0; }
inline bool operator<=(any_text a, any_text b) noexcept { return a.compare(b) <= 0; }
inline bool operator>=(any_text a, any_text b) noexcept { return a.compare(b) >= 0; }
#ifdef __cpp_lib_three_way_comparison
inline std::strong_ordering operator<=>(any_text a, any_text b) noexcept { return a.compare(b) <=> 0; }
#endif

} // namespace iri::detail
