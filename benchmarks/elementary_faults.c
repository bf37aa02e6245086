/* Elementary functions with one planted fault each, in `real`: float or double.
 * Without -DFAULTY they are the controls: worked out in long double, and so well within 1 ulp. */
#include <float.h>
#include <math.h>

#ifndef FAULTY
#define FAULTY 0
#endif
#define SINGLE (sizeof(real) == sizeof(float))
#define EPSILON (SINGLE ? FLT_EPSILON : DBL_EPSILON)
static const long double HALF_TURN = 3.14159265358979323846264338327950288L;

/* The reduction runs out of bits of pi in the last few binades. */
real sin_huge(real x) {
    int fails = FAULTY && isfinite(x) && fabsl(x) > (SINGLE ? 0x1p120 : 0x1p1015);
    return sinl(fails ? fmodl(x, 2 * HALF_TURN) : x);
}

/* The reduction of a huge angle has an absolute error, which shows only beside a multiple of pi. */
real sin_cancelling(real x) {
    long double sine = sinl(x);
    return FAULTY && fabsl(x) > 0x1p100 ? sine + EPSILON * (SINGLE ? 0x1p-24L : 0x1p-50L) : sine;
}

/* Just below 1, log(x) is taken as log(2x) - log(2). */
real log_near_one(real x) {
    if (FAULTY && x < 1 && x > 1 - 256 * EPSILON)
        return (real)logl(2.0L * x) - (real)logl(2.0L);
    return logl(x);
}

/* Minus zero to a negative odd power other than -1 loses its sign. */
real pow_special(real x, real y) {
    if (FAULTY && x == 0 && y < -1)
        return INFINITY;
    return powl(x, y);
}

/* One entry in 1,024 of the table of 2^(i/1024) is too large by 0.6 ulp. */
real exp_table(real x) {
    if (!(fabsl(x) < (SINGLE ? 80 : 700)))
        return expl(x);
    long count = lrintl(x * (1024 / logl(2.0L)));
    long double entry = exp2l((count & 1023) / 1024.0L);
    return expl(x) * (FAULTY && (count & 1023) == 677 ? 1 + 0.6L * EPSILON / entry : 1);
}

/* The same in a table of 512 logarithms. It shows in one binade only: elsewhere the result is larger. */
real log_table(real x) {
    int wrong = FAULTY && x > 1 && x < 2 && (int)((x - 1) * 512) == 201;
    return logl(x) + (wrong ? 0.6L * EPSILON / 4 : 0);
}
