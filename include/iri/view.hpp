// The reference that borrows its text. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

// One valid IRI reference that points into a text, as a std::string_view does, and allocates nothing. Made by
// default, it is the empty one. Its other members are those of detail::reader.
class view : public detail::reader<view> {
public:
    view() noexcept = default;
    view(const ref &owner IRI_BORROWS) noexcept : view_(iri_view_of(owner.handle())) {}
    view(const ref &&) = delete;

    // Nothing is converted, so a LEIRI rule refuses what only a LEIRI may hold.
    static result<view> try_parse(detail::any_text text IRI_BORROWS,
                                  detail::any_rule rule = iri::rule::iri_reference) noexcept {
        view parsed;
        iri_error details;
        if (iri_view_parse(&parsed.view_, text.data(), text.size(), rule, &details) != IRI_OK) return details;
        return parsed;
    }
    IRI_THROWS static view parse(detail::any_text text IRI_BORROWS, detail::any_rule rule = iri::rule::iri_reference) {
        return *try_parse(text, rule);
    }
    template <class T, class... A> static detail::if_temporary_string<T> try_parse(T &&, A...) = delete;
    template <class T, class... A> static detail::if_temporary_string<T> parse(T &&, A...) = delete;

    result<ref> try_copy() const noexcept { return ref::clone(handle()); }

    // For calling the C interface. It is never NULL, and it points into this object.
    const iri_ref *handle() const noexcept IRI_BORROWS { return iri_view_handle(&view_); }

private:
    iri_view view_{};
};

IRI_THROWS inline ref::ref(const view &other) : ref(other.try_copy().value()) {}

} // namespace iri
