// Cubic fits by SISL and OpenCASCADE, behind one C signature. Each takes rows of `dimension`
// numbers and their parameters, writes a full knot vector and control points into buffers of room
// for `most` of each, and returns the number of control points, or 0 if it fails.
#include <GeomAPI_PointsToBSpline.hxx>
#include <Geom_BSplineCurve.hxx>
#include <sisl.h>

#include <algorithm>
#include <vector>

extern "C" int sisl_fit(double* points, double* parameters, int count, int dimension,
                        double tolerance, int most, double* knots, double* controls) {
  constexpr int given_parameters = 3;
  constexpr int iterations = 20;
  std::vector<double> tolerances(static_cast<std::size_t>(dimension), tolerance);
  std::vector<double> errors = tolerances;
  SISLCurve* curve = nullptr;
  int status = 0;
  s1961(points, count, dimension, given_parameters, parameters, tolerances.data(), 1, 1,
        SISL_CRV_OPEN, 0.1, iterations, 4, &curve, errors.data(), &status);
  if (curve == nullptr) return 0;
  const int size = status >= 0 && curve->in + 4 <= most ? curve->in : 0;
  std::copy_n(curve->et, size + 4, knots);
  std::copy_n(curve->ecoef, size * dimension, controls);
  freeCurve(curve);
  return size;
}

extern "C" int occt_fit(const double* points, const double* parameters, int count, int dimension,
                        double tolerance, int most, double* knots, double* controls) {
  TColgp_Array1OfPnt rows(1, count);
  const TColStd_Array1OfReal given(*parameters, 1, count);
  for (int i = 0; i < count; ++i) {
    for (int a = 0; a < dimension; ++a) rows(i + 1).SetCoord(a + 1, points[i * dimension + a]);
  }
  try {
    const Handle(Geom_BSplineCurve) curve =
        GeomAPI_PointsToBSpline(rows, given, 3, 3, GeomAbs_C2, tolerance).Curve();
    if (curve->Degree() != 3 || curve->NbPoles() + 4 > most) return 0;
    std::copy_n(&curve->KnotSequence().First(), curve->NbPoles() + 4, knots);
    for (int i = 0; i < curve->NbPoles(); ++i) {
      for (int a = 0; a < dimension; ++a)
        controls[i * dimension + a] = curve->Pole(i + 1).Coord(a + 1);
    }
    return curve->NbPoles();
  } catch (const Standard_Failure&) {
    return 0;
  }
}
