// How the layer calls C. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

namespace detail {

struct deleter {
    void operator()(iri_ref *handle) const noexcept { iri_free(handle); }
    void operator()(iri_buf *handle) const noexcept { iri_buf_free(handle); }
    void operator()(iri_report *handle) const noexcept { iri_report_free(handle); }
    void operator()(iri_variables *handle) const noexcept { iri_variables_free(handle); }
#ifndef IRI_SMALL
    void operator()(iri_filter *handle) const noexcept { iri_filter_free(handle); }
    void operator()(iri_suffix_list *handle) const noexcept { iri_suffix_list_free(handle); }
#endif
};

template <class T> using if_temporary_string = std::enable_if_t<std::is_same_v<std::remove_const_t<T>, std::string>>;

template <class T> using owner = std::unique_ptr<T, deleter>;

inline iri_error no_memory() noexcept {
    iri_error details{};
    details.status = IRI_ERR_NO_MEMORY;
    return details;
}

inline std::optional<std::string_view> view(iri_str text) noexcept {
    if (!text.ptr) return std::nullopt;
    return std::string_view(text.ptr, text.len);
}

inline std::optional<std::string_view> view(const char *text) noexcept {
    if (!text) return std::nullopt;
    return text;
}

// An empty string_view may have a null pointer, which C would take as absent.
inline iri_str str(std::optional<std::string_view> text) noexcept {
    if (!text) return {nullptr, 0};
    return {text->empty() ? "" : text->data(), text->size()};
}

IRI_THROWS inline std::vector<iri_str> strs(const std::vector<std::string_view> &texts) {
    std::vector<iri_str> all;
    for (const std::string_view text : texts) all.push_back(str(text));
    return all;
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
    return std::string(*view(iri_buf_text(buf.get())));
}

template <class F, class... A> IRI_THROWS result<std::optional<std::string>> into_optional(F function, A... arguments) {
    result<std::string> text = into_string(function, arguments...);
    if (!text) return text.error().details();
    return text->empty() ? std::nullopt : std::optional(std::move(*text));
}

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

struct next_segment {
    const iri_ref *handle;
    bool operator()(std::string_view &item, std::size_t &cursor) const noexcept {
        iri_str segment;
        return iri_next_segment(&segment, handle, &cursor) && (item = *view(segment), true);
    }
};

struct next_query_pair {
    const iri_ref *handle;
    bool operator()(query_pair &item, std::size_t &cursor) const noexcept {
        iri_query_pair pair;
        return iri_next_query_pair(&pair, handle, &cursor) && (item = {*view(pair.key), view(pair.value)}, true);
    }
};

struct next_query_value {
    const iri_ref *handle;
    std::string key;
    std::uint32_t flags;
    bool operator()(std::string_view &item, std::size_t &cursor) const noexcept {
        iri_str value;
        return iri_next_query_value(&value, handle, key.data(), key.size(), &cursor, flags) && (item = *view(value), true);
    }
};

struct next_of_parts {
    iri_parts parts;
    bool operator()(std::string_view &item, std::size_t &cursor) const noexcept {
        iri_str segment;
        return iri_parts_next_segment(&segment, &parts, &cursor) && (item = *view(segment), true);
    }
    bool operator()(query_pair &item, std::size_t &cursor) const noexcept {
        iri_query_pair pair;
        return iri_parts_next_query_pair(&pair, &parts, &cursor) && (item = {*view(pair.key), view(pair.value)}, true);
    }
};

#ifndef IRI_SMALL
struct next_match {
    std::string_view text;
    std::uint32_t flags;
    const char *schemes;
    IRI_THROWS bool operator()(match &item, std::size_t &cursor) const {
        iri_str found;
        iri_error details;
        if (iri_find(&found, text.data(), text.size(), &cursor, flags, schemes, &details) != IRI_OK) raise(details);
        return found.ptr && (item = {*view(found), cursor - found.len}, true);
    }
};
#endif

} // namespace detail

} // namespace iri
