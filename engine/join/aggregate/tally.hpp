// One total, to which elements can be added and from which they can be taken.
#pragma once

#include <map>

#include "engine/eval/evaluator.hpp"
#include "engine/eval/numbers/decimal.hpp"

namespace jertl::engine {

class Tally {
 public:
  /// `total` is not Total::list.
  Tally(Pool& pool, Total total) : pool_(pool), total_(total), ordered_(ValueOrder{&pool}) {}

  void count(Value element, bool added);
  /// What total_of() would give, or none() where that has to be asked.
  Value total() const;

 private:
  struct ValueOrder {
    bool operator()(Value one, Value other) const { return pool->compare(one, other) < 0; }
    const Pool* pool;
  };

  void add_up(Value element, bool added);

  Pool& pool_;
  Total total_;
  std::int64_t elements_ = 0;
  std::int64_t floats_ = 0;
  Decimal sum_;
  bool exact_ = true;  // until it meets what is no number, or a sum of more than 38 digits
  std::map<Value, std::int64_t, ValueOrder> ordered_;
};

}  // namespace jertl::engine
