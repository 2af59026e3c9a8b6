#include "engine/session/held_types.hpp"

#include <bit>
#include <unordered_map>

#include "engine/session/diagnose/sample.hpp"

namespace jertl::engine {
namespace {

constexpr std::size_t kFactsForTypes = 1024;
/// While some field has only been null.
constexpr std::size_t kMostFactsForTypes = 32'768;

class TypeTally {
 public:
  explicit TypeTally(const Pool& pool) : pool_(pool) {}

  void start_source() { count_ = 0; }
  /// Gives whether more facts are wanted.
  bool add(Value fact) {
    if (fact.is_object()) {
      const std::span<const Value> keys = pool_.keys(pool_.shape_of(fact));
      for (std::size_t at = 0; at < keys.size(); ++at) add_field(keys[at], pool_.elements(fact)[at]);
    }
    return ++count_ < (untyped_ == 0 ? kFactsForTypes : kMostFactsForTypes);
  }

  store::FieldTypes types() const {
    store::FieldTypes types;
    for (const auto& [key, seen] : seen_) {
      if (std::has_single_bit(seen)) types.emplace(pool_.text(key), static_cast<store::Type>(std::countr_zero(seen)));
    }
    return types;
  }

 private:
  void add_field(Value key, Value value) {
    const auto [entry, is_first] = seen_.try_emplace(key, 0);
    untyped_ += is_first ? 1 : 0;
    if (value.is_null()) return;
    untyped_ -= entry->second == 0 ? 1 : 0;
    entry->second |= 1U << static_cast<unsigned>(pool_.type(value));
  }

  const Pool& pool_;
  std::unordered_map<Value, unsigned, store::ValueHash> seen_;  // a bit for each type
  std::size_t untyped_ = 0;
  std::size_t count_ = 0;
};

}  // namespace

store::FieldTypes held_types(Memory& memory, const Staging& staging, const std::string& kind) {
  Kind* table = memory.find(kind);
  if (table == nullptr) return {};
  TypeTally tally(memory.pool());
  for (const Staging::Item& item : staging.items()) {
    if (item.kind == table && item.verb == Staging::Verb::add && !tally.add(item.value)) break;
  }
  tally.start_source();
  diagnose::visit_sample(memory, *table, {kMostFactsForTypes},
                         [&](const diagnose::SampledFact& fact) { return fact.is_gone || tally.add(fact.value); });
  return tally.types();
}

}  // namespace jertl::engine
