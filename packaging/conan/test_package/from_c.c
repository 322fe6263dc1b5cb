#include <iri.h>
#include <string.h>

/* Only the small library lacks the tables for Punycode. */
int main(void) {
    const char *text = "http://b\xC3\xBC" "cher.example/";
    char out[64];
    iri_status status = iri_to_uri_text(out, sizeof out, NULL, text, strlen(text), IRI_RULE_IRI, IRI_HOST_AUTO, NULL);
#ifdef IRI_SMALL
    return status != IRI_ERR_NEEDS_TABLE;
#else
    return status != IRI_OK || strcmp(out, "http://xn--bcher-kva.example/") != 0;
#endif
}
