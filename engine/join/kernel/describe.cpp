// Puts the kernel's chains into words, for `jertl plan`.
#include <fmt/core.h>

#include "engine/join/kernel/chain.hpp"

namespace jertl::kernel {
namespace {

std::string product_text(const Chain& chain, const std::vector<std::string>& names) {
  std::string product;
  for (const Factor& factor : chain.factors) {
    if (!product.empty()) product += " . ";
    product += factor.reversed ? fmt::format("reverse({})", names[factor.relation]) : names[factor.relation];
  }
  switch (chain.take) {
    case Chain::Take::pairs: break;
    case Chain::Take::unequal: return fmt::format("unequal({})", product);
    case Chain::Take::loops: return fmt::format("loops({})", product);
    case Chain::Take::sources: return fmt::format("sources({})", product);
  }
  return product;
}

}  // namespace

std::vector<std::string> describe(std::span<const PairRule> rules, std::span<const std::string> input_names,
                                  std::span<const std::string> derived_names) {
  const Program program = to_chains(rules, derived_names.size(), input_names.size());
  const std::vector<bool> growing = growing_relations(program);
  const char* const recursion = carried_column(program) < 0 ? "in rounds" : "group by group, or in rounds if dense";

  std::vector<std::string> names(derived_names.begin(), derived_names.end());
  names.insert(names.end(), input_names.begin(), input_names.end());
  std::vector<std::string> lines;
  for (const Chain& chain : program.chains) {
    std::string product = product_text(chain, names);
    if (chain.head >= program.derived_count) {
      names.push_back(std::move(product));
    } else {
      lines.push_back(fmt::format("{} gains {}, {}", names[chain.head], product,
                                  is_recursive(chain, growing) ? recursion : "once"));
    }
  }
  return lines;
}

}  // namespace jertl::kernel
