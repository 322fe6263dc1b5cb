// Whole jobs as a C++ programmer writes them, with iri.hpp and with ada. Each includes freeing what it kept.
#include <ada.h>
#include <iri.hpp>
#include <malloc.h>

#include <span>

namespace {

// A line of a corpus. An absolute link has no base.
struct Line {
    iri_str base_text, link_text;
    std::string_view base() const { return {base_text.ptr, base_text.len}; }
    std::string_view link() const { return {link_text.ptr, link_text.len}; }
};

using Lines = std::span<const Line>;

// The lines of one page share the address of their base.
bool starts_page(const Line &line, Lines lines) {
    return &line == lines.data() || line.base_text.ptr != (&line - 1)->base_text.ptr;
}

std::vector<iri::ref> crawl_with_iri(Lines lines) {
    std::vector<iri::ref> kept;
    kept.reserve(lines.size());
    iri::ref base;
    for (const Line &line : lines) {
        if (starts_page(line, lines)) base = iri::ref::parse(line.base());
        if (auto found = base.try_resolve(line.link())) {
            kept.push_back(std::move(*found).normalize().set(IRI_PART_FRAGMENT, std::nullopt));
        }
    }
    return kept;
}

std::vector<ada::url_aggregator> crawl_with_ada(Lines lines) {
    std::vector<ada::url_aggregator> kept;
    kept.reserve(lines.size());
    ada::url_aggregator base;
    for (const Line &line : lines) {
        if (starts_page(line, lines)) base = ada::parse<ada::url_aggregator>(line.base()).value();
        if (auto found = ada::parse<ada::url_aggregator>(line.link(), &base)) {
            found->clear_hash();
            kept.push_back(std::move(*found));
        }
    }
    return kept;
}

std::vector<iri::ref> parse_with_iri(Lines lines) {
    std::vector<iri::ref> kept;
    kept.reserve(lines.size());
    for (const Line &line : lines) {
        if (auto found = iri::ref::try_parse(line.link())) kept.push_back(std::move(*found));
    }
    return kept;
}

std::vector<ada::url_aggregator> parse_with_ada(Lines lines) {
    std::vector<ada::url_aggregator> kept;
    kept.reserve(lines.size());
    for (const Line &line : lines) {
        if (auto found = ada::parse<ada::url_aggregator>(line.link())) kept.push_back(std::move(*found));
    }
    return kept;
}

std::size_t heap_in_use() {
    const auto heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

std::size_t text_len(const iri::ref &link) { return link.str().size(); }
std::size_t text_len(const ada::url_aggregator &link) { return link.get_href().size(); }

template <auto job> void run(Lines lines, double *bytes) {
    const std::size_t before = bytes ? heap_in_use() : 0;
    const auto kept = job(lines);
    if (!bytes) return;
    std::size_t beyond_text = heap_in_use() - before - (kept.capacity() - kept.size()) * sizeof kept[0];
    for (const auto &link : kept) beyond_text -= text_len(link);
    *bytes = static_cast<double>(beyond_text) / static_cast<double>(kept.size());
}

} // namespace

// Unless `bytes` is NULL, it gets the memory that a kept link takes beyond its text.
extern "C" [[gnu::visibility("default")]] void whole_job(const Line *first, std::size_t count, bool with_ada, double *bytes) {
    const Lines lines(first, count);
    if (first->base().empty()) {
        (with_ada ? run<parse_with_ada> : run<parse_with_iri>)(lines, bytes);
    } else {
        (with_ada ? run<crawl_with_ada> : run<crawl_with_iri>)(lines, bytes);
    }
}
