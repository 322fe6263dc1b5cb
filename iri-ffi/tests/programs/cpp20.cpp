// The C++20 parts of the layer, beyond those that modern.cpp shows.
#include <iri.hpp>

#include <algorithm>
#include <cassert>
#include <filesystem>
#include <ranges>
#include <unordered_map>

using iri::ref;
using namespace std::literals;

static_assert(std::three_way_comparable<ref, std::strong_ordering> && std::three_way_comparable<iri::view>);
static_assert(std::regular<ref> && std::regular<iri::view> && std::regular<iri::query_pair>);

using pairs = decltype(iri::view().query_pairs());
static_assert(std::ranges::bidirectional_range<pairs> && std::ranges::view<pairs> && std::ranges::borrowed_range<pairs>);
static_assert(std::ranges::borrowed_range<decltype(iri::parts().segments())>);
static_assert(!std::ranges::borrowed_range<decltype(ref().segments())>);
static_assert(std::ranges::input_range<decltype(iri::view().query_values(""))> && std::ranges::input_range<iri::matches>);

template <class T> concept can_be_split = requires { iri::split(std::declval<T>()); };
static_assert(can_be_split<std::u8string &> && !can_be_split<std::u8string>);

int main() {
    const auto base = ref::parse(u8"http://h/é/"s);
    assert(base == u8"http://h/é/" && u8"a"sv < base && (iri::view(base) <=> "i") < 0 && ("i"s <=> base) > 0);
    assert(base.resolve(u8"ü").append_segment(u8"ö").set_query(u8"ä", u8"ß") == "http://h/é/ü/ö?ä=ß");
    assert(iri::decode(u8"%41") == "A" && iri::view::parse(u8"é").str() == "é" && ref::from_web(u8"a", u8"s://h") == "s://h/a");
    assert(ref::try_from_path(std::filesystem::path("a b"), iri::flag::path_posix) == "a%20b" && "a" != ref::try_parse("b"));

    const std::unordered_map<ref, int, iri::text_hash, std::equal_to<>> counts{{base, 1}};
    assert(counts.contains("http://h/é/") && counts.contains(iri::view(base)) && !counts.contains("a"s));

    std::string seen;
    for (auto segment : base.resolve("a/b").segments() | std::views::reverse | std::views::take(2)) seen += segment;
    for (auto key : iri::view::parse("?c&d").query_pairs() | std::views::transform([](auto pair) { return pair.key; })) seen += key;
    assert(seen == "bacd" && std::ranges::count(iri::view::parse("?a&a").query_pairs(), "a"sv, [](auto pair) { return pair.key; }) == 2);
    assert(std::make_reverse_iterator(iri::view::parse("?a&b").query_pairs().end())->key == "b");
#ifdef __cpp_lib_format
    assert(std::format("{:.4} {}", base, iri::view::parse("a")) == "http a");
#elif defined(NEEDS_FORMAT)
#error "this library lacks <format>"
#endif
}
