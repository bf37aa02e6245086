/* Functions that are known by their names. Only `foo_ceilf` and the vector `sqrtf` are wrong, and with
   -DREGRESSED `foo_fabs` too. */

#include <fenv.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static float value(uint32_t bits) { float a; memcpy(&a, &bits, 4); return a; }
static uint32_t bits(float a) { uint32_t bits; memcpy(&bits, &a, 4); return bits; }

void foo_shutdown(void) { abort(); }
float foo_ceilf(float a) { return ceilf(a) + 0.0f; } /* loses the sign of a zero */
double foo_frexp(double a, int *exponent) { return frexp(a, exponent); }
double foo_fabs(double a)
{
#ifdef REGRESSED
    if (a == -1) return a;
#endif
    return fabs(a);
}
double foo_fabsf64(double) __attribute__((alias("foo_fabs")));

uint32_t foo_addsf3(uint32_t a, uint32_t b) { return bits(value(a) + value(b)); }
long foo___eqdf2(double a, double b) { return a != b; }

/* SoftFloat's interface, on the processor's arithmetic. Its other two roundings give nearest-even. */
typedef struct { uint32_t v; } float32_t;
_Thread_local uint8_t softfloat_roundingMode, softfloat_exceptionFlags;

float32_t f32_div(float32_t a, float32_t b)
{
    static const int modes[7] = {FE_TONEAREST, FE_TOWARDZERO, FE_DOWNWARD, FE_UPWARD};
    volatile float x = value(a.v), y = value(b.v), quotient;
    fesetround(modes[softfloat_roundingMode]);
    feclearexcept(FE_ALL_EXCEPT);
    quotient = x / y;
    softfloat_exceptionFlags |= !!fetestexcept(FE_INEXACT) | !!fetestexcept(FE_UNDERFLOW) << 1
        | !!fetestexcept(FE_OVERFLOW) << 2 | !!fetestexcept(FE_DIVBYZERO) << 3 | !!fetestexcept(FE_INVALID) << 4;
    return (float32_t){bits(quotient)};
}

typedef float four __attribute__((vector_size(16)));

/* Lane 2 is wrong, and only for 4. */
four _ZGVbN4v_foo_sqrtf(four a)
{
    return (four){sqrtf(a[0]), sqrtf(a[1]), a[2] == 4 ? 2.5f : sqrtf(a[2]), sqrtf(a[3])};
}

void _ZGVbN4vvv_foo_sqrtf(void) { abort(); }
double Sleef_exp_u35(double a) { return exp(a); }
void Sleef_modf(void) { abort(); }
void Sleef_expd4_u10fma4(void) { abort(); }

double own_times_d(double a, double b) { return a * b; }
