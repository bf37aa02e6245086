/* The C library's fma, for `floatfuzz run --command`: three hex operands a line in, one result out.
   With an argument, it is fmaf. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

typedef union {
    uint64_t bits;
    double value;
    float single;
} Number;

int main(int count, char **arguments) {
    Number a, b, c, result = {0};
    while (scanf("%" SCNx64 "%" SCNx64 "%" SCNx64, &a.bits, &b.bits, &c.bits) == 3) {
        if (count > 1)
            result.single = fmaf(a.single, b.single, c.single);
        else
            result.value = fma(a.value, b.value, c.value);
        printf("%0*" PRIX64 "\n", count > 1 ? 8 : 16, result.bits);
    }
    return 0;
}
