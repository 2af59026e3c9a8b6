// Compiles each of the five forms to a search and a template, and runs those.
#include "engine/oneshot/workspace.hpp"

#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/bridge/convert.hpp"
#include "engine/eval/growth.hpp"

namespace jertl::engine {

Workspace::Workspace(const Script& script, const ProcessorOptions& options, Purpose purpose)
    : script_(script),
      budget_(options.options.limits.max_memory.value_or(0), options.options.limits.timeout),
      runtime_(pool_, budget_, Access::compiled(options.module).module,
               Access::compiled(options.module).options.functions, options.options.limits.max_depth,
               options.options.strict || options.options.warnings == WarningMode::error) {
  pool_.set_max_depth(options.options.limits.max_depth);
  for (const auto& member : options.bindings) constants_.push_back(intern(pool_, member.value()));
  pool_.pin();
  for (const lang::Operation::Clause& clause : script.operation.clauses) {
    clauses_.push_back(compile(clause, purpose));
    frame_.resize(std::max(frame_.size(), clause.variables.size()));
  }
  reset();
}

Workspace::Compiled Workspace::compile(const lang::Operation::Clause& clause, Purpose purpose) {
  const Site site{runtime_, {}};
  Bound bound(clause.variables.size());
  std::fill_n(bound.begin(), script_.supplied.size(), true);
  Compiled compiled{clause.pattern ? Program(*clause.pattern, bound, site, purpose)
                                   : Program(clause.conditions, bound, site)};
  if (clause.result) compiled.result.emplace(*clause.result, bound, site);
  for (const auto& setter : clause.setters) compiled.setters.push_back(compile(setter, clause.variables, bound));
  for (std::size_t slot = 0; slot < bound.size(); ++slot) {
    if (slot >= script_.supplied.size() && !(bound[slot] && clause.variables[slot].outer)) continue;
    compiled.names.push_back(constant_of(pool_, clause.variables[slot].name));
    compiled.slots.push_back(slot);
  }
  return compiled;
}

Workspace::Setter Workspace::compile(const lang::Conclusion& setter, const lang::Variables& variables,
                                     const Bound& bound) {
  const Site site{runtime_, {}};
  if (const auto* fill = std::get_if<lang::Derivation>(&setter.node)) {
    return {constant_of(pool_, fill->kind), Evaluator(*fill->value, bound, site)};
  }
  const auto* action = std::get_if<lang::Action>(&setter.node);
  if (action == nullptr || !action->variable) throw RunFault("there is no working memory to change", setter.span);
  const Slot target = *action->variable;
  return {constant_of(pool_, variables[lang::index_of(target)].name), Overlay(*action, bound, site), target};
}

void Workspace::reset() {
  std::ranges::copy(constants_, frame_.begin());
  tidy();
}

void Workspace::start(Value subject) {
  subject_ = subject;
  clause_ = 0;
  has_matched_ = false;
  search_.emplace(clauses_.front().program, subject, frame_.data());
}

bool Workspace::next(Tracer* tracer) {
  while (search_) {
    if (tracer != nullptr ? search_->next(*tracer) : search_->next()) return has_matched_ = true;
    if (has_matched_ || clause_ + 1 == clauses_.size()) break;
    search_.emplace(clauses_[++clause_].program, subject_, frame_.data());
  }
  return false;
}

/// This object only carries the answer, so a value at the depth limit may stand in it.
Value Workspace::named_values(std::span<const Value> names, std::span<const Value> values) {
  const std::size_t max_depth = pool_.max_depth();
  pool_.set_max_depth(std::max(max_depth, max_depth + 1));
  const Value object = pool_.object(names, values);
  pool_.set_max_depth(max_depth);
  return object;
}

Value Workspace::bindings() {
  const Compiled& compiled = clauses_[clause_];
  Buffer<Value, 16> values(compiled.slots.size());
  std::ranges::transform(compiled.slots, values.data(), [&](std::size_t slot) { return frame_[slot]; });
  return named_values(compiled.names, values.items());
}

Value Workspace::evaluate(const Evaluator& evaluator) {
  const Value value = evaluator(frame_.data());
  if (value.is_none()) runtime_.raise();
  return value;
}

Value Workspace::filled() {
  const std::optional<Evaluator>& result = clauses_[clause_].result;
  return result ? evaluate(*result) : apply_setters();
}

/// Expressions see the variables as they were matched, while the overlays on one variable add up.
Value Workspace::apply_setters() {
  Members fills;
  for (Setter& setter : clauses_[clause_].setters) {
    auto* overlay = std::get_if<Overlay>(&setter.effect);
    if (overlay == nullptr) {
      fills.add(setter.name, evaluate(std::get<Evaluator>(setter.effect)));
      continue;
    }
    const Value earlier = pool_.field(named_values(fills.keys, fills.values), setter.name);
    overlay->prepare(frame_.data());
    const Value changed =
        overlay->apply(earlier.is_none() ? frame_[lang::index_of(setter.target)] : earlier, frame_.data());
    fills.add(setter.name, changed.is_none() ? Value::null() : changed);
  }
  return named_values(fills.keys, fills.values);
}

}  // namespace jertl::engine
