// What the rule engine relies on: places, warnings of mixed numbers, and searches whose work is linear.
#include "engine/eval/match/search.hpp"

#include <catch2/catch.hpp>

#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/bridge/convert.hpp"
#include "jertl/json.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

/// One pattern, compiled into an interning pool, with its places in the frame's last slot.
class CompiledPattern {
 public:
  explicit CompiledPattern(const std::string& pattern)
      : clause_(compile_operation(rules_, lang::Form::pattern, pattern, "p", {}).clauses.at(0)),
        bound_(clause_.variables.size() + 1),
        frame_(bound_.size()),
        program_(*clause_.pattern, bound_, {runtime, {}}, static_cast<Slot>(clause_.variables.size())) {}

  std::vector<std::string> places_in(const boost::json::value& subject) {
    std::vector<std::string> places;
    for (Search search(program_, intern(pool, subject), frame_.data()); search.next();) {
      places.push_back(store::to_json(pool, frame_.back()));
    }
    return places;
  }

  std::string listing() const {
    std::string text;
    for (std::size_t address = 0; address < program_.code().instructions.size(); ++address) {
      text += disassemble(program_.code(), address, clause_.variables) + '\n';
    }
    return text;
  }

 private:
  CompiledRules rules_;

 public:
  Pool pool;
  store::Budget budget;
  Runtime runtime{pool, budget, rules_.module, rules_.options.functions, 512, false};

 private:
  lang::Operation::Clause clause_;
  Bound bound_;
  std::vector<Value> frame_;
  Program program_;
};

using Places = std::vector<std::string>;

boost::json::array counting(int size, int period) {
  boost::json::array numbers;
  for (int n = 0; n < size; ++n) numbers.push_back(n % period);
  return numbers;
}

}  // namespace

TEST_CASE("Bytecode prints itself and builds a slice only once the match is certain") {
  CHECK(CompiledPattern(R"({"k": [x, *rest], "j": x})").listing() ==
        "MASK_IF_DICT\nFOCUS_ON_KEY \"k\"\nMASK_IF_LIST 1+\nFOCUS_ON_HEAD\nBIND_VARIABLE x\nTAKE_VARARGS rest\n"
        "FOCUS_ON_KEY \"j\"\nMATCH_VARIABLE x\nBUILD_SLICE rest\nBIND_PLACES\nYIELD_BINDINGS\n");
}

TEST_CASE("Places tell apart the matches of equal elements") {
  CHECK(CompiledPattern("[*_, [*_, 7, *_], *_]").places_in(parse_json("[[7, 7], 0, [7]]")) ==
        Places{"[0,0]", "[0,1]", "[2,0]"});
  CHECK(CompiledPattern("[*_, 7, *_] | [_, *_]").places_in(parse_json("[0, 7]")) == Places{"[1]", "[]"});
}

TEST_CASE("Failures under splats are remembered so that the work is linear") {
  constexpr int kSize = 3000;
  const boost::json::array numbers = counting(kSize, 3);
  const auto [pattern, subject] = GENERATE_COPY(table<std::string, boost::json::value>({
      {"[*_, 1, *_, 2, *_, 3, *_]", numbers},
      {"[*a, _, *b, <<@ == 2>>, *c, <<@ == 3>>, *d]", numbers},
      {"[[*_, _, *_], [*_, _, *_], [*_, _, *_], 1]", boost::json::array{numbers, numbers, numbers, 0}},
      {"[*x, 3, *x]", numbers},
  }));
  CAPTURE(pattern);
  CompiledPattern compiled(pattern);
  CHECK(compiled.places_in(subject).empty());
  CHECK(compiled.budget.work() < 10 * kSize);
}

TEST_CASE("An array that is probed many times is indexed and gives the same matches") {
  constexpr int kSize = 3000;
  boost::json::array records;
  for (const boost::json::value& n : counting(kSize, kSize / 2)) records.push_back(boost::json::object{{"k", n}});
  CompiledPattern compiled(R"([[*_, x, *_], [*_, {"k": x}, *_]])");
  const Places places = compiled.places_in(boost::json::array{counting(kSize, kSize), records});
  REQUIRE(places.size() == kSize);
  CHECK(Places(places.end() - 2, places.end()) == Places{"[1499,1499]", "[1499,2999]"});
  CHECK(compiled.budget.work() < 30 * kSize);
}

}  // namespace jertl::engine
