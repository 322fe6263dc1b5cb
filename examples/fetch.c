/* Fetches an IRI with libcurl, which takes only URIs.
 *
 *     cc fetch.c $(pkg-config --cflags --libs iri libcurl) -o fetch
 *     ./fetch 'https://ja.wikipedia.org/wiki/猫'
 */
#include <curl/curl.h>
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

static int fetch(const char *uri) {
    CURL *curl = curl_easy_init();
    if (!curl) return 1;
    curl_easy_setopt(curl, CURLOPT_URL, uri);
    curl_easy_setopt(curl, CURLOPT_FAILONERROR, 1L);
    CURLcode outcome = curl_easy_perform(curl);
    if (outcome != CURLE_OK) fprintf(stderr, "%s: %s\n", uri, curl_easy_strerror(outcome));
    curl_easy_cleanup(curl);
    return outcome != CURLE_OK;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: %s IRI\n", argv[0]);
        return 2;
    }
    iri_ref *ref = iri_new();
    iri_error error;

    /* IRI_HOST_AUTO writes the host of http and https in Punycode, as DNS needs it. */
    int failed = parse_argument(ref, argv, &error) || iri_to_uri(ref, ref, IRI_HOST_AUTO, NULL, &error);
    if (failed) {
        char message[256];
        iri_error_format(message, sizeof message, &error);
        fprintf(stderr, "%s\n", message);
    } else {
        failed = fetch(iri_text(ref).ptr);
    }

    iri_free(ref);
    return failed;
}
