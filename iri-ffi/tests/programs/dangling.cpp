// Compiled by clang with -verify: each line that would dangle draws a warning, and no other does.
#include <iri.hpp>

using iri::ref;

template <class... T> void use(const T &...) {}

void dangling() {
    iri::view view = ref::try_parse("a")->sort_query();                 // expected-warning {{temporary}}
    auto parsed = iri::view::parse(ref::parse("a").str());              // expected-warning {{temporary}}
    auto &changed = ref::try_parse("a")->sort_query();                  // expected-warning {{temporary}}
    for (auto s : ref::try_parse("a")->sort_query().segments()) use(s); // expected-warning {{temporary}}
    auto text = ref::parse("a").str();                                  // expected-warning {{temporary}}
    auto c_text = ref::try_parse("a")->c_str();                         // expected-warning {{temporary}}
    auto host = ref::parse("//h").host();                               // expected-warning {{temporary}}
    auto path = ref::try_parse("a")->get(IRI_PART_PATH);                // expected-warning {{temporary}}
    auto handle = ref::parse("a").handle();                             // expected-warning {{temporary}}
    auto message = ref::try_parse(" ").error().what();                  // expected-warning {{temporary}}
    auto parts = iri::split(ref::parse("a").str());                     // expected-warning {{temporary}}
    auto found = iri::find(ref::parse("a").str());                      // expected-warning {{temporary}}
    use(view, parsed, changed, text, c_text, host, path, handle, message, parts, found);
}

void sound(const char *text) {
    bool has_host = ref::try_parse(text)->host().has_value();
    std::string copy(ref::parse(text).str());
    ref owned = *ref::try_parse(text);
    auto status = ref::try_parse(text).error().status();
    auto hint = ref::try_parse(text).error().hint();
    for (auto segment : owned.segments()) use(segment);
    for (auto segment : ref::try_parse(text)->segments()) use(segment);
    for (auto pair : ref::parse(text).query_pairs()) use(pair);
    for (auto segment : iri::view::parse(text).segments()) use(segment);
    auto host = iri::view::parse(text).host();
    auto parts = iri::split(owned.str()), others = iri::split(std::string_view(text)), more = iri::split(copy);
    use(has_host, host, copy, status, hint, parts, others, more);
}
