/* Calls every exported function: as meant, with NULL, with unknown flags, and with the destination
 * as a source. */
#include <iri.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Microsoft's C library has no POSIX threads. */
#ifndef _MSC_VER
#include <pthread.h>
#endif

static int failures;
static iri_ref *r, *other;
static iri_buf *b;
static iri_report *report;
static iri_error e;

#define CHECK(condition) \
    ((condition) ? (void)0 : (void)(failures++, fprintf(stderr, "line %d: %s\n", __LINE__, #condition)))
#define S(literal) literal, sizeof literal - 1
#define UNKNOWN 0x80000000u

#define GIVES(call, text) CHECK((call) == IRI_OK && e.status == IRI_OK && is_c_string(iri_text(r), text))
#define FILLS(call, text) CHECK((call) == IRI_OK && e.status == IRI_OK && is_c_string(iri_buf_text(b), text))
#define FAILS(call, expected, position) \
    (remember(), CHECK((call) == expected && e.status == expected && e.argument == position && is_unchanged()))
#define REFUSES(call, position) FAILS(call, IRI_ERR_INVALID_ARGUMENT, position)

static bool is(iri_str actual, const char *expected) {
    if (!expected || !actual.ptr) return !expected && !actual.ptr && actual.len == 0;
    return actual.len == strlen(expected) && memcmp(actual.ptr, expected, actual.len) == 0;
}

static bool is_c_string(iri_str actual, const char *expected) {
    return is(actual, expected) && actual.ptr[actual.len] == '\0';
}

static char ref_before[256], buf_before[256];
static const char *address_before;

static void remember(void) {
    address_before = iri_text(r).ptr;
    strcpy(ref_before, address_before);
    strcpy(buf_before, iri_buf_text(b).ptr);
}

static bool is_unchanged(void) {
    return iri_text(r).ptr == address_before && is_c_string(iri_text(r), ref_before) &&
           is_c_string(iri_buf_text(b), buf_before);
}

/* The text is in memory of its exact size, so that valgrind sees a read past its end. */
static iri_ref *with(iri_ref *ref, const char *text) {
    size_t len = strlen(text);
    char *exact = malloc(len);
    if (len) memcpy(exact, text, len);
    CHECK(iri_parse(ref, exact, len, IRI_RULE_IRI_REFERENCE, NULL) == IRI_OK);
    free(exact);
    return ref;
}

#define OWN_TEXT iri_text(r).ptr, iri_text(r).len
#define OWN_BYTES iri_buf_text(b).ptr, iri_buf_text(b).len

static void library_and_handles(void) {
    CHECK(is_c_string(iri_text(iri_empty()), "") && is(iri_get(iri_empty(), IRI_PART_PATH), ""));
    char version[32];
    snprintf(version, sizeof version, "%d.%d.%d", IRI_VERSION_MAJOR, IRI_VERSION_MINOR, IRI_VERSION_PATCH);
    CHECK(strcmp(iri_version(), version) == 0);
    const char *cap = getenv("IRI_SIMD");
    CHECK(!cap || strcmp(cap, "portable") != 0 || strcmp(iri_simd_tier(), cap) == 0);
    CHECK(strstr("avx512 avx2 neon portable", iri_simd_tier()) != NULL);
#ifndef IRI_SMALL
    unsigned major, minor;
    char rest;
    CHECK(sscanf(iri_unicode_version(), "%u.%u%c", &major, &minor, &rest) == 2 && major >= 17);
    CHECK(strlen(iri_suffix_list_version()) >= 4 && !strchr(iri_suffix_list_version(), '\n'));
#endif

    CHECK(is_c_string(iri_text(r), "") && is(iri_get(r, IRI_PART_PATH), "") && is(iri_get(r, IRI_PART_HOST), NULL));
    CHECK(is_c_string(iri_buf_text(b), "") && iri_report_count(report) == 0);
    CHECK(is(iri_text(NULL), NULL) && is(iri_buf_text(NULL), NULL) && iri_report_count(NULL) == 0);
    iri_free(NULL);
    iri_buf_free(NULL);
    iri_report_free(NULL);

    GIVES(iri_copy(r, with(other, "s:é"), &e), "s:é");
    GIVES(iri_copy(r, r, &e), "s:é");
    REFUSES(iri_copy(NULL, r, &e), 1);
    REFUSES(iri_copy(r, NULL, &e), 2);
}

static void errors(void) {
    char worded[256];
    CHECK(iri_validate(S("//[fe80::1%25eth0]"), IRI_RULE_IRI_REFERENCE, &e) == IRI_ERR_INVALID_IP_LITERAL);
    CHECK(iri_error_format(worded, sizeof worded, &e) && strstr(worded, "zone"));
    char message[256];
    FAILS(iri_validate(S("http://h/é b"), IRI_RULE_IRI, &e), IRI_ERR_INVALID_CHARACTER, 1);
    CHECK(e.part == IRI_PART_PATH && e.offset == 11 && e.length == 1 && e.code_point == ' ');
    size_t len = iri_error_format(message, sizeof message, &e);
    CHECK(strcmp(message, "U+0020 (space) is not allowed in the path at offset 11") == 0 && len == strlen(message));
    CHECK(iri_error_format(message, 4, &e) == len && strcmp(message, "U+0") == 0);
    CHECK(iri_error_format(NULL, 0, &e) == len && iri_error_format(message, 9, NULL) == 0 && !message[0]);
    CHECK(is(iri_error_hint(&e), "write a space as %20") && is(iri_error_hint(NULL), NULL));

    CHECK(iri_validate(S("s:\0"), IRI_RULE_IRI, &e) && iri_error_format(message, sizeof message, &e));
    CHECK(strstr(message, "U+0000") == message);
    CHECK(strcmp(iri_status_name(IRI_ERR_INVALID_ESCAPE), "invalid-escape") == 0);
    CHECK(strcmp(iri_status_message(IRI_ERR_NO_MEMORY), "out of memory") == 0);
    for (iri_status status = -2; status < 99; status++) CHECK(*iri_status_message(status) && *iri_status_name(status));
}

static void parsing(void) {
    CHECK(iri_validate(NULL, 0, IRI_RULE_IRI_REFERENCE, NULL) == IRI_OK);
    CHECK(iri_validate(S("s:\xE2\x80\xAE"), IRI_RULE_IRI | IRI_ALLOW_BIDI_FORMATTING, NULL) == IRI_OK);
    FAILS(iri_validate(S("s:\xE2\x80\xAE"), IRI_RULE_IRI, &e), IRI_ERR_BIDI_FORMATTING, 1);
    FAILS(iri_validate(S("s:\xC3"), IRI_RULE_IRI, &e), IRI_ERR_INVALID_UTF8, 1);
    FAILS(iri_validate("s:", (size_t)-1, IRI_RULE_IRI, &e), IRI_ERR_TOO_LONG, 1);
    REFUSES(iri_validate(NULL, 1, IRI_RULE_IRI, &e), 1);
    REFUSES(iri_validate(S("s:"), 8, &e), 3);

    const char *text = "s://@h:/?#";
    iri_parts parts;
    CHECK(iri_split(&parts, text, strlen(text), IRI_RULE_IRI, &e) == IRI_OK && parts.scheme.ptr == text);
    CHECK(is(parts.userinfo, "") && is(parts.host, "h") && is(parts.port, "") && is(parts.path, "/"));
    FAILS(iri_split(&parts, S("%"), IRI_RULE_IRI_REFERENCE, &e), IRI_ERR_INVALID_ESCAPE, 2);
    CHECK(is(parts.query, "") && is(parts.fragment, ""));
    CHECK(iri_split(&parts, NULL, 0, IRI_RULE_RELATIVE_REF, &e) == IRI_OK && is(parts.path, "") && is(parts.query, NULL));
    REFUSES(iri_split(NULL, S("s:"), IRI_RULE_IRI, &e), 1);
    REFUSES(iri_split(&parts, S("s:"), UNKNOWN, &e), 4);

    GIVES(iri_parse(r, S("s:a b"), IRI_RULE_LEIRI, &e), "s:a%20b");
    GIVES(iri_parse(r, iri_text(r).ptr + 2, 4, IRI_RULE_RELATIVE_REF, &e), "a%20");
    FAILS(iri_parse(r, S("a"), IRI_RULE_IRI, &e), IRI_ERR_MISSING_SCHEME, 2);
    REFUSES(iri_parse(NULL, S("s:"), IRI_RULE_IRI, &e), 1);
    REFUSES(iri_parse(r, S("s:"), UNKNOWN, &e), 4);

    const uint16_t wide[] = {'s', ':', 0xD83E, 0xDD89, ' '};
    uint16_t units[5] = {9, 9, 9, 9, 9};
    GIVES(iri_parse_utf16(r, wide, 4, IRI_RULE_IRI, &e), "s:🦉");
    CHECK(iri_to_utf16(units, 4, r) == 4 && units[0] == 0 && iri_to_utf16(NULL, 0, r) == 4);
    CHECK(iri_to_utf16(units, 5, r) == 4 && memcmp(units, wide, 8) == 0 && units[4] == 0 && !iri_to_utf16(units, 5, NULL));
    FAILS(iri_parse_utf16(r, wide, 3, IRI_RULE_IRI, &e), IRI_ERR_UNPAIRED_SURROGATE, 2);
    CHECK(iri_parse_utf16(r, wide, 5, IRI_RULE_IRI, &e) == IRI_ERR_INVALID_CHARACTER && e.offset == 4);
    REFUSES(iri_parse_utf16(r, NULL, 1, IRI_RULE_IRI, &e), 2);
    REFUSES(iri_parse_utf16(r, wide, 2, UNKNOWN, &e), 4);

#ifndef IRI_SMALL
    GIVES(iri_parse_charset(r, S("s:\x95\x5C"), IRI_RULE_IRI, "shift_jis", &e), "s:表");
    GIVES(iri_parse_charset(r, OWN_TEXT, IRI_RULE_IRI, NULL, &e), "s:表");
    FILLS(iri_to_charset(b, r, "shift_jis", &e), "s:\x95\x5C");
    CHECK(iri_parse_charset(r, S("s:\x95\x5C "), IRI_RULE_IRI, "sjis", &e) && e.offset == 4 && e.length == 1);
    FAILS(iri_parse_charset(r, S("s:\x95"), IRI_RULE_IRI, "sjis", &e), IRI_ERR_UNDECODABLE, 2);
    FAILS(iri_parse_charset(r, S("s:"), IRI_RULE_IRI, "klingon", &e), IRI_ERR_UNKNOWN_CHARSET, 5);
    FAILS(iri_to_charset(b, r, "latin1", &e), IRI_ERR_UNENCODABLE, 2);
    REFUSES(iri_parse_charset(NULL, S("s:"), IRI_RULE_IRI, NULL, &e), 1);
    REFUSES(iri_parse_charset(r, S("s:"), UNKNOWN, NULL, &e), 4);
    REFUSES(iri_to_charset(b, NULL, NULL, &e), 2);
#endif
}

static void components(void) {
    uint8_t address[16];
    int32_t port;
    with(r, "s://u:p@[::1]:80/a//b/?k=v&&f&=#x");
    CHECK(is(iri_get(r, IRI_PART_PASSWORD), "p") && is(iri_get(r, IRI_PART_AUTHORITY), "u:p@[::1]:80"));
    CHECK(is(iri_get(r, IRI_PART_NONE), NULL) && is(iri_get(r, 99), NULL) && is(iri_get(NULL, IRI_PART_PATH), NULL));
    CHECK(iri_host_kind(r) == IRI_HOST_KIND_IPV6 && iri_host_kind(NULL) == IRI_HOST_KIND_NONE);
    CHECK(iri_host_address(address, r) == 16 && address[15] == 1 && iri_host_address(NULL, r) == 16);
    CHECK(iri_host_address(address, with(other, "//1.2.3.4")) == 4 && address[0] == 1 && !iri_host_address(address, NULL));
    CHECK(iri_port_number(&port, r, &e) == IRI_OK && port == 80);
    CHECK(iri_port_number(&port, other, &e) == IRI_OK && port == -1);
    FAILS(iri_port_number(&port, with(other, "//h:65536"), &e), IRI_ERR_PORT_OUT_OF_RANGE, 2);
    REFUSES(iri_port_number(NULL, r, &e), 1);

    const char *segments[] = {"a", "", "b", ""}, *keys[] = {"k", "f", ""}, *values[] = {"v", NULL, ""};
    size_t cursor = 0, count = 0;
    iri_str segment;
    iri_query_pair pair;
    while (count < 4 && iri_next_segment(&segment, r, &cursor)) CHECK(is(segment, segments[count++]));
    CHECK(count == 4 && !iri_next_segment(&segment, r, &cursor));
    for (cursor = count = 0; count < 3 && iri_next_query_pair(&pair, r, &cursor); count++) {
        CHECK(is(pair.key, keys[count]) && is(pair.value, values[count]));
    }
    CHECK(count == 3 && !iri_next_query_pair(&pair, r, &cursor));
    cursor = 999;
    CHECK(!iri_next_segment(&segment, r, &cursor) && !iri_next_query_pair(&pair, r, NULL));
    cursor = 0;
    CHECK(!iri_next_segment(NULL, r, &cursor) && !iri_next_query_pair(&pair, NULL, &cursor));
}

static void conversions(void) {
    with(r, "https://例え.jp/é?é");
#ifndef IRI_SMALL
    FILLS(iri_part_to_uri(b, r, IRI_PART_HOST, IRI_HOST_PUNYCODE, NULL, &e), "xn--r8jz45g.jp");
    GIVES(iri_to_uri(r, r, IRI_HOST_AUTO | IRI_IDNA2008, "latin1", &e), "https://xn--r8jz45g.jp/%C3%A9?%E9");
    GIVES(iri_to_iri(r, r, IRI_HOST_KEEP | IRI_POLICY_ALL, &e), "https://xn--r8jz45g.jp/é?%E9");
    GIVES(iri_to_iri(r, r, 0, &e), "https://例え.jp/é?%E9");
    GIVES(iri_to_iri(r, with(r, "%C3%A9?%C3%A9"), IRI_ESCAPED_QUERY, &e), "é?%C3%A9");
    with(r, "https://例え.jp/é?%E9");
    FAILS(iri_to_uri(r, with(other, "//é%2F"), IRI_HOST_PUNYCODE, NULL, &e), IRI_ERR_DOMAIN_CHARACTER, 2);
    CHECK(e.part == IRI_PART_HOST && e.offset == 4 && e.length == 3 && e.code_point == '/');
    FAILS(iri_to_uri(r, r, 0, "", &e), IRI_ERR_UNKNOWN_CHARSET, 4);
    REFUSES(iri_to_uri(r, r, IRI_HOST_AUTO | IRI_HOST_PUNYCODE, NULL, &e), 3);
#endif
    REFUSES(iri_to_uri(r, NULL, 0, NULL, &e), 2);
    REFUSES(iri_to_uri(r, r, IRI_IDNA2008, NULL, &e), 3);
    REFUSES(iri_to_uri(r, r, IRI_POLICY_ALL, NULL, &e), 3);
    REFUSES(iri_to_iri(NULL, r, 0, &e), 1);
    REFUSES(iri_to_iri(r, r, UNKNOWN, &e), 3);
    REFUSES(iri_to_iri(r, r, IRI_KEEP_ASCII_LABELS, &e), 3);
    REFUSES(iri_part_to_uri(NULL, r, IRI_PART_HOST, 0, NULL, &e), 1);
    REFUSES(iri_part_to_uri(b, r, 99, 0, NULL, &e), 3);
    REFUSES(iri_part_to_uri(b, r, IRI_PART_HOST, UNKNOWN, NULL, &e), 4);

    GIVES(iri_to_uri(r, with(r, "//é/é"), IRI_HOST_PERCENT, NULL, &e), "//%C3%A9/%C3%A9");
    GIVES(iri_to_iri(r, with(r, "%C3%A9?%C3%A9"), IRI_HOST_KEEP | IRI_POLICY_ALL | IRI_ESCAPED_QUERY, &e), "é?%C3%A9");
    iri_shrink_to_fit(r);
    iri_shrink_to_fit(NULL);
    CHECK(is_c_string(iri_text(r), "é?%C3%A9"));

    FILLS(iri_text_to_uri(b, S("é %"), &e), "%C3%A9%20%");
    FILLS(iri_text_to_uri(b, OWN_BYTES, &e), "%C3%A9%20%");
    REFUSES(iri_text_to_uri(b, NULL, 1, &e), 2);

#ifndef IRI_SMALL
    FILLS(iri_domain_to_ascii(b, S("Bücher.example"), 0, &e), "xn--bcher-kva.example");
    FILLS(iri_domain_to_unicode(b, OWN_BYTES, 0, &e), "bücher.example");
    FILLS(iri_domain_to_ascii(b, OWN_BYTES, IRI_IDNA2008, &e), "xn--bcher-kva.example");
    FAILS(iri_domain_to_ascii(b, S("a..b"), 0, &e), IRI_ERR_DOMAIN_LENGTH, 2);
    FAILS(iri_domain_to_unicode(b, S("xn--a"), 0, &e), IRI_ERR_DOMAIN_LABEL, 2);
    REFUSES(iri_domain_to_ascii(NULL, S("a"), 0, &e), 1);
    REFUSES(iri_domain_to_ascii(b, S("a"), UNKNOWN, &e), 4);
    REFUSES(iri_domain_to_unicode(b, NULL, 1, 0, &e), 2);
    REFUSES(iri_domain_to_unicode(b, S("a"), UNKNOWN, &e), 4);
#endif
}

static void resolving_and_comparing(void) {
    GIVES(iri_resolve(r, with(r, "http://h/a/b/c"), with(other, "../é"), &e), "http://h/a/é");
    GIVES(iri_resolve(r, r, r, &e), "http://h/a/é");
    GIVES(iri_relativize(r, with(other, "http://h/x/y/"), r, IRI_RELATIVIZE_PATH, &e), "../../a/é");
    GIVES(iri_resolve(r, other, r, &e), "http://h/a/é");
    FAILS(iri_resolve(r, with(other, "a"), r, &e), IRI_ERR_MISSING_SCHEME, 2);
    REFUSES(iri_resolve(r, r, NULL, &e), 3);
    REFUSES(iri_relativize(r, NULL, r, 0, &e), 2);
    REFUSES(iri_relativize(r, r, r, UNKNOWN, &e), 4);

    int order = 9;
    uint64_t hashes[3];
    with(other, "HTTP://H:80/%61/%c3%a9");
    CHECK(iri_compare(&order, r, other, 0, &e) == IRI_OK && order == -1);
    CHECK(iri_compare(&order, r, other, IRI_LEVEL_STRING, &e) == IRI_OK && order == 1);
#ifndef IRI_SMALL
    CHECK(iri_compare(&order, r, other, IRI_LEVEL_SCHEME, &e) == IRI_OK && order == 0);
    CHECK(!iri_hash(&hashes[0], r, 1, IRI_LEVEL_SCHEME, &e) && !iri_hash(&hashes[1], other, 1, IRI_LEVEL_SCHEME, &e));
    CHECK(!iri_hash(&hashes[2], r, 2, IRI_LEVEL_SCHEME, &e) && hashes[0] == hashes[1] && hashes[0] != hashes[2]);
    GIVES(iri_normalize(r, other, 0, &e), "http://h:80/a/é");
    GIVES(iri_normalize(r, r, IRI_LEVEL_SCHEME | IRI_AS_URI, &e), "http://h/a/%C3%A9");
#endif
    CHECK(iri_normalize(r, other, 0, &e) == IRI_OK && iri_compare(&order, r, other, 0, &e) == IRI_OK && order == 0);
    CHECK(!iri_hash(&hashes[0], r, 1, 0, &e) && !iri_hash(&hashes[1], other, 1, 0, &e) && hashes[0] == hashes[1]);
    REFUSES(iri_normalize(r, NULL, 0, &e), 2);
    REFUSES(iri_normalize(r, r, IRI_LEVEL_STRING | IRI_LEVEL_SCHEME, &e), 3);
    REFUSES(iri_compare(NULL, r, r, 0, &e), 1);
    REFUSES(iri_compare(&order, r, r, UNKNOWN, &e), 4);
    REFUSES(iri_hash(hashes, NULL, 0, 0, &e), 2);
    REFUSES(iri_hash(hashes, r, 0, UNKNOWN, &e), 4);
}

static void editing(void) {
    iri_str query = iri_get(with(r, "s://h/p?a/b"), IRI_PART_QUERY);
    GIVES(iri_set(r, IRI_PART_PATH, query.ptr, query.len, &e), "s://h/a/b?a/b");
    GIVES(iri_set(r, IRI_PART_QUERY, S(""), &e), "s://h/a/b?");
    GIVES(iri_set(r, IRI_PART_QUERY, NULL, 0, &e), "s://h/a/b");
    FAILS(iri_set(r, IRI_PART_PORT, S("8o"), &e), IRI_ERR_INVALID_PORT, 3);
    REFUSES(iri_set(NULL, IRI_PART_PATH, S(""), &e), 1);
    REFUSES(iri_set(r, IRI_PART_NONE, S(""), &e), 2);
    REFUSES(iri_set(r, IRI_PART_PATH, NULL, 1, &e), 3);

    GIVES(iri_remove_segment(r, 0, &e), "s://h/b");
    GIVES(iri_append_segment(r, OWN_TEXT, &e), "s://h/b/s:%2F%2Fh%2Fb");
    with(r, "s:");
    GIVES(iri_append_query(r, S("z"), OWN_TEXT, &e), "s:?z=s:");
    GIVES(iri_append_query(r, S("a&"), NULL, 0, &e), "s:?z=s:&a%26");
    GIVES(iri_sort_query(r, &e), "s:?a%26&z=s:");
    GIVES(iri_remove_query(r, iri_get(r, IRI_PART_QUERY).ptr, 1, IRI_REMOVE_PREFIX, &e), "s:?z=s:");
    FAILS(iri_append_segment(r, S(".."), &e), IRI_ERR_DOT_SEGMENT, 2);
    FAILS(iri_remove_segment(r, 0, &e), IRI_ERR_NO_SUCH_SEGMENT, 2);
    REFUSES(iri_append_segment(NULL, S("a"), &e), 1);
    REFUSES(iri_remove_segment(NULL, 0, &e), 1);
    REFUSES(iri_append_query(r, S("k"), NULL, 1, &e), 4);
    REFUSES(iri_remove_query(NULL, S("k"), 0, &e), 1);
    REFUSES(iri_remove_query(r, S("k"), UNKNOWN, &e), 4);
    REFUSES(iri_sort_query(NULL, &e), 1);

    iri_parts parts;
    CHECK(iri_split(&parts, OWN_TEXT, IRI_RULE_IRI, &e) == IRI_OK);
    parts.port = (iri_str){S("1")};
    FAILS(iri_build(r, &parts, &e), IRI_ERR_MISSING_HOST, 2);
    parts.host = (iri_str){S("a b")};
    GIVES(iri_build(r, &parts, &e), "s://a%20b:1?z=s:");
    REFUSES(iri_build(r, NULL, &e), 2);

    FILLS(iri_encode(b, S("é +\xFF"), IRI_PLACE_QUERY_VALUE, IRI_AS_FORM, &e), "é+%2B%FF");
    FILLS(iri_decode(b, OWN_BYTES, IRI_AS_FORM, &e), "é +\xFF");
    FILLS(iri_encode(b, OWN_BYTES, IRI_PLACE_SEGMENT, IRI_AS_URI, &e), "%C3%A9%20+%FF");
    FAILS(iri_decode(b, S("5%"), 0, &e), IRI_ERR_INVALID_ESCAPE, 2);
    REFUSES(iri_encode(NULL, S("a"), IRI_PLACE_HOST, 0, &e), 1);
    REFUSES(iri_encode(b, S("a"), IRI_PART_HOST, 0, &e), 4);
    REFUSES(iri_encode(b, S("a"), IRI_PLACE_HOST, UNKNOWN, &e), 5);
    REFUSES(iri_decode(b, NULL, 1, 0, &e), 2);
    REFUSES(iri_decode(b, S("a"), UNKNOWN, &e), 4);
}

static void other_forms(void) {
    GIVES(iri_from_turtle(r, S("caf\\u00E9"), 0, &e), "café");
    GIVES(iri_from_turtle(r, S("a\\ b"), IRI_LENIENT, &e), "a%5C%20b");
    FAILS(iri_from_turtle(r, S("\\uD800"), 0, &e), IRI_ERR_INVALID_UNICODE_ESCAPE, 2);
    FAILS(iri_repair(r, S("(http://h)"), 0, "https", &e), IRI_ERR_INVALID_SCHEME, 2);
    GIVES(iri_from_leiri(r, S("a b"), &e), "a%20b");
    GIVES(iri_from_leiri(r, OWN_TEXT, &e), "a%20b");
    REFUSES(iri_from_leiri(NULL, S("a"), &e), 1);

#ifndef IRI_SMALL
    GIVES(iri_repair(r, S(" ｈ/5%"), IRI_REPAIR_TYPED, NULL, &e), "h/5%25");
#endif
    GIVES(iri_repair(r, S(" h/5%"), 0, NULL, &e), "h/5%25");
    GIVES(iri_repair(r, OWN_TEXT, 0, "https", &e), "https://h/5%25");
    FAILS(iri_repair(r, S("h"), 0, "1", &e), IRI_ERR_INVALID_SCHEME, 5);
    REFUSES(iri_repair(r, NULL, 1, 0, NULL, &e), 2);
    REFUSES(iri_repair(r, S("a"), UNKNOWN, NULL, &e), 4);

#ifndef IRI_SMALL
    GIVES(iri_from_path(r, S("C:\\\x95\x5C\\a b"), IRI_PATH_WINDOWS, "shift_jis", &e), "file:///C:/表/a%20b");
    FILLS(iri_to_path(b, r, IRI_PATH_WINDOWS, "shift_jis", &e), "C:\\\x95\x5C\\a b");
#endif
    GIVES(iri_from_path(r, S("/\xE9"), IRI_PATH_POSIX, NULL, &e), "file:///%E9");
    FILLS(iri_to_path(b, r, IRI_PATH_POSIX, NULL, &e), "/\xE9");
    GIVES(iri_from_path(r, iri_text(r).ptr, 6, IRI_PATH_POSIX, NULL, &e), "file%3A/");
    FAILS(iri_to_path(b, with(other, "http://h/"), 0, NULL, &e), IRI_ERR_NOT_LOCAL_FILE, 2);
    REFUSES(iri_from_path(NULL, S("a"), 0, NULL, &e), 1);
    REFUSES(iri_from_path(r, S("a"), UNKNOWN, NULL, &e), 4);
    REFUSES(iri_to_path(b, NULL, 0, NULL, &e), 2);
    REFUSES(iri_to_path(b, r, IRI_PATH_POSIX | IRI_PATH_WINDOWS, NULL, &e), 3);

#ifndef IRI_SMALL
    FILLS(iri_to_xml(b, with(r, "é€&"), "iso-8859-1", &e), "\xE9&#x20AC;&amp;");
    GIVES(iri_from_xml(r, OWN_BYTES, 0, "iso-8859-1", &e), "é€&");
    FAILS(iri_from_xml(r, OWN_TEXT, 0, NULL, &e), IRI_ERR_INVALID_CHARACTER_REFERENCE, 2);
    GIVES(iri_from_xml(r, OWN_TEXT, IRI_LENIENT, NULL, &e), "é€&");
    REFUSES(iri_to_xml(NULL, r, NULL, &e), 1);
    REFUSES(iri_from_xml(r, NULL, 1, 0, NULL, &e), 2);
    REFUSES(iri_from_xml(r, S("a"), UNKNOWN, NULL, &e), 4);
#endif
}

static void for_people(void) {
    iri_report_entry finding;
    CHECK(iri_repair_changes(report, S("a b"), 0, NULL, &e) == IRI_OK && iri_report_get(&finding, report, 0));
    CHECK(strcmp(finding.code, "escaped") == 0 && finding.offset == 1 && finding.length == 1);
    REFUSES(iri_repair_changes(NULL, S("a"), 0, NULL, &e), 1);
    REFUSES(iri_repair_changes(report, S("a"), UNKNOWN, NULL, &e), 4);

#ifndef IRI_SMALL
    char message[256];
    CHECK(iri_lint(report, S("/a%E2%80%8B"), &e) == IRI_OK);
    FAILS(iri_lint(report, S("%"), &e), IRI_ERR_INVALID_ESCAPE, 2);
    CHECK(iri_report_count(report) == 1 && iri_report_get(&finding, report, 0) && !strcmp(finding.code, "invisible"));
    CHECK(finding.severity == IRI_SEVERITY_WARNING && finding.offset == 2 && finding.length == 9 && finding.code_point == 0x200B);
    CHECK(iri_report_format(message, sizeof message, report, 0) && strstr(message, "zero width space"));
    CHECK(!iri_report_get(&finding, report, 1) && !iri_report_get(NULL, report, 0) && !iri_report_get(&finding, NULL, 0));
    CHECK(iri_report_format(message, sizeof message, NULL, 0) == 0 && !message[0]);
    REFUSES(iri_lint(NULL, S("a"), &e), 1);

    FILLS(iri_display(b, with(r, "http://u:p@xn--9ca/猫"), IRI_DISPLAY_HIDE_PASSWORD, "Latn", &e), "http://u:***@é/%E7%8C%AB");
    FAILS(iri_display(b, r, 0, "Latn,Xxxx", &e), IRI_ERR_UNKNOWN_SCRIPT, 4);
    REFUSES(iri_display(b, NULL, 0, NULL, &e), 2);
    REFUSES(iri_display(b, r, UNKNOWN, NULL, &e), 3);

    const char page[] = "\xFF(example.com), doi:10.1/x.";
    iri_str found;
    size_t cursor = 0;
    CHECK(!iri_find(&found, S(page), &cursor, IRI_FIND_BARE, "doi", &e) && is(found, "example.com") && found.ptr == page + 2);
    CHECK(!iri_find(&found, S(page), &cursor, IRI_FIND_BARE, "doi", &e) && is(found, "doi:10.1/x"));
    CHECK(!iri_find(&found, S(page), &cursor, IRI_FIND_BARE, "doi", &e) && is(found, NULL));
    REFUSES(iri_find(NULL, S(page), &cursor, 0, NULL, &e), 1);
    REFUSES(iri_find(&found, S("a"), &cursor, 0, NULL, &e), 4);
    REFUSES(iri_find(&found, S(page), &cursor, UNKNOWN, NULL, &e), 5);

    GIVES(iri_match_key(r, with(r, "/R%E9"), IRI_FOLD_CASE | IRI_FOLD_ACCENTS, "shift_jis,latin1", &e), "/re");
    FAILS(iri_match_key(r, r, 0, "latin1,klingon", &e), IRI_ERR_UNKNOWN_CHARSET, 4);
    REFUSES(iri_match_key(r, NULL, 0, NULL, &e), 2);
    REFUSES(iri_match_key(r, r, UNKNOWN, NULL, &e), 3);
#endif
}

#ifndef _MSC_VER
/* Returns non-NULL if every reading of the shared handle gave what it should. */
static void *read_shared(void *shared) {
    iri_ref *own = iri_new();
    bool agrees = true;
    for (int round = 0; round < 200; round++) {
        agrees &= is(iri_get(shared, IRI_PART_HOST), "例え.jp") && !iri_resolve(own, shared, shared, NULL) &&
                  is_c_string(iri_text(own), iri_text(shared).ptr);
#ifndef IRI_SMALL
        agrees &= !iri_to_uri(own, shared, IRI_HOST_AUTO, NULL, NULL) && is_c_string(iri_text(own), "https://xn--r8jz45g.jp/%C3%A9");
#endif
    }
    iri_free(own);
    return agrees ? shared : NULL;
}

static void threads(void) {
    pthread_t readers[8];
    with(r, "https://例え.jp/é");
    for (int i = 0; i < 8; i++) CHECK(pthread_create(&readers[i], NULL, read_shared, r) == 0);
    for (int i = 0; i < 8; i++) {
        void *outcome = NULL;
        CHECK(pthread_join(readers[i], &outcome) == 0 && outcome == r);
    }
}
#endif

static char array[32];
static size_t array_len;
#define ARRAY array, sizeof array, &array_len
#define WRITES(call, text) CHECK((call) == IRI_OK && array_len == strlen(text) && strcmp(array, text) == 0)

static void without_handles(void) {
    WRITES(iri_resolve_text(ARRAY, S("http://h/a/b"), S("../c#p(/t[1])"), IRI_RULE_ANY, 0, &e), "http://h/c#p(/t[1])");
    WRITES(iri_resolve_text(ARRAY, S("d.xml"), S("../e"), IRI_RULE_URI_REFERENCE, IRI_RELATIVE_BASE, &e), "../e");
    FAILS(iri_resolve_text(NULL, 0, &array_len, S("s:/a"), S("bc"), IRI_RULE_ANY, 0, &e), IRI_ERR_BUFFER_TOO_SMALL, 2);
    CHECK(array_len == 5);
    FAILS(iri_resolve_text(ARRAY, S("d.xml"), S("e"), IRI_RULE_ANY, 0, &e), IRI_ERR_MISSING_SCHEME, 4);
    FAILS(iri_resolve_text(ARRAY, S("s: "), S("e"), IRI_RULE_IRI_REFERENCE, 0, &e), IRI_ERR_INVALID_CHARACTER, 4);
    FAILS(iri_resolve_text(ARRAY, S("s:"), S("\xFF"), IRI_RULE_ANY, 0, &e), IRI_ERR_INVALID_UTF8, 6);
    REFUSES(iri_resolve_text(NULL, 1, NULL, S("s:"), S(""), IRI_RULE_ANY, 0, &e), 1);
    REFUSES(iri_resolve_text(ARRAY, S("s:"), array + 1, 1, IRI_RULE_ANY, 0, &e), 1);
    REFUSES(iri_resolve_text(ARRAY, S("s:"), S(""), IRI_RULE_ANY, UNKNOWN, &e), 9);
    WRITES(iri_relativize_text(ARRAY, S("s:/a/b/c"), S("s:/a/"), IRI_RULE_IRI, IRI_RELATIVIZE_CONVENTIONAL, &e), "../");
    FAILS(iri_relativize_text(ARRAY, S("../a"), S("b"), IRI_RULE_ANY, IRI_RELATIVE_BASE, &e), IRI_ERR_UNKNOWN_PLACE, 6);
    WRITES(iri_normalize_text(ARRAY, S("S://H/a/%2e./é"), IRI_RULE_IRI, IRI_AS_URI, &e), "s://h/%C3%A9");
    REFUSES(iri_normalize_text(ARRAY, S("s:"), IRI_RULE_IRI, IRI_LEVEL_SCHEME, &e), 7);
    WRITES(iri_encode_text(ARRAY, S("a/ b"), IRI_PLACE_SEGMENT, 0, &e), "a%2F%20b");
    WRITES(iri_decode_text(ARRAY, array, array_len, 0, &e), "a/ b");

    iri_parts parts;
    iri_str segment;
    iri_query_pair pair;
    uint8_t address[16];
    int32_t port;
    size_t cursor = 0;
    CHECK(iri_split(&parts, S("s://a@b@[::1]:80/ /é?&k=%"), IRI_RULE_ANY, &e) == IRI_OK && is(parts.userinfo, "a@b"));
    CHECK(iri_parts_host_kind(&parts) == IRI_HOST_KIND_IPV6 && iri_parts_host_kind(NULL) == IRI_HOST_KIND_NONE);
    CHECK(iri_parts_host_address(address, &parts) == 16 && address[15] == 1 && !iri_parts_host_address(address, NULL));
    CHECK(iri_parts_port_number(&port, &parts, &e) == IRI_OK && port == 80);
    REFUSES(iri_parts_port_number(&port, NULL, &e), 2);
    CHECK(iri_parts_next_segment(&segment, &parts, &cursor) && is(segment, " "));
    CHECK(iri_parts_next_segment(&segment, &parts, &cursor) && is(segment, "é"));
    CHECK(!iri_parts_next_segment(&segment, &parts, &cursor) && !iri_parts_next_segment(&segment, NULL, &cursor));
    cursor = 0;
    CHECK(iri_parts_next_query_pair(&pair, &parts, &cursor) && is(pair.key, "k") && is(pair.value, "%"));
    CHECK(iri_parts_previous_query_pair(&pair, &parts, &cursor) && is(pair.key, "k") && is(pair.value, "%"));
    CHECK(!iri_parts_previous_query_pair(&pair, &parts, &cursor) && !iri_parts_previous_query_pair(&pair, &parts, NULL));
    cursor = SIZE_MAX;
    CHECK(!iri_parts_previous_segment(NULL, &parts, &cursor) && !iri_parts_previous_segment(&segment, NULL, &cursor));
    CHECK(iri_parts_previous_segment(&segment, &parts, &cursor) && is(segment, "é"));
    CHECK(iri_parts_previous_segment(&segment, &parts, &cursor) && is(segment, " "));
    CHECK(!iri_parts_previous_segment(&segment, &parts, &cursor));
#ifndef IRI_SMALL
    CHECK(iri_validate_domain(S("bücher.example"), 0, &e) == IRI_OK);
    FAILS(iri_validate_domain(S("a_b"), IRI_IDNA2008, &e), IRI_ERR_DOMAIN_CHARACTER, 1);
#endif
    REFUSES(iri_parse(r, S("a"), IRI_RULE_ANY, &e), 4);
    FILLS(iri_text_to_uri(b, S("a\xFF é"), &e), "a%FF%20%C3%A9");

    bool is_under = false;
    GIVES(iri_resolve_with(r, with(other, "a/b"), with(r, ".."), IRI_RELATIVE_BASE, &e), "./");
    FAILS(iri_resolve_with(r, other, r, 0, &e), IRI_ERR_MISSING_SCHEME, 2);
    FAILS(iri_is_under(&is_under, r, other, &e), IRI_ERR_MISSING_SCHEME, 2);
    CHECK(iri_is_under(&is_under, with(r, "S:/a/%62/c"), with(other, "s:/a/b/x"), &e) == IRI_OK && is_under);
}

static void passing_through(void) {
    iri_parts parts;
    iri_str segment;
    iri_query_pair pair;
    int32_t port;
    size_t cursor = 0;
    bool is_under = false;
    WRITES(iri_resolve_text(ARRAY, S("/caf\xE9/d.xml"), S("\x80/../\x81"), IRI_RULE_BYTES, IRI_RELATIVE_BASE, &e), "/caf\xE9/\x81");
    WRITES(iri_relativize_text(ARRAY, S("s:/\xE9/a"), S("s:/\xE9/\x80"), IRI_RULE_BYTES, 0, &e), "\x80");
    WRITES(iri_normalize_text(ARRAY, S("S:/./\xE9%41"), IRI_RULE_BYTES, 0, &e), "s:/\xE9" "A");
    WRITES(iri_normalize_text(ARRAY, S("s:\xE9"), IRI_RULE_BYTES, IRI_AS_URI, &e), "s:%E9");
    WRITES(iri_decode_text(ARRAY, S("\xE9%41%"), IRI_LENIENT, &e), "\xE9" "A%");
    FILLS(iri_decode(b, S("\xE9%2F"), IRI_LENIENT, &e), "\xE9/");
    FAILS(iri_decode_text(ARRAY, S("\xE9"), 0, &e), IRI_ERR_INVALID_UTF8, 4);
    REFUSES(iri_parse(r, S("a"), IRI_RULE_BYTES, &e), 4);
    CHECK(iri_validate(S("\xFF"), IRI_RULE_BYTES, &e) == IRI_OK);

    CHECK(iri_split(&parts, S("s://\xE9:8/\x80 /b?\xFF=%"), IRI_RULE_BYTES, &e) == IRI_OK && is(parts.host, "\xE9"));
    CHECK(iri_parts_host_kind(&parts) == IRI_HOST_KIND_NAME && !iri_parts_port_number(&port, &parts, &e) && port == 8);
    CHECK(iri_parts_next_segment(&segment, &parts, &cursor) && is(segment, "\x80 "));
    CHECK(iri_parts_next_segment(&segment, &parts, &cursor) && is(segment, "b"));
    cursor = 0;
    CHECK(iri_parts_next_query_pair(&pair, &parts, &cursor) && is(pair.key, "\xFF") && is(pair.value, "%"));
    WRITES(iri_build_text(ARRAY, &parts, IRI_RULE_BYTES, &e), "s://\xE9:8/\x80 /b?\xFF=%");
    FAILS(iri_build_text(ARRAY, &parts, IRI_RULE_ANY, &e), IRI_ERR_INVALID_UTF8, 4);
    parts = (iri_parts){.host = {S("h")}, .path = {S("é ?")}};
    WRITES(iri_build_text(ARRAY, &parts, IRI_RULE_IRI_REFERENCE, &e), "//h/é%20%3F");
    WRITES(iri_build_text(ARRAY, &parts, IRI_RULE_URI_REFERENCE, &e), "//h/%C3%A9%20%3F");
    FAILS(iri_build_text(ARRAY, &parts, IRI_RULE_ANY, &e), IRI_ERR_INVALID_CHARACTER, 4);
    CHECK(e.part == IRI_PART_PATH && e.offset == 3);
    FAILS(iri_build_text(ARRAY, &parts, IRI_RULE_IRI, &e), IRI_ERR_MISSING_SCHEME, 4);
    REFUSES(iri_build_text(ARRAY, NULL, IRI_RULE_ANY, &e), 4);
    REFUSES(iri_build_text(ARRAY, &parts, UNKNOWN, &e), 5);
    parts.path.ptr = array;
    REFUSES(iri_build_text(ARRAY, &parts, IRI_RULE_ANY, &e), 1);

    WRITES(iri_escape_text(ARRAY, S("a/~(\xE9)"), NULL, &e), "a%2F~%28%E9%29");
    WRITES(iri_escape_text(ARRAY, S("a/%\xE9\0"), "/%\xE9", &e), "a/%%E9%00");
    REFUSES(iri_escape_text(ARRAY, NULL, 1, NULL, &e), 4);

    WRITES(iri_to_uri_text(ARRAY, S("http://é/é"), IRI_RULE_IRI, 0, &e), "http://%C3%A9/%C3%A9");
    WRITES(iri_to_uri_text(ARRAY, S("\xE9 %\n"), IRI_RULE_BYTES, 0, &e), "%E9%20%%0A");
    FAILS(iri_to_uri_text(ARRAY, S("s: "), IRI_RULE_IRI, 0, &e), IRI_ERR_INVALID_CHARACTER, 4);
    REFUSES(iri_to_uri_text(ARRAY, S("s:"), IRI_RULE_IRI, UNKNOWN, &e), 7);

    CHECK(!iri_is_under_text(&is_under, S("S:/\xE9/a/../b"), S("s:/%e9/x"), IRI_RULE_BYTES, &e) && is_under);
    CHECK(!iri_is_under_text(&is_under, S("s:/a/%2E./b"), S("s:/a/"), IRI_RULE_IRI, &e) && !is_under);
    FAILS(iri_is_under_text(&is_under, S("/a"), S("s:/"), IRI_RULE_ANY, &e), IRI_ERR_MISSING_SCHEME, 2);
    FAILS(iri_is_under_text(&is_under, S("s:/a"), S("/"), IRI_RULE_ANY, &e), IRI_ERR_MISSING_SCHEME, 4);
    REFUSES(iri_is_under_text(NULL, S("s:"), S("s:"), IRI_RULE_ANY, &e), 1);

#ifndef IRI_SMALL
    WRITES(iri_move_text(ARRAY, S("http://é/d"), S("https://n/"), S("HTTP://xn--9ca:80/d/\xE9 ?q"), &e), "https://n/\xE9 ?q");
    WRITES(iri_move_text(ARRAY, S("/d"), S("/e"), S("/d2"), &e), "/d2");
    FAILS(iri_move_text(ARRAY, S("/d"), S("/e"), S("/d/.."), &e), IRI_ERR_DOT_SEGMENT, 8);
    REFUSES(iri_move_text(ARRAY, S("d"), S("/e"), S("/d"), &e), 4);
    REFUSES(iri_move_text(ARRAY, S("/d"), S("//e"), S("/d"), &e), 6);
#endif

    CHECK(iri_scheme_len(S("https://h")) == 5 && iri_scheme_len(S("a+b:\xFF")) == 3 && iri_scheme_len(S("1a:")) == 0);
    CHECK(iri_scheme_len("a:", 1) == 0 && iri_scheme_len(NULL, 0) == 0 && iri_scheme_len(NULL, 2) == 0);

#ifndef IRI_SMALL
    WRITES(iri_to_uri_text(ARRAY, S("http://é/\xE9 "), IRI_RULE_BYTES, IRI_HOST_AUTO, &e), "http://xn--9ca/%E9%20");
    FAILS(iri_to_uri_text(ARRAY, S("//é%2F"), IRI_RULE_ANY, IRI_HOST_PUNYCODE, &e), IRI_ERR_DOMAIN_CHARACTER, 4);
    CHECK(e.offset == 4);
    FILLS(iri_domain_to_ascii(b, S("._A/b.Bücher"), IRI_KEEP_ASCII_LABELS | IRI_IDNA2008, &e), "._A/b.xn--bcher-kva");
    FILLS(iri_domain_to_unicode(b, OWN_BYTES, IRI_KEEP_ASCII_LABELS, &e), "._A/b.bücher");
#endif
}

#ifndef IRI_SMALL
static void links(void) {
    GIVES(iri_from_web(r, S("HTTP:\\\\0x7f.1:80?[]"), NULL, 0, NULL, &e), "http://127.0.0.1/?%5B%5D");
    GIVES(iri_from_web(r, S("a?表"), iri_text(r).ptr, iri_text(r).len, "sjis", &e), "http://127.0.0.1/a?%95%5C");
    FILLS(iri_from_web_href(b, S("?表"), S("https:h"), "sjis", &e), "https://h/?%95\\");
    FAILS(iri_from_web(r, S("a"), NULL, 0, NULL, &e), IRI_ERR_MISSING_SCHEME, 2);
    FAILS(iri_from_web_href(b, S("a"), S("http://h:99999"), NULL, &e), IRI_ERR_PORT_OUT_OF_RANGE, 4);
    FAILS(iri_from_web(r, S("s:"), NULL, 0, "none", &e), IRI_ERR_UNKNOWN_CHARSET, 6);
}
#endif

static void everyday(void) {
    const iri_str key = {S("a")}, prefix = {S("p")}, broken = {NULL, 1};
    iri_str value;
    size_t cursor = 0;
    with(r, "?a+b=1&c&a%20b");
    CHECK(iri_next_query_value(&value, r, S("a b"), &cursor, IRI_AS_FORM) && is(value, "1"));
    CHECK(!iri_next_query_value(&value, r, S("a b"), &cursor, UNKNOWN) && !iri_next_query_value(NULL, r, S("c"), &cursor, 0));
    CHECK(iri_next_query_value(&value, r, S("a b"), &cursor, 0) && is(value, ""));
    CHECK(!iri_next_query_value(&value, r, S("a b"), &cursor, 0));
    GIVES(iri_set_query(with(r, "?a=1&b&pq=2&a=3"), S("a"), S("&"), &e), "?a=%26&b&pq=2");
    GIVES(iri_keep_query(r, &key, 1, &prefix, 1, &e), "?a=%26&pq=2");
    REFUSES(iri_keep_query(r, NULL, 0, &broken, 1, &e), 4);
    const iri_str olds[] = {{"x:", 2}, {"x:a/", 4}}, news[] = {{"y y", 3}, {"http://h/#", 10}};
    GIVES(iri_replace_prefix(with(r, "x:a/b"), olds, news, 2, &e), "http://h/#b");
    CHECK(is(iri_namespace(r), "http://h/#") && is(iri_local_name(r), "b") && is(iri_local_name(NULL), NULL));
    CHECK(iri_replace_prefix(with(r, "x:b"), olds, news, 2, &e) == IRI_ERR_INVALID_CHARACTER && is(iri_local_name(r), "b"));
    REFUSES(iri_replace_prefix(r, olds, NULL, 2, &e), 3);

    int32_t port;
    CHECK(is(iri_file_name(with(r, "SSH://h/a.b/c.tar.gz")), "c.tar.gz") && is(iri_extension(r), "gz") && is(iri_file_name(NULL), NULL));
    CHECK(iri_effective_port(&port, r, &e) == IRI_OK && port == 22);
    CHECK(iri_address_class("\12\0\0\1", 4) == IRI_CLASS_PRIVATE && iri_address_class("\12\0\0", 3) == IRI_CLASS_NONE);
    CHECK(iri_address_class(NULL, 16) == IRI_CLASS_NONE);
#ifndef IRI_SMALL
    bool is_same = false;
    FILLS(iri_origin(b, r, &e), "");
    FILLS(iri_origin(b, with(r, "HTTP://u@é.fr:080/a"), &e), "http://xn--9ca.fr");
    CHECK(iri_is_same_origin(&is_same, r, with(other, "http://xn--9ca.fr"), &e) == IRI_OK && is_same);
    REFUSES(iri_is_same_origin(&is_same, r, NULL, &e), 3);

    FILLS(iri_domain(b, with(r, "//a.Me.github.io."), 0, &e), "me.github.io");
    FILLS(iri_suffix(b, r, 0, &e), "github.io");
    FILLS(iri_subdomain(b, r, IRI_ICANN_ONLY, &e), "a.me");
    FILLS(iri_domain_to_registrable(b, S("a.b.co.uk"), 0, &e), "b.co.uk");
    FAILS(iri_domain_to_registrable(b, S("co.uk"), 0, &e), IRI_ERR_NO_REGISTRABLE_DOMAIN, 2);

    uint32_t host_class = IRI_CLASS_NONE;
    CHECK(iri_host_class(&host_class, with(r, "x://0x7f.1"), &e) == IRI_OK && host_class == IRI_CLASS_LOOPBACK);
    iri_filter *filter = iri_filter_new();
    FAILS(iri_filter_check(filter, S("http://a.example/"), &e), IRI_ERR_INVALID_ARGUMENT, 1);
    FAILS(iri_filter_check(NULL, S("http://a.example/"), &e), IRI_ERR_INVALID_ARGUMENT, 1);
    iri_filter_start_deny_list(filter);
    CHECK(iri_filter_check(filter, S("http://a.example/"), &e) == IRI_OK);
    iri_filter_start_allow_list(filter);
    FAILS(iri_filter_check(filter, S("http://a.example/"), &e), IRI_ERR_NOT_ALLOWED, 2);
    CHECK(iri_filter_allow(filter, S(".example"), &e) == IRI_OK && iri_filter_deny(filter, S("b.example"), &e) == IRI_OK);
    CHECK(iri_filter_check(filter, S("http://a.example/"), &e) == IRI_OK);
    FAILS(iri_filter_check(filter, S("http://B.example./"), &e), IRI_ERR_DENIED, 2);
    FAILS(iri_filter_check(filter, S("http://0x7f.1/"), &e), IRI_ERR_DOUBTFUL, 2);
    FAILS(iri_filter_deny(filter, S("\xFF"), &e), IRI_ERR_INVALID_UTF8, 2);
    FAILS(iri_filter_check(filter, S("http://a.example/"), &e), IRI_ERR_INVALID_ARGUMENT, 1);
    FAILS(iri_filter_allow(filter, S("a*"), &e), IRI_ERR_INVALID_PATTERN, 2);
    iri_filter_free(filter);

    iri_suffix_list *list = iri_suffix_list_new();
    bool is_same_site = false;
    FAILS(iri_suffix_list_load(list, S("<html>"), &e), IRI_ERR_INVALID_SUFFIX_LIST, 2);
    CHECK(iri_is_public_suffix(list, S("co.uk"), 0) && iri_is_public_suffix(NULL, S("\xFF.a"), 0));
    CHECK(iri_suffix_list_load(list, S("// ===BEGIN ICANN DOMAINS===\n*.a.b\n// ===END ICANN DOMAINS===\n"), &e) == IRI_OK);
    CHECK(iri_is_public_suffix(list, S("A.b."), 0) && !iri_is_public_suffix(list, S("co.uk"), 0));
    CHECK(iri_is_cookie_domain(list, S("a.co.uk"), S(".co.uk")) && !iri_is_cookie_domain(NULL, S("a.co.uk"), S("co.uk")));
    CHECK(iri_suffix_list_domain(b, list, S("w.x.y.a.b"), 0, &e) == IRI_OK && is(iri_buf_text(b), "x.y.a.b"));
    CHECK(iri_suffix_list_suffix(b, list, iri_buf_text(b).ptr, iri_buf_text(b).len, 0, &e) == IRI_OK && is(iri_buf_text(b), "y.a.b"));
    CHECK(iri_suffix_list_suffix(b, NULL, S("a.GitHub.io."), 0, &e) == IRI_OK && is(iri_buf_text(b), "github.io"));
    CHECK(iri_suffix_list_suffix(b, NULL, S("a.github.io"), IRI_ICANN_ONLY, &e) == IRI_OK && is(iri_buf_text(b), "io"));
    CHECK(iri_suffix_list_suffix(b, list, S("10.0.0.1"), 0, &e) == IRI_OK && is(iri_buf_text(b), ""));
    REFUSES(iri_suffix_list_suffix(b, list, S("a.b"), UNKNOWN, &e), 5);
    CHECK(iri_is_same_site(&is_same_site, list, with(r, "x://a"), r, &e) == IRI_OK && is_same_site);
    iri_suffix_list_free(list);
    CHECK(iri_domain_to_skeleton(b, S("Кіт0.é"), &e) == IRI_OK && is(iri_buf_text(b), "kito.e"));
    REFUSES(iri_domain(b, r, UNKNOWN, &e), 3);
#endif

    const iri_str items[] = {{S("é")}, {NULL, 0}, {S("/")}};
    const iri_query_pair pairs[] = {{{S("z")}, {S("1")}}, {{S("y")}, {NULL, 0}}, {{S("x")}, {S("")}}};
    iri_variables *variables = iri_variables_new();
    CHECK(iri_variables_set(variables, S("a"), S("b c"), &e) == IRI_OK);
    CHECK(iri_variables_set_list(variables, S("l"), items, 3, &e) == IRI_OK);
    CHECK(iri_variables_set_map(variables, S("m"), pairs, 3, &e) == IRI_OK);
    FAILS(iri_variables_set(variables, S("a"), S("\xFF"), &e), IRI_ERR_INVALID_UTF8, 4);
    FILLS(iri_expand(b, S("{a}{/l*}{;m*}"), variables, IRI_AS_IRI, &e), "b%20c/é/%2F;z=1;x");
    CHECK(iri_variables_set(variables, S("a"), NULL, 0, &e) == IRI_OK);
    FILLS(iri_expand(b, S("{?a}"), variables, 0, &e), "");
    FAILS(iri_expand(b, S("{l:1}"), variables, 0, &e), IRI_ERR_INVALID_TEMPLATE, 2);
    FAILS(iri_validate_template(S("a{b"), &e), IRI_ERR_INVALID_TEMPLATE, 1);
    REFUSES(iri_variables_set(NULL, S("a"), S(""), &e), 1);
    iri_variables_free(variables);
}

#ifdef IRI_SMALL
#define LACKS(call, position) FAILS(call, IRI_ERR_NEEDS_TABLE, position)

static void what_needs_a_table(void) {
    char message[256];
    int order;
    LACKS(iri_to_uri(r, r, IRI_HOST_AUTO, NULL, &e), 3);
    CHECK(iri_error_format(message, sizeof message, &e) && strstr(message, "table, which iri-small lacks (argument 3)"));
    LACKS(iri_to_uri(r, r, 0, "latin1", &e), 4);
    LACKS(iri_to_uri_text(ARRAY, S("s:"), IRI_RULE_IRI, IRI_HOST_PUNYCODE, &e), 7);
    LACKS(iri_to_iri(r, r, 0, &e), 3);
    LACKS(iri_to_iri(r, r, IRI_POLICY_ALL, &e), 3);
    LACKS(iri_normalize(r, r, IRI_LEVEL_SCHEME, &e), 3);
    LACKS(iri_compare(&order, r, r, IRI_LEVEL_SCHEME, &e), 4);
    LACKS(iri_repair(r, S("a"), IRI_REPAIR_TYPED, NULL, &e), 4);
    LACKS(iri_from_path(r, S("a"), 0, "latin1", &e), 5);
}
#endif

static void keeping(void) {
    const char *text = "s://h/a/b#a-fragment-that-is-worth-giving-back, and more";
    static char deep[3000];
    iri_view view = {{NULL, NULL}, {0}}, of_r;
    const iri_ref *seen = iri_view_handle(&view);
    iri_ref *kept = NULL, *before;

    CHECK(is(iri_text(seen), "") && is(iri_get(iri_view_handle(&view), IRI_PART_PATH), "") && !iri_view_handle(NULL));
    CHECK(iri_view_parse(&view, text, strchr(text, ',') - text, IRI_RULE_IRI, &e) == IRI_OK);
    seen = iri_view_handle(&view);
    FAILS(iri_view_parse(&view, S("a b"), IRI_RULE_LEIRI_REFERENCE, &e), IRI_ERR_INVALID_CHARACTER, 2);
    REFUSES(iri_view_parse(&view, S("a"), IRI_RULE_ANY, &e), 4);
    REFUSES(iri_view_parse(NULL, S("a"), IRI_RULE_IRI, &e), 1);
    CHECK(iri_text(seen).ptr == text && is(iri_get(seen, IRI_PART_HOST), "h"));
    GIVES(iri_resolve(r, seen, with(r, "c"), &e), "s://h/a/c");
    of_r = iri_view_of(r);
    GIVES(iri_resolve(r, iri_view_handle(&of_r), with(other, "../d"), &e), "s://h/d");
    of_r = iri_view_of(NULL);
    CHECK(is(iri_text(iri_view_handle(&of_r)), ""));

    /* A clone is a handle like any other. */
    before = kept = iri_clone(seen);
    CHECK(!iri_clone(NULL) && !iri_compact(NULL) && iri_compact(kept) == kept);
    CHECK(!iri_normalize(kept, kept, 0, &e) && !iri_set(kept, IRI_PART_FRAGMENT, NULL, 0, &e));
    CHECK(is_c_string(iri_text(kept), "s://h/a/b") && !iri_get(kept, IRI_PART_FRAGMENT).ptr);
    kept = iri_compact(kept);
    CHECK(kept != before && iri_set(kept, IRI_PART_PORT, S("x"), &e) && is_c_string(iri_text(kept), "s://h/a/b"));
    CHECK(!iri_append_segment(kept, iri_text(kept).ptr, 1, &e) && !iri_set(kept, IRI_PART_FRAGMENT, S("f"), &e));
    CHECK(!iri_set(kept, IRI_PART_FRAGMENT, NULL, 0, &e) && is_c_string(iri_text(kept), "s://h/a/b/s"));
    kept = iri_compact(kept);
    CHECK(!iri_parse(kept, iri_text(kept).ptr + 2, 5, IRI_RULE_IRI_REFERENCE, &e));
    CHECK(!iri_parse(kept, iri_text(kept).ptr + 1, 4, IRI_RULE_IRI_REFERENCE, &e) && is_c_string(iri_text(kept), "/h/a"));
    iri_free(kept);

    kept = iri_new();
    for (int use = 0; use < 3; use++) {
        CHECK(!iri_parse(kept, S("\xE2\x80\x8E"), IRI_RULE_LEIRI_REFERENCE | IRI_ALLOW_BIDI_FORMATTING, &e));
        CHECK(is_c_string(iri_text(kept), "%E2%80%8E"));
    }
    iri_free(kept);

    CHECK(!iri_resolve_new(&kept, seen, with(r, "./x/../é?q"), &e) && is_c_string(iri_text(kept), "s://h/a/é?q"));
    before = kept;
    FAILS(iri_resolve_new(&kept, r, seen, &e), IRI_ERR_MISSING_SCHEME, 2);
    REFUSES(iri_resolve_new(NULL, seen, r, &e), 1);
    REFUSES(iri_resolve_new(&kept, seen, NULL, &e), 3);
    CHECK(kept == before && is(iri_get(kept, IRI_PART_QUERY), "q"));
    iri_free(kept);
    memset(deep, 'x', sizeof deep);
    for (size_t len = 900; len < sizeof deep; len += len < 1100 ? 1 : 999) {
        CHECK(!iri_view_parse(&of_r, deep, len, IRI_RULE_IRI_REFERENCE, &e));
        CHECK(!iri_resolve_new(&kept, seen, iri_view_handle(&of_r), &e));
        CHECK(iri_get(kept, IRI_PART_PATH).len == len + 3 && strlen(iri_text(kept).ptr) == len + 8);
        iri_free(kept);
    }
}

static void serving(void) {
    static const char target[] = "//x/caf%c3%a9/a/b?tag=1&z[]&tag=2";
    iri_route *route = NULL;
    iri_str values[4], item;
    iri_parts parts;
    size_t cursor = 0;
    char out[64];

    CHECK(!iri_split(&parts, S(target), IRI_RULE_REQUEST_TARGET, &e) && !parts.host.ptr && is(parts.path, "//x/caf%c3%a9/a/b"));
    CHECK(!iri_split(&parts, S("h:443"), IRI_RULE_AUTHORITY, &e) && is(parts.host, "h") && is(parts.port, "443"));
    FAILS(iri_validate(S(""), IRI_RULE_AUTHORITY, &e), IRI_ERR_MISSING_HOST, 1);
    FAILS(iri_validate(S("/\xFF"), IRI_RULE_REQUEST_TARGET, &e), IRI_ERR_INVALID_UTF8, 1);
    REFUSES(iri_parse(r, S("/a"), IRI_RULE_REQUEST_TARGET, &e), 4);
    REFUSES(iri_normalize_text(out, sizeof out, NULL, S("h"), IRI_RULE_AUTHORITY, 0, &e), 6);

    FAILS(iri_route_new(&route, S("/{a}{b}"), &e), IRI_ERR_INVALID_TEMPLATE, 2);
    CHECK(e.offset == 5 && !route);
    REFUSES(iri_route_new(NULL, S("/"), &e), 1);
    CHECK(!iri_route_new(&route, S("//x/café{/path*}{?q,tag*}"), &e));
    CHECK(is(iri_route_name(route, 2), "tag") && is(iri_route_name(route, 3), NULL) && is(iri_route_name(NULL, 0), NULL));
    CHECK(!iri_route_match(values, 4, route, S(target), &e) && !iri_route_match(NULL, 0, route, S(target), NULL));
    CHECK(values[0].ptr == target + 14 && is(values[0], "a/b") && is(values[1], NULL) && is(values[3], NULL));
    CHECK(iri_route_next_item(&item, route, 2, &values[2], &cursor) && is(item, "1"));
    CHECK(iri_route_next_item(&item, route, 2, &values[2], &cursor) && is(item, "2"));
    CHECK(!iri_route_next_item(&item, route, 2, &values[2], &cursor));
    cursor = 0;
    CHECK(!iri_route_next_item(&item, route, 1, &values[1], &cursor) && !iri_route_next_item(&item, route, 3, values, &cursor));
    CHECK(!iri_route_next_item(NULL, route, 0, values, &cursor) && !iri_route_next_item(&item, route, 0, NULL, &cursor));
    CHECK(!iri_route_next_item(&item, NULL, 0, values, &cursor) && !iri_route_next_item(&item, route, 0, values, NULL));
    FAILS(iri_route_match(values, 4, route, S("//x/café/a/.."), &e), IRI_ERR_NO_MATCH, 4);
    CHECK(is(values[0], NULL));
    FAILS(iri_route_match(values, 4, route, S("//x/café/\xFF"), &e), IRI_ERR_INVALID_UTF8, 4);
    REFUSES(iri_route_match(NULL, 1, route, S(target), &e), 1);
    REFUSES(iri_route_match(values, 4, NULL, S(target), &e), 3);
    iri_route_free(route);
    iri_route_free(NULL);
}

int main(void) {
    r = iri_new();
    other = iri_new();
    b = iri_buf_new();
    report = iri_report_new();

    library_and_handles();
    errors();
    parsing();
    components();
    conversions();
    resolving_and_comparing();
    editing();
    keeping();
    other_forms();
    for_people();
    without_handles();
    passing_through();
#ifndef IRI_SMALL
    links();
#endif
    everyday();
    serving();
#ifndef _MSC_VER
    threads();
#endif
#ifdef IRI_SMALL
    what_needs_a_table();
#endif

    iri_free(r);
    iri_free(other);
    iri_buf_free(b);
    iri_report_free(report);
    return failures != 0;
}
