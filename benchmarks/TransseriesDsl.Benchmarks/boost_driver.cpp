// Boost.Math's side of the evaluator benchmarks, in its fast mode, which does not promote to long double.
#define BOOST_MATH_PROMOTE_DOUBLE_POLICY false
#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/ellint_1.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/expint.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/special_functions/lambert_w.hpp>

#define LOOP(name, value)                                                  \
    extern "C" void name(const double *arguments, double *results, int n) { \
        for (int i = 0; i < n; i++) {                                      \
            double x = arguments[i];                                       \
            results[i] = boost::math::value;                               \
        }                                                                  \
    }

LOOP(Erfc, erfc(x))
LOOP(Gamma, tgamma(x))
LOOP(LogGamma, lgamma(x))
LOOP(Digamma, digamma(x))
LOOP(LambertW, lambert_w0(x))
LOOP(InverseErfc, erfc_inv(x))
LOOP(BesselK0, cyl_bessel_k(0, x))
LOOP(E1, expint(1, x))
LOOP(BesselJ0, cyl_bessel_j(0, x))
LOOP(EllipK, ellint_1(std::sqrt(x)))

// The second arguments follow the first ones.
#define SECOND arguments[n + i]
LOOP(BesselK, cyl_bessel_k(SECOND, x))
LOOP(BesselI, cyl_bessel_i(SECOND, x))
LOOP(BesselJ, cyl_bessel_j(SECOND, x))
LOOP(UpperGamma, tgamma(SECOND, x))
LOOP(GammaRatio, tgamma_delta_ratio(x, SECOND))
LOOP(Beta, beta(x, SECOND))
