/* Dispatches the HTTP request lines of standard input over a few routes, and prints the status that each would get.
 * It needs only the small archive, and allocates nothing for a request.
 *
 *   cc route.c $(pkg-config --cflags --libs iri-small) -o route
 *   echo 'GET /users/Zo%C3%AB?tab=posts HTTP/1.1' | ./route */
#include <iri.h>
#include <stdio.h>
#include <string.h>

enum { MAX_LINE = 8192, MAX_VARIABLES = 2 };

/* A decoded value may hold anything, such as '/', ".." or a line break. So refuse what you have no use for. */
static bool decode(char out[MAX_LINE], iri_str value) {
    size_t len;
    if (iri_decode_text(out, MAX_LINE, &len, value.ptr, value.len, 0, NULL) != IRI_OK) return false;
    if (strcmp(out, "..") == 0) return false;
    while (len-- > 0) {
        if ((unsigned char)out[len] < ' ' || out[len] == '/' || out[len] == '\\') return false;
    }
    return true;
}

static bool show_menu(const iri_route *route, const iri_str *values) {
    (void)route, (void)values;
    puts("200 the menu");
    return true;
}

static bool show_user(const iri_route *route, const iri_str *values) {
    char name[MAX_LINE], tab[MAX_LINE] = "profile";
    (void)route;
    if (!decode(name, values[0]) || (values[1].ptr && !decode(tab, values[1]))) return false;
    printf("200 the %s of %s\n", tab, name);
    return true;
}

static bool show_file(const iri_route *route, const iri_str *values) {
    char name[MAX_LINE] = "";
    size_t cursor = 0;
    int depth = 0;
    for (iri_str segment; iri_route_next_item(&segment, route, 0, &values[0], &cursor); depth++) {
        if (segment.len == 0 || !decode(name, segment)) return false;
    }
    printf("200 the file %s, at depth %d\n", name, depth);
    return true;
}

static struct {
    const char *pattern;
    bool (*answer)(const iri_route *, const iri_str *);
    iri_route *route;
} routes[] = {
    {"/café", show_menu, NULL},
    {"/users/{name}{?tab}", show_user, NULL},
    {"/files{/path*}", show_file, NULL},
};

enum { ROUTES = sizeof routes / sizeof *routes };

static void dispatch(const char *line) {
    const char *first = strchr(line, ' '), *last = strrchr(line, ' ');
    if (first == last || iri_validate(first + 1, (size_t)(last - first - 1), IRI_RULE_REQUEST_TARGET, NULL) != IRI_OK) {
        puts("400 bad request line");
        return;
    }
    for (size_t i = 0; i < ROUTES; i++) {
        iri_str values[MAX_VARIABLES];
        if (iri_route_match(values, MAX_VARIABLES, routes[i].route, first + 1, (size_t)(last - first - 1), NULL) == IRI_OK) {
            if (strncmp(line, "GET ", 4) != 0) puts("405 only GET");
            else if (!routes[i].answer(routes[i].route, values)) puts("400 bad value");
            return;
        }
    }
    puts("404 not found");
}

int main(void) {
    char line[MAX_LINE];
    for (size_t i = 0; i < ROUTES; i++) {
        iri_error error;
        if (iri_route_new(&routes[i].route, routes[i].pattern, strlen(routes[i].pattern), &error) != IRI_OK) {
            iri_error_format(line, sizeof line, &error);
            fprintf(stderr, "%s: %s\n", routes[i].pattern, line);
            return 1;
        }
    }
    while (fgets(line, sizeof line, stdin)) {
        if (!strchr(line, '\n') && !feof(stdin)) {
            puts("414 too long");
            break;
        }
        dispatch(line);
    }
    for (size_t i = 0; i < ROUTES; i++) iri_route_free(routes[i].route);
    return 0;
}
