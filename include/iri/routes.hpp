// Matching URI templates. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

// A URI template that has been checked for matching. It can be moved, but not copied.
class route {
public:
    // The outcome of matching a text. The values point into that text, and are still percent-encoded. The route must
    // outlive this.
    class values {
    public:
        // Whether the text matched.
        explicit operator bool() const noexcept { return is_match_; }

        // There is none if the variable is undefined, or is not in the template.
        std::optional<std::string_view> operator[](detail::any_text name) const noexcept {
            const std::size_t index = index_of(name);
            return index < count_ ? detail::text_of(all()[index]) : std::nullopt;
        }

        // The items of a variable with `*`.
        IRI_THROWS std::vector<std::string_view> items(detail::any_text name) const {
            const std::size_t index = index_of(name);
            std::vector<std::string_view> found;
            iri_str item;
            for (std::size_t cursor = 0; index < count_ && iri_route_next_item(&item, route_, index, all() + index, &cursor);) {
                found.emplace_back(item.ptr, item.len);
            }
            return found;
        }

    private:
        friend class route;
        static constexpr std::size_t few = 16;

        IRI_THROWS values(const iri_route *handle, std::size_t count)
            : route_(handle), count_(count), many_(count > few ? count : 0) {}
        const iri_str *all() const noexcept { return count_ > few ? many_.data() : few_; }
        std::size_t index_of(std::string_view name) const noexcept {
            std::size_t index = 0;
            while (index < count_ && detail::text_of(iri_route_name(route_, index)) != name) index++;
            return index;
        }

        const iri_route *route_;
        std::size_t count_;
        bool is_match_ = false;
        iri_str few_[few] = {};
        std::vector<iri_str> many_;
    };

    static result<route> try_parse(detail::any_text text) noexcept {
        iri_route *handle;
        iri_error details;
        if (iri_route_new(&handle, text.data(), text.size(), &details) != IRI_OK) return details;
        return route(handle);
    }
    IRI_THROWS static route parse(detail::any_text text) { return *try_parse(text); }

    // For calling the C interface.
    const iri_route *handle() const noexcept IRI_BORROWS { return handle_.get(); }

    // Text that is not UTF-8 does not match. This allocates only for a template with more than 16 variables.
    IRI_THROWS values match(detail::any_text text) const & IRI_BORROWS {
        values found(handle_.get(), count_);
        iri_str *const room = count_ > values::few ? found.many_.data() : found.few_;
        found.is_match_ = iri_route_match(room, count_, handle_.get(), text.data(), text.size(), nullptr) == IRI_OK;
        return found;
    }
    template <class T, class = detail::if_temporary_string<T>> void match(T &&) const & = delete;
    void match(detail::any_text) const && = delete;

private:
    explicit route(iri_route *handle) noexcept : handle_(handle) {
        while (iri_route_name(handle, count_).ptr) count_++;
    }

    detail::owner<iri_route> handle_;
    std::size_t count_ = 0;
};

} // namespace iri
