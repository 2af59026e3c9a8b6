#include "tools/cli/repl/completions.hpp"

#include <filesystem>
#include <set>

#include "tools/cli/repl/repl.hpp"
#include "tools/cli/repl/typed_text.hpp"

namespace jertl::cli {
namespace {

/// The words that may stand in place of the last `length` bytes typed, each with what should follow it.
struct Offer {
  std::size_t length = 0;
  std::set<std::string> words;
};

Offer offer_verbs(std::string_view start) {
  Offer offer{start.size()};
  for (const Repl::Verb& verb : Repl::verbs()) offer.words.insert(std::string(verb.name) + ' ');
  return offer;
}

Offer offer_kinds(std::string_view typed, const Session& session) {
  Offer offer{typed.size() - (typed.find_last_of(" (@,") + 1)};
  for (const std::string& kind : session.kinds()) offer.words.insert(kind + ' ');
  for (const std::string& kind : session.rules().kinds()) offer.words.insert(kind + ' ');
  return offer;
}

Offer offer_files(std::string_view operand) {
  const std::string_view path = operand.substr(operand.find('=') + 1);
  const std::string_view folder = path.substr(0, path.rfind('/') + 1);
  Offer offer{path.size() - folder.size()};
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder.empty() ? "." : folder, ignored)) {
    const std::string name = entry.path().filename();
    if (offer.length > 0 || !name.starts_with('.')) offer.words.insert(entry.is_directory(ignored) ? name + '/' : name);
  }
  return offer;
}

Offer offer_for(std::string_view typed, const Session& session) {
  const auto [name, operands] = first_word(typed);
  if (operands.empty() && typed.ends_with(name)) return offer_verbs(name);
  const Repl::Verb* verb = Repl::find_verb(name);
  if (verb == nullptr || verb->operand == Repl::Operand::other) return {};
  if (verb->operand == Repl::Operand::verb) return offer_verbs(operands);
  return verb->operand == Repl::Operand::kind ? offer_kinds(typed, session) : offer_files(operands);
}

}  // namespace

std::vector<std::string> completions(std::string_view typed, const Session& session) {
  const Offer offer = offer_for(typed, session);
  const std::string before(typed.substr(0, typed.size() - offer.length));
  std::vector<std::string> lines;
  for (const std::string& word : offer.words) {
    if (word.starts_with(typed.substr(before.size()))) lines.push_back(before + word);
  }
  return lines;
}

}  // namespace jertl::cli
