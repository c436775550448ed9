#include "surface/projector.hpp"

#include <algorithm>
#include <cassert>

#include "solve/dispatch.hpp"
#include "solve/skyline.hpp"
#include "spline/energy.hpp"
#include "surface/thin_plate.hpp"

namespace batten {
namespace {

/// The weight of bending, for a distance of 1 between points. It smooths over about its fourth
/// root.
constexpr double grid_bending = 1e-5;
constexpr double scatter_bending = 2e-3;
/// Keeps rounding from making a pivot negative where the points leave a control point open.
constexpr double ridge = 1e-12;
/// Sides that differ by more than this factor are taken to be in different units.
constexpr double most_aspect = 10;

void add_multiple(double factor, const double* from, double* to, std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) to[k] += factor * from[k];
}

/// The normal equations of one direction of a grid, for the control points in `free`.
Skyline axis_equations(const Knots& knots, const Sampling& sampling, Range free, double spacing) {
  Skyline matrix = Skyline::banded(free.size(), knots.degree);
  const auto add = [&](std::size_t span, const auto& entry) {
    for (std::size_t k = 0; k <= knots.degree; ++k) {
      for (std::size_t l = 0; l <= k; ++l) {
        if (free.contains(span + k) && free.contains(span + l))
          matrix(span + k - free.first, span + l - free.first) += entry(k, l);
      }
    }
  };
  for (std::size_t i = 0; i < sampling.spans.size(); ++i) {
    add(sampling.spans[i], [&](std::size_t k, std::size_t l) {
      return sampling.weights(i)[k] * sampling.weights(i)[l];
    });
  }
  for (std::size_t span = free.first - std::min(free.first, knots.degree);
       span < std::min(free.last, knots.spans()); ++span) {
    const SpanMatrix bending = product_integrals(knots, span, 2);
    const double length = std::min(spacing, knots.width(span));
    add(span, [&](std::size_t k, std::size_t l) {
      return grid_bending * length * length * length * bending[k][l];
    });
  }
  matrix.add_ridge(ridge);
  return matrix;
}

/// The equations of a grid are a Kronecker product, so each direction is solved alone. Both passes
/// over the points run along y, in whole rows.
class GridProjector : public Projector {
 public:
  GridProjector(const Field& field, const Net& net, const Strip& strip)
      : field_(field),
        lines_(strip.lines),
        width_(field.places[1].size()),
        columns_(net.controls(1)),
        first_row_(strip.points.first / width_),
        x_(net.knots(0),
           std::span(field.places[0]).subspan(first_row_, strip.points.size() / width_)),
        y_(net.knots(1), field.places[1]),
        x_factors_(axis_equations(net.knots(0), x_, lines_,
                                  field.extent(0) / static_cast<double>(field.places[0].size()))),
        y_factors_(axis_equations(net.knots(1), y_, {0, columns_},
                                  field.extent(1) / static_cast<double>(width_))) {
    assert(strip.points.first % width_ == 0 && strip.points.size() % width_ == 0 && "whole rows");
  }

  [[nodiscard]] bool factor() { return x_factors_.factor() && y_factors_.factor(); }

  void find_errors(const Net& net, std::span<double> errors) override {
    if (errors.empty()) return;
    const std::size_t first = x_.spans.front();
    const std::size_t count = x_.spans.back() + x_.order - first;
    rows_.resize(count * width_);
    for (std::size_t line = 0; line < count; ++line) {
      for (std::size_t j = 0; j < width_; ++j) {
        const double* heights = &net.heights[(first + line) * columns_ + y_.spans[j]];
        double sum = 0;
        for (std::size_t l = 0; l < y_.order; ++l) sum += y_.weights(j)[l] * heights[l];
        rows_[line * width_ + j] = sum;
      }
    }
    vectorised(best_instruction_set(), [&] {
      for (std::size_t i = 0; i < x_.spans.size(); ++i) {
        double* row = &errors[i * width_];
        std::ranges::transform(std::span(field_.heights).subspan((first_row_ + i) * width_, width_),
                               row, std::negate());
        for (std::size_t k = 0; k < x_.order; ++k)
          add_multiple(x_.weights(i)[k], &rows_[(x_.spans[i] + k - first) * width_], row, width_);
      }
    });
  }

  void move(std::span<const double> changes, bool /*fresh*/, Net& net) override {
    rows_.assign(lines_.size() * width_, 0);
    vectorised(best_instruction_set(), [&] {
      for (std::size_t i = 0; i < x_.spans.size(); ++i) {
        for (std::size_t k = 0; k < x_.order; ++k) {
          const std::size_t line = x_.spans[i] + k;
          if (lines_.contains(line))
            add_multiple(x_.weights(i)[k], &changes[i * width_],
                         &rows_[(line - lines_.first) * width_], width_);
        }
      }
    });
    step_.assign(lines_.size() * columns_, 0);
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      const std::span<double> row(&step_[line * columns_], columns_);
      for (std::size_t j = 0; j < width_; ++j)
        add_multiple(rows_[line * width_ + j], y_.weights(j), &row[y_.spans[j]], y_.order);
      y_factors_.solve(row);
    }
    column_.resize(lines_.size());
    for (std::size_t j = 0; j < columns_; ++j) {
      for (std::size_t line = 0; line < lines_.size(); ++line)
        column_[line] = step_[line * columns_ + j];
      x_factors_.solve(column_);
      for (std::size_t line = 0; line < lines_.size(); ++line)
        net.heights[(lines_.first + line) * columns_ + j] += column_[line];
    }
  }

 private:
  const Field& field_;
  Range lines_;
  std::size_t width_;
  std::size_t columns_;
  std::size_t first_row_;
  Sampling x_;
  Sampling y_;
  Skyline x_factors_;
  Skyline y_factors_;
  std::vector<double> rows_;
  std::vector<double> step_;
  std::vector<double> column_;
};

class ScatterProjector : public Projector {
 public:
  ScatterProjector(const Field& field, const Net& net, const Strip& strip, double stiffness)
      : plate_(field, net, strip, stretch_of(field)),
        factors_(plate_.gram()),
        bending_{stiffness * scatter_bending * field.extent(0) * field.extent(1) *
                     stretch_of(field) / static_cast<double>(field.size()),
                 field.promised() ? std::sqrt(stiffness) * plate_.hole_weight(1) : 0} {}

  [[nodiscard]] bool factor() {
    plate_.add_energy(bending_, factors_);
    factors_.add_ridge(ridge);
    return factors_.factor();
  }

  void find_errors(const Net& net, std::span<double> errors) override {
    plate_.find_errors(net, errors);
  }

  void move(std::span<const double> changes, bool fresh, Net& net) override {
    std::vector<double> step = plate_.pull(changes);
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

Sampling::Sampling(const Knots& knots, std::span<const double> places) : order(knots.degree + 1) {
  spans.reserve(places.size());
  values.reserve(places.size() * order);
  std::size_t span = 0;
  for (const double t : places) {
    span = knots.span_near(t, span);
    spans.push_back(span);
    const BasisValues basis = knots.basis(span, t);
    values.insert(values.end(), basis.data(), basis.data() + order);
  }
}

std::unique_ptr<Projector> make_projector(const Field& field, const Net& net, const Strip& strip,
                                          double stiffness) {
  return field.gridded ? factored<GridProjector>(field, net, strip)
                       : factored<ScatterProjector>(field, net, strip, stiffness);
}

}  // namespace batten
