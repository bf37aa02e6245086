/* A library whose names say what its functions are, so that one command tests them all.

   cc -O2 -shared -fPIC examples/named_functions.c -o libnamed.so
   floatfuzz run ./libnamed.so --prefix foo_

   All are right. `foo_version` follows no convention, and is not called. */

#include <stdint.h>
#include <string.h>

const char *foo_version(void)
{
    return "1.0";
}

float foo_floorf(float x)
{
    if (x != x)
        return x + x; /* a NaN, made quiet */
    if (x == 0 || x >= 0x1p23f || x <= -0x1p23f)
        return x;
    float whole = (int32_t)x;
    return whole > x ? whole - 1 : whole;
}

double foo_fabs(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits &= UINT64_MAX >> 1;
    memcpy(&x, &bits, sizeof x);
    return x;
}

double foo_fmin(double a, double b)
{
    if (a != a && b != b)
        return a + b;
    return a < b || b != b ? a : b;
}
