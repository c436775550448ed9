#include "write/decimals.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

#include "write/output.hpp"

namespace batten {
namespace {

/// The powers of ten that a double holds exactly.
constexpr std::array exact_powers{1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                  1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
constexpr int all_decimals = exact_powers.size();

/// Up to this many steps, the error of scaling a number is under a hundredth of one.
constexpr double most_steps = 1e13;

}  // namespace

int decimals_for(double step) {
  const auto* const enough =
      std::ranges::find_if(exact_powers, [&](double power) { return step * power >= 1; });
  return static_cast<int>(enough - exact_powers.data());
}

double rounded_to(double value, int decimals) {
  assert(decimals >= 0);
  if (decimals < all_decimals) {
    const double power = exact_powers[static_cast<std::size_t>(decimals)];
    if (std::abs(value) * power < most_steps) value = std::rint(value * power) / power;
  }
  return value == 0 ? 0 : value;
}

void append_decimal(std::string& text, double value) {
  const std::size_t start = text.size();
  append_number(text, value);
  const std::size_t point = text.find('.', start);
  const std::size_t mark = text.find('e', start);
  if (mark == std::string::npos) {
    if (point == std::string::npos) text += ".0";
    return;
  }
  const int fraction = point == std::string::npos ? 0 : static_cast<int>(mark - point - 1);
  const int decimals = std::max(1, fraction - std::stoi(text.substr(mark + 1)));
  text.resize(start);
  append(text, "{:.{}f}", value, decimals);
}

}  // namespace batten
