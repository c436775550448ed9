#include "surface/projector.hpp"

#include <algorithm>
#include <cassert>

#include "solve/skyline.hpp"
#include "surface/rows.hpp"
#include "surface/thin_plate.hpp"

namespace batten {
namespace {

/// The weight of bending, for a distance of 1 between points. It smooths over about its fourth
/// root.
constexpr double scatter_bending = 2e-3;
/// Keeps rounding from making a pivot negative where the points leave a control point open.
constexpr double ridge = 1e-12;
/// Sides that differ by more than this factor are taken to be in different units.
constexpr double most_aspect = 10;

/// The equations of a grid are a Kronecker product, so each direction is solved alone.
class GridProjector : public Projector {
 public:
  GridProjector(const Field& field, const Net& net, const Survey& survey)
      : width_(field.places[1].size()),
        along_x_(fit_along(field, net, 0, survey.x())),
        along_y_(fit_along(field, net, 1, survey.y())) {}

  [[nodiscard]] bool factor() const { return along_x_.determined() && along_y_.determined(); }

  void correct(std::span<const double> errors, bool /*fresh*/, Net& net) override {
    const std::size_t lines = net.controls(0);
    const std::vector<double> columns = transposed_table(along_x_.solve(errors, width_), width_);
    const std::vector<double> step = transposed_table(along_y_.solve(columns, lines), lines);
    add_multiple(-1, step.data(), net.heights.data(), step.size());
  }

 private:
  static RowFit fit_along(const Field& field, const Net& net, std::size_t axis,
                          const Sampling& sampling) {
    return {net.knots(axis),
            sampling,
            {0, net.controls(axis)},
            field.extent(axis) / static_cast<double>(sampling.size())};
  }

  std::size_t width_;
  RowFit along_x_;
  RowFit along_y_;
};

class ScatterProjector : public Projector {
 public:
  ScatterProjector(const Field& field, const Net& net, const Strip& strip, const Survey& survey,
                   double stiffness)
      : plate_(field, net, strip, survey, stretch_of(field)),
        factors_(plate_.outline()),
        bending_{stiffness * scatter_bending * field.extent(0) * field.extent(1) *
                     stretch_of(field) / static_cast<double>(field.size()),
                 field.promised() ? std::sqrt(stiffness) * plate_.hole_weight(1) : 0} {}

  [[nodiscard]] bool factor() {
    plate_.add_equations(bending_, factors_);
    factors_.add_ridge(ridge);
    return factors_.factor();
  }

  void correct(std::span<const double> errors, bool fresh, Net& net) override {
    std::vector<double> step = plate_.pull(errors);
    for (double& force : step) force = -force;
    if (fresh) plate_.add_energy_pull(bending_, net, step);
    factors_.solve(step);
    plate_.apply(step, net);
  }

 private:
  /// Where the sides are in different units, y is stretched to match x.
  static double stretch_of(const Field& field) {
    const double ratio = field.extent(0) / field.extent(1);
    return ratio > most_aspect || ratio < 1 / most_aspect ? ratio : 1;
  }

  ThinPlate plate_;
  Skyline factors_;
  Bending bending_;
};

template <class Kind, class... Arguments>
std::unique_ptr<Projector> factored(const Arguments&... arguments) {
  auto projector = std::make_unique<Kind>(arguments...);
  return projector->factor() ? std::move(projector) : nullptr;
}

}  // namespace

std::unique_ptr<Projector> make_projector(const Field& field, const Net& net, const Strip& strip,
                                          const Survey& survey, double stiffness) {
  assert(!field.gridded || strip.lines.size() == net.controls(0));
  return field.gridded ? factored<GridProjector>(field, net, survey)
                       : factored<ScatterProjector>(field, net, strip, survey, stiffness);
}

}  // namespace batten
