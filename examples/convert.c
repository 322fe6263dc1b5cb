/* Turns an IRI into the URI to fetch, and that back into an IRI.
 *
 *     cc convert.c $(pkg-config --cflags --libs iri) -o convert
 *     ./convert 'https://例え.jp/résumé'
 */
#include <iri.h>
#include <stdio.h>
#include <string.h>

#ifdef _WIN32
/* On Windows the arguments are UTF-16, and `argv` has only what a legacy code page can hold. */
#include <windows.h>
static iri_status parse_argument(iri_ref *out, char **argv, iri_error *error) {
    int count;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &count);
    if (!wide) return iri_parse(out, argv[1], strlen(argv[1]), IRI_RULE_URI, error);
    iri_status status = iri_parse_utf16(out, (const uint16_t *)wide[1], wcslen(wide[1]), IRI_RULE_IRI, error);
    LocalFree(wide);
    return status;
}
#else
static iri_status parse_argument(iri_ref *out, char **argv, iri_error *error) {
    return iri_parse(out, argv[1], strlen(argv[1]), IRI_RULE_IRI, error);
}
#endif

int main(int argc, char **argv) {
    const char *sample = "https://例え.jp/résumé";
    iri_ref *iri = iri_new(), *uri = iri_new();
    iri_error error;

    /* A handle that could not be made is NULL, which each call reports as an error. */
    int failed = (argc > 1 ? parse_argument(iri, argv, &error)
                           : iri_parse(iri, sample, strlen(sample), IRI_RULE_IRI, &error)) ||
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
