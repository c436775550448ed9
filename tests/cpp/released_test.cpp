// The C++ interface of release 0.1.0, which programs may rely on for ever. Fields and enumerators
// may be appended. Nothing here is to be edited to make it compile.
#include <gtest/gtest.h>

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <type_traits>
#include <utility>

#include <batten/batten.hpp>
#include <batten/document.hpp>
#include <batten/error.hpp>
#include <batten/fit.hpp>
#include <batten/interpolate.hpp>
#include <batten/methods.hpp>
#include <batten/points.hpp>
#include <batten/read.hpp>
#include <batten/result.hpp>
#include <batten/spline.hpp>
#include <batten/surface.hpp>
#include <batten/tradeoff.hpp>
#include <batten/units.hpp>

// GCC and Clang support offsetof for any class without a virtual base.
#pragma GCC diagnostic ignored "-Winvalid-offsetof"

namespace batten::released {
namespace {

template <class Enum>
constexpr bool count_from_zero(std::initializer_list<Enum> enumerators) {
  int value = 0;
  for (const Enum enumerator : enumerators) {
    if (static_cast<int>(enumerator) != value++) return false;
  }
  return true;
}

template <class Type>
struct Field {
  Type* declared;
  std::size_t offset;

  /// It initialises a field of this very type, and no other.
  template <std::same_as<Type> Target>
  operator Target() const {
    throw std::logic_error("this is never evaluated");
  }
};

#define FIELD(Struct, name, ...) \
  Field<__VA_ARGS__> { static_cast<decltype(Struct::name)*>(nullptr), offsetof(Struct, name) }

/// Whether these are the first fields of an aggregate, in this order. A field that is put among
/// them either moves the next one, or hides in padding and shifts the types of a positional
/// initialiser.
template <class Struct, class... Types>
constexpr bool begins_with(Field<Types>... fields) {
  std::size_t end = 0;
  const auto follows = [&](std::size_t offset, std::size_t size, std::size_t alignment) {
    const std::size_t last = std::exchange(end, offset + size);
    return offset >= last && offset < last + alignment;
  };
  return std::is_aggregate_v<Struct> && requires { Struct{fields...}; } &&
         (follows(fields.offset, sizeof(Types), alignof(Types)) && ...);
}

// The checks themselves pass what is appended, and fail what is swapped or inserted.
struct Sample {
  bool a;
  bool b;
  double c;
  double d;
};
static_assert(begins_with<Sample>(FIELD(Sample, a, bool), FIELD(Sample, b, bool)));
static_assert(!begins_with<Sample>(FIELD(Sample, b, bool), FIELD(Sample, a, bool)));
static_assert(!begins_with<Sample>(FIELD(Sample, a, bool), FIELD(Sample, c, double)));
static_assert(!begins_with<Sample>(FIELD(Sample, a, bool), FIELD(Sample, b, bool),
                                   FIELD(Sample, d, double)));
static_assert(!count_from_zero({Effort::fast, Effort::best}));

static_assert(count_from_zero({Kind::curve, Kind::function}));
static_assert(count_from_zero({Method::automatic, Method::curvature, Method::bisect,
                               Method::genetic}));
static_assert(count_from_zero({Effort::fast, Effort::normal, Effort::best}));
static_assert(count_from_zero({Spacing::automatic, Spacing::uniform, Spacing::chord,
                               Spacing::centripetal, Spacing::universal, Spacing::foley,
                               Spacing::dynamic, Spacing::dynamic_unit_free}));
static_assert(count_from_zero({Monotone::none, Monotone::up, Monotone::down}));
static_assert(count_from_zero({VirtualKnots::Density::distance, VirtualKnots::Density::arc}));
static_assert(count_from_zero({Format::json, Format::svg, Format::dxf, Format::step, Format::iges,
                               Format::csv, Format::gcode, Format::html, Format::stl,
                               Format::obj}));
static_assert(count_from_zero({ErrorMeasure::max, ErrorMeasure::rms}));
static_assert(count_from_zero({Unit::none, Unit::um, Unit::mm, Unit::cm, Unit::m, Unit::inch,
                               Unit::foot}));

// clang-format off
static_assert(begins_with<BezierPiece>(
    FIELD(BezierPiece, start, double),
    FIELD(BezierPiece, end, double),
    FIELD(BezierPiece, control_points, Points)));
static_assert(begins_with<ClosestPoint>(
    FIELD(ClosestPoint, parameter, double),
    FIELD(ClosestPoint, distance, double),
    FIELD(ClosestPoint, point, std::vector<double>)));
static_assert(begins_with<Fairness>(
    FIELD(Fairness, deviations, std::vector<double>),
    FIELD(Fairness, bending_energy, double),
    FIELD(Fairness, inflections, std::size_t),
    FIELD(Fairness, loops, std::size_t)));
static_assert(begins_with<Report>(
    FIELD(Report, method, std::string),
    FIELD(Report, tolerance, std::optional<double>),
    FIELD(Report, max_error, double),
    FIELD(Report, rms_error, double),
    FIELD(Report, seconds, double),
    FIELD(Report, noise, std::optional<double>),
    FIELD(Report, smoothing, std::optional<double>),
    FIELD(Report, repair_knots, std::optional<std::size_t>),
    FIELD(Report, outliers, std::vector<std::size_t>),
    FIELD(Report, choice, std::string),
    FIELD(Report, fairness, std::optional<Fairness>)));
static_assert(begins_with<FitResult>(
    FIELD(FitResult, spline, Spline),
    FIELD(FitResult, parameters, std::vector<double>),
    FIELD(FitResult, report, Report),
    FIELD(FitResult, name, std::string)));
static_assert(begins_with<CurvatureOptions>(
    FIELD(CurvatureOptions, max_angle, double),
    FIELD(CurvatureOptions, readjust, bool)));
static_assert(begins_with<BisectOptions>(
    FIELD(BisectOptions, parallel, bool),
    FIELD(BisectOptions, kink_angle, double)));
static_assert(begins_with<GeneticOptions>(
    FIELD(GeneticOptions, population, std::size_t),
    FIELD(GeneticOptions, generations, std::size_t),
    FIELD(GeneticOptions, pareto_fraction, double),
    FIELD(GeneticOptions, seed, std::uint64_t)));
static_assert(begins_with<Smoothing>(
    FIELD(Smoothing, epsilon, std::optional<double>)));
static_assert(begins_with<Parameterization>(
    FIELD(Parameterization, spacing, Spacing),
    FIELD(Parameterization, exponent, double),
    FIELD(Parameterization, min_exponent, double),
    FIELD(Parameterization, max_exponent, double)));
static_assert(begins_with<FitOptions>(
    FIELD(FitOptions, tolerance, std::optional<double>),
    FIELD(FitOptions, controls, std::optional<std::size_t>),
    FIELD(FitOptions, rms, std::optional<double>),
    FIELD(FitOptions, kind, Kind),
    FIELD(FitOptions, degree, int),
    FIELD(FitOptions, closed, std::optional<bool>),
    FIELD(FitOptions, period, std::optional<double>),
    FIELD(FitOptions, polyline, bool),
    FIELD(FitOptions, corners, bool),
    FIELD(FitOptions, corner_angle, std::optional<double>),
    FIELD(FitOptions, corner_rows, std::vector<std::size_t>),
    FIELD(FitOptions, parameters, std::vector<double>),
    FIELD(FitOptions, start, Parameterization),
    FIELD(FitOptions, weights, std::vector<double>),
    FIELD(FitOptions, tolerances, std::vector<double>),
    FIELD(FitOptions, robust, bool),
    FIELD(FitOptions, smoothing, std::optional<Smoothing>),
    FIELD(FitOptions, pins, std::vector<std::size_t>),
    FIELD(FitOptions, start_tangent, std::vector<double>),
    FIELD(FitOptions, end_tangent, std::vector<double>),
    FIELD(FitOptions, monotone, Monotone),
    FIELD(FitOptions, convex, bool),
    FIELD(FitOptions, concave, bool),
    FIELD(FitOptions, lower_bound, std::optional<double>),
    FIELD(FitOptions, upper_bound, std::optional<double>),
    FIELD(FitOptions, method, Method),
    FIELD(FitOptions, repair, bool),
    FIELD(FitOptions, curvature, CurvatureOptions),
    FIELD(FitOptions, bisect, BisectOptions),
    FIELD(FitOptions, genetic, GeneticOptions),
    FIELD(FitOptions, effort, Effort),
    FIELD(FitOptions, threads, unsigned),
    FIELD(FitOptions, progress, std::function<bool(double)>)));
static_assert(begins_with<VirtualKnots>(
    FIELD(VirtualKnots, density, VirtualKnots::Density),
    FIELD(VirtualKnots, total, std::optional<std::size_t>),
    FIELD(VirtualKnots, beta, std::optional<double>)));
static_assert(begins_with<InterpolateOptions>(
    FIELD(InterpolateOptions, kind, Kind),
    FIELD(InterpolateOptions, degree, int),
    FIELD(InterpolateOptions, closed, std::optional<bool>),
    FIELD(InterpolateOptions, parameterization, Parameterization),
    FIELD(InterpolateOptions, parameters, std::vector<double>),
    FIELD(InterpolateOptions, virtual_knots, std::optional<VirtualKnots>),
    FIELD(InterpolateOptions, start_tangent, std::vector<double>),
    FIELD(InterpolateOptions, end_tangent, std::vector<double>)));
static_assert(begins_with<SurfaceOptions>(
    FIELD(SurfaceOptions, tolerance, std::optional<double>),
    FIELD(SurfaceOptions, controls, std::optional<std::array<std::size_t, 2>>),
    FIELD(SurfaceOptions, rms, std::optional<double>),
    FIELD(SurfaceOptions, degree, int),
    FIELD(SurfaceOptions, weights, std::vector<double>),
    FIELD(SurfaceOptions, tolerances, std::vector<double>),
    FIELD(SurfaceOptions, robust, bool),
    FIELD(SurfaceOptions, smoothing, Smoothing),
    FIELD(SurfaceOptions, method, Method),
    FIELD(SurfaceOptions, repair, bool),
    FIELD(SurfaceOptions, genetic, GeneticOptions),
    FIELD(SurfaceOptions, effort, Effort),
    FIELD(SurfaceOptions, threads, unsigned),
    FIELD(SurfaceOptions, progress, std::function<bool(double)>)));
static_assert(begins_with<SurfaceResult>(
    FIELD(SurfaceResult, surface, Surface),
    FIELD(SurfaceResult, report, Report),
    FIELD(SurfaceResult, name, std::string)));
static_assert(begins_with<Document>(
    FIELD(Document, splines, std::vector<FitResult>),
    FIELD(Document, surfaces, std::vector<SurfaceResult>),
    FIELD(Document, unit, Unit),
    FIELD(Document, y_down, bool)));
static_assert(begins_with<WriteOptions>(
    FIELD(WriteOptions, data, std::span<const Points>),
    FIELD(WriteOptions, allowance, std::optional<double>),
    FIELD(WriteOptions, annotate, bool),
    FIELD(WriteOptions, side_by_side, bool),
    FIELD(WriteOptions, samples, std::optional<std::size_t>),
    FIELD(WriteOptions, arcs, bool),
    FIELD(WriteOptions, feed, double)));
static_assert(begins_with<ReadOptions>(
    FIELD(ReadOptions, columns, std::vector<std::string>),
    FIELD(ReadOptions, extra_columns, std::vector<std::string>),
    FIELD(ReadOptions, dimension, std::optional<std::size_t>),
    FIELD(ReadOptions, decimal_mark, std::optional<char>),
    FIELD(ReadOptions, flatness, std::optional<double>)));
static_assert(begins_with<Trace>(
    FIELD(Trace, name, std::string),
    FIELD(Trace, points, Points),
    FIELD(Trace, extras, std::vector<std::vector<double>>),
    FIELD(Trace, closed, std::optional<bool>),
    FIELD(Trace, polyline, bool),
    FIELD(Trace, flattened, bool)));
static_assert(begins_with<Dataset>(
    FIELD(Dataset, traces, std::vector<Trace>),
    FIELD(Dataset, columns, std::vector<std::string>),
    FIELD(Dataset, unit, Unit),
    FIELD(Dataset, y_down, bool),
    FIELD(Dataset, notes, std::vector<std::string>)));
static_assert(begins_with<TradeoffOptions>(
    FIELD(TradeoffOptions, measure, ErrorMeasure),
    FIELD(TradeoffOptions, max_controls, std::optional<std::size_t>)));
static_assert(begins_with<FrontPoint>(
    FIELD(FrontPoint, controls, std::size_t),
    FIELD(FrontPoint, max_error, double),
    FIELD(FrontPoint, rms_error, double),
    FIELD(FrontPoint, relative_max, double),
    FIELD(FrontPoint, relative_rms, double)));
static_assert(begins_with<Tradeoff>(
    FIELD(Tradeoff, measure, ErrorMeasure),
    FIELD(Tradeoff, front, std::vector<FrontPoint>),
    FIELD(Tradeoff, knee, std::size_t),
    FIELD(Tradeoff, fits, Document)));
// clang-format on

#undef FIELD

/// These compile only if one of the overloads has the signature.
template <class Signature>
constexpr bool has(Signature* /*function*/) {
  return true;
}
template <class Class, class Signature>
constexpr bool has(Signature Class::* /*method*/) {
  return true;
}

using Doubles = std::vector<double>;
using Values = std::span<const double>;
using Path = std::filesystem::path;
using KnotPair = std::array<Doubles, 2>;

static_assert(std::same_as<decltype(max_dimension), const std::size_t> && max_dimension >= 32);
static_assert(std::same_as<decltype(max_degree), const int> && max_degree >= 5);
static_assert(std::same_as<Progress, std::function<bool(double)>>);

template <class... Types>
constexpr bool are_values = ((std::copyable<Types> && std::equality_comparable<Types>) && ...);
static_assert(
    are_values<Points, Spline, Surface, Fairness, Report, FitResult, SurfaceResult, Document>);

static_assert(std::derived_from<InvalidInput, std::invalid_argument>);
static_assert(std::derived_from<Infeasible, std::runtime_error>);
static_assert(std::derived_from<Cancelled, std::runtime_error>);
static_assert(std::constructible_from<InvalidInput, std::string> &&
              std::default_initializable<Cancelled>);
static_assert(std::constructible_from<Infeasible, std::string>);
static_assert(std::constructible_from<Infeasible, std::string, std::optional<double>>);
static_assert(has<Infeasible, std::optional<double>() const>(&Infeasible::least_tolerance));

static_assert(std::default_initializable<Points> && std::constructible_from<Points, std::size_t>);
static_assert(std::constructible_from<Points, std::size_t, Doubles>);
static_assert(std::convertible_to<std::initializer_list<std::initializer_list<double>>, Points>);
static_assert(has<Points, std::size_t() const>(&Points::dimension));
static_assert(has<Points, std::size_t() const>(&Points::size));
static_assert(has<Points, bool() const>(&Points::empty));
static_assert(has<Points, const Doubles&() const>(&Points::values));
static_assert(has<Points, Values(std::size_t) const>(&Points::operator[]));
static_assert(has<Points, std::span<double>(std::size_t)>(&Points::operator[]));
static_assert(has<Points, void(Values)>(&Points::push_back));
static_assert(has<Points, void(std::initializer_list<double>)>(&Points::push_back));

static_assert(std::constructible_from<Spline, int, Doubles, Points, bool>);
static_assert(has<Spline, Kind() const>(&Spline::kind));
static_assert(has<Spline, int() const>(&Spline::degree));
static_assert(has<Spline, std::size_t() const>(&Spline::dimension));
static_assert(has<Spline, bool() const>(&Spline::closed));
static_assert(has<Spline, const Doubles&() const>(&Spline::knots));
static_assert(has<Spline, const Points&() const>(&Spline::control_points));
static_assert(has<Spline, double() const>(&Spline::start));
static_assert(has<Spline, double() const>(&Spline::end));
static_assert(has<Spline, Doubles(double, int) const>(&Spline::operator()));
static_assert(has<Spline, Points(Values, int) const>(&Spline::evaluate));
static_assert(has<Spline, double(double) const>(&Spline::curvature));
static_assert(has<Spline, Doubles() const>(&Spline::corners));
static_assert(has<Spline, double() const>(&Spline::length));
static_assert(has<Spline, double(double, double) const>(&Spline::length));
static_assert(has<Spline, Doubles(std::size_t) const>(&Spline::even_parameters));
static_assert(has<Spline, ClosestPoint(Values) const>(&Spline::closest_point));
static_assert(has<Spline, Spline(double, int) const>(&Spline::insert_knot));
static_assert(has<Spline, Spline() const>(&Spline::clamped));
static_assert(has<Spline, std::vector<BezierPiece>() const>(&Spline::bezier_pieces));

static_assert(std::constructible_from<Surface, std::array<int, 2>, KnotPair, Doubles>);
static_assert(has<Surface, std::array<int, 2>() const>(&Surface::degree));
static_assert(has<Surface, const KnotPair&() const>(&Surface::knots));
static_assert(has<Surface, const Doubles&() const>(&Surface::heights));
static_assert(has<Surface, std::array<std::size_t, 2>() const>(&Surface::controls));
static_assert(has<Surface, double(double, double, int, int) const>(&Surface::operator()));
static_assert(has<Surface, Doubles(const Points&, int, int) const>(&Surface::evaluate));

static_assert(has<FitResult(const Points&, const FitOptions&)>(&fit));
static_assert(has<FitResult(const Points&, const InterpolateOptions&)>(&interpolate));
static_assert(has<Fairness(const Points&, const FitResult&)>(&measure_fairness));
static_assert(has<SurfaceResult(const Points&, const SurfaceOptions&)>(&fit_surface));
static_assert(has<Tradeoff(const Points&, const FitOptions&, const TradeoffOptions&)>(&tradeoff));
static_assert(
    has<Tradeoff(const Points&, const SurfaceOptions&, const TradeoffOptions&)>(&tradeoff));
static_assert(has<std::string(const Tradeoff&, Format)>(&to_text));
static_assert(has<std::string(const Document&, Format, const WriteOptions&)>(&to_text));
static_assert(has<Format(const Path&)>(&format_of));
static_assert(has<void(const Path&, const Document&, const WriteOptions&)>(&save));
static_assert(has<Document(const Path&)>(&load));
static_assert(has<Document(std::string, std::string_view)>(&parse_document));
static_assert(has<Dataset(const Path&, const ReadOptions&)>(&read_points));
static_assert(has<Dataset(std::string, std::string_view, const ReadOptions&)>(&parse_points));
static_assert(has<std::string_view(Unit)>(&unit_name));
static_assert(has<Unit(std::string_view)>(&unit_named));
static_assert(has<double(Unit)>(&millimetres_in));

TEST(Released, ArgumentsMayStillBeLeftOut) {
  const Points points =
      parse_points("0,0\n1,1\n2,4\n3,9\n4,16\n5,25\n6,36\n7,49\n", "a.csv").traces[0].points;
  const Spline line(1, {0, 0, 1, 1}, {{0, 0}, {2, 4}});
  EXPECT_FALSE(line.closed());
  EXPECT_EQ(line(0.5), (Doubles{1, 2}));
  EXPECT_EQ(line.evaluate(Doubles{0.5}), (Points{{1, 2}}));
  EXPECT_EQ(line.insert_knot(0.5).knots().size(), 5U);
  EXPECT_FALSE(tradeoff(points, FitOptions{}).front.empty());

  const Surface plane({1, 1}, {{{0, 0, 1, 1}, {0, 0, 1, 1}}}, {0, 1, 2, 3});
  EXPECT_EQ(plane(0.5, 0.5), 1.5);
  EXPECT_EQ(plane.evaluate({{0.5, 0.5}}), Doubles{1.5});
  Points grid;
  for (const double x : {0, 1, 2, 3, 4, 5}) {
    for (const double y : {0, 1, 2, 3, 4, 5}) grid.push_back({x, y, plane(x, y)});
  }
  EXPECT_FALSE(tradeoff(grid, SurfaceOptions{}).front.empty());

  const Document document{{fit(points), interpolate(points)}, {fit_surface(grid)}};
  const Path file = Path(::testing::TempDir()) / "batten_released.json";
  save(file, document);
  EXPECT_EQ(load(file), parse_document(to_text(document, Format::json), "text"));
  std::filesystem::remove(file);
  EXPECT_THROW(static_cast<void>(read_points(file)), InvalidInput);
}

TEST(Released, OptionsKeepTheirDefaults) {
  const FitOptions fit;
  EXPECT_TRUE(fit.kind == Kind::curve && fit.degree == 3 && fit.corners && fit.repair);
  EXPECT_FALSE(fit.closed || fit.polyline || fit.robust || fit.smoothing || fit.convex ||
               fit.concave);
  EXPECT_TRUE(fit.method == Method::automatic && fit.effort == Effort::normal && fit.threads == 0);
  EXPECT_TRUE(fit.curvature.max_angle == 30 && fit.curvature.readjust);
  EXPECT_TRUE(!fit.bisect.parallel && fit.bisect.kink_angle == 0.002);
  EXPECT_TRUE(fit.genetic.population == 80 && fit.genetic.generations == 200);
  EXPECT_TRUE(fit.genetic.pareto_fraction == 0.4 && fit.genetic.seed == 1);
  EXPECT_TRUE(fit.start.spacing == Spacing::automatic && fit.start.exponent == 0.5);
  EXPECT_TRUE(fit.start.min_exponent == 0.35 && fit.start.max_exponent == 0.65);
  EXPECT_TRUE(InterpolateOptions{}.degree == 3 && InterpolateOptions{}.kind == Kind::curve);
  EXPECT_TRUE(SurfaceOptions{}.degree == 3 && SurfaceOptions{}.repair && !SurfaceOptions{}.robust);
  EXPECT_TRUE(WriteOptions{}.feed == 600 && !WriteOptions{}.arcs && !WriteOptions{}.annotate);
  EXPECT_EQ(VirtualKnots{}.density, VirtualKnots::Density::distance);
  EXPECT_EQ(TradeoffOptions{}.measure, ErrorMeasure::max);
}

}  // namespace
}  // namespace batten::released
