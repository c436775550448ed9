// The sheets of an xlsx file become text with tabs, and the reader of tables does the rest.
#include "read/formats.hpp"
#include "read/markup.hpp"

#ifdef BATTEN_WITHOUT_SVG

batten::Dataset batten::read_workbook(Zip& /*archive*/, const ReadOptions& /*options*/) {
  markup::fail_to_read("workbooks");
}

#else

#include <chrono>
#include <cmath>
#include <map>

#include "read/cells.hpp"
#include "read/numbers.hpp"
#include "read/text.hpp"
#include "read/zip.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

constexpr unsigned most_sheet_rows = 1U << 20U;
/// The days from the zero of each of Excel's calendars to 1970.
constexpr int days_since_1900 = 25'569;
constexpr int days_since_1904 = 24'107;
/// That of the year 9999, where Excel's dates end.
constexpr double last_day = 2'958'465;

/// Whether a format such as "dd/mm/yy" or "h:mm" shows a date or a time of day. "[h]:mm" shows a
/// duration, which is left a number of days.
bool shows_moment(std::string_view format) {
  const std::string lower = to_lower(format);
  for (std::size_t i = 0; i < lower.size(); ++i) {
    const char c = lower[i];
    if (c == '[' && i + 1 < lower.size() && std::string_view("hms").find(lower[i + 1]) < 3 &&
        lower.compare(i, 3, "[ma") != 0)
      return false;
    if (c == 'y' || c == 'd' || c == 'h' || c == 's') return true;
    if (c == '\\' || c == '_') ++i;
    if (c == '"' || c == '[') i = std::min(lower.find(c == '"' ? '"' : ']', i + 1), lower.size());
  }
  return false;
}

/// The text of a string, whose runs may each have a style, fit for a cell between tabs.
std::string string_in(const markup::Node& item) {
  std::string text(markup::text_in(item, "t"));
  for (const markup::Node& run : markup::children(item, "r")) text += markup::text_in(run, "t");
  std::ranges::replace_if(text, is_space, ' ');
  std::ranges::replace(text, '"', '\'');
  // The quotes keep a # from starting a comment.
  return text.find('#') < text.size() ? '"' + text + '"' : text;
}

/// From 0, for a reference such as "AB12".
std::size_t column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char c : reference.substr(0, 3)) {
    if (is_letter(c)) column = 26 * column + static_cast<std::size_t>(to_lower(c) - 'a' + 1);
  }
  return std::max<std::size_t>(column, 1) - 1;
}

class Workbook {
 public:
  explicit Workbook(Zip& archive) : archive_(archive) {
    pugi::xml_document part;
    for (const markup::Node& item : markup::children(load("xl/sharedStrings.xml", part), "si"))
      strings_.push_back(string_in(item));
    read_styles(load("xl/styles.xml", part));
    std::map<std::string, std::string, std::less<> > targets;
    for (const markup::Node& link : load("xl/_rels/workbook.xml.rels", part).children()) {
      const std::string target = link.attribute("Target").value();
      targets[link.attribute("Id").value()] =
          target.starts_with('/') ? target.substr(1) : "xl/" + target;
    }
    const markup::Node book = load("xl/workbook.xml", part);
    if (markup::child(book, "workbookPr").attribute("date1904").as_bool()) epoch_ = days_since_1904;
    for (const markup::Node& sheet : markup::child(book, "sheets").children()) {
      const pugi::xml_attribute link = sheet.find_attribute(
          [](const pugi::xml_attribute& a) { return markup::local(a.name()) == "id"; });
      if (is_one_of(sheet.attribute("state").value(), {"", "visible"}))
        sheets_.push_back({sheet.attribute("name").value(), targets[link.value()]});
    }
  }

  /// The first sheet that is shown and has a row with two numbers.
  Dataset read(ReadOptions options) {
    options.decimal_mark = options.decimal_mark.value_or('.');
    for (const Sheet& sheet : sheets_) {
      pugi::xml_document part;
      const std::string text = table_in(markup::child(load(sheet.part, part), "sheetData"));
      part.reset();
      if (!has_points_) continue;
      Dataset dataset = in_context("sheet " + in_quotes(sheet.name),
                                   [&] { return read_table(decode_text(text), options); });
      if (sheets_.size() > 1) {
        dataset.notes.push_back(fmt::format("read the sheet {}, and skipped {}",
                                            in_quotes(sheet.name),
                                            counted(sheets_.size() - 1, "other")));
      }
      return dataset;
    }
    throw InvalidInput("no sheet has a row with two numbers to make a point");
  }

 private:
  struct Sheet {
    std::string name;
    std::string part;
  };

  /// An empty node if there is no such part.
  markup::Node load(std::string_view name, pugi::xml_document& document) {
    const std::optional<std::string> text = archive_.unpack(name);
    return text ? in_context(in_quotes(name), [&] { return markup::parse(*text, document); })
                : markup::Node();
  }

  void read_styles(const markup::Node& styles) {
    std::map<int, bool> custom;
    for (const markup::Node& format : markup::child(styles, "numFmts").children()) {
      custom[format.attribute("numFmtId").as_int()] =
          shows_moment(format.attribute("formatCode").value());
    }
    for (const markup::Node& style : markup::child(styles, "cellXfs").children()) {
      const int id = style.attribute("numFmtId").as_int();
      const bool built_in = (id >= 14 && id <= 22) || id == 45 || id == 47;
      moment_styles_.push_back(custom.contains(id) ? custom[id] : built_in);
    }
  }

  /// A line for each row, so that messages count as the sheet does.
  std::string table_in(const markup::Node& rows) {
    std::string text;
    unsigned line = 1;
    for (const markup::Node& row : rows.children()) {
      for (; line < std::min(row.attribute("r").as_uint(), most_sheet_rows); ++line) text += '\n';
      std::size_t column = 0;
      std::size_t next = 0;
      std::size_t values = 0;
      for (const markup::Node& cell : row.children()) {
        if (const pugi::xml_attribute place = cell.attribute("r")) next = column_of(place.value());
        const std::string value = value_of(cell);
        if (!value.empty()) {
          if (next < column) throw InvalidInput("the cells of a row are out of order");
          text.append(next - column, '\t').append(value);
          column = next;
          if (!has_points_ && is_value(kind_of(value))) has_points_ = ++values == 2;
        }
        ++next;
        check_size(text);
      }
      text += '\n';
      ++line;
    }
    spent_ += text.size();
    return text;
  }

  /// Shared strings and empty cells can make the text far longer than the sheet.
  void check_size(const std::string& text) const {
    if (spent_ + text.size() > max_unpacked_bytes) {
      throw InvalidInput(fmt::format("the sheets unpack to more than the limit of {} MiB",
                                     max_unpacked_bytes >> 20U));
    }
  }

  [[nodiscard]] std::string value_of(const markup::Node& cell) const {
    const std::string_view type = cell.attribute("t").value();
    if (type == "inlineStr") return string_in(markup::child(cell, "is"));
    const markup::Node value = markup::child(cell, "v");
    std::string text(trim(value.text().get()));
    // A program that writes formulas may leave their values to the spreadsheet.
    if (text.empty())
      return type != "str" && !markup::child(cell, "f").empty() ? "unsaved formula" : "";
    if (type == "b") return text == "0" ? "FALSE" : "TRUE";
    if (type == "s") {
      if (value.text().as_ullong() >= strings_.size()) throw InvalidInput("a string is missing");
      return strings_[value.text().as_ullong()];
    }
    std::ranges::replace_if(text, is_space, ' ');
    const std::size_t style = cell.attribute("s").as_uint();
    const double days = parse_number(text).value_or(-1);
    const bool is_moment = style < moment_styles_.size() && moment_styles_[style];
    return is_moment && days >= 0 && days <= last_day ? moment_at(days) : text;
  }

  /// To the millisecond, which is all that a spreadsheet shows.
  [[nodiscard]] std::string moment_at(double days) const {
    constexpr long long per_day = 86'400'000;
    const long long total = std::llround(days * per_day);
    const long long part = total % per_day;
    std::string time = fmt::format("{:02}:{:02}:{:02}.{:03}", part / 3'600'000, part / 60'000 % 60,
                                   part / 1000 % 60, part % 1000);
    if (total < per_day) return time;
    const std::chrono::year_month_day date{
        std::chrono::sys_days{std::chrono::days{total / per_day - epoch_}}};
    return fmt::format("{}-{:02}-{:02}T{}", static_cast<int>(date.year()),
                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                       time);
  }

  Zip& archive_;
  std::vector<Sheet> sheets_;
  std::vector<std::string> strings_;
  std::vector<bool> moment_styles_;
  int epoch_ = days_since_1900;
  bool has_points_ = false;
  std::size_t spent_ = 0;
};

}  // namespace

Dataset read_workbook(Zip& archive, const ReadOptions& options) {
  return Workbook(archive).read(options);
}

}  // namespace batten

#endif
