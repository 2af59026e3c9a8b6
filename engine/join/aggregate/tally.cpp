#include "engine/join/aggregate/tally.hpp"

#include "engine/eval/numbers/arithmetic.hpp"
#include "engine/eval/numbers/long_decimal.hpp"

namespace jertl::engine {

void Tally::count(Value element, bool added) {
  const bool adds_up = total_ == Total::sum || total_ == Total::avg;
  if (adds_up && element.is_null()) return;
  elements_ += added ? 1 : -1;
  if (adds_up) add_up(element, added);
  if (total_ != Total::min && total_ != Total::max) return;
  const auto entry = ordered_.try_emplace(element).first;
  entry->second += added ? 1 : -1;
  if (entry->second == 0) ordered_.erase(entry);
}

void Tally::add_up(Value element, bool added) {
  exact_ = exact_ && element.is_number();
  if (!exact_) return;
  if (pool_.is_float(element)) floats_ += added ? 1 : -1;
  Decimal term = decimal_of(pool_, element);
  exact_ = align(sum_, term) &&
           !__builtin_add_overflow(sum_.coefficient, added ? term.coefficient : -term.coefficient, &sum_.coefficient);
}

Value Tally::total() const {
  if (total_ == Total::count) return pool_.integer(elements_);
  if (!exact_ || elements_ == 0) return Value::none();
  if (total_ == Total::min) return ordered_.begin()->first;
  if (total_ == Total::max) return ordered_.rbegin()->first;
  if (total_ == Total::avg) return float_in_range(pool_, long_quotient({&sum_, 1}, {elements_}));
  return floats_ > 0 ? float_in_range(pool_, to_double(sum_))
                     : integer_in_range(pool_, to_whole(round_to(sum_, 0, Rounding::down)));
}

}  // namespace jertl::engine
