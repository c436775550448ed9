// The vector loops and the solvers, each against an obvious version.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "papers/genetic/nsga.hpp"
#include "solve/step.hpp"
#include "spline/energy.hpp"
#include "support/ordering.hpp"
#include "tests/cpp/promise.hpp"
#include "tests/cpp/random_case.hpp"

namespace batten::testing {
namespace {

/// A random spline, with random weighted targets near it.
struct Problem {
  Problem(std::uint64_t seed, int degree, std::size_t dimension, std::size_t spans = 5)
      : dice(seed),
        spline(random_spline(dice, degree, dimension, spans, 1)),
        draft{static_cast<std::size_t>(degree), dimension, spline.knots(),
              spline.control_points().values()},
        targets(dimension, count) {
    parameters.resize(count);
    weights.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      parameters[i] = (static_cast<double>(i) + dice.uniform()) / count;
      weights[i] = dice.between(0.5, 2);
      for (std::size_t a = 0; a < dimension; ++a)
        targets[a][i] = spline(parameters[i])[a] + 0.1 * dice.normal();
    }
  }

  [[nodiscard]] double loss(const Draft& other) const {
    const Spline curve(spline.degree(), other.knot_values,
                       Points(other.dimension, other.control_values));
    double sum = 0;
    for (std::size_t i = 0; i < count; ++i)
      sum += weights[i] * square(distance(Vec(curve(parameters[i])), targets.row(i)));
    return sum;
  }

  [[nodiscard]] Draft stepped(InstructionSet set, std::optional<double> stiffness = {},
                              std::span<const LinearCondition> conditions = {}) const {
    PowerForm form(set);
    form.assign(draft);
    Step step;
    EXPECT_TRUE(step.solve(
        draft, form,
        {.samples = {parameters, targets}, .weights = weights.data(), .conditions = conditions},
        stiffness));
    Draft moved = draft;
    step.apply(step.safe_share(draft), moved);
    return moved;
  }

  static constexpr std::size_t count = 101;
  Dice dice;
  Spline spline;
  Draft draft;
  Padded parameters;
  Padded weights;
  Columns targets;
};

template <class Check>
void for_each_shape(const Check& check) {
  for (int degree = 1; degree <= max_degree; ++degree) {
    for (std::size_t dimension = 1; dimension <= 4; ++dimension)
      check(Problem(dimension, degree, dimension));
  }
}

TEST(Kernels, DistancesMatchDeBoor) {
  for_each_shape([](const Problem& problem) {
    PowerForm form;
    form.assign(problem.draft);
    Padded distances;
    squared_distances(form, {problem.parameters, problem.targets}, distances);
    for (std::size_t i = 0; i < Problem::count; ++i) {
      const Point at = de_boor(problem.spline, problem.parameters[i]);
      double expected = 0;
      for (std::size_t a = 0; a < at.size(); ++a)
        expected += square(static_cast<double>(at[a]) - problem.targets[a][i]);
      EXPECT_NEAR(distances[i], expected, 1e-12);
    }
  });
}

TEST(Kernels, BlocksTakeEachSampleOnceInItsOwnSpan) {
  Dice dice(0);
  for (int trial = 0; trial < 200; ++trial) {
    // On whole numbers, so that spans are empty, lack samples, or have some on their ends.
    const auto whole_numbers = [&](std::size_t count) {
      std::vector<double> values(count);
      for (double& value : values) value = static_cast<double>(dice.below(31));
      std::ranges::sort(values);
      return values;
    };
    Draft draft{1, 1, whole_numbers(4 + dice.below(50)), {}};
    draft.control_values.resize(draft.knots().controls());
    if (draft.knots().start() == draft.knots().end()) continue;
    PowerForm form;
    form.assign(draft);
    std::vector<double> parameters = whole_numbers(dice.below(200));
    std::vector<std::size_t> expected;
    for (double& t : parameters) {
      t = std::clamp(t, draft.knots().start(), draft.knots().end());
      expected.push_back(draft.knots().span_at(t));
    }

    std::vector<std::size_t> spans;
    std::size_t starts = 0;
    for (SampleBatch batch(form.breaks(), parameters); batch.advance();) {
      batch.for_each_block(form, [&](const SampleBlock& block) {
        EXPECT_EQ(block.first, spans.size());
        spans.insert(spans.end(), block.count, batch.spans().first + block.span);
        starts += block.starts_span ? 1 : 0;
      });
    }
    EXPECT_EQ(spans, expected);
    EXPECT_EQ(starts, form.spans());
  }
}

TEST(Kernels, LanesPutParametersInOrderAsPlainCodeDoes) {
  Dice dice(0);
  for (std::size_t count = 1; count < 40; ++count) {
    Padded moved;
    moved.resize(count);
    for (std::size_t i = 0; i < count; ++i) moved[i] = static_cast<double>(i) + 3 * dice.normal();
    std::vector<double> expected(count);
    put_in_order(moved, expected);
    Padded ordered = moved;
    adopt_in_order(best_instruction_set(), moved, ordered);
    EXPECT_TRUE(std::ranges::equal(ordered, expected));
  }
}

/// The draft with one knot shifted, and its control points following.
Draft with_knot_shifted(Draft draft, const KnotMoves& moves, std::size_t knot, double shift) {
  std::vector<double> shifts(draft.knot_values.size());
  draft.knot_values[knot] += shifts[knot] = shift;
  moves.add_following(shifts, draft.control_values);
  return draft;
}

TEST(Kernels, ThePullOnAKnotIsTheSlopeOfTheLoss) {
  for_each_shape([](const Problem& problem) {
    PowerForm form;
    form.assign(problem.draft);
    Moments moments;
    moments.accumulate(form, {{problem.parameters, problem.targets}, problem.weights.data()});
    KnotMoves moves;
    moves.assign(problem.draft, 0);
    Unknowns unknowns;
    unknowns.assign(problem.draft, true);
    NormalEquations equations;
    equations.assemble({problem.draft, moments, form.instruction_set(), &moves}, unknowns);
    const Range free = problem.draft.free_knots();
    ASSERT_GT(free.size(), 0);
    for (std::size_t knot = free.first; knot < free.last; ++knot) {
      const auto loss_at = [&](double shift) {
        return problem.loss(with_knot_shifted(problem.draft, moves, knot, shift));
      };
      const double slope = (loss_at(1e-7) - loss_at(-1e-7)) / 2e-7;
      EXPECT_NEAR(-2 * equations.right_side[unknowns.of_knot(knot)], slope,
                  1e-5 * (1 + std::abs(slope)));
    }
  });
}

/// A step as `Step` finds it under a condition that always holds, which takes the whole matrix.
void expect_the_front_to_agree(const Problem& problem, bool slides,
                               std::optional<double> stiffness) {
  const Draft& draft = problem.draft;
  const std::array idle{LinearCondition{0, 1, {0}, Vec(draft.dimension), -1, false}};
  PowerForm form;
  form.assign(draft);
  Padded ones;
  ones.assign(Problem::count, 1);
  const auto stepped = [&](std::span<const LinearCondition> conditions) {
    Step step;
    EXPECT_TRUE(step.solve(draft, form,
                           {{problem.parameters, problem.targets},
                            problem.weights.data(),
                            slides ? ones.data() : nullptr,
                            {slides ? 1 : 0},
                            0.1,
                            conditions},
                           stiffness));
    Draft moved = draft;
    step.apply(step.safe_share(draft), moved);
    return moved;
  };
  const Draft frontal = stepped({});
  const Draft whole = stepped(idle);
  EXPECT_NE(frontal.control_values, draft.control_values);
  for (std::size_t i = 0; i < draft.control_values.size(); ++i)
    EXPECT_NEAR(frontal.control_values[i], whole.control_values[i], 1e-7);
  for (std::size_t j = 0; j < draft.knot_values.size(); ++j)
    EXPECT_NEAR(frontal.knot_values[j], whole.knot_values[j], 1e-9);
}

TEST(Kernels, TheFrontGivesTheStepOfTheWholeMatrix) {
  for (std::size_t dimension = 1; dimension <= 3; ++dimension) {
    for (const End end : {End::loose, End::pinned, End::joined}) {
      for (const bool corner : {false, true}) {
        Problem problem(dimension, 3, dimension, 12);
        problem.draft.head = problem.draft.tail = end;
        std::vector<double>& knots = problem.draft.knot_values;
        if (corner) knots[8] = knots[10] = knots[9];
        ASSERT_TRUE(FrontalSolver::suits(problem.draft));
        for (const bool slides : {false, true}) {
          expect_the_front_to_agree(problem, slides, {});
          expect_the_front_to_agree(problem, slides, 1);
        }
      }
    }
  }
}

TEST(Kernels, ALinearStepEndsAtTheMinimum) {
  for_each_shape([](const Problem& problem) {
    Draft draft = problem.stepped(best_instruction_set());
    for (double& value : draft.control_values) {
      const double best = value;
      value = best + 1e-3;
      const double above = problem.loss(draft);
      value = best - 1e-3;
      EXPECT_NEAR(above, problem.loss(draft), 1e-9);
      value = best;
    }
  });
}

TEST(Kernels, FreeKnotsDoBetterThanFixedOnes) {
  for_each_shape([](const Problem& problem) {
    EXPECT_LT(problem.loss(problem.stepped(best_instruction_set(), 100)),
              problem.loss(problem.stepped(best_instruction_set())));
  });
}

TEST(Kernels, EveryInstructionSetGivesTheSameBits) {
  for_each_shape([](const Problem& problem) {
    const Draft plain = problem.stepped(InstructionSet::baseline, 1);
    const Draft best = problem.stepped(best_instruction_set(), 1);
    EXPECT_EQ(best.control_values, plain.control_values);
    EXPECT_EQ(best.knot_values, plain.knot_values);
  });
}

TEST(Conditions, NoFeasibleMoveImprovesTheSolution) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Problem problem(seed, 3, 1);
    std::vector<LinearCondition> rising;
    for (std::size_t i = 0; i + 1 < problem.draft.knots().controls(); ++i)
      rising.push_back({i, 2, {-1, 1}, Vec(std::array{1.0}), 0, false});
    const Draft best = problem.stepped(best_instruction_set(), {}, rising);
    for (const LinearCondition& condition : rising) EXPECT_TRUE(condition.holds(best));
    // Raising a tail or lowering a head spans all the moves that keep it rising.
    for (std::size_t cut = 0; cut <= best.control_values.size(); ++cut) {
      Draft raised = best;
      Draft lowered = best;
      for (std::size_t i = 0; i < best.control_values.size(); ++i)
        i < cut ? lowered.control_values[i] -= 1e-4 : raised.control_values[i] += 1e-4;
      EXPECT_GE(std::min(problem.loss(raised), problem.loss(lowered)), problem.loss(best) - 1e-10);
    }
  }
}

TEST(Skyline, SolvesAndFindsTheTraceOfTheInverse) {
  Dice dice(0);
  for (const auto& [width, cyclic] : {std::pair{3U, false}, {3U, true}, {50U, false}}) {
    constexpr std::size_t size = 120;
    Skyline matrix = Skyline::banded(size, width, cyclic);
    Skyline other = matrix;
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = i; j <= i + width && (cyclic || j < size); ++j) {
        const auto [column, row] = std::minmax({i, j % size});
        matrix(row, column) = i == j ? 2.0 * width + 1 : dice.between(-1, 1);
        other(row, column) = dice.normal();
      }
    }
    Skyline factors = matrix;
    ASSERT_TRUE(factors.factor());
    double trace = 0;
    for (std::size_t i = 0; i < size; ++i) {
      std::vector<double> column(size);
      column[i] = 1;
      factors.solve(column);
      EXPECT_NEAR(matrix.times(column)[i], 1, 1e-12);
      trace += other.times(column)[i];
    }
    EXPECT_NEAR(factors.inverse_trace(other), trace, 1e-11);
  }
}

TEST(Energy, MatchesTheUniformCubicOfHsiehAndChang) {
  const std::vector<double> values{0, 1, 2, 3, 4, 5, 6, 7};
  const SpanMatrix integrals = product_integrals({values, 3}, 0, 2);
  const std::array expected{16.0 / 6, -9.0 / 6, 0.0, 1.0 / 6};
  for (std::size_t apart = 0; apart < expected.size(); ++apart) {
    double sum = 0;
    for (std::size_t k = 0; k + apart < 4; ++k) sum += integrals[k][k + apart];
    EXPECT_NEAR(sum, expected[apart], 1e-14);
  }
}

TEST(Nsga, EachFrontIsDominatedOnlyByEarlierOnes) {
  Dice dice(0);
  std::vector<Individual> members(200);
  for (Individual& member : members)
    member.objectives = {1 + dice.below(6), dice.uniform(), dice.uniform()};
  std::vector<std::size_t> rank(members.size());
  const auto fronts = sort_into_fronts(members);
  for (std::size_t k = 0; k < fronts.size(); ++k) {
    for (const std::size_t i : fronts[k]) rank[i] = k;
  }
  for (std::size_t i = 0; i < members.size(); ++i) {
    std::size_t expected = 0;
    for (std::size_t j = 0; j < members.size(); ++j) {
      if (members[j].objectives.dominates(members[i].objectives))
        expected = std::max(expected, rank[j] + 1);
    }
    EXPECT_EQ(rank[i], expected);
  }
}

TEST(Nsga, CrowdingFavoursTheEndsAndTheLonely) {
  std::vector<Individual> members;
  for (const double error : {1, 2, 4, 64, 256}) members.push_back({{}, {4, error, 256 / error}});
  const std::vector<double> distances =
      crowding_distances(members, std::array<std::size_t, 5>{0, 1, 2, 3, 4});
  EXPECT_TRUE(std::isinf(distances.front()) && std::isinf(distances.back()));
  EXPECT_NEAR(distances[1], 2 * 2.0 / 8, 1e-12);
  EXPECT_NEAR(distances[3], 2 * 6.0 / 8, 1e-12);
}

}  // namespace
}  // namespace batten::testing
