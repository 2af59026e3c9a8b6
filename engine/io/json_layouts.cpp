// The four output formats that are JSON. None of them holds facts back.
#include "engine/io/fact_layout.hpp"
#include "store/json/json_writer.hpp"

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
      store::append_json(text(), pool(), fact.key);
      text() += kValueKey;
    }
    fact.append_json(text(), pool());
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
    fact.append_json(text(), pool());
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
    fact.append_json(text(), pool());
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

std::unique_ptr<FactLayout> make_json_layout(const store::Pool& pool, std::ostream& out, Format format) {
  if (format == Format::values) return std::make_unique<BareLayout>(pool, out);
  if (format == Format::json) return std::make_unique<BundleLayout>(pool, out);
  if (format == Format::count) return std::make_unique<CountLayout>(pool, out);
  return std::make_unique<EnvelopeLayout>(pool, out);
}

}  // namespace jertl::engine
