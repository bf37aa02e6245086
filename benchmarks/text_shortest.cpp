// The C++ library's shortest printer, behind a C function. `result` needs room for 32 bytes.
#include <charconv>

extern "C" void print_shortest(char *result, double a) {
    *std::to_chars(result, result + 31, a, std::chars_format::scientific).ptr = 0;
}
