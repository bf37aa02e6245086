// A processor's binary32 arithmetic over the line protocol, to be built for it and run under an emulator.
//
//   aarch64-linux-gnu-gcc -O2 -frounding-math -static examples/cross_program.c -o cross_program -lm
//   floatfuzz run --command 'qemu-aarch64 ./cross_program {op} {rounding}' --op add,mul,div --format binary32

#include <fenv.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef union {
    uint32_t bits;
    float value;
} binary32;

// A compiler may swap the operands of + and *, which changes the NaN that comes out of two. Assembly cannot.
#ifdef __aarch64__
#define COMPUTE(result, a, operator, b, instruction) \
    __asm__ volatile(instruction " %s0, %s1, %s2" : "=w"(result) : "w"(a), "w"(b))
#else
#define COMPUTE(result, a, operator, b, instruction) result = a operator b
#endif

static int index_of(const char *name, const char *const *names) {
    for (int index = 0; names[index]; index++)
        if (!strcmp(name, names[index])) return index;
    fprintf(stderr, "error: this program has no %s\n", name);
    exit(2);
}

int main(int argc, char **argv) {
    static const char *const operations[] = {"add", "mul", "div", NULL};
    static const char *const roundings[] = {"nearest-even", "toward-zero", "up", "down", NULL};
    static const int modes[] = {FE_TONEAREST, FE_TOWARDZERO, FE_UPWARD, FE_DOWNWARD};
    static const int exceptions[] = {FE_INEXACT, FE_UNDERFLOW, FE_OVERFLOW, FE_DIVBYZERO, FE_INVALID};

    if (argc != 3) return fprintf(stderr, "usage: %s OPERATION ROUNDING\n", argv[0]), 2;
    int operation = index_of(argv[1], operations);
    fesetround(modes[index_of(argv[2], roundings)]);

    uint32_t first, second;
    while (scanf("%" SCNx32 " %" SCNx32, &first, &second) == 2) {
        // Volatile, so that the arithmetic stays between clearing the flags and reading them.
        volatile binary32 a = {first}, b = {second}, result;
        feclearexcept(FE_ALL_EXCEPT);
        if (operation == 0) COMPUTE(result.value, a.value, +, b.value, "fadd");
        if (operation == 1) COMPUTE(result.value, a.value, *, b.value, "fmul");
        if (operation == 2) COMPUTE(result.value, a.value, /, b.value, "fdiv");
        int flags = 0;
        for (int bit = 0; bit < 5; bit++)
            if (fetestexcept(exceptions[bit])) flags |= 1 << bit;
        printf("%08" PRIX32 " %02X\n", result.bits, flags);
    }
}
