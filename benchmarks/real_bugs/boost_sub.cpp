// Subtraction in Boost's cpp_bin_float_double, as a C function of doubles.
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>

extern "C" double boost_sub(double a, double b) {
    using Float = boost::multiprecision::cpp_bin_float_double;
    // The type has no subnormals, so it is asked only where operands and result are normal.
    if (!std::isnormal(a) || !std::isnormal(b) || !std::isnormal(a - b)) return a - b;
    return static_cast<double>(Float(Float(a) - Float(b)));
}
