#include "engine/session/change_set.hpp"

#include <algorithm>
#include <limits>

#include "engine/bridge/translate.hpp"
#include "engine/bridge/warning_mode.hpp"
#include "jertl/json.hpp"

namespace jertl::engine {
namespace {

void append_envelopes(std::string& text, const std::vector<Fact>& facts, const std::vector<std::string>& kinds) {
  const Limits any_depth{.max_depth = std::numeric_limits<std::uint16_t>::max()};
  for (const Fact& fact : facts) {
    if (!kinds.empty() && std::ranges::count(kinds, fact.kind) == 0) continue;
    text += (text.back() == '[' ? R"({"kind":)" : R"(,{"kind":)") + to_json(boost::json::value(fact.kind));
    if (fact.key) text += R"(,"key":)" + to_json(*fact.key, any_depth);
    text += R"(,"value":)" + to_json(fact.value, any_depth) + '}';
  }
}

}  // namespace

ChangeSet::ChangeSet(Memory& memory, KeyedKinds keyed, Names concluded, std::vector<Diagnostic> warnings,
                     bool lists_warnings)
    : memory_(&memory),
      keyed_(std::move(keyed)),
      concluded_(std::move(concluded)),
      warnings_(std::move(warnings)),
      lists_warnings_(lists_warnings) {
  for (const Kind* kind : memory.changed_in_transaction()) {
    if (kind->acted_on && !kind->shown.empty()) acted_on_.push_back(kind->shown);
  }
}

bool ChangeSet::declares_key(const Kind& kind, Moment moment) const {
  return std::ranges::binary_search(*keyed_[moment == Moment::now ? 1 : 0], kind.name);
}

NetChange ChangeSet::net_change(const std::vector<std::string>& kinds) {
  try {
    NetChange change;
    change.add_transaction(*memory_, std::bind_front(&ChangeSet::declares_key, this), kinds);
    change.settle(memory_->pool());
    return change;
  } catch (...) {
    rethrow_as_public({}, Activity::running);
  }
}

void ChangeSet::detach() {
  if (detached_) return;
  if (memory_ == nullptr)
    throw RunError(RunError::Cause::memory, "these changes were lost, for want of memory, when their session ended");
  const NetChange change = net_change({});
  added_ = change.facts(memory_->pool(), &NetChange::Lists::added);
  removed_ = change.facts(memory_->pool(), &NetChange::Lists::removed);
  counts_ = {added_.size(), removed_.size()};
  memory_ = nullptr;
  detached_ = true;
}

const std::vector<Fact>& ChangeSet::added() {
  detach();
  return added_;
}

const std::vector<Fact>& ChangeSet::removed() {
  detach();
  return removed_;
}

std::pair<std::size_t, std::size_t> ChangeSet::counts() {
  if (memory_ == nullptr) detach();
  if (!counts_) counts_ = NetChange::count_transaction(*memory_, std::bind_front(&ChangeSet::declares_key, this));
  return *counts_;
}

std::string ChangeSet::to_json(const std::vector<std::string>& kinds) {
  std::string text = facts_json(kinds);
  if (lists_warnings_ && !warnings_.empty()) text.insert(text.size() - 1, R"(,"warnings":)" + warnings_json(warnings_));
  return text;
}

std::string ChangeSet::facts_json(const std::vector<std::string>& kinds) {
  if (memory_ != nullptr) return net_change(kinds).to_json(memory_->pool());
  std::string text = R"({"added":[)";
  append_envelopes(text, added(), kinds);
  append_envelopes(text += R"(],"removed":[)", removed_, kinds);
  return text += "]}";
}

std::vector<std::string> ChangeSet::result_kinds() const {
  std::vector<std::string> kinds = *concluded_;
  kinds.insert(kinds.end(), acted_on_.begin(), acted_on_.end());
  std::ranges::sort(kinds);
  kinds.erase(std::unique(kinds.begin(), kinds.end()), kinds.end());
  return kinds;
}

}  // namespace jertl::engine
