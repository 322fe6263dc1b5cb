#include <iri.hpp>

int main() { return iri::ref::parse("http://example.org/a/b").resolve("../c") == "http://example.org/c" ? 0 : 1; }
