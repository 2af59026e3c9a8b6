// Compiles named functions on demand, and keeps their recursion within the depth limit and the thread's stack.
#include "engine/eval/declared.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/eval/tables/decision_table.hpp"

#include "store/base/platform/platform.hpp"

namespace jertl::engine {
namespace {

/// Finding the stack's end is slow, and calls this shallow cannot reach it.
constexpr std::size_t kShallowCalls = 4;
/// Enough for one more call whose expression and values are nested to the default limit.
constexpr std::uintptr_t kStackMargin = std::uintptr_t{512} << 10;
/// What each level of a value takes, in the function that takes the most.
constexpr std::uintptr_t kStackForALevel = 400;

class OpenCall {
 public:
  explicit OpenCall(std::size_t& depth) : depth_(depth) { ++depth_; }
  OpenCall(const OpenCall&) = delete;
  OpenCall& operator=(const OpenCall&) = delete;
  ~OpenCall() { --depth_; }

 private:
  std::size_t& depth_;
};

}  // namespace

Clause::Clause(const lang::Pattern& pattern, const lang::Expression* result, Bound bound, const Site& site)
    : program_(pattern, bound, site),
      result_(result != nullptr ? Evaluator(*result, bound, site) : Evaluator(Value::boolean(true))) {}

DeclaredFunctions::DeclaredFunctions(Runtime& runtime, const lang::Module& module, std::size_t max_depth)
    : runtime_(runtime), module_(module), compiled_(module.functions.size()), max_depth_(max_depth) {}

DeclaredFunctions::~DeclaredFunctions() = default;

DecisionTable& DeclaredFunctions::table(std::size_t function) {
  std::unique_ptr<DecisionTable>& table = compiled_[function].table;
  if (!table) table = std::make_unique<DecisionTable>(runtime_, module_, function);
  return *table;
}

const DeclaredFunctions::Compiled& DeclaredFunctions::compiled(std::size_t function) {
  if (compiled_[function].clauses.empty()) [[unlikely]] {
    const Site site{runtime_, {}};
    Compiled made;
    for (const lang::Function::Clause& clause : declaration(function).clauses) {
      made.clauses.emplace_back(clause.pattern, clause.result.get(), Bound(clause.variables.size()), site);
      made.slots = std::max(made.slots, clause.variables.size());
    }
    compiled_[function] = std::move(made);
  }
  return compiled_[function];
}

bool DeclaredFunctions::stack_is_spent() {
  if (measured_thread_ != std::this_thread::get_id()) {
    measured_thread_ = std::this_thread::get_id();
    stack_end_ = store::platform::end_of_stack();
  }
  const std::uintptr_t left = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - stack_end_;
  return left < std::max(kStackMargin, kStackForALevel * std::min(max_depth_, store::kDeepestValue));
}

void DeclaredFunctions::check_depth(std::size_t function, Span span) {
  const std::string& name = declaration(function).name;
  if (depth_ > max_depth_) {
    throw RunFault(fmt::format("calls of `{}` nest more than {} deep", name, max_depth_), span,
                   {"if the recursion does end, raise the limit with `--max-depth`"}, RunError::Cause::limit);
  }
  if (depth_ > kShallowCalls && stack_is_spent()) {
    throw RunFault(fmt::format("calls of `{}` nest {} deep, which is all that the stack holds", name, depth_), span,
                   {"`--max-depth` allows more than the stack does; `reduce` and `map` need no depth"},
                   RunError::Cause::limit);
  }
}

Applied DeclaredFunctions::apply(std::size_t function, Value argument, Span span) {
  const OpenCall call(depth_);
  check_depth(function, span);
  runtime_.budget().tick();
  if (declaration(function).is_table) return {true, table(function).decide(argument, watch_)};
  const Compiled& callee = compiled(function);
  Buffer<Value, 16> frame(callee.slots);
  for (const Clause& clause : callee.clauses) {
    const Applied applied = clause.apply(argument, frame.data(), Value::none());
    if (applied.matched) return applied;
  }
  return {};
}

}  // namespace jertl::engine
