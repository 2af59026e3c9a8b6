// Reads files of facts, and says which partition each fact belongs to. It serves `jertl publish`, and is not installed.
#pragma once

#include <cstdint>

#include "jertl/error.hpp"
#include "jertl/files.hpp"
#include "jertl/options.hpp"

namespace jertl::tooling {

struct RoutedFact {
  std::string envelope;
  std::size_t line;
  /// Of the fact's field, as docs/cluster.md defines it. A fact without the field has none.
  std::optional<std::uint32_t> hash;
};

struct RoutedFile {
  std::string name;
  std::vector<RoutedFact> facts;
  std::vector<Diagnostic> warnings;
};

/// Throws InputError.
RoutedFile route_facts(const FactFile& file, std::string_view field, const Options& options);

}  // namespace jertl::tooling
