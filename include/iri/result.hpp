// Errors and results. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace iri {

// Why a call failed, and where.
class error : public std::exception {
public:
    explicit error(const iri_error &details) noexcept : details_(details) {}
    error(const error &other) noexcept : std::exception(other), details_(other.details_) {}
    error &operator=(const error &other) noexcept {
        return details_ = other.details_, std::free(message_.exchange(nullptr)), *this;
    }
    ~error() override { std::free(message_.load(std::memory_order_relaxed)); }

    // The message is put into words when it is first asked for, so that a failure allocates nothing. Without
    // memory for it, this gives the description of the status.
    const char *what() const noexcept IRI_BORROWS override {
        char *known = message_.load();
        if (known) return known;
        constexpr std::size_t size = 256;
        char *const worded = status() == IRI_OK ? nullptr : static_cast<char *>(std::malloc(size));
        if (!worded) return iri_status_message(status());
        iri_error_format(worded, size, &details_);
        if (message_.compare_exchange_strong(known, worded)) return worded;
        return std::free(worded), known;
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
    iri_error details_;
    mutable std::atomic<char *> message_{nullptr};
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

// What a result holds for a T. It is T, or derives from it.
template <class T> struct holder {
    using type = T;
};

} // namespace detail

template <class T = std::monostate> class result;

namespace detail {

template <class T> constexpr bool is_result = false;
template <class T> constexpr bool is_result<result<T>> = true;

// Calls `function` with the value of a result. If that is result<>, the function may take no argument.
template <class F, class T> IRI_THROWS decltype(auto) with_value(F &&function, T &&value) {
    if constexpr (std::is_same_v<std::decay_t<T>, std::monostate> && !std::is_invocable_v<F, T>) {
        return std::invoke(std::forward<F>(function));
    } else {
        return std::invoke(std::forward<F>(function), std::forward<T>(value));
    }
}

} // namespace detail

// A value, or the error that kept it from being made. The members work as those of std::expected do.
template <class T> class [[nodiscard]] result {
    using held = typename detail::holder<T>::type;

public:
    result(T value) : state_(std::in_place_index<0>, std::move(value)) {}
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
    IRI_THROWS T *operator->() & IRI_BORROWS { return &value(); }
    IRI_THROWS const T *operator->() const & IRI_BORROWS { return &value(); }
    IRI_THROWS held *operator->() && IRI_BORROWS { return check(), std::get_if<0>(&state_); }

    // Its status is IRI_OK if there is a value.
    const iri::error &error() const noexcept IRI_BORROWS {
        return has_value() ? detail::no_error() : *std::get_if<1>(&state_);
    }

    template <class U = T> IRI_THROWS T value_or(U &&other) const & {
        return has_value() ? value() : static_cast<T>(std::forward<U>(other));
    }
    template <class U = T> IRI_THROWS T value_or(U &&other) && {
        return has_value() ? std::move(value()) : static_cast<T>(std::forward<U>(other));
    }

    // The result that `function` makes of the value, or this error.
    template <class F> IRI_THROWS auto and_then(F &&function) & { return chain<T &>(*this, std::forward<F>(function)); }
    template <class F> IRI_THROWS auto and_then(F &&function) const & {
        return chain<const T &>(*this, std::forward<F>(function));
    }
    template <class F> IRI_THROWS auto and_then(F &&function) && { return chain<T &&>(*this, std::forward<F>(function)); }

    // A result with what `function` makes of the value, or this error.
    template <class F> IRI_THROWS auto transform(F &&function) & { return map<T &>(*this, std::forward<F>(function)); }
    template <class F> IRI_THROWS auto transform(F &&function) const & {
        return map<const T &>(*this, std::forward<F>(function));
    }
    template <class F> IRI_THROWS auto transform(F &&function) && { return map<T &&>(*this, std::forward<F>(function)); }

private:
    IRI_THROWS void check() const {
        if (!has_value()) detail::raise(error().details());
    }

    template <class Value, class Self, class F> IRI_THROWS static auto chain(Self &self, F &&function) {
        using next = std::decay_t<decltype(detail::with_value(std::forward<F>(function), std::declval<Value>()))>;
        static_assert(detail::is_result<next>, "and_then takes a function that returns an iri::result; see transform");
        if (!self) return next(self.error().details());
        return next(detail::with_value(std::forward<F>(function), static_cast<Value>(self.value())));
    }

    template <class Value, class Self, class F> IRI_THROWS static auto map(Self &self, F &&function) {
        using made = std::decay_t<decltype(detail::with_value(std::forward<F>(function), std::declval<Value>()))>;
        using next = result<std::conditional_t<std::is_void_v<made>, std::monostate, made>>;
        if (!self) return next(self.error().details());
        if constexpr (std::is_void_v<made>) {
            return detail::with_value(std::forward<F>(function), static_cast<Value>(self.value())), next(std::monostate{});
        } else {
            return next(detail::with_value(std::forward<F>(function), static_cast<Value>(self.value())));
        }
    }

    std::variant<held, iri::error> state_;
};

// Two errors are equal if they have the same cause at the same place. An error equals no value.
template <class T, class U> IRI_THROWS bool operator==(const result<T> &a, const result<U> &b) {
    if (a && b) return *a == *b;
    const iri_error &x = a.error().details(), &y = b.error().details();
    return !a && !b && x.status == y.status && x.part == y.part && x.offset == y.offset && x.length == y.length &&
           x.code_point == y.code_point;
}
template <class T, class U> IRI_THROWS bool operator==(const result<T> &a, const U &b) { return a && *a == b; }
#ifndef __cpp_impl_three_way_comparison
template <class T, class U> IRI_THROWS bool operator==(const U &a, const result<T> &b) { return b == a; }
template <class T, class U> IRI_THROWS bool operator!=(const result<T> &a, const result<U> &b) { return !(a == b); }
template <class T, class U> IRI_THROWS bool operator!=(const result<T> &a, const U &b) { return !(a == b); }
template <class T, class U> IRI_THROWS bool operator!=(const U &a, const result<T> &b) { return !(b == a); }
#endif

} // namespace iri
