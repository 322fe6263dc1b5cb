// Ranges and their items. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

struct query_pair {
    std::string_view key;
    std::optional<std::string_view> value;
};

// A finding of lint, or a change of repair. See iri_report_entry.
struct report_entry {
    std::string_view code;
    std::size_t offset, length;
    std::uint32_t severity;
    char32_t code_point;
    std::string message;
};

// An IRI in running text.
struct match {
    std::string_view text;
    std::size_t offset;
};

// A range whose items come from a cursor. Next is a function object: bool(T &item, size_t &cursor).
template <class T, class Next> class range {
public:
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = T;
        using difference_type = std::ptrdiff_t;
        using pointer = const T *;
        using reference = const T &;

        iterator() = default;
        IRI_THROWS explicit iterator(Next next) : next_(next), at_end_(false) { ++*this; }

        reference operator*() const noexcept { return item_; }
        pointer operator->() const noexcept { return &item_; }
        IRI_THROWS iterator &operator++() { return at_end_ = !next_(item_, cursor_), *this; }
        IRI_THROWS iterator operator++(int) {
            iterator old = *this;
            return ++*this, old;
        }
        friend bool operator==(const iterator &a, const iterator &b) noexcept {
            return a.at_end_ == b.at_end_ && (a.at_end_ || a.cursor_ == b.cursor_);
        }
        friend bool operator!=(const iterator &a, const iterator &b) noexcept { return !(a == b); }

    private:
        Next next_{};
        T item_{};
        std::size_t cursor_ = 0;
        bool at_end_ = true;
    };

    explicit range(Next next) noexcept : next_(std::move(next)) {}
    IRI_THROWS iterator begin() const { return iterator(next_); }
    iterator end() const noexcept { return iterator(); }

private:
    Next next_;
};

} // namespace iri
