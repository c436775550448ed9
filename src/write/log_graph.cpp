#include "write/log_graph.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "spline/basis.hpp"
#include "spline/log_axes.hpp"

namespace batten {
namespace {

/// A chord is judged at its quarters, and must use no more than this share of the allowance there.
constexpr double safe_share = 0.8;
/// Ends the halving where rounding keeps the allowance out of reach.
constexpr int max_halvings = 20;

/// Appends the ends of the chords from `from` to `to`.
void flatten_between(const Spline& function, double from, double to, double allowance, int halvings,
                     std::vector<double>& x) {
  constexpr std::array shares{0.0, 0.25, 0.5, 0.75, 1.0};
  std::array<double, shares.size()> places{};
  std::ranges::transform(shares, places.begin(),
                         [&](double share) { return std::lerp(from, to, share); });
  const std::vector<double> y = function.evaluate(places).values();
  bool flat = true;
  for (std::size_t k = 1; k + 1 < shares.size(); ++k) {
    const double scale = has_log_y(function.log_axes()) ? y[k] : 1;
    flat &= !(std::abs(std::lerp(y.front(), y.back(), shares[k]) - y[k]) >
              safe_share * allowance * scale);
  }
  if (flat || halvings == max_halvings) return x.push_back(to);
  const double middle =
      has_log_x(function.log_axes()) ? std::sqrt(from) * std::sqrt(to) : places[2];
  flatten_between(function, from, middle, allowance, halvings + 1, x);
  flatten_between(function, middle, to, allowance, halvings + 1, x);
}

}  // namespace

Points graph_at(const Spline& function, std::span<const double> x) {
  const Points y = function.evaluate(x);
  Points rows(2);
  for (std::size_t i = 0; i < x.size(); ++i) rows.push_back({x[i], y[i][0]});
  return rows;
}

Points flattened_graph(const Spline& function, double allowance) {
  const Knots knots = knots_of(function);
  std::vector<double> x{function.start()};
  for (std::size_t span = 0; span < knots.spans(); ++span) {
    if (knots.width(span) == 0) continue;
    double to = has_log_x(function.log_axes()) ? std::exp(knots.right(span)) : knots.right(span);
    if (knots.right(span) == knots.end()) to = function.end();
    flatten_between(function, x.back(), to, allowance, 0, x);
  }
  return graph_at(function, x);
}

}  // namespace batten
