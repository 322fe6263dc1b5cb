// Compiled once with exceptions and once without, and linked in both orders.
#include <iri.hpp>

iri::ref parse_or_abort(const char *text);

#ifndef __cpp_exceptions
iri::ref parse_or_abort(const char *text) { return iri::ref::parse(text); }
#else
int main() {
    const iri::ref passed = parse_or_abort("//h");
    try {
        iri::ref::parse("a b");
    } catch (const iri::error &) {
        return passed.host() != "h";
    }
    return 1;
}
#endif
