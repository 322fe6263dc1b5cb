// Filters and suffix lists. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

#ifndef IRI_SMALL
// Patterns to allow and to deny. It can be moved, but not copied.
class filter {
public:
    // For calling the C interface. It is NULL if there was no memory for it, and then refuses every link.
    const iri_filter *handle() const noexcept IRI_BORROWS { return handle_.get(); }

    result<> try_allow(detail::any_text pattern) noexcept { return call(iri_filter_allow, pattern); }
    IRI_THROWS filter &allow(detail::any_text pattern) & IRI_BORROWS { return try_allow(pattern).value(), *this; }
    IRI_THROWS filter allow(detail::any_text pattern) && { return std::move(allow(pattern)); }
    result<> try_deny(detail::any_text pattern) noexcept { return call(iri_filter_deny, pattern); }
    IRI_THROWS filter &deny(detail::any_text pattern) & IRI_BORROWS { return try_deny(pattern).value(), *this; }
    IRI_THROWS filter deny(detail::any_text pattern) && { return std::move(deny(pattern)); }
    filter &start_allow_list() & noexcept IRI_BORROWS { return iri_filter_start_allow_list(handle_.get()), *this; }
    filter start_allow_list() && noexcept { return std::move(start_allow_list()); }
    filter &start_deny_list() & noexcept IRI_BORROWS { return iri_filter_start_deny_list(handle_.get()), *this; }
    filter start_deny_list() && noexcept { return std::move(start_deny_list()); }

    // Any error is a refusal.
    result<> try_check(detail::any_text link) const noexcept { return call(iri_filter_check, link); }
    IRI_THROWS void check(detail::any_text link) const { try_check(link).value(); }

private:
    template <class F> result<> call(F function, detail::any_text text) const noexcept {
        if (!handle_) return detail::no_memory();
        iri_error details;
        if (function(handle_.get(), text.data(), text.size(), &details) != IRI_OK) return details;
        return std::monostate{};
    }

    detail::owner<iri_filter> handle_{iri_filter_new()};
};

// A Public Suffix List, which is the built-in one until another is loaded. It can be moved, but not copied.
class suffix_list {
public:
    // For calling the C interface.
    const iri_suffix_list *handle() const noexcept IRI_BORROWS { return handle_.get(); }

    result<> try_load(detail::any_text text) noexcept {
        if (!handle_) handle_.reset(iri_suffix_list_new());
        if (!handle_) return detail::no_memory();
        iri_error details;
        if (iri_suffix_list_load(handle_.get(), text.data(), text.size(), &details) != IRI_OK) return details;
        return std::monostate{};
    }
    IRI_THROWS suffix_list &load(detail::any_text text) & IRI_BORROWS { return try_load(text).value(), *this; }
    IRI_THROWS suffix_list load(detail::any_text text) && { return std::move(load(text)); }

    IRI_THROWS result<std::string> try_domain(detail::any_text name, detail::any_flags flags = {}) const {
        return detail::into_string(iri_suffix_list_domain, handle(), name.data(), name.size(), flags);
    }
    IRI_THROWS std::string domain(detail::any_text name, detail::any_flags flags = {}) const {
        return *try_domain(name, flags);
    }
    IRI_THROWS result<std::string> try_suffix(detail::any_text name, detail::any_flags flags = {}) const {
        return detail::into_string(iri_suffix_list_suffix, handle(), name.data(), name.size(), flags);
    }
    IRI_THROWS std::string suffix(detail::any_text name, detail::any_flags flags = {}) const {
        return *try_suffix(name, flags);
    }
    bool is_public_suffix(detail::any_text name, detail::any_flags flags = {}) const noexcept {
        return iri_is_public_suffix(handle(), name.data(), name.size(), flags);
    }
    bool is_cookie_domain(detail::any_text host, detail::any_text cookie_domain) const noexcept {
        return iri_is_cookie_domain(handle(), host.data(), host.size(), cookie_domain.data(), cookie_domain.size());
    }
    result<bool> try_is_same_site(const detail::any_ref &a, const detail::any_ref &b) const noexcept {
        return a.use([&](const iri_ref *one) {
            return b.use([&](const iri_ref *other) {
                return detail::into_value<bool>(iri_is_same_site, handle(), one, other);
            });
        });
    }
    IRI_THROWS bool is_same_site(const detail::any_ref &a, const detail::any_ref &b) const {
        return *try_is_same_site(a, b);
    }

private:
    detail::owner<iri_suffix_list> handle_;
};
#endif

} // namespace iri
