// What the standard library needs to know of these types. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

// For unordered containers of refs or views that are searched by text, with std::equal_to<>.
struct text_hash {
    using is_transparent = void;
    std::size_t operator()(detail::any_text text) const noexcept { return std::hash<std::string_view>()(text); }
};

} // namespace iri

template <> struct std::hash<iri::ref> {
    std::size_t operator()(const iri::ref &r) const noexcept { return iri::text_hash()(r); }
};

template <> struct std::hash<iri::view> {
    std::size_t operator()(const iri::view &v) const noexcept { return iri::text_hash()(v); }
};

// <string_view> declares these two, so the costly <ranges> is not needed.
#ifdef __cpp_lib_ranges
template <class T> inline constexpr bool std::ranges::enable_view<iri::detail::list<T>> = true;
template <class T> inline constexpr bool std::ranges::enable_borrowed_range<iri::detail::list<T>> = true;
#endif

#ifdef __cpp_lib_format
template <> struct std::formatter<iri::view> : std::formatter<std::string_view> {
    template <class Context> auto format(const iri::view &v, Context &context) const {
        return std::formatter<std::string_view>::format(v.str(), context);
    }
};

template <> struct std::formatter<iri::ref> : std::formatter<iri::view> {};
#endif
