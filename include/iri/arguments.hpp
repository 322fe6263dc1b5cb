// The types of parameters, each of which takes several types of argument. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

class ref;
class view;

namespace detail {

template <class Self, class Ref = ref> class reader;

template <bool Condition> using only_if = std::enable_if_t<Condition, int>;
template <class T> using plain = std::remove_cv_t<std::remove_reference_t<T>>;
template <class T>
constexpr bool is_reference = std::is_convertible_v<plain<T> *, const ref *> || std::is_same_v<plain<T>, view>;

// An iri::rule or an iri::flag, but not the other of the two. It also takes a number, such as a macro of <iri.h>.
template <class Enum> class option {
public:
    constexpr option() noexcept = default;
    constexpr option(Enum value) noexcept : value_(static_cast<std::uint32_t>(value)) {}
    constexpr option(std::uint32_t number) noexcept : value_(number) {}
    template <class T, only_if<std::is_class_v<T> && std::is_convertible_v<const T &, std::uint32_t>> = 0>
    constexpr option(const T &number) : value_(static_cast<std::uint32_t>(number)) {}

    constexpr operator std::uint32_t() const noexcept { return value_; }

private:
    std::uint32_t value_ = 0;
};

using any_rule = option<rule>;
using any_flags = option<flag>;

// For the place where a number is a rule.
struct typed_flags {
    constexpr typed_flags(flag flags) noexcept : value(flags) {}
    flag value;
};

// UTF-8: whatever gives a std::string_view or a std::u8string_view, a ref, or a view.
struct any_text : std::string_view {
    using std::string_view::string_view;
    constexpr any_text() noexcept = default;
    any_text(std::nullptr_t) = delete;
    constexpr any_text(std::string_view text IRI_BORROWS) noexcept : std::string_view(text) {}
    template <class T, only_if<std::is_convertible_v<T, std::string_view>> = 0>
    constexpr any_text(T &&text) noexcept(std::is_nothrow_constructible_v<std::string_view, T>)
        : std::string_view(as<std::string_view>(std::forward<T>(text))) {}
#ifdef __cpp_lib_char8_t
    template <class T, only_if<std::is_convertible_v<T, std::u8string_view> &&
                               !std::is_convertible_v<T, std::string_view>> = 0>
    any_text(T &&text) noexcept(std::is_nothrow_constructible_v<std::u8string_view, T>) {
        const std::u8string_view units = std::forward<T>(text);
        *this = std::string_view(reinterpret_cast<const char *>(units.data()), units.size());
    }
#endif
    template <class T, only_if<is_reference<T> && !std::is_convertible_v<T, std::string_view>> = 0, class = void>
    any_text(T &&link) noexcept : std::string_view(link.str()) {}

private:
    template <class T> static constexpr T as(T converted) noexcept { return converted; }
};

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

// Text, or none: std::nullopt, or a null C string, which std::string_view would read through.
struct maybe_text : iri_str {
    constexpr maybe_text() noexcept : iri_str{} {}
    maybe_text(const char *text) noexcept : iri_str{text, text ? std::string_view(text).size() : 0} {}
    maybe_text(std::string_view text) noexcept : iri_str(str(text)) {}
    template <class T, only_if<std::is_convertible_v<T, const char *> ||
                               std::is_convertible_v<T, std::optional<std::string_view>> ||
                               std::is_convertible_v<T, std::optional<any_text>>> = 0>
    maybe_text(T &&text) noexcept(!std::is_class_v<plain<T>> || std::is_nothrow_constructible_v<std::optional<any_text>, T> ||
                                  std::is_same_v<plain<T>, std::optional<std::string_view>>)
        : iri_str(of(std::forward<T>(text))) {}

private:
    template <class T> static iri_str of(T &&text) {
        if constexpr (std::is_convertible_v<T, const char *>) {
            return maybe_text(static_cast<const char *>(text));
        } else if constexpr (std::is_convertible_v<T, std::optional<std::string_view>>) {
            return str(std::forward<T>(text));
        } else {
            return str(std::optional<any_text>(std::forward<T>(text)));
        }
    }
};

// A reference to read: a ref, a view, or text that must be an IRI reference.
class any_ref {
public:
    any_ref() noexcept : handle_(iri_empty()) {}
    template <class T, class Ref = ref,
              only_if<std::is_convertible_v<T, const Ref &> || std::is_convertible_v<T, any_text>> = 0>
    any_ref(T &&given) noexcept(is_reference<T> || (!std::is_convertible_v<T, const Ref &> &&
                                                    std::is_nothrow_constructible_v<any_text, T>)) {
        if constexpr (is_reference<T>) {
            handle_ = given.handle();
        } else if constexpr (std::is_convertible_v<T, const Ref &>) {
            // The conversion may make a temporary, which ends here.
            const Ref &converted = std::forward<T>(given);
            copy_.reset(iri_clone(converted.handle()));
            handle_ = copy_.get();
        } else {
            text_ = any_text(std::forward<T>(given));
        }
    }

    // Gives the result of `call` with a handle, or the reason why there is none.
    template <class F> std::invoke_result_t<F, const iri_ref *> use(F call) const noexcept {
        if (!text_) {
            if (!handle_) return no_memory();
            return call(handle_);
        }
        iri_view parsed;
        iri_error details;
        if (iri_view_parse(&parsed, text_->data(), text_->size(), IRI_RULE_IRI_REFERENCE, &details) != IRI_OK) {
            return details;
        }
        return call(iri_view_handle(&parsed));
    }

private:
    const iri_ref *handle_ = nullptr;
    std::optional<std::string_view> text_;
    owner<iri_ref> copy_;
};

template <class T> constexpr bool owns_text = std::is_same_v<T, ref>;
template <class... T> constexpr bool owns_text<std::basic_string<T...>> = true;

// For the overloads that refuse a temporary, which would be gone before what points into it was read.
template <class T> using if_temporary_string = std::enable_if_t<owns_text<std::remove_const_t<T>>>;

} // namespace detail
} // namespace iri
