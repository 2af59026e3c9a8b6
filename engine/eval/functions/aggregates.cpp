// `count`, `sum`, `min`, `max` and `avg`, of an array or straight from a `collect`; and `median`.
#include "engine/eval/functions/builtins.hpp"
#include "engine/eval/growth.hpp"
#include "engine/eval/numbers/arithmetic.hpp"

namespace jertl::engine {
namespace {

/// `total` is not Total::list.
Value summarize(Runtime& runtime, Total total, std::span<const Value> elements) {
  if (total == Total::count) return runtime.pool().integer(elements.size());
  charge(runtime, elements.size_bytes());
  if (total == Total::sum) return sum_of(runtime, elements);
  if (total == Total::avg) return average_of(runtime, elements);
  if (elements.empty()) return Value::null();
  return total == Total::min ? std::ranges::min(elements, value_order(runtime))
                             : std::ranges::max(elements, value_order(runtime));
}

template <Total kTotal>
Value call_total(Runtime& runtime, Arguments arguments) {
  return summarize(runtime, kTotal, runtime.pool().elements(arguments[0]));
}

Value call_median(Runtime& runtime, Arguments arguments) {
  const std::span<const Value> elements = runtime.pool().elements(arguments[0]);
  runtime.budget().tick(elements.size());
  return median_of(runtime, elements);
}

/// First those of Total, in its order and without `list`.
constexpr auto kTotalFunctions = std::to_array<Builtin>({
    {"count", {Takes::array}, call_total<Total::count>},
    {"sum", {Takes::array}, call_total<Total::sum>},
    {"min", {Takes::array}, call_total<Total::min>},
    {"max", {Takes::array}, call_total<Total::max>},
    {"avg", {Takes::array}, call_total<Total::avg>},
    {"median", {Takes::array}, call_median},
});

}  // namespace

std::span<const Builtin> total_functions() { return kTotalFunctions; }

std::optional<Total> total_named(std::string_view name) {
  for (std::size_t index = 0; index < static_cast<std::size_t>(Total::avg); ++index) {
    if (kTotalFunctions[index].name == name) return static_cast<Total>(index + 1);
  }
  return {};
}

Value total_of(Runtime& runtime, Total total, std::span<Value> elements, Span span) {
  if (total != Total::list) return runtime.placed(summarize(runtime, total, elements), span);
  std::ranges::sort(elements, value_order(runtime));
  return make_array(runtime, elements);
}

}  // namespace jertl::engine
