// bench_peers sisl|occt DIMENSION TOLERANCE: one cubic fit by SISL or OpenCASCADE. It reads
// doubles, the parameters and then the points, and writes doubles: the least seconds of a few runs,
// the full knot vector and the control points.
#include <GeomAPI_PointsToBSpline.hxx>
#include <Geom_BSplineCurve.hxx>
#include <sisl.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

#include "support/stopwatch.hpp"

namespace {

struct Request {
  int count;
  int dimension;
  double tolerance;
  double* parameters;
  double* points;
};

std::vector<double> sisl_fit(const Request& request) {
  constexpr int given_parameters = 3;
  constexpr int iterations = 20;
  std::vector<double> tolerances(static_cast<std::size_t>(request.dimension), request.tolerance);
  std::vector<double> errors = tolerances;
  SISLCurve* curve = nullptr;
  int status = 0;
  s1961(request.points, request.count, request.dimension, given_parameters, request.parameters,
        tolerances.data(), 1, 1, SISL_CRV_OPEN, 0.1, iterations, 4, &curve, errors.data(), &status);
  if (curve == nullptr || status < 0) return {};
  std::vector<double> spline(curve->et, curve->et + curve->in + 4);
  std::copy_n(curve->ecoef, curve->in * request.dimension, std::back_inserter(spline));
  freeCurve(curve);
  return spline;
}

std::vector<double> occt_fit(const Request& request) {
  TColgp_Array1OfPnt rows(1, request.count);
  for (int k = 0; k < request.count * request.dimension; ++k)
    rows((k / request.dimension) + 1).SetCoord((k % request.dimension) + 1, request.points[k]);
  const TColStd_Array1OfReal parameters(*request.parameters, 1, request.count);
  const auto curve =
      GeomAPI_PointsToBSpline(rows, parameters, 3, 3, GeomAbs_C2, request.tolerance).Curve();
  if (curve->Degree() != 3) return {};
  std::vector<double> spline(curve->KnotSequence().begin(), curve->KnotSequence().end());
  for (int k = 0; k < curve->NbPoles() * request.dimension; ++k)
    spline.push_back(curve->Pole((k / request.dimension) + 1).Coord((k % request.dimension) + 1));
  return spline;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  std::vector<double> input;
  for (double value = 0; std::fread(&value, sizeof(value), 1, stdin) == 1;) input.push_back(value);
  const int dimension = std::stoi(argv[2]);
  const int count = static_cast<int>(input.size()) / (dimension + 1);
  const Request request{count, dimension, std::stod(argv[3]), input.data(), input.data() + count};
  std::vector<double> spline;
  double seconds = HUGE_VAL;
  for (const batten::Stopwatch total; total.seconds() < 0.02;) {
    const batten::Stopwatch one;
    spline = (std::string(argv[1]) == "sisl" ? sisl_fit : occt_fit)(request);
    seconds = std::min(seconds, one.seconds());
  }
  spline.insert(spline.begin(), seconds);
  return spline.size() > 1 &&
                 std::fwrite(spline.data(), sizeof(double), spline.size(), stdout) == spline.size()
             ? 0
             : 1;
}
