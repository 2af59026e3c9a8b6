// The two forms of --trace, and the effects that `jertl repl` shows.
#include "tools/cli/session/trace.hpp"

#include <fmt/core.h>

#include "tools/cli/explaining.hpp"

namespace jertl::cli {
namespace {

void print_traced_facts(console::Channel& out, console::Style style, std::string_view mark,
                        const std::vector<Fact>& facts) {
  for (const Fact& fact : facts) out.paint(style, fmt::format("{} {}\n", mark, explain::fact_text(fact)));
}

boost::json::array envelopes(const std::vector<Fact>& facts) {
  boost::json::array all;
  for (const Fact& fact : facts) all.emplace_back(explain::envelope_of(fact));
  return all;
}

}  // namespace

void print_firing(console::Channel& out, const Firing& firing) {
  out.paint(console::Style::bold, "fired " + firing.rule);
  out << " (" << explain::place_text(firing.location) << ")\n";
  print_traced_facts(out, console::Style::dim, "  ~", firing.matched);
  print_traced_facts(out, console::Style::red, "  -", firing.removed);
  print_traced_facts(out, console::Style::green, "  +", firing.added);
  out.flush();
}

void print_firing_as_json(console::Channel& out, const Firing& firing) {
  const boost::json::object line{{"rule", firing.rule},
                                 {"file", firing.location.file},
                                 {"line", firing.location.line},
                                 {"matched", envelopes(firing.matched)},
                                 {"added", envelopes(firing.added)},
                                 {"removed", envelopes(firing.removed)}};
  out << explain::json_text(line) << std::endl;
}

void print_effects(console::Channel& out, const std::vector<Fact>& added, const std::vector<Fact>& removed) {
  print_traced_facts(out, console::Style::red, "-", removed);
  print_traced_facts(out, console::Style::green, "+", added);
}

}  // namespace jertl::cli
