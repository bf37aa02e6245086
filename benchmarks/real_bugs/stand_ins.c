/* Planted faults that stand in for the bugs of releases that no registry has. */
#include <fenv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { KEPT_DIGITS = 768, WORD_DIGITS = 19, LAST_EXACT_POWER = 22 };

/* The digits from the first that is not zero, up to the exponent. */
static int significant_digits(const char *text) {
    int count = 0;
    for (const char *at = text + strspn(text, "+-0."); *at && strchr("0123456789.", *at); at++) count += *at != '.';
    return count;
}

/* Two faults of early RapidJSON. A zero with a large exponent is not zero; and where rounding a short number
   carries into the next power of two, the exponent does not follow. */
double parse_losing_carry(const char *text) {
    double nearest = strtod(text, NULL);
    const char *exponent = strpbrk(text, "eE");
    int digits = significant_digits(text), power;
    if (!digits && exponent && atol(exponent + 1) > LAST_EXACT_POWER) return pow(10, atol(exponent + 1) - WORD_DIGITS);
    fesetround(FE_TOWARDZERO);
    double truncated = strtod(text, NULL);
    fesetround(FE_TONEAREST);
    int carried = isnormal(truncated) && truncated != nearest && fabs(frexp(nearest, &power)) == 0.5;
    return carried && digits <= WORD_DIGITS ? nearest / 2 : nearest;
}

/* Early fast_float: digits beyond its buffer count as a sticky bit, even if they are all zeros. */
float parse_padded_tie(const char *text) {
    if (significant_digits(text) <= KEPT_DIGITS) return strtof(text, NULL);
    char *copy = strdup(text), *last = copy + strcspn(copy, "eE") - 1;
    last -= *last == '.';
    if (*last == '0') *last = '1';
    float result = strtof(copy, NULL);
    free(copy);
    return result;
}
