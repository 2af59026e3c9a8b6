#include "engine/session/diagnose/sorts.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/eval/functions/date_text.hpp"
#include "store/formats/text/spelling.hpp"

namespace jertl::engine::diagnose {

Sorts sort_of(const Pool& pool, Value value) {
  if (value.is_small()) return kInteger;
  if (value.is_string()) return kText;
  if (!value.is_number()) return value.is_null() ? kNull : kOtherSort;
  if (!pool.is_float(value)) return kInteger;
  const double number = pool.as_double(value);
  return number == std::trunc(number) ? kWholeFloat : kFraction;
}

Sorts TextSorts::of(std::string_view text) {
  switch (store::spelling_of(text)) {
    case store::Spelling::words: return 0;
    case store::Spelling::digits: return kDigitText;
    case store::Spelling::iso_date: break;
    default: return kMisorderedText;
  }
  if (text.size() == kIsoDateLength) return 0;
  // The layout is what follows the date, with zeros for the digits of the time, but with those of the offset.
  std::string layout(text.substr(kIsoDateLength));
  for (std::size_t at = 0; at < layout.size() && layout[at] != '+' && layout[at] != '-'; ++at) {
    if (layout[at] >= '1' && layout[at] <= '9') layout[at] = '0';
  }
  const auto index = std::ranges::find(layouts_, layout) - layouts_.begin();
  if (index == std::popcount(kTimeLayouts)) return kTimeLayouts;
  if (index == std::ssize(layouts_)) layouts_.push_back(std::move(layout));
  return Sorts{1} << (std::countr_zero(kTimeLayouts) + index);
}

bool may_be_misordered(Sorts sorts) {
  return (sorts & (kDigitText | kMisorderedText)) != 0 || std::popcount(sorts & kTimeLayouts) > 1;
}

}  // namespace jertl::engine::diagnose
