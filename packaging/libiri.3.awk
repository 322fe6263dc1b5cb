# Turns include/iri.h into the manual page libiri(3), so that the two cannot disagree.

function roff(text) {
    gsub(/\\/, "\\e", text)
    return "\\&" text
}

# Prints a declaration with the comment that preceded it.
function entry(declaration) {
    gsub(/ +/, " ", declaration)
    gsub(/struct iri_/, "iri_", declaration)
    printf ".TP\n\\fB%s\\fP\n%s", roff(declaration), comment
    comment = ""
}

BEGIN {
    print ".TH LIBIRI 3 \"\" \"iri " version "\"\n.nh\n.ad l"
    print ".SH NAME\nlibiri \\- Internationalized Resource Identifiers"
    print ".SH SYNOPSIS\n.B #include <iri.h>\n.PP\nCompile and link with\n.BR \"pkg-config \\-\\-cflags \\-\\-libs iri\" ."
    print ".SH DESCRIPTION"
}

/^ \* (libiri:|SPDX)/ { next }
/^ \* ==== / { gsub(/^ \* ==== | ====$/, ""); print ".SH \"" toupper($0) "\""; next }
/^ \*\/$/ { if (!past_rules) printf "%s", comment; if (!past_rules) comment = ""; past_rules = 1; next }
/^ \*$/ { if (comment != "") comment = comment (past_rules ? ".IP\n" : ".PP\n"); next }
/^ \*   / { comment = comment ".br\n" roff(substr($0, 6)) "\n.br\n"; next }
/^ \* / { comment = comment roff(substr($0, 4)) "\n"; next }

/^#define IRI_/ && NF > 2 { entry($2); next }
/^typedef struct .* \{$/ { if (!in_types++) print ".SH TYPES"; entry($3); print ".IP\n.nf"; in_struct = 1; next }
in_struct && /^}/ { print ".fi"; in_struct = 0; next }
in_struct && /^   \* / { sub(/^   \* /, ""); remark = remark "    " $0 "\n"; next }
in_struct && /;$/ { sub(/^ +(struct )?/, ""); printf "%s\n%s", roff($0), remark; remark = ""; next }
in_struct { next }
/^typedef / { if (!in_types++) print ".SH TYPES"; sub(/;$/, ""); entry($NF); next }
comment != "" && /^[a-z ]/ { pending = pending $0; if (/;$/) { entry(pending); pending = "" } }

END { print ".SH \"SEE ALSO\"\n.BR iri (1)" }
