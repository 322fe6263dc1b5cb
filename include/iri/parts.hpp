// The components of a text. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

// The components, without their delimiters.
struct parts {
    std::optional<std::string_view> scheme, userinfo, host, port;
    std::string_view path;
    std::optional<std::string_view> query, fragment;

    // For calling the C interface.
    iri_parts to_c() const noexcept {
        using detail::str;
        return {str(scheme), str(userinfo), str(host), str(port), str(path), str(query), str(fragment)};
    }

    // These are the members of iri::ref. What they give points into the text, not into this object.
    std::uint32_t host_kind() const noexcept {
        const iri_parts c = to_c();
        return iri_parts_host_kind(&c);
    }
    IRI_THROWS std::vector<std::uint8_t> host_address() const {
        const iri_parts c = to_c();
        std::uint8_t bytes[16];
        return {bytes, bytes + iri_parts_host_address(bytes, &c)};
    }
    IRI_THROWS result<std::optional<std::uint16_t>> try_port_number() const noexcept {
        const iri_parts c = to_c();
        return detail::into_port(iri_parts_port_number, &c);
    }
    IRI_THROWS std::optional<std::uint16_t> port_number() const { return *try_port_number(); }
    auto segments() const noexcept { return detail::list<std::string_view>(detail::str(path)); }
    auto query_pairs() const noexcept { return detail::list<query_pair>(detail::str(query)); }
};

} // namespace iri
