#include "engine/worker/routing.hpp"

#include <fmt/core.h>

#include <boost/crc.hpp>
#include <cmath>

#include "engine/bridge/names.hpp"
#include "engine/bridge/translate.hpp"
#include "engine/bridge/warning_mode.hpp"
#include "engine/session/io/load.hpp"
#include "store/base/faults.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::tooling {
namespace {

using store::Pool;
using store::Value;

/// 7 and 7.0 are equal in a rule, so they must meet in one partition.
std::string hashed_text(const Pool& pool, Value scalar) {
  if (scalar.is_string()) return std::string(pool.text(scalar));
  const bool is_whole = pool.is_float(scalar) && std::trunc(pool.as_double(scalar)) == pool.as_double(scalar);
  return is_whole ? fmt::format("{:.0f}", pool.as_double(scalar) + 0.0) : store::to_json(pool, scalar);
}

RoutedFact route(const Pool& pool, const engine::Record& record, Value field, const std::string& file) {
  if (record.value.is_none()) throw store::InputFault(R"(a fact to add needs a "value")", file, record.line);
  RoutedFact fact{R"({"kind":)" + store::to_json(pool, record.kind), record.line};
  if (!record.key.is_none()) store::append_json(fact.envelope += R"(,"key":)", pool, record.key);
  store::append_json(fact.envelope += R"(,"value":)", pool, record.value);
  fact.envelope += '}';

  const Value by = record.value.is_object() ? pool.field(record.value, field) : Value::none();
  if (by.is_none()) return fact;
  if (by.is_array() || by.is_object()) {
    throw store::InputFault(fmt::format("{} chooses the partition, so it cannot hold an array or an object such as {}",
                                        store::brief_json(pool, field), store::brief_json(pool, by)),
                            file, record.line);
  }
  const std::string text = hashed_text(pool, by);
  boost::crc_32_type crc;
  crc.process_bytes(text.data(), text.size());
  fact.hash = crc.checksum();
  return fact;
}

}  // namespace

RoutedFile route_facts(const FactFile& file, std::string_view field, const Options& options) {
  try {
    Pool pool;
    pool.set_max_depth(options.limits.max_depth);
    store::Budget budget(options.limits.max_memory.value_or(0), options.limits.timeout);
    engine::Loaded loaded = engine::load_facts(pool, budget, file, options);
    engine::refuse_warnings<InputError>(options, loaded.warnings);
    const Value key = pool.string(field);
    RoutedFile routed{loaded.name, {}, std::move(loaded.warnings)};
    for (const engine::Record& record : loaded.records) {
      if (!engine::is_kind_name(pool.text(record.kind))) {
        throw store::InputFault(fmt::format("{} cannot be the name of a kind", store::brief_json(pool, record.kind)),
                                loaded.name, record.line);
      }
      routed.facts.push_back(route(pool, record, key, loaded.name));
      budget.tick(routed.facts.back().envelope.size());
    }
    return routed;
  } catch (...) {
    engine::rethrow_as_public({}, engine::Activity::reading);
  }
}

}  // namespace jertl::tooling
