// The FACTS operands and --call: which files they name, and staging them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "jertl/files.hpp"
#include "tools/cli/command.hpp"

namespace jertl::cli {

inline constexpr Option kCall{
    .name = "call",
    .value = "RULESET=FILE",
    .help = "call the ruleset once for each JSON value in the file; an array is the arguments",
    .repeats = true};

/// The options that settle how files of facts are read.
OptionGroup table_options();

struct CallFile {
  std::string ruleset;
  std::string path;
};

struct Inputs {
  std::vector<FactFile> facts;
  std::vector<CallFile> calls;
};

/// What `FILE` or `KIND=FILE` names, to be read as the table options among `arguments` say.
FactFile fact_file(const std::string& operand, const Arguments& arguments);
/// Takes the remaining operands as FACTS.
Inputs take_inputs(Arguments& arguments);

enum class Staging : std::uint8_t { add, remove };

/// Such as "2 customer, 1,200 order".
std::string describe_counts(const RecordCounts& counts);

/// Stages the files on the invocation's session. Returns a line for each, which says what it held, and adds that up in
/// `records`.
std::vector<std::string> stage_inputs(Invocation& invocation, const Inputs& inputs, Staging staging,
                                      RecordCounts* records = nullptr);

}  // namespace jertl::cli
