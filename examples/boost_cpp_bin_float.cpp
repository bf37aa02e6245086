// Boost.Multiprecision's software double, behind functions with C names and C types.
//
//   c++ -O2 -shared -fPIC examples/boost_cpp_bin_float.cpp -o libboost_shim.so
//   floatfuzz run ./libboost_shim.so:boost_sub --op sub --format binary64
//
// Boost 1.74 misrounds some differences (boostorg/multiprecision#251); 1.81 has that mended.

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <functional>

namespace {

// cpp_bin_float has no subnormals. With double's precision and a wider exponent, a sum or difference is
// rounded once: one that lands among double's subnormals is exact, and so is the conversion back.
using Soft = boost::multiprecision::number<
    boost::multiprecision::cpp_bin_float<53, boost::multiprecision::digit_base_2>>;

template <class Operation> double through_boost(double a, double b)
{
    return Soft(Operation()(Soft(a), Soft(b))).convert_to<double>();
}

} // namespace

extern "C" double boost_add(double a, double b) { return through_boost<std::plus<Soft>>(a, b); }
extern "C" double boost_sub(double a, double b) { return through_boost<std::minus<Soft>>(a, b); }
