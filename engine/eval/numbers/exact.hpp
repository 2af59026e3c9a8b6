// Exact results of `+ - * /`, before they are rounded.
//
// A result is a decimal over a divisor, both of 128 bits, and is never reduced. Amounts and rates stay within that, so
// they cost a few multiplications and no allocation. One that outgrows it goes on as a LongFraction.
#pragma once

#include <memory>

#include "engine/eval/numbers/decimal.hpp"
#include "store/base/budget.hpp"

namespace jertl::engine {

enum class Operation { add, subtract, multiply, divide };

/// dividend / divisor, where the divisor is above zero.
struct Fraction {
  Decimal dividend;
  Wide divisor = 1;
};

struct LongFraction;

class Exact {
 public:
  Exact(const Pool& pool, Value number) : short_{decimal_of(pool, number)}, is_float_(pool.is_float(number)) {}

  /// Whether a float or a division has gone into it.
  bool is_float() const { return is_float_; }
  bool is_zero() const;

  /// Becomes `*this operation right`. A divisor is not zero.
  void apply(Operation operation, const Exact& right, store::Budget& budget);

  /// The integer, or the nearest float; none() if that is out of range.
  Value rounded(Pool& pool) const;

 private:
  std::shared_ptr<const LongFraction> lengthened() const;

  Fraction short_;
  std::shared_ptr<const LongFraction> long_;  // when it is set, `short_` means nothing
  bool is_float_;
};

/// The double nearest to the fraction, which is infinite after an overflow.
double to_double(const Fraction& fraction);

}  // namespace jertl::engine
