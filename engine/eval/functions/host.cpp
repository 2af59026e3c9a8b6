// Carries arguments out to Boost.JSON, and the result back.
#include "engine/eval/functions/host.hpp"

#include <algorithm>

#include "engine/bridge/convert.hpp"
#include "jertl/rules.hpp"
#include "store/base/faults.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {

const HostFunction& find_host_function(const Runtime& runtime, const std::string& name, Span span) {
  const auto found = std::ranges::find(runtime.host(), name, &HostFunction::name);
  if (found == runtime.host().end()) throw RunFault("the host defines no function `" + name + "`", span);
  return *found;
}

Value call_host_function(Runtime& runtime, const HostFunction& function, std::span<const Value> arguments, Span span) {
  constexpr std::size_t kTicksPerCall = 1024;  // it may be slow, so the clock is read often
  Pool& pool = runtime.pool();
  runtime.budget().tick(kTicksPerCall);
  std::vector<boost::json::value> copies;
  copies.reserve(arguments.size());
  for (const Value argument : arguments) {
    store::reserve_copy(pool, argument, sizeof(boost::json::value), runtime.budget());
    copies.push_back(to_boost(pool, argument));
  }

  const auto failure = [&](const std::string& cause) {
    RunFault fault("the function `" + function.name + "` failed: " + cause, span,
                   {"its arguments were " + store::brief_json(pool, pool.array(arguments))}, RunError::Cause::host);
    fault.of_host = std::current_exception();
    return fault;
  };
  try {
    return intern(pool, function.call(copies));
  } catch (const store::LimitPassed&) {
    throw;
  } catch (const std::exception& error) {
    throw failure(error.what());
  } catch (...) {
    throw failure("it threw something that is not a std::exception");
  }
}

}  // namespace jertl::engine
