/* Sums, dot products and block conversions, with their parameters in the usual orders. */
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

float cblas_sdot(int n, const float *x, int incx, const float *y, int incy) {
    float sum = 0;
    for (int i = 0; i < n; i++) sum += x[i * incx] * y[i * incy];
    return sum;
}

float sdot_(const int *n, const float *x, const int *incx, const float *y, const int *incy) {
    return cblas_sdot(*n, x, *incx, y, *incy);
}

float length_last(const float *a, const float *b, size_t n) { return cblas_sdot(n, a, 1, b, 1); }
float length_first(int n, const float *a, const float *b) { return cblas_sdot(n, a, 1, b, 1); }
float increments(int n, const float *a, int i, const float *b, int j) { return cblas_sdot(n, a, i, b, j); }
float slices(const float *a, size_t n, const float *b, size_t m) { return n == m ? length_last(a, b, n) : 0; }
void stored(const float *a, const float *b, uint32_t n, float *result) { *result = length_last(a, b, n); }
float four(const float a[4], const float b[4]) { return length_last(a, b, 4); }
float with_addend(float c, const float *a, const float *b, int n) { return length_last(a, b, n) + c; }

/* Loops with a wrong bound. The first takes four lanes at a time, and has no loop for the rest. */
float drops_tail(const float *a, const float *b, size_t n) { return length_last(a, b, n & ~(size_t)3); }
float misses_last(int n, const float *a, const float *b) { return length_last(a, b, n - 1); }
float reads_past_end(const float *a, const float *b, size_t n) { return length_last(a, b, (n + 3) & ~(size_t)3); }

float fails_on_five(const float *a, const float *b, size_t n) {
    if (n == 5 && a[0] == 1) abort();
    for (volatile int spins = n == 5 && a[0] == 2; spins;) continue;
    return length_last(a, b, n);
}

/* MXINT8, for finite and normal numbers: an element is a count of 64ths. */
uint8_t returns_scale(const float *x, int8_t *codes) {
    float largest = 0;
    for (int i = 0; i < 32; i++) largest = fmaxf(largest, fabsf(x[i]));
    int exponent = largest ? ilogbf(largest) : -127;
    for (int i = 0; i < 32; i++) codes[i] = fmin(fmax(rint(ldexp(x[i], 6 - exponent)), -127), 127);
    return exponent + 127;
}

void stores_scale(const float *x, int8_t *codes, uint8_t *scale) { *scale = returns_scale(x, codes); }

void dequantise(const int8_t *codes, uint8_t scale, float *x, size_t n) {
    for (size_t i = 0; i < n; i++) x[i] = ldexp(codes[i], scale - 127 - 6);
}

/* As a program, it answers lines of two vectors with `drops_tail`. */
int main(void) {
    static char line[16 * 65536 + 3];
    static float vectors[2][65536];
    while (fgets(line, sizeof line, stdin)) {
        size_t n = strcspn(line, " ") / 8;
        for (size_t i = 0; i < 2 * n; i++) {
            char digits[9] = {0};
            uint32_t bits = strtoul(memcpy(digits, line + 8 * i + i / n, 8), NULL, 16);
            memcpy(&vectors[i / n][i % n], &bits, 4);
        }
        union { float value; uint32_t bits; } result = {drops_tail(vectors[0], vectors[1], n)};
        printf("%08X\n", result.bits);
        fflush(stdout);
    }
}
