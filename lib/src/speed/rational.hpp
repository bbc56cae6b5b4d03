#pragma once

#include <mpfr.h>

#include <boost/multiprecision/gmp.hpp>

namespace eikopack {

using Rational =
    boost::multiprecision::number<boost::multiprecision::gmp_rational, boost::multiprecision::et_off>;

/// The rational number that a finite double is.
inline Rational exactly(double value) {
  Rational result;
  mpq_set_d(result.backend().data(), value);
  return result;
}

inline double rounded(const Rational& value, mpfr_rnd_t direction = MPFR_RNDN) {
  MPFR_DECL_INIT(near, std::numeric_limits<double>::digits);
  mpfr_set_q(near, value.backend().data(), direction);
  return mpfr_get_d(near, direction);
}

}  // namespace eikopack
