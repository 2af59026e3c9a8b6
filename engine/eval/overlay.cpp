// Overlays: a tree of edits that follows the braces and brackets written after `:+` or `:-`.
#include <algorithm>

#include "engine/eval/growth.hpp"
#include "engine/eval/match/search.hpp"
#include "engine/eval/nodes/nodes.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

using EditPtr = std::unique_ptr<Overlay::Edit>;

/// Puts the value of an expression in place of the old one.
class Replacement final : public Overlay::Edit {
 public:
  Replacement(Runtime& runtime, Evaluator evaluator) : runtime_(runtime), evaluator_(std::move(evaluator)) {}

  void prepare(Frame frame) override {
    value_ = evaluator_(frame);
    if (value_.is_none()) runtime_.raise();
  }
  Value apply(Value /*old*/, Frame /*frame*/) override { return value_; }

 private:
  Runtime& runtime_;
  Evaluator evaluator_;
  Value value_;
};

/// `[a, *_, b]`: the old elements stand between the runs of new ones.
class Splice final : public Overlay::Edit {
 public:
  Splice(Runtime& runtime, std::vector<EditPtr> runs, Span span)
      : runtime_(runtime), runs_(std::move(runs)), span_(span) {}

  void prepare(Frame frame) override {
    for (const EditPtr& run : runs_) run->prepare(frame);
  }

  Value apply(Value old, Frame frame) override {
    if (!old.is_array() && !old.is_null() && !old.is_none()) {
      runtime_.placed(runtime_.fail("`*_` stands for the old elements, but {} is not an array", old), span_);
      runtime_.raise();
    }
    const Pool& pool = runtime_.pool();
    std::vector<Value> elements;
    for (const EditPtr& run : runs_) {
      if (run != runs_.front() && old.is_array()) extend(runtime_, elements, pool.elements(old));
      extend(runtime_, elements, pool.elements(run->apply(old, frame)));
    }
    return make_array(runtime_, elements);
  }

 private:
  Runtime& runtime_;
  std::vector<EditPtr> runs_;
  Span span_;
};

/// Written braces: edits the value at each key, and takes away a key whose edit gives none().
class KeyEdits final : public Overlay::Edit {
 public:
  /// `adds` says whether what is missing is made, or stays missing.
  KeyEdits(Runtime& runtime, bool adds) : runtime_(runtime), adds_(adds) {}

  /// With none() for a key, `edit` gives an object whose keys are all set.
  void add(Value key, EditPtr edit) { edits_.emplace_back(key, std::move(edit)); }

  void prepare(Frame frame) override {
    for (const auto& [key, edit] : edits_) edit->prepare(frame);
  }

  Value apply(Value old, Frame frame) override {
    if (!old.is_object() && !adds_) return old;
    Members members;
    if (old.is_object()) members.add_all(runtime_, old);
    for (const auto& [key, edit] : edits_) {
      if (key.is_none()) {
        members.add_all(runtime_, edit->apply(key, frame));
      } else {
        edit_member(members, key, *edit, frame);
      }
    }
    return members.make_object(runtime_);
  }

 private:
  void edit_member(Members& members, Value key, Edit& edit, Frame frame) const {
    const auto found = std::ranges::find(members.keys.rbegin(), members.keys.rend(), key);
    if (found == members.keys.rend()) {
      if (adds_) members.add(key, edit.apply(Value::none(), frame));
      return;
    }
    const auto position = members.keys.rend() - found - 1;
    const auto value = members.values.begin() + position;
    *value = edit.apply(*value, frame);
    if (!value->is_none()) return;
    members.keys.erase(members.keys.begin() + position);
    members.values.erase(value);
  }

  Runtime& runtime_;
  bool adds_;
  std::vector<std::pair<Value, EditPtr>> edits_;
};

/// Takes away the value, or each of its elements, that matches a pattern.
///
/// The variables that only the overlay binds keep their first match, for the patterns after it. A pattern that needs
/// one whose own pattern did not match does not match either.
class Removal final : public Overlay::Edit {
 public:
  Removal(const lang::Pattern& pattern, bool of_elements, Bound& bound, const Site& site)
      : runtime_(site.runtime),
        of_elements_(of_elements),
        needed_(slots_that_are(true, pattern, bound)),
        own_(slots_that_are(false, pattern, bound)),
        program_(pattern, bound, site, Purpose::conclusion) {}

  void prepare(Frame frame) override { unbind(frame); }

  Value apply(Value old, Frame frame) override {
    if (std::ranges::any_of(needed_, [&](std::size_t slot) { return frame[slot].is_none(); })) return old;
    if (!of_elements_) return old.is_none() || matches(old, frame) ? Value::none() : old;
    if (!old.is_array()) return old;

    std::vector<Value> kept;
    Value first_removed;
    for (const Value element : runtime_.pool().elements(old)) {
      if (!matches(element, frame)) {
        kept.push_back(element);
      } else if (first_removed.is_none()) {
        first_removed = element;
      }
    }
    if (!first_removed.is_none() && !own_.empty()) matches(first_removed, frame);
    return make_array(runtime_, kept);
  }

 private:
  static std::vector<std::size_t> slots_that_are(bool is_bound, const lang::Pattern& pattern, const Bound& bound) {
    std::vector<std::size_t> slots;
    for (const Slot slot : lang::slots_of(pattern)) {
      if (bound[lang::index_of(slot)] == is_bound) slots.push_back(lang::index_of(slot));
    }
    return slots;
  }

  void unbind(Frame frame) const {
    for (const std::size_t slot : own_) frame[slot] = Value::none();
  }

  bool matches(Value value, Frame frame) const {
    if (Search(program_, value, frame).next()) return true;
    unbind(frame);
    return false;
  }

  Runtime& runtime_;
  bool of_elements_;
  std::vector<std::size_t> needed_;
  std::vector<std::size_t> own_;
  Program program_;
};

bool is_old_elements(const lang::Expression& expression) {
  const auto* spread = std::get_if<lang::Spread>(&expression.node);
  return spread != nullptr && !spread->inner;
}

EditPtr compile_splice(const std::vector<lang::Expression>& elements, Span span, const NodeScope& scope) {
  std::vector<EditPtr> runs;
  for (auto start = elements.begin();;) {
    const auto end = std::find_if(start, elements.end(), is_old_elements);
    runs.push_back(std::make_unique<Replacement>(scope.runtime(), compile_array({start, end}, span, scope)));
    if (end == elements.end()) return std::make_unique<Splice>(scope.runtime(), std::move(runs), span);
    start = end + 1;
  }
}

EditPtr compile_addition(const lang::Expression& expression, const NodeScope& scope) {
  Runtime& runtime = scope.runtime();
  const auto* array = std::get_if<lang::ArrayExpression>(&expression.node);
  if (array != nullptr && std::ranges::any_of(array->elements, is_old_elements)) {
    return compile_splice(array->elements, expression.span, scope);
  }
  const auto* object = std::get_if<lang::ObjectExpression>(&expression.node);
  if (object == nullptr) return std::make_unique<Replacement>(runtime, scope.compile(expression));

  auto edits = std::make_unique<KeyEdits>(runtime, true);
  for (std::size_t index = 0; index < object->keys.size(); ++index) {
    const lang::Expression& value = object->values[index];
    if (std::holds_alternative<lang::Spread>(value.node)) {
      edits->add({}, std::make_unique<Replacement>(runtime, compile_spread(value, store::Type::object, scope)));
    } else {
      edits->add(constant_of(runtime.pool(), object->keys[index]), compile_addition(value, scope));
    }
  }
  return edits;
}

/// The `q` of `[*_, q, *_]`, or null.
const lang::Pattern* element_to_remove(const lang::Pattern& pattern) {
  const auto* array = std::get_if<lang::ArrayPattern>(&pattern.node);
  if (array == nullptr || array->elements.size() != 3) return nullptr;
  const auto splat_at = [&](std::size_t index) { return std::get_if<lang::Splat>(&array->elements[index].node); };
  const auto is_anonymous = [&](std::size_t index) { return splat_at(index) != nullptr && !splat_at(index)->slot; };
  return is_anonymous(0) && splat_at(1) == nullptr && is_anonymous(2) ? &array->elements[1] : nullptr;
}

EditPtr compile_removal(const lang::Pattern& pattern, Bound& bound, const Site& site) {
  if (const auto* element = element_to_remove(pattern)) return std::make_unique<Removal>(*element, true, bound, site);
  const auto* object = std::get_if<lang::ObjectPattern>(&pattern.node);
  if (object == nullptr || object->keys.empty()) return std::make_unique<Removal>(pattern, false, bound, site);

  auto edits = std::make_unique<KeyEdits>(site.runtime, false);
  for (std::size_t index = 0; index < object->keys.size(); ++index) {
    edits->add(constant_of(site.runtime.pool(), object->keys[index]),
               compile_removal(object->values[index], bound, site));
  }
  return edits;
}

}  // namespace

Overlay::Overlay(const lang::Action& action, const Bound& bound, const Site& site) {
  Bound with_locals = bound;
  edit_ = action.added ? compile_addition(*action.added, {bound, site})
                       : compile_removal(*action.removed, with_locals, site);
}

}  // namespace jertl::engine
