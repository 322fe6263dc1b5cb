/* For clang-cl, with no C runtime: structures are returned and passed as Microsoft's ABI has it. */
#include <iri.h>

int main(void) {
    iri_ref *ref = iri_new();
    iri_error error;
    iri_str segment;
    size_t cursor = 0;
    return iri_parse(ref, "s:/abc/d", 8, IRI_RULE_IRI, &error) || iri_text(ref).len != 8 ||
           iri_text(ref).ptr[7] != 'd' || !iri_next_segment(&segment, ref, &cursor) ||
           !iri_parse(ref, "s:a b", 5, IRI_RULE_IRI, &error) || error.offset != 3;
}
