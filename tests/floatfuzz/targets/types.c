/* A function for each way in which a C type can travel. */

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct { uint64_t w[4]; } wide;

uint16_t negate_bits16(uint16_t a) { return a ^ 0x8000; }
double from_int8(int8_t a) { return a; }
double from_uint8(uint8_t a) { return a; }
int8_t to_int8(double a) { return (int)a; }
uint64_t to_uint64(double a) { return a == 0 ? 0 : a > 0 && a < 1e19 ? (uint64_t)a : 7; }
uint32_t too_wide(uint32_t a) { return a == 3 ? 1u << 19 : a; }
int sign_as_int(double a) { return __builtin_signbit(a) ? 512 : 0; }
unsigned __int128 add_uint128(unsigned __int128 a, unsigned __int128 b) { return a + b; }
wide copy_sign(wide a, wide b) { a.w[3] = (a.w[3] << 1 >> 1) | (b.w[3] >> 63 << 63); return a; }

/* What a caller sees of a `bool`: only the low byte means anything. */
uint32_t less_as_bool(double a, double b) { return 0xabcdef00 | (a < b); }

#ifdef __FLT16_MAX__
_Float16 add_half(_Float16 a, _Float16 b) { return a + b; }
_Float16 to_half(float a) { return a; }
#endif

const char *places(double a, int count)
{
    static char text[500];
    snprintf(text, sizeof text, "%.*f", count, a);
    return count ? text : NULL;
}

typedef struct { uint32_t v; } boxed;
typedef struct { uint64_t low; uint16_t high; } extended;
typedef float four __attribute__((vector_size(16)));

boxed negate_boxed(boxed a) { return (boxed){a.v ^ 0x80000000}; }
uint32_t next_bits(uint32_t a) { return a >> 31 ? a - 1 : a + 1; }
extended negate_extended(extended a) { a.high ^= 0x8000; return a; }
int order(double a, double b) { return a < b ? -1 : a != b; }
int unequal(double a, double b) { return a != b; }
void subtract_into(double *result, const double *a, const double *b) { *result = *a - *b; }

/* As rustc compiles a function of `i16`: it relies on its caller to extend the sign. */
int16_t q15_mul(int32_t a, int32_t b) { return (a * b) >> 15; }
int16_t q11_halve(int16_t a) { return a / 2; }

/* Shows what it is given: the rounding's code and a constant in the result, and the operand as its flags. */
uint32_t echo(uint32_t a, int rounding, unsigned *flags, int constant)
{
    *flags |= a;
    return 100 * rounding + constant;
}

four roots(four a) { return (four){sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])}; }
four rough_roots(four a) { return roots(a) * (four){1, 1.0001f, 1.0001f, 1.0001f}; }
four swapped_roots(four a) { return roots((four){a[0], a[1], a[3], a[2]}); }
float root(float a) { return sqrtf(a); }

/* A NaN in any lane spoils them all. */
four fragile_roots(four a) { return isnan(a[0] + a[1] + a[2] + a[3]) ? a * NAN : roots(a); }
