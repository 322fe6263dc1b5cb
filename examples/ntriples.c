/* Checks every IRI in an N-Triples file, without allocating.
 *
 *     cc ntriples.c $(pkg-config --cflags --libs iri) -o ntriples
 *     ./ntriples dump.nt
 */
#define _CRT_SECURE_NO_WARNINGS
#define _CRT_NONSTDC_NO_WARNINGS
#include <fcntl.h>
#include <iri.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
/* On Windows the arguments are UTF-16, and `argv` has only what a legacy code page can hold. */
#include <io.h>
#include <windows.h>
static int open_argument(char **argv) {
    int count;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &count);
    int file = wide ? _wopen(wide[1], O_RDONLY | O_BINARY) : open(argv[1], O_RDONLY | O_BINARY);
    LocalFree(wide);
    return file;
}
#else
#include <unistd.h>
static int open_argument(char **argv) { return open(argv[1], O_RDONLY); }
#endif

/* RDF goes by the ABNF alone. */
#define RULE (IRI_RULE_IRI | IRI_ALLOW_BIDI_FORMATTING)

static char chunk[1 << 16], iri[1 << 16], unescaped[sizeof iri];

/* Copies text to `unescaped` with \uXXXX and \UXXXXXXXX as UTF-8, and returns its length. A
 * backslash that starts neither is copied, and then fails validation. */
static size_t unescape(const char *text, const char *end) {
    char *out = unescaped;
    while (text < end) {
        size_t count = *text != '\\' || text + 1 == end ? 0 : text[1] == 'u' ? 4 : text[1] == 'U' ? 8 : 0;
        char digits[9] = {0};
        if (count && (size_t)(end - text) >= count + 2) memcpy(digits, text + 2, count);
        unsigned long c = strtoul(digits, NULL, 16);
        if (!count || strspn(digits, "0123456789ABCDEFabcdef") != count || c > 0x10FFFF) {
            *out++ = *text++;
            continue;
        }
        int tails = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
        *out++ = (char)(tails ? (0xFF80u >> tails) | (c >> 6 * tails) : c);
        while (tails--) *out++ = (char)(0x80 | ((c >> 6 * tails) & 0x3F));
        text += count + 2;
    }
    return (size_t)(out - unescaped);
}

/* Checks the IRI of `len` bytes, whose start is in `iri`. */
static int check(const char *file, unsigned long line, size_t len) {
    const char *text = iri;
    if (len > sizeof iri) return fprintf(stderr, "%s:%lu: the IRI is too long for this example\n", file, line), 1;
    if (memchr(iri, '\\', len)) {
        len = unescape(iri, iri + len);
        text = unescaped;
    }
    iri_error error;
    if (iri_validate(text, len, RULE, &error) == IRI_OK) return 0;
    char message[256];
    iri_error_format(message, sizeof message, &error);
    fprintf(stderr, "%s:%lu: %s\n", file, line, message);
    return 1;
}

int main(int argc, char **argv) {
    if (argc != 2) return fprintf(stderr, "usage: %s FILE\n", argv[0]), 2;
    int file = open_argument(argv), count;
    if (file < 0) return perror(argv[1]), 2;

    unsigned long line = 1;
    size_t len = 0;
    int failed = 0, is_escaped = 0;
    char inside = 0; /* The character that opened the IRI, literal or comment that we are in. */
    while ((count = (int)read(file, chunk, sizeof chunk)) > 0) {
        for (const char *at = chunk; at < chunk + count; at++) {
            if (inside == '<' && *at != '>' && len++ < sizeof iri) iri[len - 1] = *at;
            if (*at == '\n' || (inside == '<' && *at == '>') || (inside == '"' && *at == '"' && !is_escaped)) {
                if (inside == '<') failed |= check(argv[1], line, len);
                line += *at == '\n';
                inside = 0;
            } else if (!inside && (*at == '<' || *at == '"' || *at == '#')) {
                inside = *at;
                len = 0;
            }
            is_escaped = *at == '\\' && !is_escaped;
        }
    }
    if (count < 0) return perror(argv[1]), 2;
    return failed;
}
