// Which edges a CAD program gets for a curve.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include <batten/error.hpp>

#include "path/path_result.hpp"
#include "write/cad.hpp"
#include "write/geometry.hpp"

namespace batten {
namespace {

constexpr double whole_turn = 2 * std::numbers::pi;

/// An arc that rises by less than this share of its coordinates is flat but for rounding.
constexpr double least_rise = 1e-14;
/// Two moves are compared with the one that would replace them at so many steps along each.
constexpr int comparisons = 8;

bool is_helix(const Move& move) {
  const double size = move.radius() + std::abs(height_over(move.from, move.plane));
  return !move.is_line() && std::abs(move.rise()) > least_rise * size;
}

std::vector<Stroke> strokes_of_path(const SegmentPath& path, double precision) {
  std::vector<Stroke> strokes;
  for (std::size_t k = 0; k < path.segments().size(); ++k) {
    const std::optional<Move> move = move_of(path, k);
    if (!move) {
      for (Stroke& stroke : strokes_of(std::get<Spline>(path.segments()[k]), precision))
        strokes.push_back(std::move(stroke));
    } else if (is_helix(*move)) {
      strokes.emplace_back(SegmentPath(3, move->from, {path.segments()[k]}).to_spline(precision));
    } else if (move->length() > 0) {
      strokes.emplace_back(*move);
    }
  }
  return strokes;
}

/// The one line or arc that is within `precision` of `first` and then `second`, if there is one.
std::optional<Move> joined(const Move& first, const Move& second, double precision) {
  if (first.is_line() != second.is_line() || first.plane != second.plane) return {};
  const double sweep = first.sweep + second.sweep;
  Move whole{first.from, second.to, std::copysign(whole_turn, sweep), first.centre, first.plane};
  if (first.from != second.to) {
    whole = Move::with_bulge(first.from, second.to, std::tan(sweep / 4), first.plane);
  } else if (first.is_line()) {
    return {};
  }
  const double joint = first.length() / (first.length() + second.length());
  for (int k = 0; k <= comparisons; ++k) {
    const double share = static_cast<double>(k) / comparisons;
    // Half of the precision is left for what lies between the steps.
    if (!(std::max(distance_between(first.at(share), whole.at(share * joint)),
                   distance_between(second.at(share), whole.at(std::lerp(joint, 1, share)))) <=
          precision / 2))
      return {};
  }
  return whole;
}

/// A loop starts where its input did, which may be in the middle of a line or a circle.
void close_seam(std::vector<Stroke>& loop, double precision) {
  if (loop.size() < 2) return;
  const auto* last = std::get_if<Move>(&loop.back());
  const auto* first = std::get_if<Move>(&loop.front());
  if (last == nullptr || first == nullptr) return;
  if (const std::optional<Move> whole = joined(*last, *first, precision)) {
    loop.front() = *whole;
    loop.pop_back();
  }
}

}  // namespace

std::vector<CadWire> cad_wires(const Document& document, const WriteOptions& options,
                               std::string_view format) {
  std::vector<CadWire> wires;
  for (const FitResult& result : document.splines) {
    // Half is for making a stroke, and half for joining it to another.
    const double precision = std::min(spare_for(result, options),
                                      stand_in_share * result.report.tolerance.value_or(HUGE_VAL)) /
                             2;
    const auto add = [&](std::vector<Stroke> strokes, bool closed) {
      if (closed) close_seam(strokes, precision);
      if (strokes.empty()) throw Infeasible(fmt::format("{} holds no curve of length 0", format));
      wires.push_back({result, std::move(strokes), closed});
    };
    if (result.path) {
      // A helix cannot be exact, even where nothing is spare.
      add(strokes_of_path(*result.path, std::max(precision, std::numeric_limits<double>::min())),
          result.path->closed());
      continue;
    }
    // The error of a graph is upright, so it has no lines but exact ones.
    const bool graph = result.spline.kind() == Kind::function;
    for (const Spline& curve : drawable_curves(result, 3, format))
      add(strokes_of(curve, graph ? 0 : precision), curve.closed());
  }
  return wires;
}

}  // namespace batten
