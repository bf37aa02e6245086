// Arithmetic in Boost's cpp_bin_float_double, as C functions of doubles.
// The type has no subnormals, so it is asked only where operands and result are not subnormal.
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>

using Float = boost::multiprecision::cpp_bin_float_double;

extern "C" double boost_sub(double a, double b) {
    if (!std::isnormal(a) || !std::isnormal(b) || !std::isnormal(a - b)) return a - b;
    return static_cast<double>(Float(Float(a) - Float(b)));
}

extern "C" double boost_fmod(double a, double b) {
    double right = std::fmod(a, b);
    if (!std::isnormal(a) || !std::isnormal(b) || std::fpclassify(right) == FP_SUBNORMAL) return right;
    return static_cast<double>(Float(fmod(Float(a), Float(b))));
}
