/* Decimal functions under names that follow no convention. */

#include <stdint.h>
#include <string.h>

_Decimal32 product32(_Decimal32 a, _Decimal32 b) { return a * b; }
_Decimal64 product64(_Decimal64 a, _Decimal64 b) { return a * b; }
_Decimal128 product128(_Decimal128 a, _Decimal128 b) { return a * b; }

/* The right value, always with one zero too many. */
uint64_t padded_product(uint64_t a_bits, uint64_t b_bits) {
    _Decimal64 a, b;
    memcpy(&a, &a_bits, sizeof a);
    memcpy(&b, &b_bits, sizeof b);
    a = a * b * 1.0DD;
    memcpy(&a_bits, &a, sizeof a);
    return a_bits;
}
