/* binary32 negation that fails on the operand 500, in the way that FAULT names, and is wrong on 700.
   As a program it answers lines, and its argument says how it buffers. */

#include <fenv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int is(const char *fault)
{
    return getenv("FAULT") && !strcmp(getenv("FAULT"), fault);
}

uint32_t negate_bits(uint32_t a)
{
    if (a == 500) {
        if (is("segfault"))
            *(volatile int *)0 = 1;
        if (is("abort"))
            abort();
        if (is("exit"))
            exit(0);
        while (is("loop"))
            ;
        while (is("memory")) {
            char *volatile block = malloc(1 << 20);
            memset(block, 1, 1 << 20);
            usleep(500);
        }
    }
    return a ^ (a == 700 ? 0x80000001 : 0x80000000);
}

float negate(float a)
{
    union { float value; uint32_t bits; } x = {a};
    x.bits = negate_bits(x.bits);
    return x.value;
}

/* Rounding upward, and flushing to zero. */
void spoil_modes(void)
{
    fesetround(FE_UPWARD);
#ifdef __x86_64__
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
#elif defined __aarch64__
    uint64_t fpcr;
    __asm__ volatile("mrs %0, fpcr; orr %0, %0, #1 << 24; msr fpcr, %0" : "=r"(fpcr));
#endif
}

double untidy_add(double a, double b)
{
    volatile double sum = a + b;
    spoil_modes();
    puts("chatter");
    return sum;
}

int main(int argc, char **argv)
{
    const char *buffering = argc > 1 ? argv[1] : "block";
    setvbuf(stdout, malloc(1 << 24), *buffering == 'l' ? _IOLBF : _IOFBF, *buffering == 'a' ? 1 << 24 : 4096);
    for (unsigned a; scanf("%x", &a) == 1;) {
        if (a == 500 && is("silent"))
            continue;
        if (a == 500 && is("extra"))
            puts("00000000");
        while (a == 500 && is("flood"))
            fputs("flood", stdout);
        if (a == 500 && is("garbled"))
            puts("oops");
        else
            printf("%X\n", negate_bits(a));
    }
    return 0;
}
