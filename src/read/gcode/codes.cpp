#include "read/gcode/codes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>

namespace batten::gcode {
namespace {

bool is_among(int code, std::initializer_list<int> codes) {
  return std::ranges::find(codes, code) != codes.end();
}

}  // namespace

Role role_of(int code) {
  if (is_among(code, {10, 0, 20, 30, 50})) return Role::motion;
  if (is_among(code, {40, 110, 220, 230})) return Role::pause;
  if (is_among(code, {100, 520, 920, 921, 922}) || (code >= 540 && code <= 593))
    return Role::offset;
  if (is_among(code, {71, 121, 160, 510, 511, 660, 661, 680, 681, 682, 923, 1120}))
    return Role::transform;
  if (is_among(code, {70,  80,  90,  131, 150, 170, 180, 190, 200, 210, 400, 410, 411,
                      420, 421, 430, 440, 490, 500, 501, 610, 611, 640, 670, 690, 800,
                      900, 901, 910, 911, 930, 940, 950, 960, 970, 980, 990}))
    return Role::mode;
  const bool cycles =
      (code > 50 && code < 60) || is_among(code / 10, {32, 33, 38}) || (code >= 730 && code < 900);
  return cycles ? Role::cycle : Role::errand;
}

bool stays_put(int code) {
  // The tool, the coolant and outputs; then a printer's progress, heaters, fan and dynamics.
  return is_among(code, {30,   40,   50,   70,   80,   90,   620,  630,  640,  650,  670,
                         680,  730,  820,  830,  1040, 1050, 1060, 1070, 1090, 1170, 1400,
                         1900, 2010, 2030, 2040, 2050, 2200, 2210, 4000, 5720, 9000});
}

std::string code_name(char letter, int code) {
  return code % 10 == 0 ? fmt::format("{}{}", letter, code / 10)
                        : fmt::format("{}{}.{}", letter, code / 10, code % 10);
}

}  // namespace batten::gcode
