/* The loop that a user would write: call a binary64 parser or printer and MPFR on random cases, and compare.
 *
 *     text_peer OPERATION SECONDS        prints the cases a second, and the share that differ
 */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <mpfr.h>

void print_shortest(char *result, double a); /* in text_shortest.cpp */

static mpfr_t exact;
static char text[128], expected[128];

static uint64_t random_bits(void) {
    static uint64_t state = 88172645463325252;
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    return state;
}

static int between(int low, int high) { return low + (int)((random_bits() >> 32) * (high - low + 1) >> 32); }

/* A random significand, with an exponent in this range. */
static double random_number(int low, int high) {
    uint64_t bits = (uint64_t)(1023 + between(low, high)) << 52 | random_bits() >> 12;
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

static void append_digits(char **end, int base, int count) {
    *(*end)++ = "0123456789abcdef"[between(1, base - 1)];
    *(*end)++ = '.';
    while (--count) *(*end)++ = "0123456789abcdef"[between(0, base - 1)];
}

static double read_exactly(const char *number, int base) {
    mpfr_strtofr(exact, number, NULL, base, MPFR_RNDN);
    return mpfr_get_d(exact, MPFR_RNDN);
}

/* Each of these runs one case, and says whether the answer is right. */

static int parse(void) {
    char *end = text;
    append_digits(&end, 10, between(1, 25));
    sprintf(end, "e%d", between(-307, 307));
    return strtod(text, NULL) == read_exactly(text, 10);
}

static int parse_hex(void) {
    char *end = stpcpy(text, "0x");
    append_digits(&end, 16, between(1, 20));
    sprintf(end, "p%d", between(-1020, 1020));
    return strtod(text, NULL) == read_exactly(text, 16);
}

static int prints_alike(const char *template, const char *exact_template, double a, int precision) {
    snprintf(text, sizeof text, template, precision, a);
    mpfr_set_d(exact, a, MPFR_RNDN);
    mpfr_snprintf(expected, sizeof expected, exact_template, precision, exact);
    return !strcmp(text, expected);
}

static int print_digits(void) {
    return prints_alike("%.*e", "%.*Re", random_number(-1022, 1023), between(0, 24));
}

static int print_places(void) { return prints_alike("%.*f", "%.*Rf", random_number(-32, 64), between(0, 24)); }

/* The text reads back, and the number rounded to one digit fewer does not. */
static int shortest(void) {
    double a = random_number(-1022, 1023);
    print_shortest(text, a);
    if (read_exactly(text, 10) != a) return 0;
    int fewer = strchr(text, 'e') - text - 2;
    if (fewer < 1) return 1;
    mpfr_exp_t exponent;
    mpfr_get_str(expected, &exponent, 10, fewer, exact, MPFR_RNDN);
    sprintf(expected + fewer, "e%ld", (long)exponent - fewer);
    return read_exactly(expected, 10) != a;
}

static const struct {
    const char *name;
    int (*is_right)(void);
} OPERATIONS[] = {
    {"parse", parse},
    {"parse-hex", parse_hex},
    {"print-digits", print_digits},
    {"print-places", print_places},
    {"print-shortest", shortest},
};

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

static void compare_for(int (*is_right)(void), double seconds) {
    mpfr_init2(exact, 53);
    double cases = 0, differing = 0, began = now();
    while (now() - began < seconds)
        for (int i = 0; i < 256; i++, cases++) differing += !is_right();
    printf("%f %f\n", cases / (now() - began), differing / cases);
}

int main(int argc, char **argv) {
    for (size_t i = 0; argc == 3 && i < sizeof OPERATIONS / sizeof *OPERATIONS; i++) {
        if (!strcmp(argv[1], OPERATIONS[i].name)) {
            compare_for(OPERATIONS[i].is_right, atof(argv[2]));
            return 0;
        }
    }
    fprintf(stderr, "usage: %s OPERATION SECONDS\n", argv[0]);
    return 2;
}
