// Errors and results. Include <iri.hpp>, not this.
// SPDX-License-Identifier: MIT OR Apache-2.0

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

} // namespace iri
