/* Turns an IRI into the URI to fetch, and that back into an IRI.
 *
 *     cc convert.c $(pkg-config --cflags --libs iri) -o convert
 *     ./convert 'https://例え.jp/résumé'
 */
#include <iri.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    const char *text = argc > 1 ? argv[1] : "https://例え.jp/résumé";
    iri_ref *iri = iri_new(), *uri = iri_new();
    iri_error error;

    /* A handle that could not be made is NULL, which each call reports as an error. */
    int failed = iri_parse(iri, text, strlen(text), IRI_RULE_IRI, &error) ||
                 iri_to_uri(uri, iri, IRI_HOST_AUTO, NULL, &error) ||
                 iri_to_iri(iri, uri, 0, &error);
    if (failed) {
        char message[256];
        iri_error_format(message, sizeof message, &error);
        fprintf(stderr, "%s\n", message);
    } else {
        printf("%s\n%s\n", iri_text(uri).ptr, iri_text(iri).ptr);
    }

    iri_free(iri);
    iri_free(uri);
    return failed;
}
