// URI templates. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

// The variables of URI templates. It can be moved, but not copied.
class variables {
public:
    // For calling the C interface. It is NULL until something has been set.
    const iri_variables *handle() const noexcept IRI_BORROWS { return handle_.get(); }

    // std::nullopt, or a null C string, makes the name undefined.
    result<> try_set(std::string_view name, std::optional<std::string_view> value) noexcept {
        return change(iri_variables_set, name, detail::str(value).ptr, detail::str(value).len);
    }
    IRI_THROWS variables &set(std::string_view name, std::optional<std::string_view> value) & {
        return try_set(name, value).value(), *this;
    }
    result<> try_set(std::string_view name, const char *value) noexcept { return try_set(name, detail::view(value)); }
    IRI_THROWS variables &set(std::string_view name, const char *value) & { return set(name, detail::view(value)); }
    IRI_THROWS result<> try_set_list(std::string_view name, const std::vector<std::string_view> &items) {
        return change(iri_variables_set_list, name, detail::strs(items).data(), items.size());
    }
    IRI_THROWS variables &set_list(std::string_view name, const std::vector<std::string_view> &items) & {
        return try_set_list(name, items).value(), *this;
    }
    IRI_THROWS result<> try_set_map(std::string_view name, const std::vector<query_pair> &pairs) {
        std::vector<iri_query_pair> all;
        for (const query_pair &pair : pairs) all.push_back({detail::str(pair.key), detail::str(pair.value)});
        return change(iri_variables_set_map, name, all.data(), all.size());
    }
    IRI_THROWS variables &set_map(std::string_view name, const std::vector<query_pair> &pairs) & {
        return try_set_map(name, pairs).value(), *this;
    }

private:
    template <class F, class T> result<> change(F function, std::string_view name, const T *value, std::size_t size) noexcept {
        if (!handle_) handle_.reset(iri_variables_new());
        if (!handle_) return detail::no_memory();
        iri_error details;
        if (function(handle_.get(), name.data(), name.size(), value, size, &details) != IRI_OK) return details;
        return std::monostate{};
    }

    detail::owner<iri_variables> handle_;
};

inline result<> try_validate_template(std::string_view text) noexcept {
    iri_error details;
    if (iri_validate_template(text.data(), text.size(), &details) != IRI_OK) return details;
    return std::monostate{};
}
IRI_THROWS inline void validate_template(std::string_view text) { try_validate_template(text).value(); }

IRI_THROWS inline result<std::string> try_expand(std::string_view text, const variables &given, std::uint32_t flags = 0) {
    return detail::into_string(iri_expand, text.data(), text.size(), given.handle(), flags);
}
IRI_THROWS inline std::string expand(std::string_view text, const variables &given, std::uint32_t flags = 0) {
    return *try_expand(text, given, flags);
}

} // namespace iri
