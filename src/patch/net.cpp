#include "patch/net.hpp"

#include <cassert>
#include <utility>

#include "solve/skyline.hpp"
#include "spline/knot_vectors.hpp"

namespace batten::freeform {
namespace {

/// Cubics get loops of a fixed length, which unroll. A `Degree` of 0 is left to run time.
template <std::size_t Degree>
Basis basis_of(const Axis& axis, double t) {
  const std::size_t degree = Degree > 0 ? Degree : axis.degree();
  const std::size_t span = axis.span_at(t);
  const double scale = 1 / axis.width(span);
  const double x = (t - axis.breaks()[span]) * scale;
  const Axis::Powers& powers = axis.powers(span);
  Basis basis{span, {}, {}};
#pragma GCC unroll 4
  for (std::size_t k = 0; k <= degree; ++k) {
    double value = powers[degree][k];
    double slope = 0;
#pragma GCC unroll 3
    for (std::size_t a = 1; a <= degree; ++a) {
      slope = slope * x + value;
      value = value * x + powers[degree - a][k];
    }
    basis.values[k] = value;
    basis.slopes[k] = slope * scale;
  }
  return basis;
}

template <std::size_t Degree>
Jet jet_of(const Net& net, const Uv& place) {
  const std::size_t degree = Degree > 0 ? Degree : net.axes[0].degree();
  const Basis u = basis_of<Degree>(net.axes[0], place[0]);
  const Basis v = basis_of<Degree>(net.axes[1], place[1]);
  Jet jet{};
  for (std::size_t i = 0; i <= degree; ++i) {
    const Xyz* row = &net.controls[net.index(u.span + i, v.span)];
    Xyz point;
    Xyz slope;
#pragma GCC unroll 4
    for (std::size_t j = 0; j <= degree; ++j) {
      point += v.values[j] * row[j];
      slope += v.slopes[j] * row[j];
    }
    jet.point += u.values[i] * point;
    jet.tangents[0] += u.slopes[i] * point;
    jet.tangents[1] += u.values[i] * slope;
  }
  return jet;
}

/// For each control point of `from`, the coefficients on `to` that best follow its basis function.
std::vector<std::vector<double>> conversion(const Axis& from, const Axis& to) {
  const std::size_t order = to.degree() + 1;
  Skyline gram = Skyline::banded(to.controls(), to.degree(), to.closed());
  std::vector<std::vector<double>> columns(from.controls(), std::vector<double>(to.controls()));
  const std::size_t steps = order + 2;
  for (std::size_t step = 0; step < steps * to.spans(); ++step) {
    const std::size_t span = step / steps;
    const double t = to.breaks()[span] + to.width(span) * (real(step % steps) + 0.5) / real(steps);
    const Basis old = from.basis(t);
    const Basis now = to.basis(t);
    for (std::size_t i = 0; i < order; ++i) {
      const std::size_t row = to.control(now.span + i);
      for (std::size_t k = 0; k < order; ++k) {
        gram.add_lower(row, to.control(now.span + k), now.values[i] * now.values[k]);
        columns[from.control(old.span + k)][row] += now.values[i] * old.values[k];
      }
    }
  }
  [[maybe_unused]] const bool definite = gram.factor();
  assert(definite);  // Each span has more samples than basis functions.
  for (std::vector<double>& column : columns) gram.solve(column);
  return columns;
}

}  // namespace

Axis::Axis(std::size_t degree, bool closed, std::vector<double> breaks)
    : degree_(degree), closed_(closed), breaks_(std::move(breaks)), powers_(spans()) {
  assert(!has_empty_span(breaks_) && controls() > degree);
  const std::vector<double> values = knots();
  const Knots all{values, degree};
  for (std::size_t span = 0; span < spans(); ++span) {
    double factor = 1;  // Of Taylor's series.
    for (std::size_t a = 0; a <= degree; ++a) {
      powers_[span][a] = all.basis(span, breaks_[span], a);
      for (double& coefficient : powers_[span][a]) coefficient *= factor;
      factor *= width(span) / real(a + 1);
    }
  }
}

Axis Axis::least(std::size_t degree, bool closed) {
  const std::size_t spans = closed ? degree + 1 : 1;
  std::vector<double> breaks;
  for (std::size_t k = 0; k <= spans; ++k) breaks.push_back(real(k) / real(spans));
  return {degree, closed, std::move(breaks)};
}

std::vector<double> Axis::knots() const {
  return closed_ ? periodic_knots(breaks_, degree_) : clamped_knots(breaks_, degree_);
}

std::size_t Axis::span_at(double t) const {
  std::size_t span = 0;
  for (std::size_t count = spans(); count > 1; count -= count / 2)
    span += breaks_[span + count / 2] <= t ? count / 2 : 0;
  return span;
}

Basis Axis::basis(double t) const {
  return degree_ == 3 ? basis_of<3>(*this, t) : basis_of<0>(*this, t);
}

BasisValues Axis::bends(std::size_t span, double t) const {
  const double scale = 1 / width(span);
  const double x = (t - breaks_[span]) * scale;
  BasisValues bends{};
  for (std::size_t a = degree_; a >= 2; --a) {
    const double factor = real(a * (a - 1)) * square(scale);
    for (std::size_t k = 0; k <= degree_; ++k)
      bends[k] = bends[k] * x + factor * powers_[span][a][k];
  }
  return bends;
}

double Axis::spans_to(double t) const {
  constexpr double almost_all = 1 - 1e-9;  // The end belongs to the last span.
  const std::size_t span = span_at(t);
  return real(span) + std::clamp((t - breaks_[span]) / width(span), 0.0, almost_all);
}

Jet Net::at(const Uv& place) const {
  return axes[0].degree() == 3 ? jet_of<3>(*this, place) : jet_of<0>(*this, place);
}

Xyz Net::blended(const Blend& blend) const {
  Xyz sum;
  for (std::size_t i = 0; i <= axes[0].degree(); ++i) {
    const Xyz* row = &controls[index(blend.spans[0] + i, blend.spans[1])];
    for (std::size_t j = 0; j <= axes[1].degree(); ++j)
      sum += blend.in_u[i] * blend.in_v[j] * row[j];
  }
  return sum;
}

Net Net::with_breaks(std::size_t axis, std::vector<double> breaks) const {
  Net net{axes, {}};
  net.axes[axis] = Axis(axes[axis].degree(), axes[axis].closed(), std::move(breaks));
  net.controls.resize(net.axes[0].controls() * net.axes[1].controls());
  const auto columns = conversion(axes[axis], net.axes[axis]);
  constexpr double negligible = 1e-15;
  for (std::size_t from = 0; from < columns.size(); ++from) {
    for (std::size_t to = 0; to < columns[from].size(); ++to) {
      if (std::abs(columns[from][to]) < negligible) continue;
      for (std::size_t k = 0; k < axes[1 - axis].controls(); ++k) {
        net.controls[axis == 0 ? net.index(to, k) : net.index(k, to)] +=
            columns[from][to] * controls[axis == 0 ? index(from, k) : index(k, from)];
      }
    }
  }
  return net;
}

}  // namespace batten::freeform
