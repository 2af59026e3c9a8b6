#include "tools/http/workbench/open_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "engine/api/tooling.hpp"
#include "tools/http/web/answers.hpp"
#include "tools/http/workbench/text_file.hpp"

namespace jertl::http {
namespace {

namespace fs = std::filesystem;

/// Facts to try, which belong to no file.
constexpr std::string_view kScratch = "(scratch).json";

fs::path real_path(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

fs::path common_folder(const fs::path& one, const fs::path& other) {
  fs::path common;
  const auto end = std::mismatch(one.begin(), one.end(), other.begin(), other.end()).first;
  for (auto part = one.begin(); part != end; ++part) common /= *part;
  return common;
}

std::optional<std::string> text_under(std::string_view name, const boost::json::object& texts) {
  const boost::json::value* text = texts.if_contains(name);
  if (text == nullptr) return std::nullopt;
  if (!text->is_string()) throw Refusal(400, fmt::format("what is given for {} must be a string", name));
  return std::string(text->get_string());
}

}  // namespace

OpenFiles::OpenFiles(const std::string& rules, RulesOptions options, std::vector<FactFile> facts)
    : options_(std::move(options)), facts_(std::move(facts)) {
  open(rules, "rules");
  try {
    tooling::load_drafts(rules, options_, [this](const std::string& path) -> std::optional<std::string> {
      if (std::error_code ignored; fs::is_regular_file(path, ignored)) open(fs::path(path).lexically_normal(), "rules");
      return std::nullopt;
    });
  } catch (const RulesError&) {
    // The page shows the errors.
  }
  options_.import_root = files_.front().real.parent_path();
  for (const File& file : files_) options_.import_root = common_folder(options_.import_root, file.real.parent_path());
  for (const FactFile& file : facts_) open(file.path, "facts");
}

void OpenFiles::open(const std::string& name, std::string_view role) {
  std::error_code problem;
  if (!fs::is_regular_file(name, problem))
    throw InputError(fmt::format("cannot open {}: {}", name, problem ? problem.message() : "it is not a file"));
  const fs::path real = real_path(name);
  if (std::ranges::find(files_, real, &File::real) == files_.end()) files_.push_back({name, real, role});
}

boost::json::array OpenFiles::describe() const {
  boost::json::array all;
  bool can_edit_facts = false;
  for (const File& file : files_) {
    const TextFile on_disk(file.real);
    boost::json::object one{{"name", file.name}, {"role", file.role}, {"stamp", on_disk.stamp()}};
    one[on_disk.is_editable() ? "text" : "note"] = on_disk.is_editable() ? on_disk.text() : on_disk.obstacle();
    can_edit_facts = can_edit_facts || (on_disk.is_editable() && file.role == "facts");
    all.emplace_back(std::move(one));
  }
  if (!can_edit_facts) all.push_back({{"name", kScratch}, {"role", "scratch"}, {"stamp", ""}, {"text", "{\n}\n"}});
  return all;
}

std::optional<std::string> OpenFiles::draft_of(const fs::path& path, const boost::json::object& drafts) const {
  const auto file = std::ranges::find(files_, real_path(path), &File::real);
  return file != files_.end() ? text_under(file->name, drafts) : std::nullopt;
}

Rules OpenFiles::compile(const boost::json::object& drafts) const {
  return tooling::load_drafts(files_.front().name, options_,
                              [&](const std::string& path) { return draft_of(path, drafts); });
}

std::vector<FactFile> OpenFiles::facts(const boost::json::object& drafts) const {
  std::vector<FactFile> facts = facts_;
  for (FactFile& file : facts) file.text = draft_of(file.path, drafts);
  if (auto text = text_under(kScratch, drafts)) facts.push_back({.path = kScratch, .text = std::move(text)});
  return facts;
}

boost::json::object OpenFiles::save(const boost::json::object& drafts, const boost::json::object& stamps) const {
  std::vector<std::pair<std::string, TextFile>> pending;
  for (const auto& draft : drafts) {
    const std::string name(draft.key());
    const auto file = std::ranges::find(files_, name, &File::name);
    if (file == files_.end()) throw Refusal(403, fmt::format("{} is not one of the files that were opened", name));
    TextFile on_disk(file->real);
    if (on_disk.stamp() != text_under(name, stamps)) {
      throw Refusal(409, fmt::format("{} has changed on disk, so nothing was saved. Copy your edits, and reload the "
                                     "page to see that version.",
                                     name));
    }
    if (!on_disk.is_editable()) throw Refusal(403, fmt::format("{}: {}", name, on_disk.obstacle()));
    on_disk.prepare(*text_under(name, drafts));
    pending.emplace_back(name, std::move(on_disk));
  }
  boost::json::object written;
  for (auto& [name, file] : pending) {
    file.replace();
    written[name] = file.stamp();
  }
  return written;
}

}  // namespace jertl::http
