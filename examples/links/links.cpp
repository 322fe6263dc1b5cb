// Lists the links in a page of text once each, resolved against its address and safe to show.
//
//     cmake -S . -B build && cmake --build build
//     build/links https://example.org/docs/ < page.txt

#include <iri.hpp>

#include <iostream>
#include <memory>
#include <sstream>
#include <unordered_set>

#ifdef _WIN32
// On Windows the arguments are UTF-16, and `argv` has only what a legacy code page can hold.
#include <windows.h>
static iri::ref parse_argument(char **) {
    int count;
    const std::unique_ptr<wchar_t *, decltype(&LocalFree)> wide(CommandLineToArgvW(GetCommandLineW(), &count), LocalFree);
    if (!wide) throw std::bad_alloc();
    const std::wstring_view text = wide.get()[1];
    return iri::ref::parse_utf16(std::u16string(text.begin(), text.end()), iri::rule::iri);
}
#else
static iri::ref parse_argument(char **argv) { return iri::ref::parse(argv[1], iri::rule::iri); }
#endif

int main(int argc, char **argv) try {
    if (argc != 2) {
        std::cerr << "usage: links BASE < TEXT\n";
        return 2;
    }
    const iri::ref base = parse_argument(argv);
    std::ostringstream input;
    input << std::cin.rdbuf();
    const std::string page = input.str();
    const std::string scheme(*base.scheme());

    std::unordered_set<iri::ref> seen;
    for (const iri::match &found : iri::find(page, iri::flag::find_bare)) {
        // A match is as it was written: perhaps not valid, or a domain name without a scheme.
        const auto link = iri::ref::try_repair(found.text, {}, scheme.c_str());
        if (!link) {
            std::cerr << "at byte " << found.offset << ": " << link.error().what() << '\n';
            continue;
        }
        const iri::ref resolved = base.resolve(*link);
        if (seen.insert(resolved.normalize(iri::flag::level_scheme)).second) {
            std::cout << resolved.display(iri::flag::display_hide_password) << '\n';
        }
    }
} catch (const iri::error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
