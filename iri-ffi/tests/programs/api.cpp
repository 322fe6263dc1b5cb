// The C++ layer, with exceptions and without. The header comes first, to show that it stands alone.
#include <iri.hpp>

#include <cstdlib>
#include <iostream>
#include <map>
#include <set>
#include <sstream>
#include <unordered_set>

static int failures;

#define CHECK(...) \
    ((__VA_ARGS__) ? void() : void((failures++, std::cerr << "line " << __LINE__ << ": " #__VA_ARGS__ "\n")))

using iri::ref;

#ifndef IRI_SMALL
// What would dangle does not compile.
constexpr auto finds = [](auto &&text) -> decltype(iri::find(std::forward<decltype(text)>(text)), void()) {};
static_assert(std::is_invocable_v<decltype(finds), std::string &> && !std::is_invocable_v<decltype(finds), std::string>);
#endif

// This is destroyed after every static that the header makes on first use.
static struct Last {
    ref empty;
    ~Last() {
        if (ref(empty).path() != "" || *iri::try_validate("a").error().what() != 's') std::abort();
    }
} last;

static void values() {
    const ref iri = ref::parse("https://u:p@例え.jp:8080/résumé?#f");
    CHECK(iri.scheme() == "https" && iri.user() == "u" && iri.password() == "p" && iri.userinfo() == "u:p");
    CHECK(iri.host() == "例え.jp" && iri.port() == "8080" && iri.port_number() == 8080 && iri.authority());
    CHECK(iri.path() == "/résumé" && iri.query() == "" && iri.fragment() == "f" && !ref::parse("a").query());
    CHECK(ref::parse("//1.2.3.4").host_address() == std::vector<std::uint8_t>{1, 2, 3, 4});
    CHECK(iri.host_kind() == IRI_HOST_KIND_NAME && !ref::parse("//h:99999").try_port_number());

    ref copy = iri, moved = std::move(copy);
    CHECK(moved == iri && copy == ref() && copy.path() == "" && *copy.c_str() == '\0');
    CHECK(iri.resolve(copy).str() == "https://u:p@例え.jp:8080/résumé?");
    copy = moved;
    moved.set(IRI_PART_HOST, std::nullopt);
    CHECK(copy == iri && moved != iri && iri < moved && moved > iri && iri <= copy && iri >= copy);
    CHECK(std::set<ref>{iri, copy, moved}.size() == 2 && std::unordered_set<ref>{iri, copy, moved}.size() == 2);
    std::ostringstream out;
    out << moved;
    CHECK(out.str() == "https:/résumé?#f");
}

static void operations() {
    CHECK(ref::from_turtle("\\u0061").str() == "a" && !ref::try_from_turtle("\\a"));
#ifndef IRI_SMALL
    const ref iri = ref::parse("https://例え.jp/é"), other = ref::parse("HTTPS://例え.jp:443/%c3%a9");
    CHECK(iri.to_uri(IRI_HOST_AUTO).str() == "https://xn--r8jz45g.jp/%C3%A9" && iri.to_uri().to_iri() == iri);
    CHECK(iri.relativize(iri.resolve(ref::parse("a/../b"))).str() == "b" && other.normalize(IRI_LEVEL_SCHEME) == iri);
    CHECK(iri.compare(other) != 0 && iri.hash(1, IRI_LEVEL_SCHEME) == other.hash(1, IRI_LEVEL_SCHEME));
    CHECK(iri.part_to_uri(IRI_PART_PATH) == "/%C3%A9" && iri.display(0, "Latn") == "https://xn--r8jz45g.jp/é");
    CHECK(ref::parse_utf16(iri.to_utf16()) == iri && ref::from_xml(iri.to_xml()) == iri);
    CHECK(ref::parse_charset(iri.to_charset("gb18030"), IRI_RULE_IRI, "gb18030") == iri);
    CHECK(ref::build(iri::split(iri.str())) == iri && ref::parse("/É").match_key(IRI_FOLD_CASE).str() == "/é");
#endif
    CHECK(ref::from_leiri("a b") == ref::repair(" a b ") && ref::from_path("a b").to_path() == "a b");
#ifndef IRI_SMALL
    CHECK(iri::domain_to_unicode(iri::domain_to_ascii("É.jp")) == "é.jp" && iri::text_to_uri(" ") == "%20");
#endif
    CHECK(iri::decode(iri::encode(std::string_view("\0/", 2), IRI_PLACE_SEGMENT)) == std::string_view("\0/", 2));
#ifndef IRI_SMALL
    CHECK(iri::lint("/a b").at(0).code == "leiri-only" && iri::repair_changes("a b").at(0).offset == 1);
#endif

    ref edited;
    edited.append_segment("a").append_segment("b/c").remove_segment(0).set(IRI_PART_FRAGMENT, std::string_view());
    edited.append_query("z", "1").append_query("y", std::nullopt).append_query("x", "").sort_query().remove_query("z");
    CHECK(edited.str() == "b%2Fc?x=&y#");
}

static void ranges() {
    const ref iri = ref::parse("/a/b/?k=v&f");
    const auto segments = iri.segments();
    CHECK(std::vector<std::string_view>(segments.begin(), segments.end()) == std::vector<std::string_view>{"a", "b", ""});
    std::string seen;
    for (const auto &[key, value] : iri.query_pairs()) seen.append(key).append(value.value_or("-"));
    CHECK(seen == "kvf-");
}

static void errors() {
    const auto failed = ref::try_parse("a b");
    CHECK(!failed && failed.error().status() == IRI_ERR_INVALID_CHARACTER && failed.error().offset() == 1);
    const char *message = failed.error().what();
    CHECK(message[0] == 'U' && failed.error().hint() == "write a space as %20");
    CHECK(iri::try_validate("a").error().status() == IRI_OK);
    CHECK(iri::try_validate("a") && !iri::try_validate("a", IRI_RULE_IRI));
    ref iri = ref::parse("s://h");
    CHECK(!iri.try_set(IRI_PART_PORT, "x") && iri.str() == "s://h");
#ifdef __cpp_exceptions
    try {
        iri::validate("a b");
        CHECK(false);
    } catch (const iri::error &error) {
        CHECK(std::string_view(error.what()) == "U+0020 (space) is not allowed in the path at offset 1");
    }
#endif
}

static void without_handles() {
    const std::string deep = "s:/" + std::string(600, 'a') + "/";
    CHECK(iri::resolve_text(deep, "b c", IRI_RULE_ANY) == deep + "b c" && !iri::try_resolve_text(deep, "b c"));
    CHECK(iri::relativize_text("a/b", "c/", IRI_RULE_ANY, IRI_RELATIVE_BASE | IRI_RELATIVIZE_CONVENTIONAL) == "../c/");
    CHECK(iri::normalize_text("S://H/%7e") == "s://h/~");
    CHECK(ref::parse("a/b").resolve_with(ref::parse(".."), IRI_RELATIVE_BASE).str() == "./");
    CHECK(ref::parse("s:/a/b").is_under(ref::parse("s:/a/")) && !ref::parse("s:/ab").is_under(ref::parse("s:/a/")));
    const iri::parts parts = iri::split("s://1.2.3.4:80/a b/c?k=[", IRI_RULE_ANY);
    CHECK(parts.port_number() == 80 && parts.host_kind() == IRI_HOST_KIND_IPV4 && parts.host_address().size() == 4);
    CHECK(*parts.segments().begin() == "a b" && parts.query_pairs().begin()->value == "[");
}

#ifndef IRI_SMALL
static void links() {
    std::string seen;
    for (const auto &found : iri::find("(http://a.b), s:c", 0, "s")) seen.append(" ").append(found.text);
    CHECK(seen == " http://a.b s:c" && iri::find("x http://a.b").begin()->offset == 2);
    CHECK(!iri::try_find("", IRI_AS_URI) && iri::try_validate_domain("é.x") && !iri::try_validate_domain("a..b"));
    CHECK(iri::find("http://h/aを", IRI_FIND_ASCII).begin()->text == "http://h/a");
    CHECK(ref::from_web("..\\a|", "http://H/b/c").str() == "http://h/a%7C" && !ref::try_from_web("a"));
    CHECK(iri::from_web_href("http:h/a|") == "http://h/a|" && !iri::try_from_web_href("s:", ""));
}
#endif

static void everyday() {
    ref search = ref::parse("?a=1&b=2&a=3&pq");
    std::string values;
    for (const std::string_view value : search.query_values(std::string("a"))) values += value;
    CHECK(values == "13" && search.query_value("b") == "2" && !search.query_value("c"));
#ifndef IRI_SMALL
    iri::filter filter;
    CHECK(!filter.try_check("http://a/"));
    CHECK(filter.start_deny_list().start_allow_list().allow(".a").deny("b.a").try_check("http://a/") && !filter.try_check("http://b.a/"));
    CHECK(iri::ref::parse("//[::1]").host_class() == IRI_CLASS_LOOPBACK && iri::address_class("\12\0\0\1", 4) == IRI_CLASS_PRIVATE);
    iri::suffix_list list;
    CHECK(!list.try_load("") && list.is_public_suffix("co.uk") && !list.is_cookie_domain("a.co.uk", "co.uk"));
    CHECK(list.domain("a.b.co.uk") == "b.co.uk" && list.is_same_site(iri::ref::parse("x://a.b.c"), iri::ref::parse("x://b.c")));
    CHECK(list.suffix("a.b.co.uk") == "co.uk" && !list.try_suffix("\xFF"));
    CHECK(iri::domain_to_skeleton("é1") == "el");
#endif
    auto term = iri::ref::parse("ex:a");
    CHECK(term.replace_prefix({{"ex:", "http://h/#"}}).namespace_() == "http://h/#" && term.local_name() == "a");
    CHECK(search.set_query("a", "é").keep_query({"a"}, {"p"}).str() == "?a=é&pq");
    const ref page = ref::parse("https://www.Example.co.uk/a.html");
    CHECK(page.file_name() == "a.html" && page.extension() == "html" && page.effective_port() == 443);
#ifndef IRI_SMALL
    CHECK(page.origin() == "https://www.example.co.uk" && !search.origin() && page.is_same_origin(page) && !search.is_same_origin(search));
    CHECK(page.is_same_site(ref::parse("https://example.co.uk")) && !page.is_same_site(ref::parse("https://co.uk")));
    CHECK(page.subdomain() == "www" && page.domain() == "example.co.uk" && page.suffix() == "co.uk" && !search.domain());
    CHECK(iri::domain_to_registrable("me.github.io", IRI_ICANN_ONLY) == "github.io" && !iri::try_domain_to_registrable("uk"));
#endif
    iri::variables given;
    CHECK(iri::expand("a{b}", given) == "a" && iri::try_validate_template("{b}") && !iri::try_validate_template("{"));
    given.set("a", "é").set_list("l", {"1", "2"}).set_map("m", {{"z", "3"}, {"y", std::nullopt}});
    CHECK(iri::expand("{a}{/l*}{?m*}", given) == "%C3%A9/1/2?z=3" && !iri::try_expand("{l:1}", given));
}

static void passing_through() {
    const std::string_view name = "s:/caf\xE9/a b";
    CHECK(iri::build_text(iri::split(name, IRI_RULE_BYTES), IRI_RULE_BYTES) == name && iri::scheme_len(name) == 1);
    CHECK(iri::to_uri_text(name, IRI_RULE_BYTES) == "s:/caf%E9/a%20b" && !iri::try_to_uri_text(name));
    CHECK(iri::escape_text("a/(") == "a%2F%28" && iri::escape_text("a/(", "/") == "a/%28");
    CHECK(iri::is_under_text(name, "s:/caf%E9/", IRI_RULE_BYTES) && !iri::try_is_under_text("a", "s:"));
#ifndef IRI_SMALL
    CHECK(iri::move_text("//o/d", "//n", "http://o/d/a b") == "http://n/a b" && !iri::try_move_text("/d", "/e", "/d/.."));
#endif
}

#ifndef IRI_SMALL
static void null_is_absent() {
    const char *none = nullptr;
    ref link = ref::from_web("http://h/?a#f", nullptr, "shift_jis");
    link.set(IRI_PART_QUERY, nullptr).set(IRI_PART_FRAGMENT, none).append_query("a", none).set_query("b", nullptr);
    link.shrink_to_fit();
    CHECK(link.str() == "http://h/?a&b" && std::string(link.c_str()) == link.str());
    CHECK(iri::from_web_href("http://h", none) == "http://h/" && !iri::try_from_web_href("a", nullptr));
    iri::variables given;
    CHECK(iri::expand("{a}", given.set("a", "1").set("a", none)).empty());
}
#endif

static void views() {
    const std::string text = "http://u:p@h:8/a/b.c?k=v#f and more";
    const auto view = iri::view::parse(std::string_view(text).substr(0, text.find(' ')));
    const ref owned(view);
    CHECK(view.str().data() == text.data() && view.fragment() == "f" && view.port_number() == 8 && view.extension() == "c");
    CHECK(owned == view && iri::view(owned).str().data() == owned.c_str() && *view.try_copy() == owned);
    CHECK(iri::view() == "" && iri::view().path() == "" && iri::view().segments().empty());
    CHECK(std::hash<iri::view>()(view) == std::hash<ref>()(owned) && iri::text_hash()("a") == iri::text_hash()(ref::parse("a")));
    CHECK(!iri::view::try_parse("a b", iri::rule::leiri_reference) && ref::parse("a b", iri::rule::leiri_reference) == "a%20b");
    std::ostringstream out;
    out << view << format_as(view) << format_as(owned);
    CHECK(out.str() == std::string(owned.str()).append(owned.str()).append(owned.str()));
    for (const auto value : iri::view::parse("?k=1").query_values("k")) CHECK(value == "1");

    static_assert(!std::is_constructible_v<iri::view, ref> && !std::is_invocable_v<std::equal_to<>, ref, std::nullptr_t>);
    static_assert(!std::is_convertible_v<decltype(ref().segments()), decltype(owned.segments())>);
    constexpr auto parses = [](auto &&given) -> decltype(iri::view::parse(std::forward<decltype(given)>(given)), void()) {};
    static_assert(std::is_invocable_v<decltype(parses), std::string &> && std::is_invocable_v<decltype(parses), ref &>);
    static_assert(!std::is_invocable_v<decltype(parses), std::string> && !std::is_invocable_v<decltype(parses), ref>);
}

struct Wrapper {
    operator ref() const { return ref::parse("s://h/a/"); }
};

static void any_argument() {
    const ref base = ref::parse("s://h/a/b");
    const iri::view view = base;
    CHECK(base.resolve("c") == "s://h/a/c" && view.resolve(std::string("/d")) == "s://h/d" && base.resolve({}) == base);
    CHECK(base.relativize("s://h/a/c") == "c" && base.compare("S://h/a/b") == 0 && view.is_under("s://h/") && view.compare(base) == 0);
    CHECK(base.is_under(Wrapper()) && base.resolve(std::cref(base)) == base && Wrapper() < base && base.resolve(view) == view);
    CHECK(base.try_resolve("a b").error().offset() == 1 && base.try_is_under("a b").error().status() == IRI_ERR_INVALID_CHARACTER);
    CHECK(iri::resolve_text(base, ref::parse("c")) == "s://h/a/c" && iri::split(view).host == "h" && ref::parse({"abc", 2}) == "ab");
    CHECK("s:" < view && base > std::string("a") && view != "s" && "t" >= base && view <= view);
    CHECK(ref().set_query("to", base).set_query("a", std::optional<std::string>("1")).set_query("b", {}) == "?to=s://h/a/b&a=1&b");
    char *none = nullptr;
    CHECK(ref::parse("?a#f").set(IRI_PART_QUERY, none).set(IRI_PART_FRAGMENT, std::string_view()) == "#");
#ifndef IRI_SMALL
    const ref page = ref::parse("http://a.example.org/");
    CHECK(ref::from_web("b", page) == "http://a.example.org/b" && page.is_same_origin("http://a.example.org:80"));
    CHECK(iri::filter().allow(".example.org").try_check(page) && iri::suffix_list().is_same_site(page, "http://example.org"));
    CHECK(!iri::suffix_list().try_is_same_site(page, "a b") && !page.try_is_same_site("a b"));
#endif
}

static void routes() {
    const auto route = iri::route::parse("/users/{id}{?q,tag*}");
    const auto found = route.match("/users/a%2Fb?tag=1&tag=2");
    CHECK(found && found["id"] == "a%2Fb" && !found["q"] && !found["other"] && !route.match("//x/users/7"));
    CHECK(found.items("tag") == std::vector<std::string_view>{"1", "2"} && found.items("q").empty());
    CHECK(iri::route::try_parse("/{a}{b}").error().status() == IRI_ERR_INVALID_TEMPLATE);
    CHECK(iri::split("h:1", iri::rule::authority).host == "h" && !iri::try_validate("a", iri::rule::request_target));

    std::string pattern, text;
    for (char name = 'a'; name <= 'z'; name++) pattern += {'{', '/', name, '}'}, text += {'/', name, name};
    const auto many = iri::route::parse(pattern);
    CHECK(many.match(text)["z"] == "zz" && !many.match("/a")["a"]);

    constexpr auto matches = [](auto &&by, auto &&given) -> decltype(std::forward<decltype(by)>(by).match(std::forward<decltype(given)>(given)), void()) {};
    static_assert(std::is_invocable_v<decltype(matches), iri::route &, std::string &>);
    static_assert(!std::is_invocable_v<decltype(matches), iri::route &, std::string> && !std::is_invocable_v<decltype(matches), iri::route, const char *>);
}

static void temporaries() {
    static_assert(std::is_same_v<decltype(ref().sort_query()), ref> && std::is_same_v<decltype(iri::variables().set("", "")), iri::variables>);
    const ref &chained = ref::parse("S://h/%7e?b&a#f").normalize().sort_query().append_segment("é").to_uri().set(IRI_PART_FRAGMENT, nullptr);
    CHECK(chained == "s://h/~/%C3%A9?a&b" && iri::expand("{a}", iri::variables().set("a", "1")) == "1");

    ref link = ref::parse("s://h/a#f");
    const char *memory = link.c_str();
    CHECK(!std::move(link).try_normalize(iri::flag::host_auto) && link == "s://h/a#f");
    link = std::move(link).normalize().set(IRI_PART_FRAGMENT, std::nullopt);
    CHECK(link.c_str() == memory && std::string_view(memory) == "s://h/a" && ref().normalize() == "");
    const iri_ref *handle = link.handle();
    CHECK(link.append_segment("b").append_segment("c").handle() == handle);

    std::string seen;
    for (auto &segment : ref::try_parse("/a/b")->segments()) seen += segment;
    for (auto &pair : ref::try_parse("?c")->query_pairs()) seen += pair.key;
    for (auto &value : ref::try_parse("?k=d")->query_values("k")) seen += value;
    for (auto &segment : ref::parse("e").segments()) seen += segment;
    for (auto &pair : ref::parse("?f").query_pairs()) seen += pair.key;
    for (auto &value : ref::parse("?k=g").query_values("k")) seen += value;
    auto alive = ref::try_parse("/h");
    const std::string_view first = std::move(alive)->segments().front();
    CHECK(seen == "abcdefg" && first.data() == alive->c_str() + 1 && *alive == "/h");
}

// Walks forwards, backwards, and back and forth at each item.
template <class Range> static bool goes_both_ways(Range range) {
    const std::vector<typename Range::iterator::value_type> items(range.begin(), range.end());
    auto at = range.end();
    for (auto item = items.rbegin(); item != items.rend(); ++item) {
        const auto after = at--;
        if (*at != *item || std::next(at) != after || std::prev(std::next(at)) != at) return false;
    }
    return at == range.begin() && range.empty() == items.empty() && (items.empty() || range.back() == items.back());
}

static void lists() {
    for (unsigned code = 0; code < 1u << 12; code++) {
        std::string text;
        for (unsigned rest = code; rest > 1; rest >>= 2) text += "a/&="[rest & 3];
        iri::parts parts;
        parts.path = text;
        parts.query = text;
        CHECK(goes_both_ways(parts.segments()) && goes_both_ways(parts.query_pairs()));
    }
    const ref link = ref::parse("?a=1&b");
    const auto pairs = link.query_pairs();
    const std::map<std::string, std::optional<std::string>> copies(pairs.begin(), pairs.end());
    CHECK(copies.size() == 2 && copies.at("a") == "1" && !copies.at("b") && ref().query_pairs().empty());
    CHECK((*std::make_reverse_iterator(pairs.end())).key == "b");
}

static void results() {
    static_assert(sizeof(iri::result<ref>) <= 72);
    const auto good = ref::try_parse("S:a"), bad = ref::try_parse("a b");
    const auto normal = [](const ref &link) { return link.try_normalize(); };
    CHECK(good.and_then(normal) == "s:a" && bad.and_then(normal) == bad && bad != ref::try_parse(" ") && good != bad && bad != "a b");
    CHECK("S:a" == good && good == good && good.value_or(ref()) == "S:a" && bad.value_or({}) == "" && good.transform(&ref::scheme) == "S");
    int calls = 0;
    CHECK(good.transform([&](const ref &) { calls++; }) && !bad.transform([&](const ref &) { calls++; }) && calls == 1);
    CHECK(iri::try_validate("a").and_then([] { return ref::try_parse("b"); }) == "b" && iri::try_validate("a") == iri::try_validate("b"));
    auto copy = good;
    copy = bad;
    const char *message = copy.error().what();
    CHECK(message == copy.error().what() && std::string_view(message) == bad.error().what());
    copy = ref::try_parse("%");
    CHECK(*copy.error().what() == '\'' && (copy = good) == good);
}

static void typed_options() {
    CHECK(iri::normalize_text("é", iri::flag::as_uri) == "%C3%A9" && iri::resolve_text("a/b", "c", iri::flag::relative_base) == "a/c");
    CHECK(iri::relativize_text("a", "b", iri::flag::relative_base) == "b" && !iri::try_normalize_text("a", {}));
    CHECK(iri::to_uri_text("a b", iri::rule::any, iri::flag::host_percent) == "a%20b");
    CHECK(!iri::try_validate("\u200E") && iri::try_validate("\u200E", iri::rule::iri_reference | iri::flag::allow_bidi_formatting));
    CHECK(iri::try_validate("s:", iri::rule::iri | iri::flag::host_auto).error().status() == IRI_ERR_INVALID_ARGUMENT);
    CHECK(ref::parse("\u200E", iri::rule::leiri_reference | iri::flag::allow_bidi_formatting) == "%E2%80%8E");
    auto flags = iri::flag::as_form;
    CHECK(iri::decode("+%", flags |= iri::flag::lenient) == " %");
}

struct Throwing {
    operator ref() const { return ref::parse("a b"); }
};

struct Constants {
    static const std::uint32_t flags = IRI_AS_URI;
};

static void released_habits() {
    const ref link = ref::parse("é?k=1");
    const auto at = link.query_pairs().begin();
    const std::string_view &key = at->key, &value = *at->value;
    constexpr std::uint32_t rule = IRI_RULE_IRI;
    CHECK(key == "k" && value == "1" && link.normalize(Constants::flags) == "%C3%A9?k=1");
    CHECK([] { return !ref::try_parse("a", rule); }() && ref().set(IRI_PART_PATH, {{"abc", 2}}) == "ab");
    static_assert(!noexcept(link.try_resolve(Throwing())) && noexcept(link.try_resolve(link)));
}

int main() {
    released_habits();
    views();
    any_argument();
    temporaries();
    routes();
    lists();
    results();
    typed_options();
#ifndef IRI_SMALL
    null_is_absent();
#endif
    passing_through();
    values();
    operations();
    ranges();
    errors();
    without_handles();
#ifndef IRI_SMALL
    links();
#endif
    everyday();
    return failures != 0;
}
