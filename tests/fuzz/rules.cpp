// Rules through to a run. The input is a rules file, and then, after a line `---`, lines of `jertl stream`.
#include <sstream>

#include "jertl/jertl.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace jertl::fuzzing {
namespace {

/// The library turns the exceptions of the standard library into its own, but they are still faults.
template <class Work>
void unless_error(Work work) {
  try {
    work();
  } catch (const Error& error) {
    const std::string& message = error.diagnostics().front().message;
    for (const char* start : {"std::", "vector::", "array::", "basic_string", "bad", "map::at", "_Map_base::at"}) {
      expect(!message.starts_with(start), "an error is one of the library's own");
    }
  }
}

void run(const std::string& text, std::istream& changes) {
  const Rules rules = Rules::parse(text, "input", {.allow_imports = false, .max_depth = 48});
  const Limits limits{.max_depth = 48,
                      .max_steps = 200,
                      .max_memory = 128 << 20,
                      .max_facts = 2000,
                      .timeout = std::chrono::milliseconds(200)};
  Session session(rules, {.limits = limits, .threads = 1});
  unless_error([&] { session.run(); });
  for (std::string line; std::getline(changes, line);) {
    unless_error([&] {
      session.stage_json(line);
      session.run();
    });
  }
}

}  // namespace

void fuzz(const std::string& input) {
  constexpr std::string_view kDivider = "\n---\n";
  const std::size_t end = std::min(input.find(kDivider), input.size());
  std::istringstream changes(input.substr(std::min(end + kDivider.size(), input.size())));
  unless_error([&] { run(input.substr(0, end), changes); });
}

}  // namespace jertl::fuzzing
