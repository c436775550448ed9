#include "read/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "read/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

#ifdef _LIBCPP_VERSION
#include <fast_float/fast_float.h>
#endif

namespace batten {
namespace {

// libc++ reads no doubles before version 20. fast_float is what libstdc++ uses within.
#ifdef _LIBCPP_VERSION
namespace floats = fast_float;
#else
namespace floats = std;
#endif

/// No number needs more characters than this; longer text is not searched for one.
constexpr std::size_t longest_number = 400;

std::string_view without_sign(std::string_view text) {
  return text.starts_with('-') || text.starts_with('+') ? text.substr(1) : text;
}

/// Whether `digits` is like 1,234,567 for the given mark.
bool is_grouped(std::string_view digits, char mark) {
  const std::size_t lead = digits.find(mark);
  if (lead == 0 || lead > 3 || digits[0] == '0' || (digits.size() - lead) % 4 != 0) return false;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if (i >= lead && (i - lead) % 4 == 0 ? digits[i] != mark : !is_digit(digits[i])) return false;
  }
  return true;
}

/// Reads from the front of `text`, and returns how many characters it used.
std::size_t read_front(std::string_view text, floats::chars_format format, double& value) {
  const std::size_t skipped = text.starts_with('+') && !text.starts_with("+-") ? 1 : 0;
  const auto [end, error] =
      floats::from_chars(text.data() + skipped, text.data() + text.size(), value, format);
  if (error == std::errc::invalid_argument) return 0;
  const auto used = static_cast<std::size_t>(end - text.data());
  if (error == std::errc::result_out_of_range) {
    const bool tiny = text.substr(1, used - 1).find('-') != std::string_view::npos ||
                      without_sign(text).starts_with("0.");
    value = tiny ? 0 : HUGE_VAL;
  }
  return used;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  double value = 0;
  const std::size_t used = read_front(text, floats::chars_format::general, value);
  if (used == 0) return {};
  if (used == text.size()) return value;
  if (text.size() > longest_number) return {};
  // Fortran writes 1.5D+03, and drops the letter from an exponent of three digits: 1.5-103.
  std::string usual(text);
  if (to_lower(text[used]) == 'd') {
    usual[used] = 'e';
  } else if ((text[used] == '-' || text[used] == '+') && text.size() == used + 4 &&
             text.find('.') < used) {
    usual.insert(used, "e");
  }
  if (read_front(usual, floats::chars_format::general, value) == usual.size()) return value;
  return {};
}

std::optional<double> take_number(std::string_view& text, bool with_exponent) {
  double value = 0;
  const std::size_t used = read_front(
      text, with_exponent ? floats::chars_format::general : floats::chars_format::fixed, value);
  if (used == 0 || !std::isfinite(value)) return {};
  text.remove_prefix(used);
  return value;
}

std::optional<double> NumberReader::read(std::string_view cell, std::size_t line) {
  if (decimal_mark_ != ',') {
    if (const std::optional<double> value = parse_number(cell)) {
      note('.', cell, line);
      return value;
    }
  }
  return cell.size() <= longest_number ? read_marked(cell, line) : std::nullopt;
}

std::optional<double> NumberReader::read_marked(std::string_view cell, std::size_t line) {
  const std::string_view digits = without_sign(cell);
  std::size_t decimal = decimal_mark_ ? digits.rfind(*decimal_mark_) : digits.find_last_of(".,");
  // A mark that comes twice only groups.
  if (!decimal_mark_ && decimal < digits.size() && digits.find(digits[decimal]) < decimal)
    decimal = digits.size();
  decimal = std::min(decimal, digits.size());
  const bool has_decimal = decimal < digits.size();
  if (has_decimal && (decimal == 0 || decimal + 1 == digits.size())) return {};

  const std::string_view whole = digits.substr(0, decimal);
  std::string usual(cell.substr(0, cell.size() - digits.size()));
  if (const std::size_t group = whole.find_first_of(".,' "); group < whole.size()) {
    if (!is_grouped(whole, whole[group])) return {};
    std::ranges::copy_if(whole, std::back_inserter(usual), is_digit);
  } else {
    usual += whole;
  }
  if (has_decimal) usual.append(".").append(digits.substr(decimal + 1));
  const std::optional<double> value = parse_number(usual);
  if (value && has_decimal) note(digits[decimal], cell, line);
  return value;
}

void NumberReader::note(char mark, std::string_view cell, std::size_t line) {
  Usage& usage = mark == '.' ? point_ : comma_;
  const bool doubtful = cell.size() <= 8 && is_grouped(without_sign(cell), mark);
  if (doubtful && usage.doubtful_cell.empty()) {
    usage.doubtful_line = line;
    usage.doubtful_cell = cell;
  }
  if (!doubtful && !usage.surely_decimal) usage.surely_decimal = cell.find(mark) < cell.size();
}

void NumberReader::check(bool commas_are_usual) const {
  if (decimal_mark_) return;
  const bool points_trusted = !comma_.surely_decimal;
  const bool commas_trusted = !point_.surely_decimal && point_.doubtful_cell.empty() &&
                              (comma_.surely_decimal || commas_are_usual);
  for (const auto& [usage, trusted] :
       {std::pair(&point_, points_trusted), std::pair(&comma_, commas_trusted)}) {
    if (trusted || usage->doubtful_cell.empty()) continue;
    fail_at(usage->doubtful_line,
            "{} may have decimals or grouped thousands; name the decimal mark (--decimal point or "
            "comma)",
            in_quotes(usage->doubtful_cell));
  }
}

}  // namespace batten
