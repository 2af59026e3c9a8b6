// The public calls that read and write JSON and text.
#include "jertl/json.hpp"

#include "engine/bridge/convert.hpp"
#include "engine/bridge/translate.hpp"
#include "store/formats/json/json_stream.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl {
namespace {

store::Pool plain_pool_within(const Limits& limits) {
  store::Pool pool(store::Pool::Mode::plain);
  pool.set_max_depth(limits.max_depth);
  return pool;
}

store::NotUtf8 to_store(NotUtf8 not_utf8) {
  if (not_utf8 == NotUtf8::refuse) return store::NotUtf8::refuse;
  return not_utf8 == NotUtf8::keep ? store::NotUtf8::keep : store::NotUtf8::windows_1252;
}

}  // namespace

boost::json::value parse_json(std::string_view text, const std::string& name, const Limits& limits) try {
  store::Pool pool = plain_pool_within(limits);
  store::Budget budget(limits.max_memory.value_or(0), limits.timeout);
  return engine::to_boost(pool, store::parse_json(text, name, 1, pool, budget));
} catch (...) {
  engine::rethrow_as_public({}, engine::Activity::reading);
}

std::string to_json(const boost::json::value& value, const Limits& limits) try {
  store::Pool pool = plain_pool_within(limits);
  return store::to_json(pool, engine::intern(pool, value));
} catch (...) {
  engine::rethrow_as_public({}, engine::Activity::reading);
}

std::string read_text(const std::filesystem::path& path, NotUtf8 not_utf8, const Limits& limits) try {
  return store::read_text(path.string(), to_store(not_utf8),
                          store::Budget(limits.max_memory.value_or(0), limits.timeout));
} catch (...) {
  engine::rethrow_as_public({}, engine::Activity::reading);
}

}  // namespace jertl
