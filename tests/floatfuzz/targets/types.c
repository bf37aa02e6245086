/* A function for each way in which a C type can travel. */

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct { uint64_t w[4]; } wide;

uint16_t negate_bits16(uint16_t a) { return a ^ 0x8000; }
double from_int8(int8_t a) { return a; }
double from_uint8(uint8_t a) { return a; }
int8_t to_int8(double a) { return (int)a; }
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
