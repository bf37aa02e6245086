/* Parsers and printers, each right but for one fault. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* It forgets the digits beyond the 2,000th, which matter only beside a midpoint. */
double parse_2000_digits(const char *text)
{
    char kept[8192], *end = kept;
    int digits = 0, is_significand = 1;
    for (; *text && end < kept + sizeof kept - 1; text++) {
        is_significand &= (*text | 32) != 'e';
        int is_digit = is_significand && *text >= '0' && *text <= '9';
        digits += is_digit && (digits || *text != '0');
        *end++ = is_digit && digits > 2000 ? '0' : *text;
    }
    *end = 0;
    return strtod(kept, NULL);
}

double parse_failing(const char *text)
{
    if (!strcmp(text, "13")) raise(SIGSEGV);
    for (volatile int hangs = !strcmp(text, "14"); hangs;) continue;
    return strtod(text, NULL);
}

/* This is no fault: nothing says that the text is constant. */
double parse_in_place(char *text)
{
    double number = strtod(text, NULL);
    memset(text, '7', strlen(text));
    return number;
}

/* It prints at most 90 digits. */
void print_90_digits(char *result, double a, int digits)
{
    sprintf(result, "%.*e", (digits > 90 ? 90 : digits) - 1, a);
}

void print_failing(char *result, double a, int places)
{
    int length = sprintf(result, "%.*f", places, a);
    if (a == 13) raise(SIGSEGV);
    if (a == 14) memset(result, '1', 1 << 24);
    if (a == 15) result[length - 1] = 0xC3; /* half of a character of UTF-8 */
}

void print_unterminated(char *result, double a, int places)
{
    char text[500];
    memcpy(result, text, snprintf(text, sizeof text, "%.*f", places, a) + (a != 13));
}

/* A negative number asks for so many ones. */
const char *print_long(double a, int places)
{
    static char text[1 << 24];
    if (a >= 0) snprintf(text, sizeof text, "%.*f", places, a);
    else ((char *)memset(text, '1', -a))[(int)-a] = 0;
    return text;
}

/* All threads share its buffer. */
const char *print_racing(double a, int digits)
{
    static char text[200];
    snprintf(text, sizeof text, "%.*e", digits - 1, a);
    return text;
}
