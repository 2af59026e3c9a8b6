// The functions on dates, instants and zones.
#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "engine/eval/functions/zones.hpp"
#include "tests/engine/oneshot/expression_checks.hpp"

namespace jertl::answers {

TEST_CASE("Dates honour offsets and count whole units towards zero") {
  check_values({
      {R"([days_between("2023-03-01T00:30:00+01:00", "2023-03-01T23:30"), days_between("0001-01-01", "9999-12-31")])",
       "[1,3652058]"},
      {R"(seconds_between("2023-01-01T00:00:01.5", "2023-01-01 00:00:00Z"))", "-1"},
      {R"([years_between("2004-02-29", "2005-02-28"), years_between("2010-05-05", "2000-05-06")])", "[0,-9]"},
      {R"([add_months("2023-03-31T08:00Z", -13), weekday("2023-01-01"), day("2023-01-01T23:00:00-05:00")])",
       R"(["2022-02-28T08:00Z",7,1])"},
      {R"([parse_date("5/3/2021", "%d/%m/%Y"), parse_date("MARCH 2021", "%B %Y")])", R"(["2021-03-05","2021-03-01"])"},
      {R"(parse_date("05 Mar 2021 7:08:09 -0330", "%d %b %Y %H:%M:%S %z"))", R"("2021-03-05T07:08:09-03:30")"},
  });
}

TEST_CASE("Months and years are whole once their day has come round") {
  check_values({
      {R"([months_between("2023-11-30", "2024-02-29"), months_between("2024-03-15", "2023-12-15T00:00:01"),
           months_between("2024-01-01T00:30+01:00", "2024-01-31T23:30Z")])",
       "[2,-2,1]"},
      {R"([add_years("2020-02-29T08:00", -1), add_years("2020-02-29", 8 / 2)])",
       R"(["2019-02-28T08:00","2024-02-29"])"},
      {R"([hour("2024-01-01T23:04:59.9-05:00"), minute("2024-01-01 23:04"), second("2024-01-01T23:04:59.9"), hour("2024-01-01")])",
       "[23,4,59,0]"},
  });
}

TEST_CASE("Instants count seconds from 1970, and adding seconds keeps the offset") {
  check_values({
      {R"([instant("2001-09-09T03:46:40+02:00"), instant("1969-12-31T23:59:59.75"), instant("1970-01-02")])",
       "[1000000000,-0.25,86400]"},
      {"[from_instant(1e9), from_instant(-0.25), from_instant(1700000000.123)]",
       R"(["2001-09-09T01:46:40Z","1969-12-31T23:59:59.75Z","2023-11-14T22:13:20.123Z"])"},
      {R"([add_seconds("2024-02-28", 86400), add_seconds("2024-01-01 00:00Z", -0.5), add_seconds("2024-01-01T00:00:00.5-0330", 0.5)])",
       R"(["2024-02-29T00:00:00","2023-12-31T23:59:59.5Z","2024-01-01T00:00:01-03:30"])"},
  });
}

TEST_CASE("Zones follow their clocks, with the earlier offset where those skip or repeat") {
  check_values({
      {R"([in_zone("2021-01-01T00:00:00.5Z", "Asia/Kathmandu"), in_zone("2021-01-01T01:00+01:00", "UTC")])",
       R"(["2021-01-01T05:45:00.5+05:45","2021-01-01T00:00:00+00:00"])"},
      {R"(map(t --> in_zone(t, "America/Chicago"), ["2021-11-07T06:59:59Z", "2021-11-07T07:00:00Z"]))",
       R"(["2021-11-07T01:59:59-05:00","2021-11-07T01:00:00-06:00"])"},
      {R"(map(t --> from_zone(t, "America/Chicago"), ["2021-03-14T02:00", "2021-03-14T03:00", "2021-11-07T01:30", "2021-11-07"]))",
       R"(["2021-03-14T02:00:00-06:00","2021-03-14T03:00:00-05:00","2021-11-07T01:30:00-05:00","2021-11-07T00:00:00-05:00"])"},
      {R"(map(t --> [t, instant(t)], [in_zone("1970-01-01", "Africa/Monrovia")]))",
       R"([["1969-12-31T23:15:30-00:44:30",0]])"},
  });
  CHECK(engine::zone_database_version() != "none");
}

TEST_CASE("The name of a zone is never a path") {
  for (const char* name :
       {"", "Europe", "Europe/", "Europe//Paris", "Europe/../UTC", "./UTC", "/usr/share/zoneinfo/UTC", "localtime",
        "posix/UTC", "libc:UTC", "file:UTC", "Fixed/UTC+01:00:00", "UTC\\u0000", "Mars/Olympus"}) {
    CHECK_THAT(error_of(fmt::format(R"(in_zone("2021-01-01", "{}"))", name)), Catch::Contains("there is no time zone"));
  }
}

TEST_CASE("Formats read and write the spellings of exports") {
  check_values({
      {R"(map(s --> parse_date(s, "%d.%m.%y %I%p"), ["1.2.68 12am", "1.2.69 12PM", "1.2.00 1pm"]))",
       R"(["2068-02-01T00:00:00","1969-02-01T12:00:00","2000-02-01T13:00:00"])"},
      {R"([parse_date("friday 2021-03-05 07:08:09.250Z", "%A %F %T.%f%z"), parse_date("2021 2:30 PM", "%Y %H:%M %p")])",
       R"(["2021-03-05T07:08:09.25+00:00","2021-01-01T14:30:00"])"},
      {R"(format_date("2021-03-07T00:08:09.25-03:30", "%A %a %B %b %F %y %T.%f %I%p %z 100%%"))",
       R"("Sunday Sun March Mar 2021-03-07 21 00:08:09.250000 12AM -0330 100%")"},
  });
}

TEST_CASE("A date that cannot be is an error") {
  check_errors({
      {R"(year("05/03/2021"))", "parse_date"},
      {R"(add_days("9999-12-31", 1))", "leaves the years"},
      {R"(add_years("2000-01-01", 18446744073709551615))", "leaves the years"},
      {R"(add_seconds("2000-01-01", -1e300))", "outside the years"},
      {"from_instant(1700000000000)", "divide milliseconds by 1000"},
      {R"(from_zone("2021-01-01T00:00Z", "UTC"))", "needs a time without an offset"},
      {R"(parse_date("30/02/2021", "%d/%m/%Y"))", "is not a date of the form"},
      {R"(parse_date("Mon 2021-03-05", "%a %F"))", "is not a date of the form"},
      {R"(parse_date("2021 13:00 PM", "%Y %I:%M %p"))", "is not a date of the form"},
      {R"(parse_date("21", "%d"))", "it needs a year"},
      {R"(format_date("2021-03-05", "%Q"))", "is not a date format"},
      {R"(format_date("2021-03-05", "%"))", "is not a date format"},
  });
}

}  // namespace jertl::answers
