// STEP AP214: a product whose shape is a set of wires and surfaces, and one of the patches' faces.
#include "write/patch/cad_face.hpp"
#include "write/step_entities.hpp"
#include "write/writers.hpp"

namespace batten {

std::string write_step(const Document& document, const WriteOptions& options) {
  StepEntities entities;
  std::vector<std::string> items;
  for (const CadWire& wire : cad_wires(document, options, "STEP"))
    items.push_back(entities.wire(wire));
  for (const CadSurface& surface : cad_surfaces(document))
    items.push_back(entities.surface(surface));
  const std::string context = entities.context(document.unit);
  const auto add_product = [&](const std::string& name, const std::string& shape) {
    entities.add("SHAPE_DEFINITION_REPRESENTATION({},{})",
                 entities.product_shape(name.empty() ? "spline" : name), shape);
  };
  if (!items.empty()) {
    const bool wires = document.surfaces.empty();
    const std::string set =
        entities.add("GEOMETRIC_{}SET('',{})", wires ? "CURVE_" : "", step_list(items));
    add_product(wires ? document.splines[0].name : document.surfaces[0].name,
                entities.add("GEOMETRICALLY_BOUNDED_{}_SHAPE_REPRESENTATION('',({}),{})",
                             wires ? "WIREFRAME" : "SURFACE", set, context));
  }
  if (!document.patches.empty())
    add_product(document.patches[0].name, add_step_faces(document, context, entities));
  // The date is fixed, so that the same spline gives the same bytes.
  return "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('B-splines'),'2;1');\n"
         "FILE_NAME('','1970-01-01T00:00:00',(''),(''),'batten','batten','');\n"
         "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n" +
         entities.text + "ENDSEC;\nEND-ISO-10303-21;\n";
}

}  // namespace batten
