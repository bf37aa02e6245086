/* The loop that a user would write: call a binary64 function and MPFR on random cases, and compare.
 *
 *     elementary_peer NAME SECONDS        prints the cases a second, and the share that differ
 *
 * Built as a shared library, it also gives floatfuzz the three functions that glibc 2.36 lacks. */
#define _GNU_SOURCE
#include <math.h>
#include <mpfr.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

double plain_rsqrt(double x) { return 1 / sqrtl(x); }

double plain_sinpi(double x) {
    double rest = remainder(x, 2);
    if (fabs(rest) > 0.5) rest = copysign(1, rest) - rest;
    return rest == 0 ? copysign(0, x) : sinl(M_PIl * rest);
}

double plain_cospi(double x) { return sinl(M_PIl * (0.5L - fabs(remainder(x, 2)))); }

static int log_gamma(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t rounding) {
    int sign;
    return mpfr_lgamma(result, &sign, x, rounding);
}

/* Each operand is uniform between `low` and `high`. */
static const struct function {
    const char *name;
    double low, high;
    double (*of_one)(double);
    int (*exact_of_one)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
    double (*of_two)(double, double);
    int (*exact_of_two)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
} FUNCTIONS[] = {
    {"exp", -700, 700, exp, mpfr_exp},
    {"exp2", -1000, 1000, exp2, mpfr_exp2},
    {"exp10", -300, 300, exp10, mpfr_exp10},
    {"expm1", -30, 30, expm1, mpfr_expm1},
    {"log", 0, 1000, log, mpfr_log},
    {"log2", 0, 1000, log2, mpfr_log2},
    {"log10", 0, 1000, log10, mpfr_log10},
    {"log1p", -1, 10, log1p, mpfr_log1p},
    {"cbrt", -1000, 1000, cbrt, mpfr_cbrt},
    {"rsqrt", 0, 1000, plain_rsqrt, mpfr_rec_sqrt},
    {"sin", -10, 10, sin, mpfr_sin},
    {"cos", -10, 10, cos, mpfr_cos},
    {"tan", -10, 10, tan, mpfr_tan},
    {"asin", -1, 1, asin, mpfr_asin},
    {"acos", -1, 1, acos, mpfr_acos},
    {"atan", -10, 10, atan, mpfr_atan},
    {"sinpi", -10, 10, plain_sinpi, mpfr_sinpi},
    {"cospi", -10, 10, plain_cospi, mpfr_cospi},
    {"sinh", -30, 30, sinh, mpfr_sinh},
    {"cosh", -30, 30, cosh, mpfr_cosh},
    {"tanh", -10, 10, tanh, mpfr_tanh},
    {"asinh", -100, 100, asinh, mpfr_asinh},
    {"acosh", 1, 100, acosh, mpfr_acosh},
    {"atanh", -1, 1, atanh, mpfr_atanh},
    {"erf", -5, 5, erf, mpfr_erf},
    {"erfc", -5, 25, erfc, mpfr_erfc},
    {"tgamma", -20, 170, tgamma, mpfr_gamma},
    {"lgamma", -20, 170, lgamma, log_gamma},
    {"pow", 0, 30, .of_two = pow, mpfr_pow},
    {"hypot", -1000, 1000, .of_two = hypot, mpfr_hypot},
    {"atan2", -10, 10, .of_two = atan2, mpfr_atan2},
};

static double random_operand(const struct function *f) {
    static uint64_t state = 88172645463325252;
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    return f->low + (f->high - f->low) * ((state >> 11) * 0x1p-53);
}

/* Processor time, so that a busy machine slows only the other side of a ratio. */
static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

static void compare_for(const struct function *f, double seconds) {
    mpfr_t a, b, exact;
    mpfr_inits2(53, a, b, exact, (mpfr_ptr)0);
    double cases = 0, differing = 0, began = now();
    while (now() - began < seconds) {
        for (int i = 0; i < 1024; i++, cases++) {
            double x = random_operand(f), result;
            mpfr_set_d(a, x, MPFR_RNDN);
            if (f->of_one) {
                result = f->of_one(x);
                f->exact_of_one(exact, a, MPFR_RNDN);
            } else {
                double y = random_operand(f);
                mpfr_set_d(b, y, MPFR_RNDN);
                result = f->of_two(x, y);
                f->exact_of_two(exact, a, b, MPFR_RNDN);
            }
            differing += result != mpfr_get_d(exact, MPFR_RNDN);
        }
    }
    printf("%f %f\n", cases / (now() - began), differing / cases);
}

int main(int argc, char **argv) {
    for (size_t i = 0; argc == 3 && i < sizeof FUNCTIONS / sizeof *FUNCTIONS; i++) {
        if (!strcmp(argv[1], FUNCTIONS[i].name)) {
            compare_for(&FUNCTIONS[i], atof(argv[2]));
            return 0;
        }
    }
    fprintf(stderr, "usage: %s FUNCTION SECONDS\n", argv[0]);
    return 2;
}
