/* cJSON's printing of a number, as a C function. JSON has no infinities and NaNs, so printf writes those. */
#include <cjson/cJSON.h>
#include <math.h>
#include <stdio.h>

const char *print(double value) {
    static char text[64];
    cJSON *number = cJSON_CreateNumber(value);
    if (isfinite(value))
        cJSON_PrintPreallocated(number, text, sizeof text, 0);
    else
        snprintf(text, sizeof text, "%g", value);
    cJSON_Delete(number);
    return text;
}
