// Patches in STEP: each is an ADVANCED_FACE, whose edges are given in space and on its surface.
#include <map>

#include "write/patch/cad_face.hpp"

namespace batten {
namespace {

class FaceWriter {
 public:
  FaceWriter(const CadFace& face, StepEntities& entities)
      : face_(face),
        entities_(entities),
        surface_(entities.surface(face.surface)),
        plane_(
            entities.add("(GEOMETRIC_REPRESENTATION_CONTEXT(2)PARAMETRIC_REPRESENTATION_CONTEXT()"
                         "REPRESENTATION_CONTEXT('',''))")) {}

  std::string write() {
    std::vector<std::string> bounds;
    for (const std::vector<CadEdge>& edges : face_.loops) {
      const std::string_view kind = bounds.empty() ? "OUTER_" : "";
      bounds.push_back(entities_.add("FACE_{}BOUND('',{},.T.)", kind, loop(edges)));
    }
    return entities_.add("ADVANCED_FACE({},{},{},.T.)", step_string(face_.surface.name),
                         step_list(bounds), surface_);
  }

 private:
  std::string vertex(const Point3& point) {
    std::string& known = vertices_[point];
    if (known.empty()) known = entities_.add("VERTEX_POINT('',{})", entities_.point(point));
    return known;
  }

  std::string on_surface(const CadEdge& edge) {
    const std::string curve = entities_.curve(edge.on_surface, "", 2);
    return entities_.add("PCURVE('',{},{})", surface_,
                         entities_.add("DEFINITIONAL_REPRESENTATION('',({}),{})", curve, plane_));
  }

  std::string edge_curve(const std::vector<CadEdge>& edges, std::size_t index) {
    const CadCurve& curve = edges[index].in_space;
    std::vector sides{on_surface(edges[index])};
    for (const CadEdge& other : edges) {
      if (other.twin == index) sides.push_back(on_surface(other));
    }
    const std::string geometry =
        entities_.add("{}_CURVE('',{},{},.CURVE_3D.)", sides.size() > 1 ? "SEAM" : "SURFACE",
                      entities_.curve(curve), step_list(sides));
    const std::string start = vertex(curve.points.front());
    return entities_.add("EDGE_CURVE('',{},{},{},.T.)", start, vertex(curve.points.back()),
                         geometry);
  }

  std::string loop(const std::vector<CadEdge>& edges) {
    std::vector<std::string> curves;
    std::vector<std::string> oriented;
    for (const CadEdge& edge : edges) {
      curves.push_back(edge.twin ? curves[*edge.twin] : edge_curve(edges, curves.size()));
      oriented.push_back(entities_.add("ORIENTED_EDGE('',*,*,{},{})", curves.back(),
                                       edge.forward ? ".T." : ".F."));
    }
    return entities_.add("EDGE_LOOP('',{})", step_list(oriented));
  }

  const CadFace& face_;
  StepEntities& entities_;
  std::string surface_;
  std::string plane_;
  std::map<Point3, std::string> vertices_;
};

}  // namespace

std::string add_step_faces(const Document& document, const std::string& context,
                           StepEntities& entities) {
  std::vector<std::string> models;
  for (const PatchResult& result : document.patches) {
    const std::string shell =
        entities.add("OPEN_SHELL('',({}))", FaceWriter(cad_face(result), entities).write());
    models.push_back(
        entities.add("SHELL_BASED_SURFACE_MODEL({},({}))", step_string(result.name), shell));
  }
  return entities.add("MANIFOLD_SURFACE_SHAPE_REPRESENTATION('',{},{})", step_list(models),
                      context);
}

}  // namespace batten
