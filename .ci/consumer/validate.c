/* The least that a program can ask, to see what that costs in size. */
#include <iri.h>

int main(void) { return iri_validate("s:a", 3, IRI_RULE_IRI, NULL); }
