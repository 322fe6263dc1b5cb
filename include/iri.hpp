// libiri for C++17: a thin layer over <iri.h>, which documents each operation, its flags and its errors.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Each call that can fail has two forms. `try_x` returns an iri::result and never throws an
// iri::error. `x` returns the value and throws iri::error, or aborts under -fno-exceptions.
//
// With the small archive, IRI_SMALL hides what needs a table here as it does in <iri.h>.
//
// A string_view or a range from an iri::ref is good until that is changed, assigned or destroyed.

#ifndef IRI_HPP
#define IRI_HPP

#if __cplusplus < 201703L && !defined(_MSC_VER)
#error "iri.hpp needs C++17; iri.h needs only C++11"
#endif

#include <iri.h>

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <exception>
#include <functional>
#include <iterator>
#include <memory>
#include <new>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

// The result points into this object or argument. Clang warns where that is a temporary.
#if defined(__clang__)
#define IRI_BORROWS [[clang::lifetimebound]]
#else
#define IRI_BORROWS
#endif

// A function that may throw has another symbol where it aborts instead, so one program can have files of
// both kinds, and pass values between them. Microsoft's ABI has no such tags: there the linker refuses the mix.
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
#define IRI_THROWS
#ifdef _MSC_VER
#pragma detect_mismatch("iri_exceptions", "on")
#endif
#elif defined(_MSC_VER)
#define IRI_THROWS
#pragma detect_mismatch("iri_exceptions", "off")
#else
#define IRI_THROWS [[gnu::abi_tag("aborts")]]
#endif

namespace iri {

// Why a call failed, and where.
class error : public std::exception {
public:
    explicit error(const iri_error &details) noexcept : details_(details) {}
    error(const error &other) noexcept : std::exception(other), details_(other.details_) {}
    error &operator=(const error &other) noexcept { return details_ = other.details_, wording_ = unworded, *this; }

    // The message is put into words when it is first asked for, by one of the threads that ask.
    const char *what() const noexcept IRI_BORROWS override {
        if (int expected = unworded; wording_.compare_exchange_strong(expected, in_progress)) {
            iri_error_format(message_, sizeof message_, &details_);
            wording_ = worded;
        }
        while (wording_ != worded) {}
        return message_;
    }
    iri_status status() const noexcept { return details_.status; }
    std::size_t offset() const noexcept { return details_.offset; }
    std::size_t length() const noexcept { return details_.length; }
    // What a person can do about it; may be empty.
    std::string_view hint() const noexcept {
        const iri_str hint = iri_error_hint(&details_);
        return {hint.ptr, hint.len};
    }
    const iri_error &details() const noexcept IRI_BORROWS { return details_; }

private:
    enum { unworded, in_progress, worded };

    iri_error details_;
    mutable std::atomic<int> wording_{unworded};
    mutable char message_[256];
};

namespace detail {

IRI_THROWS [[noreturn]] inline void raise(const iri_error &details) {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    throw error(details);
#else
    static_cast<void>(details);
    std::abort();
#endif
}

// It is never destroyed, so the destructor of a global may still ask for it.
inline const error &no_error() noexcept {
    alignas(error) static unsigned char storage[sizeof(error)];
    static const error *const none = new (storage) error(iri_error{});
    return *none;
}

} // namespace detail

// A value, or the error that kept it from being made.
template <class T = std::monostate> class [[nodiscard]] result {
public:
    result(T value) : state_(std::move(value)) {}
    result(const iri_error &details) noexcept : state_(std::in_place_index<1>, details) {}

    bool has_value() const noexcept { return state_.index() == 0; }
    explicit operator bool() const noexcept { return has_value(); }

    // These throw the error if there is no value.
    IRI_THROWS T &value() & IRI_BORROWS { return check(), *std::get_if<0>(&state_); }
    IRI_THROWS const T &value() const & IRI_BORROWS { return check(), *std::get_if<0>(&state_); }
    IRI_THROWS T value() && { return std::move(value()); }
    IRI_THROWS T &operator*() & IRI_BORROWS { return value(); }
    IRI_THROWS const T &operator*() const & IRI_BORROWS { return value(); }
    IRI_THROWS T operator*() && { return std::move(value()); }
    IRI_THROWS T *operator->() IRI_BORROWS { return &value(); }
    IRI_THROWS const T *operator->() const IRI_BORROWS { return &value(); }

    // Its status is IRI_OK if there is a value.
    const iri::error &error() const noexcept IRI_BORROWS {
        return has_value() ? detail::no_error() : *std::get_if<1>(&state_);
    }

private:
    IRI_THROWS void check() const {
        if (!has_value()) detail::raise(error().details());
    }

    std::variant<T, iri::error> state_;
};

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

// The components, without their delimiters.
struct parts {
    std::optional<std::string_view> scheme, userinfo, host, port;
    std::string_view path;
    std::optional<std::string_view> query, fragment;

    // For calling the C interface.
    iri_parts to_c() const noexcept {
        using detail::str;
        return {str(scheme), str(userinfo), str(host), str(port), str(path), str(query), str(fragment)};
    }

    // These are the members of iri::ref. What they give points into the text, not into this object.
    std::uint32_t host_kind() const noexcept {
        const iri_parts c = to_c();
        return iri_parts_host_kind(&c);
    }
    IRI_THROWS std::vector<std::uint8_t> host_address() const {
        const iri_parts c = to_c();
        std::uint8_t bytes[16];
        return {bytes, bytes + iri_parts_host_address(bytes, &c)};
    }
    IRI_THROWS result<std::optional<std::uint16_t>> try_port_number() const noexcept {
        const iri_parts c = to_c();
        return detail::into_port(iri_parts_port_number, &c);
    }
    IRI_THROWS std::optional<std::uint16_t> port_number() const { return *try_port_number(); }
    auto segments() const noexcept { return range<std::string_view, detail::next_of_parts>({to_c()}); }
    auto query_pairs() const noexcept { return range<query_pair, detail::next_of_parts>({to_c()}); }
};

// One valid IRI reference, with value semantics. Made by default or moved from, it is the empty one.
// ==, < and std::hash go by the text alone; compare and hash take a level.
class ref {
public:
    ref() noexcept = default;
    ref(ref &&) noexcept = default;
    IRI_THROWS ref(const ref &other) : ref(other.try_copy().value()) {}
    ref &operator=(ref &&) noexcept = default;
    IRI_THROWS ref &operator=(const ref &other) { return *this = other.try_copy().value(); }
    ~ref() = default;

    result<ref> try_copy() const noexcept { return make(iri_copy, handle()); }

    // For calling the C interface. It is never NULL.
    const iri_ref *handle() const noexcept IRI_BORROWS { return handle_ ? handle_.get() : iri_empty(); }

    // Making one.

    static result<ref> try_parse(std::string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) noexcept {
        return make(iri_parse, text.data(), text.size(), rule);
    }
    IRI_THROWS static ref parse(std::string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
        return *try_parse(text, rule);
    }

    static result<ref> try_parse_utf16(std::u16string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) noexcept {
        return make(iri_parse_utf16, reinterpret_cast<const std::uint16_t *>(text.data()), text.size(), rule);
    }
    IRI_THROWS static ref parse_utf16(std::u16string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
        return *try_parse_utf16(text, rule);
    }

#ifndef IRI_SMALL
    static result<ref> try_parse_charset(std::string_view text, std::uint32_t rule, const char *charset) noexcept {
        return make(iri_parse_charset, text.data(), text.size(), rule, charset);
    }
    IRI_THROWS static ref parse_charset(std::string_view text, std::uint32_t rule, const char *charset) {
        return *try_parse_charset(text, rule, charset);
    }
#endif

    static result<ref> try_build(const parts &p) noexcept {
        const iri_parts c = p.to_c();
        return make(iri_build, &c);
    }
    IRI_THROWS static ref build(const parts &p) { return *try_build(p); }

    static result<ref> try_from_leiri(std::string_view text) noexcept {
        return make(iri_from_leiri, text.data(), text.size());
    }
    IRI_THROWS static ref from_leiri(std::string_view text) { return *try_from_leiri(text); }

    static result<ref> try_repair(std::string_view text, std::uint32_t flags = 0,
                                  const char *default_scheme = nullptr) noexcept {
        return make(iri_repair, text.data(), text.size(), flags, default_scheme);
    }
    IRI_THROWS static ref repair(std::string_view text, std::uint32_t flags = 0, const char *default_scheme = nullptr) {
        return *try_repair(text, flags, default_scheme);
    }

#ifndef IRI_SMALL
    static result<ref> try_from_web(std::string_view text, std::optional<std::string_view> base = std::nullopt,
                                    const char *query_charset = nullptr) noexcept {
        return make(iri_from_web, text.data(), text.size(), detail::str(base).ptr, detail::str(base).len, query_charset);
    }
    IRI_THROWS static ref from_web(std::string_view text, std::optional<std::string_view> base = std::nullopt,
                                   const char *query_charset = nullptr) {
        return *try_from_web(text, base, query_charset);
    }
#endif
    static result<ref> try_from_path(std::string_view path, std::uint32_t flags = 0,
                                     const char *charset = nullptr) noexcept {
        return make(iri_from_path, path.data(), path.size(), flags, charset);
    }
    IRI_THROWS static ref from_path(std::string_view path, std::uint32_t flags = 0, const char *charset = nullptr) {
        return *try_from_path(path, flags, charset);
    }

#ifndef IRI_SMALL
    static result<ref> try_from_xml(std::string_view text, std::uint32_t flags = 0,
                                    const char *charset = nullptr) noexcept {
        return make(iri_from_xml, text.data(), text.size(), flags, charset);
    }
    IRI_THROWS static ref from_xml(std::string_view text, std::uint32_t flags = 0, const char *charset = nullptr) {
        return *try_from_xml(text, flags, charset);
    }
#endif

    static result<ref> try_from_turtle(std::string_view text, std::uint32_t flags = 0) noexcept {
        return make(iri_from_turtle, text.data(), text.size(), flags);
    }
    IRI_THROWS static ref from_turtle(std::string_view text, std::uint32_t flags = 0) {
        return *try_from_turtle(text, flags);
    }

    // Reading it.

    std::string_view str() const noexcept IRI_BORROWS { return detail::view(iri_text(handle_.get())).value_or(""); }
    const char *c_str() const noexcept IRI_BORROWS { return str().data(); }

    std::optional<std::string_view> get(iri_part part) const noexcept IRI_BORROWS {
        return detail::view(iri_get(handle(), part));
    }
    std::optional<std::string_view> scheme() const noexcept IRI_BORROWS { return get(IRI_PART_SCHEME); }
    std::optional<std::string_view> authority() const noexcept IRI_BORROWS { return get(IRI_PART_AUTHORITY); }
    std::optional<std::string_view> userinfo() const noexcept IRI_BORROWS { return get(IRI_PART_USERINFO); }
    std::optional<std::string_view> user() const noexcept IRI_BORROWS { return get(IRI_PART_USER); }
    std::optional<std::string_view> password() const noexcept IRI_BORROWS { return get(IRI_PART_PASSWORD); }
    std::optional<std::string_view> host() const noexcept IRI_BORROWS { return get(IRI_PART_HOST); }
    std::optional<std::string_view> port() const noexcept IRI_BORROWS { return get(IRI_PART_PORT); }
    // The path is never absent. It is an optional so that all components read alike.
    std::optional<std::string_view> path() const noexcept IRI_BORROWS { return get(IRI_PART_PATH); }
    std::optional<std::string_view> query() const noexcept IRI_BORROWS { return get(IRI_PART_QUERY); }
    std::optional<std::string_view> fragment() const noexcept IRI_BORROWS { return get(IRI_PART_FRAGMENT); }

    std::uint32_t host_kind() const noexcept { return iri_host_kind(handle()); }

    // In network byte order: 4 bytes, 16, or none for a host that is no address.
    IRI_THROWS std::vector<std::uint8_t> host_address() const {
        std::uint8_t bytes[16];
        return {bytes, bytes + iri_host_address(bytes, handle())};
    }

    IRI_THROWS result<std::optional<std::uint16_t>> try_port_number() const noexcept {
        return detail::into_port(iri_port_number, handle());
    }
    IRI_THROWS std::optional<std::uint16_t> port_number() const { return *try_port_number(); }

    IRI_THROWS result<std::optional<std::uint16_t>> try_effective_port() const noexcept {
        return detail::into_port(iri_effective_port, handle());
    }
    IRI_THROWS std::optional<std::uint16_t> effective_port() const { return *try_effective_port(); }
    std::optional<std::string_view> file_name() const noexcept IRI_BORROWS { return detail::view(iri_file_name(handle())); }
    std::optional<std::string_view> extension() const noexcept IRI_BORROWS { return detail::view(iri_extension(handle())); }
    // With an underscore, since the plain name is a keyword.
    std::string_view namespace_() const noexcept IRI_BORROWS { return detail::view(iri_namespace(handle())).value_or(""); }
    std::string_view local_name() const noexcept IRI_BORROWS { return detail::view(iri_local_name(handle())).value_or(""); }
    // Not on a temporary, which a range-based for would destroy before its first item.
    auto segments() const & noexcept IRI_BORROWS { return range<std::string_view, detail::next_segment>({handle()}); }
    auto query_pairs() const & noexcept IRI_BORROWS { return range<query_pair, detail::next_query_pair>({handle()}); }
    void segments() const && = delete;
    void query_pairs() const && = delete;
    IRI_THROWS auto query_values(std::string_view key, std::uint32_t flags = 0) const & IRI_BORROWS {
        return range<std::string_view, detail::next_query_value>({handle(), std::string(key), flags});
    }
    void query_values(std::string_view, std::uint32_t = 0) const && = delete;
    std::optional<std::string_view> query_value(std::string_view key, std::uint32_t flags = 0) const noexcept IRI_BORROWS {
        iri_str value{};
        std::size_t cursor = 0;
        iri_next_query_value(&value, handle(), key.data(), key.size(), &cursor, flags);
        return detail::view(value);
    }

    // Making another of it.

    result<ref> try_to_uri(std::uint32_t flags = 0, const char *query_charset = nullptr) const noexcept {
        return make(iri_to_uri, handle(), flags, query_charset);
    }
    IRI_THROWS ref to_uri(std::uint32_t flags = 0, const char *query_charset = nullptr) const {
        return *try_to_uri(flags, query_charset);
    }

    result<ref> try_to_iri(std::uint32_t flags = 0) const noexcept { return make(iri_to_iri, handle(), flags); }
    IRI_THROWS ref to_iri(std::uint32_t flags = 0) const { return *try_to_iri(flags); }

    // This is the base.
    result<ref> try_resolve(const ref &other) const noexcept { return make(iri_resolve, handle(), other.handle()); }
    IRI_THROWS ref resolve(const ref &other) const { return *try_resolve(other); }
    result<ref> try_resolve_with(const ref &other, std::uint32_t flags) const noexcept {
        return make(iri_resolve_with, handle(), other.handle(), flags);
    }
    IRI_THROWS ref resolve_with(const ref &other, std::uint32_t flags) const { return *try_resolve_with(other, flags); }

    // This is the base.
    result<ref> try_relativize(const ref &target, std::uint32_t flags = 0) const noexcept {
        return make(iri_relativize, handle(), target.handle(), flags);
    }
    IRI_THROWS ref relativize(const ref &target, std::uint32_t flags = 0) const {
        return *try_relativize(target, flags);
    }

    result<ref> try_normalize(std::uint32_t flags = 0) const noexcept { return make(iri_normalize, handle(), flags); }
    IRI_THROWS ref normalize(std::uint32_t flags = 0) const { return *try_normalize(flags); }

#ifndef IRI_SMALL
    result<ref> try_match_key(std::uint32_t flags = 0, const char *legacy = nullptr) const noexcept {
        return make(iri_match_key, handle(), flags, legacy);
    }
    IRI_THROWS ref match_key(std::uint32_t flags = 0, const char *legacy = nullptr) const {
        return *try_match_key(flags, legacy);
    }
#endif

    // Making text of it.

    IRI_THROWS result<std::string> try_part_to_uri(iri_part part, std::uint32_t flags = 0,
                                                   const char *query_charset = nullptr) const {
        return detail::into_string(iri_part_to_uri, handle(), part, flags, query_charset);
    }
    IRI_THROWS std::string part_to_uri(iri_part part, std::uint32_t flags = 0,
                                       const char *query_charset = nullptr) const {
        return *try_part_to_uri(part, flags, query_charset);
    }

    IRI_THROWS result<std::string> try_to_path(std::uint32_t flags = 0, const char *charset = nullptr) const {
        return detail::into_string(iri_to_path, handle(), flags, charset);
    }
    IRI_THROWS std::string to_path(std::uint32_t flags = 0, const char *charset = nullptr) const {
        return *try_to_path(flags, charset);
    }

#ifndef IRI_SMALL
    IRI_THROWS result<std::string> try_to_xml(const char *charset = nullptr) const {
        return detail::into_string(iri_to_xml, handle(), charset);
    }
    IRI_THROWS std::string to_xml(const char *charset = nullptr) const { return *try_to_xml(charset); }

    IRI_THROWS result<std::string> try_to_charset(const char *charset) const {
        return detail::into_string(iri_to_charset, handle(), charset);
    }
    IRI_THROWS std::string to_charset(const char *charset) const { return *try_to_charset(charset); }

    IRI_THROWS result<std::string> try_display(std::uint32_t flags = 0, const char *scripts = nullptr) const {
        return detail::into_string(iri_display, handle(), flags, scripts);
    }
    IRI_THROWS std::string display(std::uint32_t flags = 0, const char *scripts = nullptr) const {
        return *try_display(flags, scripts);
    }

    IRI_THROWS result<std::optional<std::string>> try_origin() const { return detail::into_optional(iri_origin, handle()); }
    IRI_THROWS std::optional<std::string> origin() const { return *try_origin(); }
    IRI_THROWS result<std::optional<std::string>> try_domain(std::uint32_t flags = 0) const {
        return detail::into_optional(iri_domain, handle(), flags);
    }
    IRI_THROWS std::optional<std::string> domain(std::uint32_t flags = 0) const { return *try_domain(flags); }
    IRI_THROWS result<std::optional<std::string>> try_suffix(std::uint32_t flags = 0) const {
        return detail::into_optional(iri_suffix, handle(), flags);
    }
    IRI_THROWS std::optional<std::string> suffix(std::uint32_t flags = 0) const { return *try_suffix(flags); }
    IRI_THROWS result<std::optional<std::string>> try_subdomain(std::uint32_t flags = 0) const {
        return detail::into_optional(iri_subdomain, handle(), flags);
    }
    IRI_THROWS std::optional<std::string> subdomain(std::uint32_t flags = 0) const { return *try_subdomain(flags); }
#endif
    IRI_THROWS std::u16string to_utf16() const {
        std::vector<std::uint16_t> units(str().size() + 1);
        return {units.data(), units.data() + iri_to_utf16(units.data(), units.size(), handle())};
    }

    // Comparing it.

    result<int> try_compare(const ref &other, std::uint32_t flags = 0) const noexcept {
        return detail::into_value<int>(iri_compare, handle(), other.handle(), flags);
    }
    IRI_THROWS int compare(const ref &other, std::uint32_t flags = 0) const { return *try_compare(other, flags); }

    result<bool> try_is_under(const ref &root) const noexcept {
        return detail::into_value<bool>(iri_is_under, handle(), root.handle());
    }
    IRI_THROWS bool is_under(const ref &root) const { return *try_is_under(root); }

#ifndef IRI_SMALL
    // One of IRI_CLASS_*.
    result<std::uint32_t> try_host_class() const noexcept { return detail::into_value<std::uint32_t>(iri_host_class, handle()); }
    IRI_THROWS std::uint32_t host_class() const { return *try_host_class(); }
    result<bool> try_is_same_origin(const ref &other) const noexcept {
        return detail::into_value<bool>(iri_is_same_origin, handle(), other.handle());
    }
    IRI_THROWS bool is_same_origin(const ref &other) const { return *try_is_same_origin(other); }
    result<bool> try_is_same_site(const ref &other) const noexcept {
        return detail::into_value<bool>(iri_is_same_site, nullptr, handle(), other.handle());
    }
    IRI_THROWS bool is_same_site(const ref &other) const { return *try_is_same_site(other); }
#endif
    result<std::uint64_t> try_hash(std::uint64_t seed, std::uint32_t flags) const noexcept {
        return detail::into_value<std::uint64_t>(iri_hash, handle(), seed, flags);
    }
    IRI_THROWS std::uint64_t hash(std::uint64_t seed, std::uint32_t flags) const { return *try_hash(seed, flags); }

    friend bool operator==(const ref &a, const ref &b) noexcept { return a.str() == b.str(); }
    friend bool operator!=(const ref &a, const ref &b) noexcept { return a.str() != b.str(); }
    friend bool operator<(const ref &a, const ref &b) noexcept { return a.str() < b.str(); }
    friend bool operator>(const ref &a, const ref &b) noexcept { return a.str() > b.str(); }
    friend bool operator<=(const ref &a, const ref &b) noexcept { return a.str() <= b.str(); }
    friend bool operator>=(const ref &a, const ref &b) noexcept { return a.str() >= b.str(); }
    friend std::ostream &operator<<(std::ostream &out, const ref &r) { return out << r.str(); }

    // Changing it. On failure nothing changes. Not on a temporary, which the result would outlive.

    // std::nullopt unsets the part.
    result<> try_set(iri_part part, std::optional<std::string_view> text) noexcept {
        return change(iri_set, part, detail::str(text).ptr, detail::str(text).len);
    }
    IRI_THROWS ref &set(iri_part part, std::optional<std::string_view> text) & { return done(try_set(part, text)); }

    result<> try_append_segment(std::string_view data) noexcept {
        return change(iri_append_segment, data.data(), data.size());
    }
    IRI_THROWS ref &append_segment(std::string_view data) & { return done(try_append_segment(data)); }

    result<> try_remove_segment(std::size_t index) noexcept { return change(iri_remove_segment, index); }
    IRI_THROWS ref &remove_segment(std::size_t index) & { return done(try_remove_segment(index)); }

    result<> try_append_query(std::string_view key, std::optional<std::string_view> value) noexcept {
        return change(iri_append_query, key.data(), key.size(), detail::str(value).ptr, detail::str(value).len);
    }
    IRI_THROWS ref &append_query(std::string_view key, std::optional<std::string_view> value) & {
        return done(try_append_query(key, value));
    }

    result<> try_set_query(std::string_view key, std::optional<std::string_view> value) noexcept {
        return change(iri_set_query, key.data(), key.size(), detail::str(value).ptr, detail::str(value).len);
    }
    IRI_THROWS ref &set_query(std::string_view key, std::optional<std::string_view> value) & {
        return done(try_set_query(key, value));
    }
    IRI_THROWS result<> try_keep_query(const std::vector<std::string_view> &keys,
                                       const std::vector<std::string_view> &prefixes = {}) {
        return change(iri_keep_query, detail::strs(keys).data(), keys.size(), detail::strs(prefixes).data(), prefixes.size());
    }
    IRI_THROWS ref &keep_query(const std::vector<std::string_view> &keys, const std::vector<std::string_view> &prefixes = {}) & {
        return done(try_keep_query(keys, prefixes));
    }
    IRI_THROWS result<> try_replace_prefix(const std::vector<std::pair<std::string_view, std::string_view>> &pairs) {
        std::vector<iri_str> olds, news;
        for (const auto &pair : pairs) {
            olds.push_back(detail::str(pair.first));
            news.push_back(detail::str(pair.second));
        }
        return change(iri_replace_prefix, olds.data(), news.data(), pairs.size());
    }
    IRI_THROWS ref &replace_prefix(const std::vector<std::pair<std::string_view, std::string_view>> &pairs) & {
        return done(try_replace_prefix(pairs));
    }
    result<> try_remove_query(std::string_view key, std::uint32_t flags = 0) noexcept {
        return change(iri_remove_query, key.data(), key.size(), flags);
    }
    IRI_THROWS ref &remove_query(std::string_view key, std::uint32_t flags = 0) & {
        return done(try_remove_query(key, flags));
    }

    result<> try_sort_query() noexcept { return change(iri_sort_query); }
    IRI_THROWS ref &sort_query() & { return done(try_sort_query()); }
    // A change keeps memory for the next one, and this gives it back. A new value has none to spare.
    void shrink_to_fit() noexcept { iri_shrink_to_fit(handle_.get()); }

    // A null C string is absent, as in C. std::string_view would read through it.
#ifndef IRI_SMALL
    static result<ref> try_from_web(std::string_view text, const char *base, const char *query_charset = nullptr) noexcept {
        return try_from_web(text, detail::view(base), query_charset);
    }
    IRI_THROWS static ref from_web(std::string_view text, const char *base, const char *query_charset = nullptr) {
        return from_web(text, detail::view(base), query_charset);
    }
#endif
    result<> try_set(iri_part part, const char *text) noexcept { return try_set(part, detail::view(text)); }
    IRI_THROWS ref &set(iri_part part, const char *text) & { return set(part, detail::view(text)); }
    result<> try_append_query(std::string_view key, const char *value) noexcept {
        return try_append_query(key, detail::view(value));
    }
    IRI_THROWS ref &append_query(std::string_view key, const char *value) & { return append_query(key, detail::view(value)); }
    result<> try_set_query(std::string_view key, const char *value) noexcept { return try_set_query(key, detail::view(value)); }
    IRI_THROWS ref &set_query(std::string_view key, const char *value) & { return set_query(key, detail::view(value)); }

private:
    template <class F, class... A> result<> change(F function, A... arguments) noexcept {
        if (!handle_) handle_.reset(iri_new());
        if (!handle_) return detail::no_memory();
        iri_error details;
        if (function(handle_.get(), arguments..., &details) != IRI_OK) return details;
        return std::monostate{};
    }

    template <class F, class... A> static result<ref> make(F function, A... arguments) noexcept {
        ref made;
        const result<> outcome = made.change(function, arguments...);
        if (!outcome) return outcome.error().details();
        made.shrink_to_fit();
        return result<ref>(std::move(made));
    }

    IRI_THROWS ref &done(const result<> &outcome) { return outcome.value(), *this; }

    detail::owner<iri_ref> handle_;
};

inline result<> try_validate(std::string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) noexcept {
    iri_error details;
    if (iri_validate(text.data(), text.size(), rule, &details) != IRI_OK) return details;
    return std::monostate{};
}
IRI_THROWS inline void validate(std::string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
    try_validate(text, rule).value();
}

// The parts point into the text.
IRI_THROWS inline result<parts> try_split(std::string_view text IRI_BORROWS,
                                        std::uint32_t rule = IRI_RULE_IRI_REFERENCE) noexcept {
    using detail::view;
    const auto p = detail::into_value<iri_parts>(iri_split, text.data(), text.size(), rule);
    if (!p) return p.error().details();
    return parts{view(p->scheme), view(p->userinfo), view(p->host),    view(p->port),
                 *view(p->path),  view(p->query),    view(p->fragment)};
}
IRI_THROWS inline parts split(std::string_view text IRI_BORROWS,
                                        std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
    return *try_split(text, rule);
}

// From text to text, under any rule. For a fixed buffer, call the C functions of these names.
IRI_THROWS inline result<std::string> try_resolve_text(std::string_view base, std::string_view text,
                                                       std::uint32_t rule = IRI_RULE_IRI_REFERENCE,
                                                       std::uint32_t flags = 0) {
    return detail::into_array(iri_resolve_text, base.data(), base.size(), text.data(), text.size(), rule, flags);
}
IRI_THROWS inline std::string resolve_text(std::string_view base, std::string_view text,
                                           std::uint32_t rule = IRI_RULE_IRI_REFERENCE, std::uint32_t flags = 0) {
    return *try_resolve_text(base, text, rule, flags);
}

IRI_THROWS inline result<std::string> try_relativize_text(std::string_view base, std::string_view target,
                                                          std::uint32_t rule = IRI_RULE_IRI_REFERENCE,
                                                          std::uint32_t flags = 0) {
    return detail::into_array(iri_relativize_text, base.data(), base.size(), target.data(), target.size(), rule, flags);
}
IRI_THROWS inline std::string relativize_text(std::string_view base, std::string_view target,
                                              std::uint32_t rule = IRI_RULE_IRI_REFERENCE, std::uint32_t flags = 0) {
    return *try_relativize_text(base, target, rule, flags);
}

IRI_THROWS inline result<std::string> try_normalize_text(std::string_view text,
                                                         std::uint32_t rule = IRI_RULE_IRI_REFERENCE,
                                                         std::uint32_t flags = 0) {
    return detail::into_array(iri_normalize_text, text.data(), text.size(), rule, flags);
}
IRI_THROWS inline std::string normalize_text(std::string_view text, std::uint32_t rule = IRI_RULE_IRI_REFERENCE,
                                             std::uint32_t flags = 0) {
    return *try_normalize_text(text, rule, flags);
}

IRI_THROWS inline result<std::string> try_to_uri_text(std::string_view text,
                                                      std::uint32_t rule = IRI_RULE_IRI_REFERENCE, std::uint32_t flags = 0) {
    return detail::into_array(iri_to_uri_text, text.data(), text.size(), rule, flags);
}
IRI_THROWS inline std::string to_uri_text(std::string_view text,
                                          std::uint32_t rule = IRI_RULE_IRI_REFERENCE, std::uint32_t flags = 0) {
    return *try_to_uri_text(text, rule, flags);
}

IRI_THROWS inline result<std::string> try_build_text(const parts &p, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
    const iri_parts c = p.to_c();
    return detail::into_array(iri_build_text, &c, rule);
}
IRI_THROWS inline std::string build_text(const parts &p, std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
    return *try_build_text(p, rule);
}

IRI_THROWS inline result<std::string> try_escape_text(std::string_view data, const char *keep = nullptr) {
    return detail::into_array(iri_escape_text, data.data(), data.size(), keep);
}
IRI_THROWS inline std::string escape_text(std::string_view data, const char *keep = nullptr) {
    return *try_escape_text(data, keep);
}

inline result<bool> try_is_under_text(std::string_view text, std::string_view root,
                                      std::uint32_t rule = IRI_RULE_IRI_REFERENCE) noexcept {
    return detail::into_value<bool>(iri_is_under_text, text.data(), text.size(), root.data(), root.size(), rule);
}
IRI_THROWS inline bool is_under_text(std::string_view text, std::string_view root,
                                     std::uint32_t rule = IRI_RULE_IRI_REFERENCE) {
    return *try_is_under_text(text, root, rule);
}

inline std::size_t scheme_len(std::string_view text) noexcept { return iri_scheme_len(text.data(), text.size()); }

#ifndef IRI_SMALL
inline result<> try_validate_domain(std::string_view name, std::uint32_t flags = 0) noexcept {
    iri_error details;
    if (iri_validate_domain(name.data(), name.size(), flags, &details) != IRI_OK) return details;
    return std::monostate{};
}
IRI_THROWS inline void validate_domain(std::string_view name, std::uint32_t flags = 0) {
    try_validate_domain(name, flags).value();
}
#endif

IRI_THROWS inline result<std::string> try_text_to_uri(std::string_view text) {
    return detail::into_string(iri_text_to_uri, text.data(), text.size());
}
IRI_THROWS inline std::string text_to_uri(std::string_view text) { return *try_text_to_uri(text); }

#ifndef IRI_SMALL
IRI_THROWS inline result<std::string> try_from_web_href(std::string_view text,
                                                        std::optional<std::string_view> base = std::nullopt,
                                                        const char *query_charset = nullptr) {
    const iri_str page = detail::str(base);
    return detail::into_string(iri_from_web_href, text.data(), text.size(), page.ptr, page.len, query_charset);
}
IRI_THROWS inline std::string from_web_href(std::string_view text, std::optional<std::string_view> base = std::nullopt,
                                            const char *query_charset = nullptr) {
    return *try_from_web_href(text, base, query_charset);
}

IRI_THROWS inline result<std::string> try_from_web_href(std::string_view text, const char *base,
                                                        const char *query_charset = nullptr) {
    return try_from_web_href(text, detail::view(base), query_charset);
}
IRI_THROWS inline std::string from_web_href(std::string_view text, const char *base, const char *query_charset = nullptr) {
    return from_web_href(text, detail::view(base), query_charset);
}

IRI_THROWS inline result<std::string> try_domain_to_ascii(std::string_view name, std::uint32_t flags = 0) {
    return detail::into_string(iri_domain_to_ascii, name.data(), name.size(), flags);
}
IRI_THROWS inline std::string domain_to_ascii(std::string_view name, std::uint32_t flags = 0) {
    return *try_domain_to_ascii(name, flags);
}

IRI_THROWS inline result<std::string> try_domain_to_unicode(std::string_view name, std::uint32_t flags = 0) {
    return detail::into_string(iri_domain_to_unicode, name.data(), name.size(), flags);
}
IRI_THROWS inline std::string domain_to_unicode(std::string_view name, std::uint32_t flags = 0) {
    return *try_domain_to_unicode(name, flags);
}

IRI_THROWS inline result<std::string> try_domain_to_registrable(std::string_view name, std::uint32_t flags = 0) {
    return detail::into_string(iri_domain_to_registrable, name.data(), name.size(), flags);
}
IRI_THROWS inline std::string domain_to_registrable(std::string_view name, std::uint32_t flags = 0) {
    return *try_domain_to_registrable(name, flags);
}
#endif

IRI_THROWS inline result<std::string> try_encode(std::string_view data, std::uint32_t place, std::uint32_t flags = 0) {
    return detail::into_string(iri_encode, data.data(), data.size(), place, flags);
}
IRI_THROWS inline std::string encode(std::string_view data, std::uint32_t place, std::uint32_t flags = 0) {
    return *try_encode(data, place, flags);
}

IRI_THROWS inline result<std::string> try_decode(std::string_view text, std::uint32_t flags = 0) {
    return detail::into_string(iri_decode, text.data(), text.size(), flags);
}
IRI_THROWS inline std::string decode(std::string_view text, std::uint32_t flags = 0) {
    return *try_decode(text, flags);
}

#ifndef IRI_SMALL
IRI_THROWS inline result<std::vector<report_entry>> try_lint(std::string_view text) {
    return detail::into_entries(iri_lint, text.data(), text.size());
}
IRI_THROWS inline std::vector<report_entry> lint(std::string_view text) { return *try_lint(text); }
#endif

IRI_THROWS inline result<std::vector<report_entry>> try_repair_changes(std::string_view text, std::uint32_t flags = 0,
                                                                  const char *default_scheme = nullptr) {
    return detail::into_entries(iri_repair_changes, text.data(), text.size(), flags, default_scheme);
}
IRI_THROWS inline std::vector<report_entry> repair_changes(std::string_view text, std::uint32_t flags = 0,
                                                      const char *default_scheme = nullptr) {
    return *try_repair_changes(text, flags, default_scheme);
}

#ifndef IRI_SMALL
IRI_THROWS inline result<std::string> try_domain_to_skeleton(std::string_view name) {
    return detail::into_string(iri_domain_to_skeleton, name.data(), name.size());
}
IRI_THROWS inline std::string domain_to_skeleton(std::string_view name) { return *try_domain_to_skeleton(name); }
#endif

inline std::uint32_t address_class(const void *address, std::size_t len) noexcept { return iri_address_class(address, len); }

#ifndef IRI_SMALL
// Patterns to allow and to deny. It can be moved, but not copied.
class filter {
public:
    // For calling the C interface. It is NULL if there was no memory for it, and then refuses every link.
    const iri_filter *handle() const noexcept IRI_BORROWS { return handle_.get(); }

    result<> try_allow(std::string_view pattern) noexcept { return call(iri_filter_allow, pattern); }
    IRI_THROWS filter &allow(std::string_view pattern) & { return try_allow(pattern).value(), *this; }
    result<> try_deny(std::string_view pattern) noexcept { return call(iri_filter_deny, pattern); }
    IRI_THROWS filter &deny(std::string_view pattern) & { return try_deny(pattern).value(), *this; }
    filter &start_allow_list() & noexcept { return iri_filter_start_allow_list(handle_.get()), *this; }
    filter &start_deny_list() & noexcept { return iri_filter_start_deny_list(handle_.get()), *this; }

    // Any error is a refusal.
    result<> try_check(std::string_view link) const noexcept { return call(iri_filter_check, link); }
    IRI_THROWS void check(std::string_view link) const { try_check(link).value(); }

private:
    template <class F> result<> call(F function, std::string_view text) const noexcept {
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

    result<> try_load(std::string_view text) noexcept {
        if (!handle_) handle_.reset(iri_suffix_list_new());
        if (!handle_) return detail::no_memory();
        iri_error details;
        if (iri_suffix_list_load(handle_.get(), text.data(), text.size(), &details) != IRI_OK) return details;
        return std::monostate{};
    }
    IRI_THROWS suffix_list &load(std::string_view text) & { return try_load(text).value(), *this; }

    IRI_THROWS result<std::string> try_domain(std::string_view name, std::uint32_t flags = 0) const {
        return detail::into_string(iri_suffix_list_domain, handle(), name.data(), name.size(), flags);
    }
    IRI_THROWS std::string domain(std::string_view name, std::uint32_t flags = 0) const { return *try_domain(name, flags); }
    IRI_THROWS result<std::string> try_suffix(std::string_view name, std::uint32_t flags = 0) const {
        return detail::into_string(iri_suffix_list_suffix, handle(), name.data(), name.size(), flags);
    }
    IRI_THROWS std::string suffix(std::string_view name, std::uint32_t flags = 0) const { return *try_suffix(name, flags); }
    bool is_public_suffix(std::string_view name, std::uint32_t flags = 0) const noexcept {
        return iri_is_public_suffix(handle(), name.data(), name.size(), flags);
    }
    bool is_cookie_domain(std::string_view host, std::string_view cookie_domain) const noexcept {
        return iri_is_cookie_domain(handle(), host.data(), host.size(), cookie_domain.data(), cookie_domain.size());
    }
    result<bool> try_is_same_site(const ref &a, const ref &b) const noexcept {
        return detail::into_value<bool>(iri_is_same_site, handle(), a.handle(), b.handle());
    }
    IRI_THROWS bool is_same_site(const ref &a, const ref &b) const { return *try_is_same_site(a, b); }

private:
    detail::owner<iri_suffix_list> handle_;
};
#endif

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

#ifndef IRI_SMALL
using matches = range<match, detail::next_match>;

// The range points into the text and the schemes, which must outlive it.
inline result<matches> try_find(std::string_view text IRI_BORROWS,
                                        std::uint32_t flags = 0, const char *schemes = nullptr) noexcept {
    std::size_t at_end = text.size();
    const auto check = detail::into_value<iri_str>(iri_find, text.data(), text.size(), &at_end, flags, schemes);
    if (!check) return check.error().details();
    return matches({text, flags, schemes});
}
IRI_THROWS inline matches find(std::string_view text IRI_BORROWS,
                                        std::uint32_t flags = 0, const char *schemes = nullptr) {
    return *try_find(text, flags, schemes);
}
#endif

// A temporary string would be gone before its parts or matches were read.
template <class T, class... A> detail::if_temporary_string<T> split(T &&, A...) = delete;
template <class T, class... A> detail::if_temporary_string<T> try_split(T &&, A...) = delete;
#ifndef IRI_SMALL
template <class T, class... A> detail::if_temporary_string<T> find(T &&, A...) = delete;
template <class T, class... A> detail::if_temporary_string<T> try_find(T &&, A...) = delete;
#endif

} // namespace iri

template <> struct std::hash<iri::ref> {
    std::size_t operator()(const iri::ref &r) const noexcept { return std::hash<std::string_view>()(r.str()); }
};

#undef IRI_BORROWS
#undef IRI_THROWS

#endif // IRI_HPP
