// The two forms of --trace, and the effects that `jertl repl` shows.
#include "tools/cli/session/trace.hpp"

#include <fmt/core.h>

#include "jertl/json.hpp"
#include "tools/cli/explain/fact_text.hpp"

namespace jertl::cli {
namespace {

void print_traced_facts(console::Channel& out, console::Style style, std::string_view mark,
                        const std::vector<Fact>& facts, const Limits& limits) {
  for (const Fact& fact : facts) out.paint(style, fmt::format("{} {}\n", mark, fact_text(fact, limits)));
}

boost::json::array envelopes(const std::vector<Fact>& facts) {
  boost::json::array all;
  for (const Fact& fact : facts) all.emplace_back(envelope_of(fact));
  return all;
}

}  // namespace

void print_firing(console::Channel& out, const Firing& firing, const Limits& limits) {
  out.paint(console::Style::bold, "fired " + firing.rule);
  out << " (" << place_text(firing.location) << ")\n";
  print_traced_facts(out, console::Style::dim, "  ~", firing.matched, limits);
  print_traced_facts(out, console::Style::red, "  -", firing.removed, limits);
  print_traced_facts(out, console::Style::green, "  +", firing.added, limits);
  out.flush();
}

void print_firing_as_json(console::Channel& out, const Firing& firing, const Limits& limits) {
  const boost::json::object line{{"rule", firing.rule},
                                 {"file", firing.location.file},
                                 {"line", firing.location.line},
                                 {"matched", envelopes(firing.matched)},
                                 {"added", envelopes(firing.added)},
                                 {"removed", envelopes(firing.removed)}};
  out << to_json(line, limits) << std::endl;
}

void print_effects(console::Channel& out, const Changes& changes, const Limits& limits) {
  print_traced_facts(out, console::Style::red, "-", changes.removed(), limits);
  print_traced_facts(out, console::Style::green, "+", changes.added(), limits);
}

}  // namespace jertl::cli
