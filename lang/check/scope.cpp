// Binds names to slots, and unbinds them at the end of a local part or a branch.
#include "lang/check/scope.hpp"

#include <algorithm>
#include <utility>

namespace jertl::lang {
namespace {

Names bound_by_every_part(const Term& fork) {
  Names common = names_bound_by(fork.parts.front());
  for (std::size_t i = 1; i < fork.parts.size() && !common.empty(); ++i) {
    const Names next = names_bound_by(fork.parts[i]);
    std::erase_if(common, [&](std::string_view name) { return !next.contains(name); });
  }
  return common;
}

void add_bound_names(const Term& term, Names& names) {
  switch (term.shape) {
    case Shape::name: names.insert(term.word.text); break;
    case Shape::alternatives:
    case Shape::disjunction: names.merge(bound_by_every_part(term)); break;
    case Shape::named: {
      if (term.word.text != "_") names.insert(term.word.text);
      // A bare name in there is a matcher or an expression, and binds nothing.
      const Term& inner = term.parts.front();
      const auto is_name = [](const Term& part) { return part.shape == Shape::name; };
      if (!is_name(inner) && (inner.shape != Shape::alternatives || std::ranges::none_of(inner.parts, is_name))) {
        add_bound_names(inner, names);
      }
      break;
    }
    case Shape::statement:
      if (term.token == TokenKind::assign || term.parts[0].shape == Shape::keyed) add_bound_names(term.parts[0], names);
      if (term.token == TokenKind::tilde) add_bound_names(term.parts[1], names);
      break;
    case Shape::array:
    case Shape::object:
    case Shape::entry:
    case Shape::spread:
    case Shape::keyed:
    case Shape::group:
      for (const Term& part : term.parts) add_bound_names(part, names);
      break;
    default: break;
  }
}

}  // namespace

Names names_bound_by(const Term& term) {
  Names names;
  add_bound_names(term, names);
  return names;
}

std::optional<Slot> Scope::find(std::string_view name) const {
  const auto found = bound_.find(name);
  return found == bound_.end() ? std::nullopt : std::optional(found->second);
}

Slot Scope::bind(const Word& name) {
  std::optional<Slot> own;
  const auto shared = shared_.find(name.text);
  std::optional<Slot>& slot = shared == shared_.end() ? own : *shared->second;
  if (!slot) {
    slot = static_cast<Slot>(variables_.size());
    variables_.push_back({std::string(name.text), name.span});
  }
  bound_.emplace(name.text, *slot);
  order_.push_back(name.text);
  return *slot;
}

Slot Scope::add_hidden(const Word& name) {
  variables_.push_back({std::string(name.text), name.span});
  return static_cast<Slot>(variables_.size() - 1);
}

std::vector<std::string> Scope::bound_names() const { return {order_.begin(), order_.end()}; }

void Scope::unbind_to(std::size_t count, const std::function<void(std::string_view, Slot)>& note) {
  for (; order_.size() > count; order_.pop_back()) {
    note(order_.back(), bound_.at(order_.back()));
    bound_.erase(order_.back());
  }
}

void Scope::locally(const std::function<void()>& body) {
  const std::size_t count = order_.size();
  SharedSlots around = std::exchange(shared_, {});
  ++local_depth_;
  body();
  --local_depth_;
  shared_ = std::move(around);
  unbind_to(count, [&](std::string_view name, Slot slot) { former_locals_.emplace(name, info(slot).span); });
}

void Scope::branching(const Term& fork, const std::function<void(const Term&)>& branch) {
  std::map<std::string_view, std::optional<Slot>> own;
  SharedSlots around = std::exchange(shared_, {});
  for (const std::string_view name : bound_by_every_part(fork)) {
    if (!bound_.contains(name)) shared_[name] = around.contains(name) ? around[name] : &own[name];
  }
  const std::size_t count = order_.size();
  for (const Term& part : fork.parts) {
    branch(part);
    unbind_to(count, [&](std::string_view name, Slot /*slot*/) { branch_locals_.insert(name); });
  }
  for (const auto& [name, slot] : shared_) {
    if (slot->has_value()) bind({name, {}});
  }
  shared_ = std::move(around);
}

const Span* Scope::former_local(std::string_view name) const {
  const auto found = former_locals_.find(name);
  return found == former_locals_.end() ? nullptr : &found->second;
}

Variables Scope::finish() {
  for (const auto& [name, slot] : bound_) variables_[index_of(slot)].outer = true;
  return std::move(variables_);
}

}  // namespace jertl::lang
