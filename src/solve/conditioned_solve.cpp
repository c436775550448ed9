// The method of multipliers. For fixed multipliers the penalised objective is convex and piecewise
// quadratic, so Newton steps with a line search end on its minimum. Each condition touches only a
// few neighbouring unknowns, which keeps the equations within their outline.
#include "solve/conditioned_solve.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace batten {
namespace {

/// A condition's spring is this much stiffer than the data. Each round of multipliers gains about
/// as many digits, and each solve loses them.
constexpr double spring_ratio = 1e6;
constexpr double stiffening = 100;
constexpr int max_stiffenings = 3;
constexpr int max_rounds = 16;
constexpr int max_newton_steps = 60;
constexpr int line_search_halvings = 50;

/// A condition may be broken by this much of the tolerance, or of the size of its terms.
constexpr double absolute_slack = 1e-9;
constexpr double relative_slack = 4e-15;

/// A round is slow if it leaves this share of the last change in the multipliers.
constexpr double slow_rate = 1.0 / 30;
constexpr double settled_change = 1e-3 * absolute_slack;
constexpr double stalled_change = 0.1 * absolute_slack;

/// A condition as a condition on the step x: the sum of the terms is at least `need`.
struct Row {
  struct Term {
    std::size_t unknown;
    double factor;
  };
  std::vector<Term> terms;
  double need;
  bool exact;
  double spring = 0;
  /// The multiplier over the spring.
  double shift = 0;

  [[nodiscard]] double at(std::span<const double> x) const {
    double sum = 0;
    for (const Term& term : terms) sum += term.factor * x[term.unknown];
    return sum;
  }
  [[nodiscard]] double extension(double value) const {
    return exact ? need + shift - value : std::max(need + shift - value, 0.0);
  }
};

std::vector<Row> rows_of(std::span<const LinearCondition> conditions, const Draft& draft,
                         const Unknowns& unknowns, const Skyline& matrix) {
  std::vector<Row> rows;
  for (const LinearCondition& condition : conditions) {
    Row row{{}, -condition.surplus(draft), condition.exact};
    double size = 0;
    double stiffness = 0;
    for (std::size_t k = 0; k < condition.count; ++k) {
      const std::size_t first = unknowns.of_control(condition.first + k);
      for (std::size_t a = 0; first != Unknowns::held && a < draft.dimension; ++a) {
        row.terms.push_back({first + a, condition.weights[k] * condition.direction[a]});
        size += square(row.terms.back().factor);
        stiffness = std::max(stiffness, matrix(first + a, first + a));
      }
    }
    // The step has next to no say in such a condition.
    if (size < 1e-12) continue;
    row.spring = spring_ratio * stiffness / size;
    rows.push_back(std::move(row));
  }
  return rows;
}

class Program {
 public:
  Program(const NormalEquations& equations, std::vector<Row> rows)
      : x(equations.right_side.size()), equations_(equations), rows_(std::move(rows)) {}

  bool solve() {
    double last_change = HUGE_VAL;
    for (int round = 0, stiffenings = 0; round < max_rounds; ++round) {
      for (int step = 0; step < max_newton_steps; ++step) {
        const std::optional<double> share = newton_step();
        if (!share) return false;
        if (*share == 1 && active_rows() == factored_rows_) break;
      }
      double change = 0;
      for (Row& row : rows_) {
        const double shift = row.extension(row.at(x));
        change = std::max(change, std::abs(shift - std::exchange(row.shift, shift)));
      }
      if (change < settled_change) break;
      if (change > slow_rate * last_change) {
        // Multipliers that stall well within the slack, or at any stiffness, have met the rounding.
        if (change < stalled_change || (stiffenings == max_stiffenings && change > last_change))
          break;
        if (stiffenings < max_stiffenings) {
          ++stiffenings;
          stiffen();
        }
      }
      last_change = change;
    }
    return true;
  }

  std::vector<double> x;

 private:
  /// A long chain of conditions gives way like a beam, and its multipliers then hardly converge.
  void stiffen() {
    for (Row& row : rows_) {
      row.spring *= stiffening;
      row.shift /= stiffening;
    }
    factored_rows_.clear();
  }

  [[nodiscard]] std::vector<bool> active_rows() const {
    std::vector<bool> active;
    for (const Row& row : rows_) active.push_back(row.exact || row.extension(row.at(x)) > 0);
    return active;
  }

  bool factor_for(std::vector<bool> active) {
    if (factors_.size() > 0 && active == factored_rows_) return true;
    factors_ = equations_.matrix;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (!active[i]) continue;
      for (const Row::Term& p : rows_[i].terms) {
        for (const Row::Term& q : rows_[i].terms)
          factors_.add_lower(p.unknown, q.unknown, rows_[i].spring * p.factor * q.factor);
      }
    }
    factored_rows_ = std::move(active);
    factors_.add_ridge(1e-15);
    return factors_.factor();
  }

  /// Returns the share of the Newton step that it took.
  std::optional<double> newton_step() {
    if (!factor_for(active_rows())) return {};
    std::vector<double> pull = equations_.matrix.times(x);
    for (std::size_t i = 0; i < x.size(); ++i) pull[i] = equations_.right_side[i] - pull[i];
    std::vector<double> step = pull;
    for (const Row& row : rows_) {
      const double force = row.spring * row.extension(row.at(x));
      for (const Row::Term& term : row.terms) step[term.unknown] += force * term.factor;
    }
    factors_.solve(step);
    const double share = best_share(pull, step);
    for (std::size_t i = 0; i < x.size(); ++i) x[i] += share * step[i];
    return share;
  }

  [[nodiscard]] double best_share(const std::vector<double>& pull,
                                  const std::vector<double>& step) const {
    std::vector<std::array<double, 2>> lines;
    bool same_piece = true;
    for (const Row& row : rows_) {
      const auto [value, rate] = lines.emplace_back(std::array{row.at(x), row.at(step)});
      same_piece &= row.exact || (row.extension(value) > 0) == (row.extension(value + rate) > 0);
    }
    if (same_piece) return 1;
    const std::vector<double> bent = equations_.matrix.times(step);
    const double gain = std::inner_product(step.begin(), step.end(), pull.begin(), 0.0);
    const double bend = std::inner_product(step.begin(), step.end(), bent.begin(), 0.0);
    const auto descends = [&](double share) {
      double slope = share * bend - gain;
      for (std::size_t i = 0; i < rows_.size(); ++i) {
        slope -=
            rows_[i].spring * rows_[i].extension(lines[i][0] + share * lines[i][1]) * lines[i][1];
      }
      return slope < 0;
    };
    double low = 0;
    double high = 1;
    for (int k = 0; k < line_search_halvings && high - low > 1e-6 * high; ++k) {
      (descends((low + high) / 2) ? low : high) = (low + high) / 2;
    }
    return high;
  }

  const NormalEquations& equations_;
  std::vector<Row> rows_;
  Skyline factors_;
  std::vector<bool> factored_rows_;
};

}  // namespace

double LinearCondition::surplus(const Draft& draft) const {
  double sum = 0;
  for (std::size_t k = 0; k < count; ++k)
    sum += weights[k] * dot(direction, draft.control(first + k));
  return sum - bound;
}

bool LinearCondition::holds(const Draft& draft) const {
  const double slack = absolute_slack + relative_slack * (norm(draft.control(first)) +
                                                          norm(draft.control(first + count - 1)));
  const double over = surplus(draft);
  return over >= -slack && (!exact || over <= slack);
}

bool solve_under(std::span<const LinearCondition> conditions, const Draft& draft,
                 const Unknowns& unknowns, NormalEquations& equations) {
  if (conditions.empty()) {
    if (!equations.matrix.factor()) return false;
    for (std::size_t first = 0; first < equations.right_side.size(); first += unknowns.size())
      equations.matrix.solve(std::span(equations.right_side).subspan(first, unknowns.size()));
  } else {
    Program program(equations, rows_of(conditions, draft, unknowns, equations.matrix));
    if (!program.solve()) return false;
    equations.right_side = std::move(program.x);
  }
  return std::ranges::all_of(equations.right_side, [](double x) { return std::isfinite(x); });
}

}  // namespace batten
