// Prints bytecode for people.
#include <fmt/core.h>

#include "engine/eval/declared.hpp"
#include "engine/eval/match/bytecode.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {

std::string disassemble(const Bytecode& code, std::size_t address, const lang::Variables& variables) {
  const Instruction& in = code.instructions[address];
  const auto with_variable = [&](std::string_view name) {
    return fmt::format("{} {}", name, in.operand < variables.size() ? variables[in.operand].name : "_");
  };
  const auto with_constant = [&](std::string_view name) {
    return fmt::format("{} {}", name, store::brief_json(code.runtime->pool(), in.key.key()));
  };
  switch (in.opcode) {
    case Opcode::match_value: return with_constant("MATCH_VALUE");
    case Opcode::bind_variable: return with_variable("BIND_VARIABLE");
    case Opcode::match_variable: return with_variable("MATCH_VARIABLE");
    case Opcode::bind_varargs: return with_variable("BIND_VARARGS");
    case Opcode::match_varargs: return with_variable("MATCH_VARARGS");
    case Opcode::mask_if_list: return fmt::format("MASK_IF_LIST {}{}", in.reserve, in.exact ? "" : "+");
    case Opcode::mask_if_dict: return "MASK_IF_DICT";
    case Opcode::focus_on_head: return "FOCUS_ON_HEAD";
    case Opcode::focus_on_key: return with_constant("FOCUS_ON_KEY");
    case Opcode::focus_on_binding: return with_variable("FOCUS_ON_BINDING");
    case Opcode::pop_focus: return "POP_FOCUS";
    case Opcode::yield_bindings: return "YIELD_BINDINGS";
    case Opcode::bind_key: return with_variable(with_constant("BIND_KEY"));
    case Opcode::take_varargs: return with_variable("TAKE_VARARGS");
    case Opcode::seek_varargs: return "SEEK_VARARGS";
    case Opcode::match_slice: return "MATCH_SLICE";
    case Opcode::build_slice: return with_variable("BUILD_SLICE");
    case Opcode::bind_rest: return with_variable("BIND_REST");
    case Opcode::match_rest: return with_variable("MATCH_REST");
    case Opcode::guard: return "GUARD";
    case Opcode::focus_on_result: return "FOCUS_ON_RESULT";
    case Opcode::focus_on_subject: return "FOCUS_ON_SUBJECT";
    case Opcode::call_matcher: return "CALL_MATCHER " + code.runtime->functions().declaration(in.operand).name;
    case Opcode::choose: return fmt::format("CHOOSE {}", in.operand);
    case Opcode::jump: return fmt::format("JUMP {}", in.operand);
    case Opcode::exists: return "EXISTS";
    case Opcode::not_exists: return "NOT_EXISTS";
    case Opcode::note_place: return "NOTE_PLACE";
    case Opcode::clear_places: return "CLEAR_PLACES";
    case Opcode::bind_places: return "BIND_PLACES";
  }
  return {};
}

}  // namespace jertl::engine
