// RapidJSON's parser at full precision, as a C function. JSON lets a parser refuse a number that is out of
// range, so the C library answers for what it refuses.
#include <cstdlib>
#include <rapidjson/document.h>

extern "C" double parse(const char *text) {
    rapidjson::Document document;
    document.Parse<rapidjson::kParseFullPrecisionFlag>(text);
    return document.HasParseError() ? std::strtod(text, nullptr) : document.GetDouble();
}
