// How the layer calls C. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri::detail {

struct deleter {
    void operator()(iri_ref *handle) const noexcept { iri_free(handle); }
    void operator()(iri_buf *handle) const noexcept { iri_buf_free(handle); }
    void operator()(iri_report *handle) const noexcept { iri_report_free(handle); }
    void operator()(iri_variables *handle) const noexcept { iri_variables_free(handle); }
    void operator()(iri_route *handle) const noexcept { iri_route_free(handle); }
#ifndef IRI_SMALL
    void operator()(iri_filter *handle) const noexcept { iri_filter_free(handle); }
    void operator()(iri_suffix_list *handle) const noexcept { iri_suffix_list_free(handle); }
#endif
};

template <class T> using owner = std::unique_ptr<T, deleter>;

inline iri_error no_memory() noexcept {
    iri_error details{};
    details.status = IRI_ERR_NO_MEMORY;
    return details;
}

inline std::optional<std::string_view> text_of(iri_str text) noexcept {
    if (!text.ptr) return std::nullopt;
    return std::string_view(text.ptr, text.len);
}

// Each of these calls a C function with a new destination, the arguments and an error.
template <class T, class F, class... A> result<T> into_value(F function, A... arguments) noexcept {
    T value{};
    iri_error details;
    if (function(&value, arguments..., &details) != IRI_OK) return details;
    return value;
}

template <class F, class... A>
IRI_THROWS result<std::optional<std::uint16_t>> into_port(F function, A... arguments) noexcept {
    const auto number = into_value<std::int32_t>(function, arguments...);
    if (!number) return number.error().details();
    return *number < 0 ? std::nullopt : std::optional(static_cast<std::uint16_t>(*number));
}

template <class F, class... A> IRI_THROWS result<std::string> into_array(F function, A... arguments) {
    char usual[512];
    std::size_t len;
    iri_error details;
    if (function(usual, sizeof usual, &len, arguments..., &details) == IRI_OK) return std::string(usual, len);
    if (details.status != IRI_ERR_BUFFER_TOO_SMALL) return details;
    std::string text(len, '\0');
    if (function(text.data(), len + 1, &len, arguments..., &details) != IRI_OK) return details;
    return text;
}

template <class F, class... A> IRI_THROWS result<std::string> into_string(F function, A... arguments) {
    owner<iri_buf> buf(iri_buf_new());
    if (!buf) return no_memory();
    iri_error details;
    if (function(buf.get(), arguments..., &details) != IRI_OK) return details;
    return std::string(*text_of(iri_buf_text(buf.get())));
}

template <class F, class... A> IRI_THROWS result<std::optional<std::string>> into_optional(F function, A... arguments) {
    result<std::string> text = into_string(function, arguments...);
    if (!text) return text.error().details();
    return text->empty() ? std::nullopt : std::optional(std::move(*text));
}

} // namespace iri::detail
