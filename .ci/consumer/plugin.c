/* A shared library that holds our archive, and is to export only its own function. */
#include <iri.h>

int plugin_accepts(const char *text, size_t len) { return iri_validate(text, len, IRI_RULE_IRI, NULL) == IRI_OK; }
