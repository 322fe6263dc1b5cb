/* Uses libiri.a and another Rust archive in one program. */
#include <iri.h>

int neighbour_catches(void);

int main(void) {
    iri_ref *ref = iri_new();
    int failed = iri_parse(ref, "s:a", 3, IRI_RULE_IRI, NULL) || !neighbour_catches();
    iri_free(ref);
    return failed;
}
