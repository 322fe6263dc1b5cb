// libiri for C++17: a thin layer over <iri.h>, which documents each operation, its flags and its errors.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Each call that can fail has two forms. `try_x` returns an iri::result and never throws an
// iri::error. `x` returns the value and throws iri::error, or aborts under -fno-exceptions.
//
// With the small archive, IRI_SMALL hides what needs a table here as it does in <iri.h>.
//
// A string_view, a range or an iri::view from an iri::ref is good until that is changed, assigned or destroyed.
//
// A parameter of a type from iri::detail takes several types of argument; iri/arguments.hpp lists them.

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

#if __has_include(<version>)
#include <version>
#endif
#ifdef __cpp_lib_three_way_comparison
#include <compare>
#endif
#ifdef __cpp_lib_format
#include <format>
#endif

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

// Each part uses only those above it.
#include <iri/result.hpp>
#include <iri/options.hpp>
#include <iri/calls.hpp>
#include <iri/arguments.hpp>
#include <iri/lists.hpp>
#include <iri/parts.hpp>
#include <iri/reader.hpp>
#include <iri/ref.hpp>
#include <iri/view.hpp>
#include <iri/text.hpp>
#include <iri/deciding.hpp>
#include <iri/templates.hpp>
#include <iri/routes.hpp>
#include <iri/standard.hpp>

#undef IRI_BORROWS
#undef IRI_THROWS

#endif // IRI_HPP
