#include "io/point_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "eikopack/error.hpp"
#include "io/csv_rows.hpp"
#include "io/limits.hpp"
#include "io/local_numbers.hpp"
#include "io/text.hpp"

namespace eikopack {
namespace {

using Fields = std::vector<std::string>;

constexpr std::string_view separators = ";\t|, ";
constexpr std::size_t absent = SIZE_MAX;
/// How many rows of titles and comments may stand above the header.
constexpr std::size_t max_preamble = 200;

/// The names that a column goes by, the most telling first.
std::vector<std::string_view> names_of(std::string_view column) {
  if (column == "x") return split("x lon long lng longitude easting east xcoord xcoordinate pointx", ' ');
  if (column == "y") return split("y lat latitude northing north ycoord ycoordinate pointy", ' ');
  if (column == "radius") return {"radius", "r"};
  if (column == "weight") return {"weight", "weights", "w"};
  return {column};
}

/// A heading without its unit, case and punctuation: "X_coord (m)" gives "xcoord".
std::string bare_name(std::string_view heading) {
  std::string name = lower_case(trimmed(heading.substr(0, heading.find_first_of("([/"))));
  for (const std::string_view unit : {"m", "km", "cm", "mm", "ft", "deg", "dd"}) {
    const std::size_t stem = name.size() - unit.size();
    if (name.size() > unit.size() && name.ends_with(unit) && !is_letter(name[stem - 1])) name.resize(stem);
  }
  std::erase_if(name, [](char c) { return !is_letter(c) && !is_digit(c); });
  return name;
}

/// The fields that bear the column's most telling name.
std::vector<std::size_t> find_column(const Fields& header, std::string_view column) {
  Fields bare;
  for (const std::string& heading : header) bare.push_back(bare_name(heading));
  std::vector<std::size_t> found;
  for (const std::string_view name : names_of(column)) {
    for (std::size_t i = 0; i < bare.size(); ++i) {
      if (bare[i] == name) found.push_back(i);
    }
    if (!found.empty()) break;
  }
  return found;
}

struct Layout {
  char separator = ',';
  /// The data begin after this line.
  std::size_t header_line = 0;
  Fields header;
};

/// The first rows of a file, were this its separator.
std::vector<CsvRows> first_rows(std::string_view text, char separator) {
  std::vector<CsvRows> first;
  try {
    for (CsvRows rows(text, separator); first.size() < max_preamble && rows.next();) first.push_back(rows);
  } catch (const InputError&) {
    // With the wrong separator, quotes need not pair up. With the right one, the fault comes up again.
    return first;
  }
  return first;
}

/// The first row that names x and y. If `over_numbers`, the next row must bear it out, as it would not for a
/// title that merely mentions them.
std::optional<Layout> headed_layout(const std::vector<CsvRows>& rows, char separator, bool over_numbers) {
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    const auto x = find_column(row->fields(), "x");
    const auto y = find_column(row->fields(), "y");
    if (x.empty() || y.empty()) continue;
    const auto next = std::find_if(row + 1, rows.end(), [](const CsvRows& r) { return !r.is_comment(); });
    const auto has_number = [&](std::size_t i) {
      return next != rows.end() && i < next->fields().size() && LocalNumbers::is_number(next->fields()[i]);
    };
    if (over_numbers ? has_number(x[0]) && has_number(y[0]) : !row->is_comment()) {
      return Layout{separator, row->line(), row->fields()};
    }
  }
  return std::nullopt;
}

std::optional<Layout> bare_layout(const std::vector<CsvRows>& rows, char separator) {
  const auto numbers = [](const CsvRows& row) {
    return static_cast<std::size_t>(std::ranges::count_if(row.fields(), LocalNumbers::is_number));
  };
  const auto first = std::ranges::find_if(rows, [&](const CsvRows& row) {
    return !row.is_comment() && row.fields().size() >= 2 && numbers(row) >= 2;
  });
  if (first == rows.end()) return std::nullopt;
  for (auto above = rows.begin(); above != first; ++above) {
    if (above->is_comment()) continue;
    // A title has no number for a field, and is not as wide as the table.
    if (numbers(*above) > 0) return Layout{separator, above->line() - 1, {"x", "y"}};
    if (above->fields().size() == first->fields().size() && above + 1 == first) {
      refuse_line(above->line(), "the header names no columns x and y (or lon and lat)");
    }
  }
  if (first->fields().size() > 2) {
    refuse_line(first->line(), "more than two columns and no header; name the columns x and y");
  }
  return Layout{separator, first->line() - 1, {"x", "y"}};
}

Layout find_layout(std::string_view text) {
  std::vector<std::vector<CsvRows>> starts;
  for (const char separator : separators) starts.push_back(first_rows(text, separator));
  for (const bool over_numbers : {true, false}) {
    for (std::size_t i = 0; i < separators.size(); ++i) {
      if (auto layout = headed_layout(starts[i], separators[i], over_numbers)) return *layout;
    }
  }
  for (std::size_t i = 0; i < separators.size(); ++i) {
    if (auto layout = bare_layout(starts[i], separators[i])) return *layout;
  }
  refuse_line(1,
              "expected a table with columns x and y, found " + in_quotes(text.substr(0, text.find('\n'))));
}

/// Calls `visit(row)` for each row of data.
template <class Visit>
void for_each_row(std::string_view text, const Layout& layout, const Visit& visit) {
  for (CsvRows rows(text, layout.separator); rows.next();) {
    if (rows.line() <= layout.header_line || rows.is_comment() || rows.fields() == layout.header) continue;
    if (rows.fields().size() > layout.header.size()) {
      refuse_line(
          rows.line(),
          fmt::format("{} fields for {} columns{}", rows.fields().size(), layout.header.size(),
                      layout.separator == ',' ? "; decimal commas need semicolons between fields" : ""));
    }
    visit(rows);
  }
}

}  // namespace

PointTable parse_point_table(std::string text, const std::vector<std::string_view>& extra_columns) {
  if (static_cast<std::size_t>(std::ranges::count(text, '\n')) > max_table_rows + max_preamble) {
    throw InputError(fmt::format("the table has more rows than the limit of {}", max_table_rows));
  }
  text = with_plain_signs(std::move(text));
  const Layout layout = find_layout(text);
  std::vector<std::string_view> names{"x", "y"};
  names.insert(names.end(), extra_columns.begin(), extra_columns.end());
  std::vector<std::size_t> columns;
  for (const std::string_view name : names) {
    const auto found = find_column(layout.header, name);
    if (found.size() > 1) refuse_line(layout.header_line, fmt::format("two columns are named {}", name));
    columns.push_back(found.empty() ? absent : found.front());
  }

  LocalNumbers numbers(layout.separator);
  for_each_row(text, layout, [&](const CsvRows& row) {
    for (const std::size_t column : columns) {
      if (column < row.fields().size()) numbers.observe(row.fields()[column]);
    }
  });

  PointTable table{.extras = std::vector<std::vector<double>>(extra_columns.size())};
  for_each_row(text, layout, [&](const CsvRows& row) {
    const auto read = [&](std::size_t i) {
      try {
        if (columns[i] < row.fields().size() && !row.fields()[columns[i]].empty()) {
          return numbers.read(row.fields()[columns[i]]);
        }
      } catch (const InputError& error) {
        refuse_line(row.line(), fmt::format("column {}: {}", names[i], error.what()));
      }
      refuse_line(row.line(), fmt::format("column {} is blank", names[i]));
    };
    table.points.push_back({read(0), read(1)});
    table.lines.push_back(row.line());
    for (std::size_t i = 2; i < columns.size(); ++i) {
      if (columns[i] != absent) table.extras[i - 2].push_back(read(i));
    }
  });
  if (table.points.empty()) refuse_line(layout.header_line, "the table has a header but no rows");
  return table;
}

}  // namespace eikopack
