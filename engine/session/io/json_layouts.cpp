// The four output formats that are JSON. None of them holds facts back.
#include "engine/session/io/fact_layout.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

class EnvelopeLayout final : public FactLayout {
 public:
  using FactLayout::FactLayout;

  void begin_kind(std::string_view name, std::size_t) override {
    opening_ = R"({"kind":)";
    store::append_json_string(opening_, name);
    kind_size_ = opening_.size();
    opening_ += kValueKey;
  }

  void add(const PrintedFact& fact) override {
    if (fact.key.is_none()) {
      text() += opening_;
    } else {
      text().append(opening_, 0, kind_size_) += R"(,"key":)";
      append_json(text(), fact.key);
      text() += kValueKey;
    }
    append_json(text(), fact);
    text() += '}';
    text() += '\n';
    write_when_full();
  }

 private:
  static constexpr std::string_view kValueKey = R"(,"value":)";

  std::string opening_;
  std::size_t kind_size_ = 0;
};

class BareLayout final : public FactLayout {
 public:
  using FactLayout::FactLayout;

  void begin_kind(std::string_view, std::size_t) override {}

  void add(const PrintedFact& fact) override {
    append_json(text(), fact);
    text() += '\n';
    write_when_full();
  }
};

class BundleLayout final : public FactLayout {
 public:
  using FactLayout::FactLayout;

  void begin_kind(std::string_view name, std::size_t) override {
    text() += std::exchange(has_kinds_, true) ? "]," : "{";
    store::append_json_string(text(), name);
    text() += ":[";
    has_facts_ = false;
  }

  void add(const PrintedFact& fact) override {
    if (std::exchange(has_facts_, true)) text() += ',';
    append_json(text(), fact);
    write_when_full();
  }

 private:
  void end() override { text() += has_kinds_ ? "]}\n" : "{}\n"; }

  bool has_kinds_ = false;
  bool has_facts_ = false;
};

class CountLayout final : public FactLayout {
 public:
  using FactLayout::FactLayout;

  void begin_kind(std::string_view name, std::size_t count) override {
    text() += text().empty() ? '{' : ',';
    store::append_json_string(text(), name);
    text() += ':';
    store::append_json_integer(text(), count);
  }

  void add(const PrintedFact&) override {}

 private:
  void end() override { text() += text().empty() ? "{}\n" : "}\n"; }
};

}  // namespace

std::unique_ptr<FactLayout> make_json_layout(const PrintTarget& target, Format format) {
  if (format == Format::values) return std::make_unique<BareLayout>(target);
  if (format == Format::json) return std::make_unique<BundleLayout>(target);
  if (format == Format::count) return std::make_unique<CountLayout>(target);
  return std::make_unique<EnvelopeLayout>(target);
}

}  // namespace jertl::engine
