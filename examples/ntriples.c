/* Checks every IRI in an N-Triples file, without allocating.
 *
 *     cc ntriples.c $(pkg-config --cflags --libs iri) -o ntriples
 *     ./ntriples dump.nt
 */
#define _POSIX_C_SOURCE 200809L
#include <fcntl.h>
#include <iri.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

/* RDF goes by the ABNF alone. */
#define RULE (IRI_RULE_IRI | IRI_ALLOW_BIDI_FORMATTING)

static char unescaped[1 << 16];

/* Copies text to `unescaped` with \uXXXX and \UXXXXXXXX as UTF-8, and returns its length. A
 * backslash that starts neither is copied, and then fails validation. */
static size_t unescape(const char *text, const char *end) {
    char *out = unescaped;
    while (text < end) {
        size_t count = *text != '\\' ? 0 : text[1] == 'u' ? 4 : text[1] == 'U' ? 8 : 0;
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

static int check(const char *file, size_t line, const char *text, const char *end) {
    size_t len = (size_t)(end - text);
    if (len <= sizeof unescaped && memchr(text, '\\', len)) {
        len = unescape(text, end);
        text = unescaped;
    }
    iri_error error;
    if (iri_validate(text, len, RULE, &error) == IRI_OK) return 0;
    char message[256];
    iri_error_format(message, sizeof message, &error);
    fprintf(stderr, "%s:%zu: %s\n", file, line, message);
    return 1;
}

int main(int argc, char **argv) {
    if (argc != 2) return fprintf(stderr, "usage: %s FILE\n", argv[0]), 2;
    struct stat status;
    int file = open(argv[1], O_RDONLY);
    if (file < 0 || fstat(file, &status) != 0) return perror(argv[1]), 2;
    if (status.st_size == 0) return 0;
    const char *at = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, file, 0);
    if (at == MAP_FAILED) return perror(argv[1]), 2;

    const char *end = at + status.st_size, *iri = NULL;
    size_t line = 1;
    int failed = 0;
    char inside = 0; /* The character that opened the IRI, literal or comment that `at` is in. */
    for (; at < end; at++) {
        if (*at == '\n' || (inside == '<' && *at == '>') || (inside == '"' && *at == '"')) {
            if (inside == '<') failed |= check(argv[1], line, iri, at + (*at == '\n'));
            line += *at == '\n';
            inside = 0;
        } else if (inside == '"' && *at == '\\' && at + 1 < end) {
            at++;
        } else if (!inside && (*at == '<' || *at == '"' || *at == '#')) {
            inside = *at;
            iri = at + 1;
        }
    }
    return failed;
}
