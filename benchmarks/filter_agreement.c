/* What MPFR says of binary64 cases, for filter_agreement.py. It uses nothing of floatfuzz's.
 *
 * Each value is computed once, cut off toward zero, and given a last bit of 1 if that lost anything. Such a
 * number rounds to any shorter precision as the true value does.
 */
#include <float.h>
#include <math.h>
#include <mpfr.h>
#include <stdint.h>

enum { INEXACT = 1, UNDERFLOW = 2, OVERFLOW = 4, DIVIDE_BY_ZERO = 8, INVALID = 16 };
enum { LEAST_BITS = 100, SPARE_BITS = 12, MOST_BITS = 320, WORKING_BITS = 90 };
static const mpfr_rnd_t ROUNDINGS[] = {MPFR_RNDN, MPFR_RNDZ, MPFR_RNDU, MPFR_RNDD};

typedef int (*Unary)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
typedef int (*Binary)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

int own_tgamma(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding) { return mpfr_gamma(out, x, rounding); }
int own_rsqrt(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding) { return mpfr_rec_sqrt(out, x, rounding); }

int own_lgamma(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding) {
    int sign;
    return mpfr_lgamma(out, &sign, x, rounding);
}

/* The activations are formulas, worked out with more bits than are kept. An operand is held back where
 * going further would only move the value nearer to a limit that it is within 2^-185 of, or further out of
 * range. */
#define WORKING(name)                                                       \
    mp_limb_t name##_limbs[(MOST_BITS + WORKING_BITS) / GMP_NUMB_BITS + 1]; \
    mpfr_t name;                                                            \
    mpfr_custom_init_set(name, MPFR_NAN_KIND, 0, mpfr_get_prec(out) + WORKING_BITS, name##_limbs)

static void hold(mpfr_ptr out, mpfr_srcptr x, double low, double high) {
    double size = mpfr_get_d(x, MPFR_RNDN);
    if (size < low || size > high) mpfr_set_d(out, size < low ? low : high, MPFR_RNDN);
    else if (fabs(size) < 0x1p-190) mpfr_set_d(out, copysign(0x1p-190, size), MPFR_RNDN);
    else mpfr_set(out, x, MPFR_RNDN);
}

static void logistic(mpfr_ptr out, mpfr_srcptr x) {
    hold(out, x, -5000, 130);
    mpfr_neg(out, out, MPFR_RNDN);
    mpfr_exp(out, out, MPFR_RNDN);
    mpfr_add_ui(out, out, 1, MPFR_RNDN);
    mpfr_ui_div(out, 1, out, MPFR_RNDN);
}

int own_sigmoid(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding) {
    WORKING(t);
    logistic(t, x);
    return mpfr_set(out, t, rounding);
}

int own_silu(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding) {
    WORKING(t);
    logistic(t, x);
    return mpfr_mul(out, t, x, rounding);
}

int own_softplus(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding) {
    WORKING(t);
    if (mpfr_cmp_ui(x, 130) > 0) {
        mpfr_div_2ui(t, x, 190, MPFR_RNDN);
        return mpfr_add(out, x, t, rounding);
    }
    hold(t, x, -5000, 130);
    mpfr_exp(t, t, MPFR_RNDN);
    return mpfr_log1p(out, t, rounding);
}

int own_gelu(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding) {
    WORKING(t);
    WORKING(root);
    hold(t, x, -100, 16.2);
    mpfr_sqrt_ui(root, 2, MPFR_RNDN);
    mpfr_div(t, t, root, MPFR_RNDN);
    mpfr_neg(t, t, MPFR_RNDN);
    mpfr_erfc(t, t, MPFR_RNDN);
    mpfr_div_2ui(t, t, 1, MPFR_RNDN);
    return mpfr_mul(out, t, x, rounding);
}

int own_gelu_tanh(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding) {
    WORKING(t);
    WORKING(slope);
    mpfr_pow_ui(t, x, 3, MPFR_RNDN);
    mpfr_mul_ui(t, t, 44715, MPFR_RNDN);
    mpfr_div_ui(t, t, 1000000, MPFR_RNDN);
    mpfr_add(t, t, x, MPFR_RNDN);
    mpfr_const_pi(slope, MPFR_RNDN);
    mpfr_ui_div(slope, 8, slope, MPFR_RNDN);
    mpfr_sqrt(slope, slope, MPFR_RNDN);
    mpfr_mul(t, t, slope, MPFR_RNDN);
    logistic(t, t);
    return mpfr_mul(out, t, x, rounding);
}

static void round_to_odd(mpfr_ptr value, int ternary) {
    if (ternary && mpfr_min_prec(value) < mpfr_get_prec(value))
        (mpfr_signbit(value) ? mpfr_nextbelow : mpfr_nextabove)(value);
}

/* Of a finite value. Tininess is detected after rounding. */
static int flags_of(mpfr_srcptr value, double result, mpfr_rnd_t rounding) {
    MPFR_DECL_INIT(unbounded, DBL_MANT_DIG);
    int inexact = mpfr_set(unbounded, value, rounding);
    if (mpfr_zero_p(value)) return 0;
    if (mpfr_inf_p(unbounded) || mpfr_get_exp(unbounded) > DBL_MAX_EXP) return OVERFLOW | INEXACT;
    if (mpfr_get_exp(unbounded) < DBL_MIN_EXP) return mpfr_cmp_d(value, result) ? UNDERFLOW | INEXACT : 0;
    return inexact ? INEXACT : 0;
}

/* How much of its error bound an estimate is off by, with the liberties that its contract allows. */
static double share_of(mpfr_srcptr value, double head, double tail, double error, long scale, long far,
                       double negligible) {
    MPFR_DECL_INIT(gap, MOST_BITS);
    if (isinf(error) || !mpfr_regular_p(value)) return 0;
    long top = mpfr_get_exp(value) - 1;
    if (top > far || top < -far) return (top > 0 ? scale : -scale) >= far ? 0 : INFINITY;
    mpfr_mul_2si(gap, value, -scale, MPFR_RNDN);
    mpfr_sub_d(gap, gap, head, MPFR_RNDN);
    double beyond = mpfr_get_d(gap, MPFR_RNDA), least = negligible * fabs(head);
    if (fabs(beyond) < least && fabs(tail) < least && fabs(tail) > error)
        return beyond && (beyond < 0) == (tail < 0) ? 0 : INFINITY;
    mpfr_sub_d(gap, gap, tail, MPFR_RNDN);
    return mpfr_zero_p(gap) ? 0 : fabs(mpfr_get_d(gap, MPFR_RNDA)) / fmax(error, ldexp(1, SPARE_BITS - MOST_BITS));
}

/* `estimates` has three rows: heads, tails and errors. `results` and `flags` get a row for each rounding. */
void answer(void *function, long count, const double *x, const double *y, const double *estimates,
            const int64_t *scales, long far, double negligible, double *results, int64_t *flags,
            double *shares) {
    MPFR_DECL_INIT(a, DBL_MANT_DIG);
    MPFR_DECL_INIT(b, DBL_MANT_DIG);
    mpfr_t value;
    mpfr_init2(value, MOST_BITS);
    for (long i = 0; i < count; i++) {
        double head = estimates[i], tail = estimates[count + i], error = estimates[2 * count + i];
        double bits = error && isfinite(error) ? SPARE_BITS - logb(error) : MOST_BITS;
        mpfr_set_prec(value, (mpfr_prec_t)fmin(fmax(bits, LEAST_BITS), MOST_BITS));
        mpfr_set_d(a, x[i], MPFR_RNDN);
        if (y) mpfr_set_d(b, y[i], MPFR_RNDN);
        round_to_odd(value, y ? ((Binary)function)(value, a, b, MPFR_RNDZ)
                              : ((Unary)function)(value, a, MPFR_RNDZ));
        for (int row = 0; row < 4; row++) {
            double result = results[row * count + i] = mpfr_get_d(value, ROUNDINGS[row]);
            flags[row * count + i] = mpfr_nan_p(value)   ? INVALID
                                     : mpfr_inf_p(value) ? DIVIDE_BY_ZERO
                                                         : flags_of(value, result, ROUNDINGS[row]);
        }
        shares[i] = share_of(value, head, tail, error, scales[i], far, negligible);
    }
    mpfr_clear(value);
}
