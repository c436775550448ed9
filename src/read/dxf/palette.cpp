#include "read/dxf/palette.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "support/vec.hpp"

namespace batten::dxf {
namespace {

constexpr std::array<std::uint32_t, 9> first_colours{
    0xFF0000, 0xFFFF00, 0x00FF00, 0x00FFFF, 0x0000FF, 0xFF00FF, 0xFFFFFF, 0x808080, 0xC0C0C0};
constexpr std::array<std::uint32_t, 6> last_greys{0x33, 0x5B, 0x84, 0xAD, 0xD6, 0xFF};
constexpr std::array<double, 5> brightnesses{255, 165, 127, 76, 38};

/// From 10 to 249 the tens are 24 hues, and the units five brightnesses, each full and then pale.
std::uint32_t wheel_colour(std::size_t number) {
  const std::size_t hue = number / 10 - 1;
  const double brightness = brightnesses.at(number % 10 / 2);
  const double saturation = number % 2 == 0 ? 1 : 0.5;
  std::uint32_t colour = 0;
  for (const double own_hue : {0, 8, 16}) {
    const double away = std::abs(std::remainder(static_cast<double>(hue) - own_hue, 24));
    const double fading = std::clamp(away / 4 - 1, 0.0, 1.0);
    colour = (colour << 8U) | static_cast<std::uint32_t>(brightness * (1 - saturation * fading));
  }
  return colour;
}

double squared_difference(std::uint32_t first, std::uint32_t second) {
  double sum = 0;
  for (const unsigned shift : {0U, 8U, 16U})
    sum += square(static_cast<double>((first >> shift) & 0xFFU) - ((second >> shift) & 0xFFU));
  return sum;
}

}  // namespace

std::optional<std::uint32_t> palette_colour(int number) {
  if (number < 1 || number > 255 || number == default_colour) return {};
  const auto index = static_cast<std::size_t>(number);
  if (index < 10) return first_colours.at(index - 1);
  return index < 250 ? wheel_colour(index) : 0x010101 * last_greys.at(index - 250);
}

int palette_number(std::uint32_t colour) {
  int nearest = default_colour;
  double least = std::numeric_limits<double>::infinity();
  for (int number = 1; number <= 255; ++number) {
    const double difference = squared_difference(colour, palette_colour(number).value_or(0));
    if (difference < least) {
      least = difference;
      nearest = number;
    }
  }
  return nearest;
}

}  // namespace batten::dxf
