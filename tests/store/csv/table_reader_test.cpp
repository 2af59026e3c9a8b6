// A table as people save it gives the rows of a clean one, or a message that names the doubt.
#include "store/formats/csv/table_reader.hpp"

#include <catch2/catch.hpp>

#include "store/formats/json/json_writer.hpp"
#include "tests/store/text/trickle.hpp"

namespace jertl::store::testing {
namespace {

using Catch::Contains;
using Catch::StartsWith;

/// The rows, and then each warning as `!line: message = hint`.
std::string table_of(const std::string& text, const TableSettings& settings = {}) {
  return text_or_fault([&] {
    Pool pool;
    Budget budget;
    std::string out;
    const auto keep = [&](Value row, std::size_t) { append_json(out, pool, row); };
    for (const TableWarning& warning : read_table(Trickle(text).input(), settings, pool, budget, keep)) {
      out += '!' + std::to_string(warning.line) + ": " + warning.message + " = " + warning.hint;
    }
    return out;
  });
}

const std::string kTwoRows = R"({"name":"Zoë","paid":true,"total":1234.5}{"name":"Bo","paid":false,"total":-2.0})";

}  // namespace

TEST_CASE("The usual ways of saving a table give the same rows without a warning") {
  const std::string text = GENERATE(
      "name,paid,total\nZoë,true,1234.5\nBo,false,-2\n", "\uFEFFname,paid,total\r\nZoë,TRUE,1234.5\r\nBo,False,-2",
      "name;paid;total\rZoë;true;1234,5\rBo;false;-2\r", "name\tpaid\ttotal\nZoë\ttrue\t1234.5\nBo\tfalse\t\u22122\n",
      "sep=|\nname|paid|total\nZoë|true|1234.5\nBo|false|-2\n",
      "\nname,paid,total,,\n,,,,\nZoë,true,1234.5,,\n\nBo,false,-2,,\n\n",
      " name , paid,total\n Zoë , true , 1234.5\u00A0\nBo,false, -2\n",
      "\"name\",\"paid\",\"total\"\n\"Zoë\",\"true\",\"1,234.50\"\n\"Bo\",\"false\",\"-2.00\"\n",
      "name;paid;total\nZoë;true;1.234,50\nBo;false;-2,00\n\x1A");
  CHECK(table_of(text) == kTwoRows);
}

TEST_CASE("A title and Windows-1252 are recognised, and pointed out") {
  const std::string rows = "name,paid,total\nZoë,true,1234.5\nBo,false,-2\n";
  CHECK_THAT(table_of("Sales,,\n\n" + rows), StartsWith(kTwoRows + "!1: the header is taken to be line 3"));
  CHECK(table_of("Sales,,\n\n" + rows, {.header_line = 3}) == kTwoRows);
  CHECK_THAT(table_of("name,paid,total\nZo\xEB,true,1234.5\nBo,false,-2\n"),
             StartsWith(kTwoRows + "!2: the text is not UTF-8 and is read as Windows-1252"));
  CHECK_THAT(table_of("Guests\n\nname\nAnn\n"), Contains("could be a title") && Contains("--header-line 3"));
}

TEST_CASE("Codes stay text, empty cells are null, and quotes keep what they hold") {
  CHECK(table_of("zip,phone,card\n007,+4412,18446744073709551616\n12,5,5\n") ==
        R"({"zip":"007","phone":"+4412","card":"18446744073709551616"}{"zip":"12","phone":"5","card":"5"})");
  CHECK(table_of("a,b\n,\" x, \"\"y\"\"\nz\"\n") == R"({"a":null,"b":" x, \"y\"\nz"})");
}

TEST_CASE("Between tabs, quotes that do not enclose a cell are part of it") {
  CHECK(table_of("a\tb\n\"Red\" Roe\t\"x\"\n\"5\ty\n") == R"({"a":"\"Red\" Roe","b":"x"}{"a":"\"5","b":"y"})");
  CHECK_THAT(table_of("a,b\n\"Red\" Roe,1\n"), StartsWith("2:1: this quoted cell goes on"));
}

TEST_CASE("A number that can be read in two ways stays text until a setting settles it") {
  const std::string text = "id;n\n1;7\n2;1,234\n";
  CHECK_THAT(table_of(text), StartsWith(R"({"id":1,"n":"7"}{"id":2,"n":"1,234"}!3:)") && Contains("--decimal"));
  CHECK(table_of(text, {.decimal = '.'}) == R"({"id":1,"n":7}{"id":2,"n":1234})");
  CHECK(table_of(text, {.decimal = ','}) == R"({"id":1,"n":7.0}{"id":2,"n":1.234})");
  CHECK(table_of(text, {.text_columns = {"n"}}) == R"({"id":1,"n":"7"}{"id":2,"n":"1,234"})");
}

TEST_CASE("Between semicolons, a point before three digits follows the table's other columns, with a warning") {
  CHECK_THAT(table_of("n;price\n1.200;2.5\n"), StartsWith(R"({"n":1.2,"price":2.5}!2:)"));
  CHECK_THAT(table_of("n;price\n1.200;2,5\n"), StartsWith(R"({"n":1200,"price":2.5}!2:)"));
}

TEST_CASE("A column that is numbers but for a few cells is pointed out") {
  const std::string text = "id,n\n1,5\n2,N/A\n3,6\n";
  CHECK_THAT(table_of(text), Contains(R"("n":"5")") && Contains("!3: column \"n\"") && Contains("--null \"N/A\""));
  CHECK(table_of(text, {.nulls = {"N/A"}}) == R"({"id":1,"n":5}{"id":2,"n":null}{"id":3,"n":6})");
}

TEST_CASE("Short rows, unnamed columns and a row of totals are pointed out") {
  CHECK_THAT(table_of("a,b\n1,2\n3\n"), Contains(R"({"a":3,"b":null}!3: this row has only 1)"));
  CHECK_THAT(table_of(",b\n1,2\n"), StartsWith(R"({"column_1":1,"b":2}!1:)"));
  CHECK_THAT(table_of("a,b\nx,1\ny,2\nTotal,3\n"), Contains("!4: the last row seems to hold totals"));
}

TEST_CASE("A second column of one name gets a name that no other has") {
  CHECK_THAT(table_of("a,a,a_2,a\n1,2,3,4\n"),
             StartsWith(R"({"a":1,"a_3":2,"a_2":3,"a_4":4}!1: column 2 has the name)"));
  CHECK_THAT(table_of(",column_1\n1,2\n"), StartsWith(R"({"column_1_2":1,"column_1":2}!1:)"));
}

TEST_CASE("A header that looks like data is pointed out, and years and numbered questions are not") {
  for (const char* text : {"1,2\n3,4\n", "ada,17\nbo,18\n", "ada,1990\nbo,1985\n", "ada,3/9/2024\nbo,4/9/2024\n",
                           "ada,ada@example.org\n", "tea,$4.50\njam,$3.00\n"})
    CHECK_THAT(table_of(text), Contains("looks like data") && Contains("--columns"));
  for (const char* text : {"land,2019,2020\nPeru,4.5,17\n", "who,1,2,3\nada,5,4,4\n", "land,1/22/20\nPeru,4\n"})
    CHECK_THAT(table_of(text), !Contains("!"));
  CHECK(table_of("ada,17\n", {.columns = {"who", "n"}}) == R"({"who":"ada","n":17})");
  CHECK(table_of("x,y\nada,17\n", {.header_line = 1, .columns = {"who", "n"}}) == R"({"who":"ada","n":17})");
}

TEST_CASE("A fraction needs no leading zero, and a float never rounds an integer") {
  CHECK(table_of("a,b\n.097,.\n-.5,-.\n") == R"({"a":0.097,"b":"."}{"a":-0.5,"b":"-."})");
  CHECK_THAT(
      table_of("n\n9007199254740993\n700000000000000128\n1000000000000000000\n0.5\n"),
      StartsWith(R"({"n":9007199254740993}{"n":700000000000000128}{"n":1e+18}{"n":0.5}!2: column "n" is floats)"));
}

TEST_CASE("A table that cannot be read is refused with its line") {
  CHECK_THAT(table_of("a,b\n1,2\n3,4,5\n"), StartsWith("3:0: this row has 3 cells"));
  CHECK_THAT(table_of("a,b\n1,\"2\n3,4\n"), StartsWith("2:3: this quote is never closed"));
  CHECK_THAT(table_of("1,2,3\n", {.columns = {"a", "b"}}), StartsWith("1:0: this row has 3 cells, but --columns"));
}

}  // namespace jertl::store::testing
