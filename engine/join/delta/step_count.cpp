#include "engine/join/delta/step_count.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jertl::engine {

RunFault StepCount::fault(std::vector<const lang::Rule*> looping, std::vector<std::string> hints) const {
  constexpr std::size_t kMostNamed = 12;
  std::ranges::sort(looping);
  looping.erase(std::unique(looping.begin(), looping.end()), looping.end());
  std::string names;
  for (std::size_t at = 0; at < std::min(looping.size(), kMostNamed); ++at) {
    names += fmt::format("{}`{}`", at == 0 ? "" : ", ", looping[at]->name);
  }
  if (looping.size() > kMostNamed) names += fmt::format(" and {} more", looping.size() - kMostNamed);
  return {fmt::format("the run passed its limit of {} steps (--max-steps) while {} {} looping", limit_, names,
                      looping.size() == 1 ? "was" : "were"),
          looping.front()->span, std::move(hints), RunError::Cause::limit};
}

}  // namespace jertl::engine
