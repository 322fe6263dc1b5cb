// The reference that owns its text. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

namespace detail {

// The ref in a result. Through the -> of a temporary result it looks like a variable, though a range-based for
// destroys it before the first item. So its ranges inherit the text when it goes.
template <class Ref> class held : public Ref {
public:
    held(Ref &&value) noexcept : Ref(std::move(value)) {}
    held(held &&other) noexcept : Ref(std::move(other)) {}
    IRI_THROWS held(const held &other) : Ref(static_cast<const Ref &>(other)) {}
    held &operator=(held &&other) noexcept { return Ref::operator=(std::move(other)), *this; }
    IRI_THROWS held &operator=(const held &other) { return Ref::operator=(other), *this; }
    ~held() {
        if (heir_) *heir_ = std::move(*this);
    }

    IRI_THROWS auto segments() { return inheriting(Ref::segments()); }
    IRI_THROWS auto query_pairs() { return inheriting(Ref::query_pairs()); }
    IRI_THROWS auto query_values(any_text key, any_flags flags = {}) { return inheriting(Ref::query_values(key, flags)); }

private:
    template <class Range> IRI_THROWS owning<Range> inheriting(Range range) {
        if (!heir_) heir_ = std::make_shared<Ref>();
        return {std::move(range), heir_};
    }

    std::shared_ptr<Ref> heir_;
};

template <> struct holder<ref> {
    using type = held<ref>;
};

} // namespace detail

// One valid IRI reference, with value semantics. Made by default or moved from, it is the empty one.
// A new value takes one allocation. The members that only read it are in detail::reader.
class ref : public detail::reader<ref> {
public:
    ref() noexcept = default;
    ref(ref &&) noexcept = default;
    IRI_THROWS ref(const ref &other) : ref(other.try_copy().value()) {}
    ref &operator=(ref &&) noexcept = default;
    IRI_THROWS ref &operator=(const ref &other) { return *this = other.try_copy().value(); }
    ~ref() = default;
    IRI_THROWS explicit ref(const view &other);

    result<ref> try_copy() const noexcept { return clone(handle()); }

    // For calling the C interface. It is never NULL. A change keeps it, but shrink_to_fit and assigning do not.
    const iri_ref *handle() const noexcept IRI_BORROWS { return handle_ ? handle_.get() : iri_empty(); }

    // Making one.

    static result<ref> try_parse(detail::any_text text, detail::any_rule rule = iri::rule::iri_reference) noexcept {
        // A LEIRI is converted. Any other text is kept as it stands, which takes no buffer.
        const std::uint32_t grammar = rule & ~std::uint32_t{IRI_ALLOW_BIDI_FORMATTING};
        if (grammar == IRI_RULE_LEIRI || grammar == IRI_RULE_LEIRI_REFERENCE) {
            return make(iri_parse, text.data(), text.size(), rule);
        }
        iri_view parsed;
        iri_error details;
        if (iri_view_parse(&parsed, text.data(), text.size(), rule, &details) != IRI_OK) return details;
        return clone(iri_view_handle(&parsed));
    }
    IRI_THROWS static ref parse(detail::any_text text, detail::any_rule rule = iri::rule::iri_reference) {
        return *try_parse(text, rule);
    }

    static result<ref> try_parse_utf16(std::u16string_view text,
                                       detail::any_rule rule = iri::rule::iri_reference) noexcept {
        return make(iri_parse_utf16, reinterpret_cast<const std::uint16_t *>(text.data()), text.size(), rule);
    }
    IRI_THROWS static ref parse_utf16(std::u16string_view text, detail::any_rule rule = iri::rule::iri_reference) {
        return *try_parse_utf16(text, rule);
    }

#ifndef IRI_SMALL
    static result<ref> try_parse_charset(detail::any_text text, detail::any_rule rule, const char *charset) noexcept {
        return make(iri_parse_charset, text.data(), text.size(), rule, charset);
    }
    IRI_THROWS static ref parse_charset(detail::any_text text, detail::any_rule rule, const char *charset) {
        return *try_parse_charset(text, rule, charset);
    }
#endif

    static result<ref> try_build(const parts &p) noexcept {
        const iri_parts c = p.to_c();
        return make(iri_build, &c);
    }
    IRI_THROWS static ref build(const parts &p) { return *try_build(p); }

    static result<ref> try_from_leiri(detail::any_text text) noexcept {
        return make(iri_from_leiri, text.data(), text.size());
    }
    IRI_THROWS static ref from_leiri(detail::any_text text) { return *try_from_leiri(text); }

    static result<ref> try_repair(detail::any_text text, detail::any_flags flags = {},
                                  const char *default_scheme = nullptr) noexcept {
        return make(iri_repair, text.data(), text.size(), flags, default_scheme);
    }
    IRI_THROWS static ref repair(detail::any_text text, detail::any_flags flags = {},
                                 const char *default_scheme = nullptr) {
        return *try_repair(text, flags, default_scheme);
    }

#ifndef IRI_SMALL
    static result<ref> try_from_web(detail::any_text text, detail::maybe_text base = std::nullopt,
                                    const char *query_charset = nullptr) noexcept {
        return make(iri_from_web, text.data(), text.size(), base.ptr, base.len, query_charset);
    }
    IRI_THROWS static ref from_web(detail::any_text text, detail::maybe_text base = std::nullopt,
                                   const char *query_charset = nullptr) {
        return *try_from_web(text, base, query_charset);
    }
#endif
    static result<ref> try_from_path(detail::any_text path, detail::any_flags flags = {},
                                     const char *charset = nullptr) noexcept {
        return make(iri_from_path, path.data(), path.size(), flags, charset);
    }
    IRI_THROWS static ref from_path(detail::any_text path, detail::any_flags flags = {}, const char *charset = nullptr) {
        return *try_from_path(path, flags, charset);
    }

    // For std::filesystem::path, whose header this one does without.
    template <class Path, class = decltype(Path::preferred_separator)>
    IRI_THROWS static result<ref> try_from_path(const Path &path, detail::any_flags flags = {},
                                                const char *charset = nullptr) {
        if constexpr (std::is_same_v<typename Path::value_type, char>) {
            return try_from_path(path.native(), flags, charset);
        } else {
            return try_from_path(path.u8string(), flags, charset);
        }
    }
    template <class Path, class = decltype(Path::preferred_separator)>
    IRI_THROWS static ref from_path(const Path &path, detail::any_flags flags = {}, const char *charset = nullptr) {
        return *try_from_path(path, flags, charset);
    }

#ifndef IRI_SMALL
    static result<ref> try_from_xml(detail::any_text text, detail::any_flags flags = {},
                                    const char *charset = nullptr) noexcept {
        return make(iri_from_xml, text.data(), text.size(), flags, charset);
    }
    IRI_THROWS static ref from_xml(detail::any_text text, detail::any_flags flags = {}, const char *charset = nullptr) {
        return *try_from_xml(text, flags, charset);
    }
#endif

    static result<ref> try_from_turtle(detail::any_text text, detail::any_flags flags = {}) noexcept {
        return make(iri_from_turtle, text.data(), text.size(), flags);
    }
    IRI_THROWS static ref from_turtle(detail::any_text text, detail::any_flags flags = {}) {
        return *try_from_turtle(text, flags);
    }

    // Reading it. These are the members of detail::reader, marked as pointing into this object.

    const char *c_str() const noexcept IRI_BORROWS { return str().data(); }
    std::string_view str() const noexcept IRI_BORROWS { return reader::str(); }
    std::string_view namespace_() const noexcept IRI_BORROWS { return reader::namespace_(); }
    std::string_view local_name() const noexcept IRI_BORROWS { return reader::local_name(); }
    std::optional<std::string_view> get(iri_part part) const noexcept IRI_BORROWS { return reader::get(part); }
    std::optional<std::string_view> scheme() const noexcept IRI_BORROWS { return reader::scheme(); }
    std::optional<std::string_view> authority() const noexcept IRI_BORROWS { return reader::authority(); }
    std::optional<std::string_view> userinfo() const noexcept IRI_BORROWS { return reader::userinfo(); }
    std::optional<std::string_view> user() const noexcept IRI_BORROWS { return reader::user(); }
    std::optional<std::string_view> password() const noexcept IRI_BORROWS { return reader::password(); }
    std::optional<std::string_view> host() const noexcept IRI_BORROWS { return reader::host(); }
    std::optional<std::string_view> port() const noexcept IRI_BORROWS { return reader::port(); }
    std::optional<std::string_view> path() const noexcept IRI_BORROWS { return reader::path(); }
    std::optional<std::string_view> query() const noexcept IRI_BORROWS { return reader::query(); }
    std::optional<std::string_view> fragment() const noexcept IRI_BORROWS { return reader::fragment(); }
    std::optional<std::string_view> file_name() const noexcept IRI_BORROWS { return reader::file_name(); }
    std::optional<std::string_view> extension() const noexcept IRI_BORROWS { return reader::extension(); }
    std::optional<std::string_view> query_value(detail::any_text key,
                                                detail::any_flags flags = {}) const noexcept IRI_BORROWS {
        return reader::query_value(key, flags);
    }
    auto segments() const & noexcept IRI_BORROWS { return reader::segments(); }
    auto query_pairs() const & noexcept IRI_BORROWS { return reader::query_pairs(); }
    IRI_THROWS auto query_values(detail::any_text key, detail::any_flags flags = {}) const & IRI_BORROWS {
        return reader::query_values(key, flags);
    }

    // A range takes a temporary along, since a range-based for would destroy that before the first item.
    IRI_THROWS auto segments() && { return take_into(segments()); }
    IRI_THROWS auto query_pairs() && { return take_into(query_pairs()); }
    IRI_THROWS auto query_values(detail::any_text key, detail::any_flags flags = {}) && {
        return take_into(query_values(key, flags));
    }
    void segments() const && = delete;
    void query_pairs() const && = delete;
    void query_values(detail::any_text, detail::any_flags = {}) const && = delete;

    // Making another of a temporary, in its own memory where that can be done.

    using reader::to_uri, reader::try_to_uri;
    result<ref> try_to_uri(detail::any_flags flags = {}, const char *query_charset = nullptr) && noexcept {
        return take_changed(iri_to_uri, handle(), flags, query_charset);
    }
    IRI_THROWS ref to_uri(detail::any_flags flags = {}, const char *query_charset = nullptr) && {
        return *std::move(*this).try_to_uri(flags, query_charset);
    }

    using reader::to_iri, reader::try_to_iri;
    result<ref> try_to_iri(detail::any_flags flags = {}) && noexcept { return take_changed(iri_to_iri, handle(), flags); }
    IRI_THROWS ref to_iri(detail::any_flags flags = {}) && { return *std::move(*this).try_to_iri(flags); }

    using reader::normalize, reader::try_normalize;
    result<ref> try_normalize(detail::any_flags flags = {}) && noexcept {
        return take_changed(iri_normalize, handle(), flags);
    }
    IRI_THROWS ref normalize(detail::any_flags flags = {}) && { return *std::move(*this).try_normalize(flags); }

#ifndef IRI_SMALL
    using reader::match_key, reader::try_match_key;
    result<ref> try_match_key(detail::any_flags flags = {}, const char *legacy = nullptr) && noexcept {
        return take_changed(iri_match_key, handle(), flags, legacy);
    }
    IRI_THROWS ref match_key(detail::any_flags flags = {}, const char *legacy = nullptr) && {
        return *std::move(*this).try_match_key(flags, legacy);
    }
#endif

    // These also take whatever converts to a ref.
    friend bool operator==(const ref &a, const ref &b) noexcept { return a.str() == b.str(); }
    friend bool operator!=(const ref &a, const ref &b) noexcept { return a.str() != b.str(); }
    friend bool operator<(const ref &a, const ref &b) noexcept { return a.str() < b.str(); }
    friend bool operator>(const ref &a, const ref &b) noexcept { return a.str() > b.str(); }
    friend bool operator<=(const ref &a, const ref &b) noexcept { return a.str() <= b.str(); }
    friend bool operator>=(const ref &a, const ref &b) noexcept { return a.str() >= b.str(); }

    // Changing it. On failure nothing changes. On a temporary, each gives the changed value.

    // std::nullopt unsets the part.
    result<> try_set(iri_part part, detail::maybe_text text) noexcept {
        return change(iri_set, part, text.ptr, text.len);
    }
    IRI_THROWS ref &set(iri_part part, detail::maybe_text text) & IRI_BORROWS { return done(try_set(part, text)); }
    IRI_THROWS ref set(iri_part part, detail::maybe_text text) && { return set(part, text).take(); }

    result<> try_append_segment(detail::any_text data) noexcept {
        return change(iri_append_segment, data.data(), data.size());
    }
    IRI_THROWS ref &append_segment(detail::any_text data) & IRI_BORROWS { return done(try_append_segment(data)); }
    IRI_THROWS ref append_segment(detail::any_text data) && { return append_segment(data).take(); }

    result<> try_remove_segment(std::size_t index) noexcept { return change(iri_remove_segment, index); }
    IRI_THROWS ref &remove_segment(std::size_t index) & IRI_BORROWS { return done(try_remove_segment(index)); }
    IRI_THROWS ref remove_segment(std::size_t index) && { return remove_segment(index).take(); }

    result<> try_append_query(detail::any_text key, detail::maybe_text value) noexcept {
        return change(iri_append_query, key.data(), key.size(), value.ptr, value.len);
    }
    IRI_THROWS ref &append_query(detail::any_text key, detail::maybe_text value) & IRI_BORROWS {
        return done(try_append_query(key, value));
    }
    IRI_THROWS ref append_query(detail::any_text key, detail::maybe_text value) && {
        return append_query(key, value).take();
    }

    result<> try_set_query(detail::any_text key, detail::maybe_text value) noexcept {
        return change(iri_set_query, key.data(), key.size(), value.ptr, value.len);
    }
    IRI_THROWS ref &set_query(detail::any_text key, detail::maybe_text value) & IRI_BORROWS {
        return done(try_set_query(key, value));
    }
    IRI_THROWS ref set_query(detail::any_text key, detail::maybe_text value) && { return set_query(key, value).take(); }

    IRI_THROWS result<> try_keep_query(const std::vector<std::string_view> &keys,
                                       const std::vector<std::string_view> &prefixes = {}) {
        return change(iri_keep_query, detail::strs(keys).data(), keys.size(),
                      detail::strs(prefixes).data(), prefixes.size());
    }
    IRI_THROWS ref &keep_query(const std::vector<std::string_view> &keys,
                               const std::vector<std::string_view> &prefixes = {}) & IRI_BORROWS {
        return done(try_keep_query(keys, prefixes));
    }
    IRI_THROWS ref keep_query(const std::vector<std::string_view> &keys,
                              const std::vector<std::string_view> &prefixes = {}) && {
        return keep_query(keys, prefixes).take();
    }

    IRI_THROWS result<> try_replace_prefix(const std::vector<std::pair<std::string_view, std::string_view>> &pairs) {
        std::vector<iri_str> olds, news;
        for (const auto &pair : pairs) {
            olds.push_back(detail::str(pair.first));
            news.push_back(detail::str(pair.second));
        }
        return change(iri_replace_prefix, olds.data(), news.data(), pairs.size());
    }
    IRI_THROWS ref &replace_prefix(const std::vector<std::pair<std::string_view, std::string_view>> &pairs) & IRI_BORROWS {
        return done(try_replace_prefix(pairs));
    }
    IRI_THROWS ref replace_prefix(const std::vector<std::pair<std::string_view, std::string_view>> &pairs) && {
        return replace_prefix(pairs).take();
    }

    result<> try_remove_query(detail::any_text key, detail::any_flags flags = {}) noexcept {
        return change(iri_remove_query, key.data(), key.size(), flags);
    }
    IRI_THROWS ref &remove_query(detail::any_text key, detail::any_flags flags = {}) & IRI_BORROWS {
        return done(try_remove_query(key, flags));
    }
    IRI_THROWS ref remove_query(detail::any_text key, detail::any_flags flags = {}) && {
        return remove_query(key, flags).take();
    }

    result<> try_sort_query() noexcept { return change(iri_sort_query); }
    IRI_THROWS ref &sort_query() & IRI_BORROWS { return done(try_sort_query()); }
    IRI_THROWS ref sort_query() && { return sort_query().take(); }

    // A change keeps memory for the next one, and this gives it back. A new value has none to spare, and neither
    // has a changed temporary.
    void shrink_to_fit() noexcept { handle_.reset(iri_compact(handle_.release())); }

private:
    template <class, class> friend class detail::reader;
    friend view;

    explicit ref(iri_ref *handle) noexcept : handle_(handle) {}

    static result<ref> clone(const iri_ref *source) noexcept {
        if (iri_ref *const handle = iri_clone(source)) return ref(handle);
        return detail::no_memory();
    }

    template <class F, class... A> result<> change(F function, A... arguments) noexcept {
        if (!handle_) handle_.reset(iri_new());
        if (!handle_) return detail::no_memory();
        iri_error details;
        if (function(handle_.get(), arguments..., &details) != IRI_OK) return details;
        return std::monostate{};
    }

    template <class Range> IRI_THROWS detail::owning<Range> take_into(Range range) {
        return {std::move(range), std::make_shared<ref>(std::move(*this))};
    }

    ref take() noexcept { return shrink_to_fit(), std::move(*this); }

    template <class F, class... A> result<ref> take_changed(F function, A... arguments) noexcept {
        const result<> outcome = change(function, arguments...);
        if (!outcome) return outcome.error().details();
        return take();
    }

    template <class F, class... A> static result<ref> make(F function, A... arguments) noexcept {
        return ref().take_changed(function, arguments...);
    }

    IRI_THROWS ref &done(const result<> &outcome) { return outcome.value(), *this; }

    detail::owner<iri_ref> handle_;
};

} // namespace iri
