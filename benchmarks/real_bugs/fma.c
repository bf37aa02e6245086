/* The C library's fma, for `floatfuzz run --command`: three hex operands a line in, one result out. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

typedef union {
    uint64_t bits;
    double value;
} Number;

int main(void) {
    Number a, b, c, result;
    while (scanf("%" SCNx64 "%" SCNx64 "%" SCNx64, &a.bits, &b.bits, &c.bits) == 3) {
        result.value = fma(a.value, b.value, c.value);
        printf("%016" PRIX64 "\n", result.bits);
    }
    return 0;
}
