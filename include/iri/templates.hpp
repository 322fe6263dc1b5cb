// URI templates. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

// The variables of URI templates. It can be moved, but not copied.
class variables {
public:
    // For calling the C interface. It is NULL until something has been set.
    const iri_variables *handle() const noexcept IRI_BORROWS { return handle_.get(); }

    // std::nullopt, or a null C string, makes the name undefined.
    result<> try_set(detail::any_text name, detail::maybe_text value) noexcept {
        return change(iri_variables_set, name, value.ptr, value.len);
    }
    IRI_THROWS variables &set(detail::any_text name, detail::maybe_text value) & IRI_BORROWS {
        return try_set(name, value).value(), *this;
    }
    IRI_THROWS variables set(detail::any_text name, detail::maybe_text value) && { return std::move(set(name, value)); }
    IRI_THROWS result<> try_set_list(detail::any_text name, const std::vector<std::string_view> &items) {
        return change(iri_variables_set_list, name, detail::strs(items).data(), items.size());
    }
    IRI_THROWS variables &set_list(detail::any_text name, const std::vector<std::string_view> &items) & IRI_BORROWS {
        return try_set_list(name, items).value(), *this;
    }
    IRI_THROWS variables set_list(detail::any_text name, const std::vector<std::string_view> &items) && {
        return std::move(set_list(name, items));
    }
    IRI_THROWS result<> try_set_map(detail::any_text name, const std::vector<query_pair> &pairs) {
        std::vector<iri_query_pair> all;
        for (const query_pair &pair : pairs) all.push_back({detail::str(pair.key), detail::str(pair.value)});
        return change(iri_variables_set_map, name, all.data(), all.size());
    }
    IRI_THROWS variables &set_map(detail::any_text name, const std::vector<query_pair> &pairs) & IRI_BORROWS {
        return try_set_map(name, pairs).value(), *this;
    }
    IRI_THROWS variables set_map(detail::any_text name, const std::vector<query_pair> &pairs) && {
        return std::move(set_map(name, pairs));
    }

private:
    template <class F, class T> result<> change(F function, detail::any_text name,
                                                const T *value, std::size_t size) noexcept {
        if (!handle_) handle_.reset(iri_variables_new());
        if (!handle_) return detail::no_memory();
        iri_error details;
        if (function(handle_.get(), name.data(), name.size(), value, size, &details) != IRI_OK) return details;
        return std::monostate{};
    }

    detail::owner<iri_variables> handle_;
};

inline result<> try_validate_template(detail::any_text text) noexcept {
    iri_error details;
    if (iri_validate_template(text.data(), text.size(), &details) != IRI_OK) return details;
    return std::monostate{};
}
IRI_THROWS inline void validate_template(detail::any_text text) { try_validate_template(text).value(); }

IRI_THROWS inline result<std::string> try_expand(detail::any_text text, const variables &given,
                                                 detail::any_flags flags = {}) {
    return detail::into_string(iri_expand, text.data(), text.size(), given.handle(), flags);
}
IRI_THROWS inline std::string expand(detail::any_text text, const variables &given, detail::any_flags flags = {}) {
    return *try_expand(text, given, flags);
}

} // namespace iri
