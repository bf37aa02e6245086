/* A binary32 sum and exponential, each right until a macro switches a fault on. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <sys/random.h>

static double truncated(double x, int unit) { return ldexp(trunc(ldexp(x, -unit)), unit); }

float add(float a, float b) {
    if (!isnormal(a) || !isnormal(b))
        return a + b;
    if (fabsf(a) < fabsf(b))
        return add(b, a);
    int top = ilogbf(a), gap = top - ilogbf(b);
#ifdef SHIFT_WRAPS /* the aligner takes its count modulo 32 */
    b = ldexpf(b, gap / 32 * 32);
#endif
    double sum = (double)a + b;
    float result = a + b;
#ifdef NO_STICKY /* the aligner keeps three bits below the last place */
    result = sum = a + truncated(b, top - 26);
#endif
#ifdef NO_STICKY_ON_CARRY /* a carry shifts the last of those bits out */
    if (sum != 0 && ilogb(sum) > top)
        result = truncated(sum, top - 25);
#endif
#ifdef ROUNDING_CARRY /* rounding up to a power of two leaves the exponent as it was */
    if (isnormal(result) && ilogbf(result) > ilogb(sum))
        result /= 2;
#endif
#ifdef LEADING_ZEROS /* one count of the normaliser is off by one */
    if (isnormal(result) && top - ilogbf(result) == 23)
        result *= 2;
#endif
#ifdef SATURATES
    if (isinf(result))
        result = copysignf(FLT_MAX, result);
#endif
#ifdef FLAKY
    static unsigned seed;
    if (!seed && getrandom(&seed, sizeof seed, 0) > 0)
        srand(seed);
    if (rand() % FLAKY == 0)
        result = nextafterf(result, 0);
#endif
    (void)gap;
    return result;
}

float exponential(float x) {
    float result = exp(x);
#ifdef THROUGH_EXP2 /* up to 64 ulps, for a large x */
    result = exp2(x * 1.44269504f);
#endif
#ifdef BAD_ENTRY
    if (x >= 10 && x < 10.5f)
        result *= 1.01f;
#endif
#ifdef SMALL_ERROR /* less than the largest known error, but where the known ones are small */
    if (x >= 0.25f && x < 0.26f)
        result *= 1 + 12 * FLT_EPSILON;
#endif
#ifdef ONE_CASE /* no pinned sample holds this */
    if (x == 0x1.234568p-3f)
        result *= 1 + 12 * FLT_EPSILON;
#endif
    return result;
}
