#include "engine/eval/constants.hpp"

#include <fmt/core.h>

#include <chrono>
#include <limits>

#include "engine/eval/evaluator.hpp"
#include "store/base/faults.hpp"

namespace jertl::engine {
namespace {

// No run has set its limits yet, so a constant has limits of its own.
constexpr std::chrono::seconds kTimeForAConstant{10};
constexpr std::size_t kLargestConstant = std::size_t{64} << 20;  // in bytes, with shared parts spelled out

/// Copies a value out of its pool.
class LiteralWriter {
 public:
  LiteralWriter(const Pool& pool, Span span) : pool_(pool), span_(span) {}

  lang::Literal write(Value value) {
    take(sizeof(lang::Literal));
    if (value.is_null()) return {nullptr};
    if (value.is_string()) return {text_of(value)};
    if (value.is_array() || value.is_object()) return {compound_of(value)};
    if (!value.is_number()) return {value == Value::boolean(true)};
    if (pool_.is_float(value)) return {pool_.as_double(value)};
    const store::Wide number = pool_.as_integer(value);
    if (number > std::numeric_limits<std::int64_t>::max()) return {static_cast<std::uint64_t>(number)};
    return {static_cast<std::int64_t>(number)};
  }

 private:
  lang::CompoundPtr compound_of(Value value) {
    auto compound = std::make_shared<lang::Compound>();
    compound->is_object = value.is_object();
    if (value.is_object()) {
      for (const Value key : pool_.keys(pool_.shape_of(value))) compound->keys.push_back(text_of(key));
    }
    for (const Value part : pool_.elements(value)) compound->values.push_back(write(part));
    return compound;
  }

  std::string text_of(Value string) {
    take(pool_.text(string).size());
    return std::string(pool_.text(string));
  }

  void take(std::size_t bytes) {
    taken_ += bytes;
    if (taken_ <= kLargestConstant) return;
    throw RunFault(fmt::format("this constant takes more than {} MB", kLargestConstant >> 20), span_,
                   {"load data of that size as facts"});
  }

  const Pool& pool_;
  Span span_;
  std::size_t taken_ = 0;
};

}  // namespace

lang::Evaluated evaluate_constant(const lang::Constant& constant, const lang::Module& module,
                                  const RulesOptions& options) try {
  Pool pool(Pool::Mode::plain);
  pool.set_max_depth(options.max_depth);
  store::Budget budget(0, kTimeForAConstant);
  Runtime runtime(pool, budget, module, options.functions, options.max_depth, false);
  std::vector<Value> frame(constant.variables.size());
  const Value value = Evaluator(*constant.definition, Bound(frame.size()), Site{runtime, {}})(frame.data());
  if (value.is_none()) runtime.raise();
  return {LiteralWriter(pool, constant.span).write(value), runtime.take_warnings()};
} catch (const RunFault& fault) {
  return {.diagnostics = {{lang::Severity::error, fault.span, fault.what(), fault.hints}}};
} catch (const store::LimitPassed& limit) {
  // The message goes on to name a flag, which sets the limit of a run only.
  const std::string message = limit.what();
  return {.diagnostics = {{lang::Severity::error,
                           constant.span,
                           message.substr(0, message.find(';')),
                           {"a constant has fixed limits of time and memory; derive a dear value with a rule"}}}};
}

}  // namespace jertl::engine
