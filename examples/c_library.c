/* C functions need no glue. bfloat16 has no type in standard C, so it travels as uint16_t.

   cc -O2 -frounding-math -shared -fPIC examples/c_library.c -o libexample.so
   floatfuzz run ./libexample.so:to_bfloat16 --op convert --format binary32 --to bfloat16
   floatfuzz run ./libexample.so:divide --op div --format binary64 --fenv --rounding all
   floatfuzz run ./libexample.so:fma_through_double --op fma --format binary32

   The first two are right. The third rounds twice. */

#include <stdint.h>
#include <string.h>

uint16_t to_bfloat16(float x)
{
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    if ((bits & 0x7fffffff) > 0x7f800000)
        return bits >> 16 | 0x40; /* a NaN, made quiet */
    /* Just under half a unit, and one more if the kept part is odd, so that a tie goes to even. */
    return (bits + 0x7fff + (bits >> 16 & 1)) >> 16;
}

double divide(double a, double b)
{
    return a / b;
}

float fma_through_double(float a, float b, float c)
{
    return (float)((double)a * b + c);
}
