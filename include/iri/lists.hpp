// Ranges and their items. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

struct query_pair {
    std::string_view key;
    std::optional<std::string_view> value;

    // So that a range of pairs can fill a map.
    template <class Key, class Value,
              detail::only_if<std::is_constructible_v<Key, std::string_view> &&
                              std::is_constructible_v<Value, std::optional<std::string_view>>> = 0>
    IRI_THROWS operator std::pair<Key, Value>() const {
        return std::pair<Key, Value>(key, value);
    }
};

// These are templates, so that a program's own are preferred.
template <class = void> bool operator==(const query_pair &a, const query_pair &b) noexcept {
    return a.key == b.key && a.value == b.value;
}
template <class = void> bool operator!=(const query_pair &a, const query_pair &b) noexcept {
    return a.key != b.key || a.value != b.value;
}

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

namespace detail {

struct next_query_value {
    iri_view source;
    std::string key;
    std::uint32_t flags;
    bool operator()(std::string_view &item, std::size_t &cursor) const noexcept {
        iri_str value;
        return iri_next_query_value(&value, iri_view_handle(&source), key.data(), key.size(), &cursor, flags) &&
               (item = *text_of(value), true);
    }
};

// Stands for Next in a range that goes both ways, over the segments of a path or the pairs of a query.
struct both_ways {
    static bool step(std::string_view &item, iri_str path, std::size_t &cursor, bool forward) noexcept {
        iri_parts parts{};
        parts.path = path;
        iri_str segment;
        return (forward ? iri_parts_next_segment : iri_parts_previous_segment)(&segment, &parts, &cursor) &&
               (item = *text_of(segment), true);
    }
    static bool step(query_pair &item, iri_str query, std::size_t &cursor, bool forward) noexcept {
        iri_parts parts{};
        parts.query = query;
        iri_query_pair pair;
        return (forward ? iri_parts_next_query_pair : iri_parts_previous_query_pair)(&pair, &parts, &cursor) &&
               (item = {*text_of(pair.key), text_of(pair.value)}, true);
    }
    static const char *start(std::string_view item) noexcept { return item.data(); }
    static const char *start(const query_pair &item) noexcept { return item.key.data(); }
};

template <class T> using list = range<T, both_ways>;

// A range that keeps alive the temporary that it points into. It does not convert to the plain range, which would not.
template <class Range> class owning {
public:
    using iterator = typename Range::iterator;

    owning(Range items, std::shared_ptr<const ref> source) noexcept : items_(std::move(items)), source_(std::move(source)) {}

    IRI_THROWS iterator begin() const { return items_.begin(); }
    iterator end() const noexcept { return items_.end(); }
    auto empty() const noexcept { return items_.empty(); }
    auto front() const noexcept { return items_.front(); }
    auto back() const noexcept { return items_.back(); }

private:
    Range items_;
    std::shared_ptr<const ref> source_;
};

} // namespace detail

// Segments or query pairs. The range and its iterators point into the text alone.
template <class T> class range<T, detail::both_ways> {
public:
    class iterator {
    public:
        using iterator_category = std::bidirectional_iterator_tag;
        using value_type = T;
        using difference_type = std::ptrdiff_t;
        // A value, so that it outlives a reverse iterator's copy of this one. It is const so that `auto &` takes it.
        using reference = const T;
        // Likewise: a reverse iterator converts the result of -> to this.
        class pointer {
        public:
            pointer(const T *from) noexcept : item_(*from) {}
            const T *operator->() const noexcept { return &item_; }

        private:
            T item_;
        };

        iterator() = default;

        reference operator*() const noexcept { return item_; }
        const T *operator->() const noexcept { return &item_; }
        iterator &operator++() noexcept { return before_ = after_, step(after_, true); }
        iterator &operator--() noexcept { return after_ = before_, step(before_, false); }
        iterator operator++(int) noexcept {
            const iterator old = *this;
            return ++*this, old;
        }
        iterator operator--(int) noexcept {
            const iterator old = *this;
            return --*this, old;
        }
        friend bool operator==(const iterator &a, const iterator &b) noexcept {
            return detail::both_ways::start(a.item_) == detail::both_ways::start(b.item_);
        }
        friend bool operator!=(const iterator &a, const iterator &b) noexcept { return !(a == b); }

    private:
        friend range;
        iterator(iri_str text, std::size_t cursor) noexcept : text_(text), before_(cursor), after_(cursor) {}
        iterator &step(std::size_t &cursor, bool forward) noexcept {
            if (!detail::both_ways::step(item_, text_, cursor, forward)) item_ = {};
            return *this;
        }

        iri_str text_{};
        // The cursors on both sides of the item, which at the end points nowhere.
        std::size_t before_ = 0, after_ = 0;
        T item_{};
    };

    range() = default;
    explicit range(iri_str text) noexcept : text_(text) {}

    iterator begin() const noexcept { return ++iterator(text_, 0); }
    iterator end() const noexcept { return iterator(text_, SIZE_MAX); }
    bool empty() const noexcept { return begin() == end(); }
    // For an empty range, these give an empty item.
    T front() const noexcept { return *begin(); }
    T back() const noexcept { return *--end(); }

private:
    iri_str text_{};
};

} // namespace iri
