// jertl workbench: opens the files, and serves the page.
#include <cstdint>
#include <limits>
#include <utility>

#include "store/base/budget.hpp"
#include "tools/cli/http.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/loading.hpp"
#include "tools/http/web/assets.hpp"
#include "tools/http/workbench/workbench.hpp"

namespace jertl::cli {

Exit run_workbench(Invocation& invocation) {
  constexpr std::chrono::seconds kUsualTimeout{30};
  constexpr std::size_t kRoomForDrafts = std::size_t{64} << 20;
  Arguments& arguments = invocation.arguments;
  console::Console& console = invocation.console;
  if (http::workbench_assets().empty()) {
    console.complain("this jertl was built without the workbench", "install libjs-codemirror, and build it again");
    return Exit::refused;
  }
  const std::string rules = arguments.take("RULES");
  const std::size_t port = arguments.count(kPort, 0).value_or(0);
  if (port > std::numeric_limits<std::uint16_t>::max())
    throw console::wrong_value(kPort, *arguments.value(kPort), "a number up to 65535");
  Options options = engine_options(arguments);
  options.limits.timeout = options.limits.timeout.value_or(kUsualTimeout);
  // The last outcome stays while the next is made.
  options.limits.max_memory = options.limits.max_memory.value_or(store::Budget::default_max_memory() / 2);
  http::OpenFiles files(rules, rules_options(arguments), take_inputs(arguments).facts);

  http::Server server({"127.0.0.1", static_cast<std::uint16_t>(port), true}, {.max_body = kRoomForDrafts});
  http::Workbench workbench(server, std::move(files), options);
  const auto announce = [&] {
    console.out() << server.url() << "/#token=" << workbench.token() << std::endl;
    console.err() << "Open that address in a browser. It works once. Ctrl-C stops the workbench." << std::endl;
  };
  server.run(workbench, http::Workbench::kThreads, {.ready = announce});
  return Exit::done;
}

}  // namespace jertl::cli
