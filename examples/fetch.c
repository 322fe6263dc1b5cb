/* Fetches an IRI with libcurl, which takes only URIs. It keeps out of internal networks, unless
 * patterns follow the IRI; then it fetches only what they allow.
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
#include <netinet/in.h>
static iri_status parse_argument(iri_ref *out, char **argv, iri_error *error) {
    return iri_parse(out, argv[1], strlen(argv[1]), IRI_RULE_IRI, error);
}
#endif

/* A name can resolve to anything. So connect only to a public address, or to one of the class that
 * the host itself has, which the filter has seen. */
static curl_socket_t open_socket(void *host_class, curlsocktype purpose, struct curl_sockaddr *to) {
    uint32_t found = IRI_CLASS_NONE;
    const void *address = &to->addr;
    (void)purpose;
    if (to->family == AF_INET) found = iri_address_class(&((const struct sockaddr_in *)address)->sin_addr, 4);
    if (to->family == AF_INET6) found = iri_address_class(&((const struct sockaddr_in6 *)address)->sin6_addr, 16);
    if (found != IRI_CLASS_PUBLIC && found != *(const uint32_t *)host_class) {
        fprintf(stderr, "the host resolves to an internal address\n");
        return CURL_SOCKET_BAD;
    }
    return socket(to->family, to->socktype, to->protocol);
}

static int fetch(const char *uri, uint32_t host_class) {
    CURL *curl = curl_easy_init();
    if (!curl) return 1;
    curl_easy_setopt(curl, CURLOPT_URL, uri);
    curl_easy_setopt(curl, CURLOPT_FAILONERROR, 1L);
    /* A proxy would look the name up out of our sight. Redirects are off by default: each needs the filter again. */
    curl_easy_setopt(curl, CURLOPT_PROXY, "");
    curl_easy_setopt(curl, CURLOPT_OPENSOCKETFUNCTION, open_socket);
    curl_easy_setopt(curl, CURLOPT_OPENSOCKETDATA, &host_class);
    CURLcode outcome = curl_easy_perform(curl);
    if (outcome != CURLE_OK) fprintf(stderr, "%s: %s\n", uri, curl_easy_strerror(outcome));
    curl_easy_cleanup(curl);
    return outcome != CURLE_OK;
}

static iri_status check(const iri_ref *ref, char **patterns, iri_error *error) {
    iri_filter *filter = iri_filter_new();
    iri_status status = IRI_OK;
    if (!*patterns) {
        status = iri_filter_allow(filter, "*", 1, error);
        if (!status) status = iri_filter_deny(filter, "@internal", strlen("@internal"), error);
    }
    for (; *patterns && !status; patterns++) status = iri_filter_allow(filter, *patterns, strlen(*patterns), error);
    if (!status) status = iri_filter_check(filter, iri_text(ref).ptr, iri_text(ref).len, error);
    iri_filter_free(filter);
    return status;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fprintf(stderr, "usage: %s IRI [PATTERN]...\n", argv[0]);
        return 2;
    }
    if (curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) {
        fprintf(stderr, "libcurl could not start\n");
        return 1;
    }
    iri_ref *ref = iri_new();
    iri_error error;
    uint32_t host_class = IRI_CLASS_NONE;

    /* IRI_HOST_AUTO writes the host of http and https in Punycode, as DNS needs it. */
    int failed = parse_argument(ref, argv, &error) || iri_to_uri(ref, ref, IRI_HOST_AUTO, NULL, &error) ||
                 check(ref, argv + 2, &error) || iri_host_class(&host_class, ref, &error);
    if (failed) {
        char message[256];
        iri_error_format(message, sizeof message, &error);
        fprintf(stderr, "%s\n", message);
    } else {
        failed = fetch(iri_text(ref).ptr, host_class);
    }

    iri_free(ref);
    curl_global_cleanup();
    return failed;
}
