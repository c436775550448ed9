#include "rewrite/drawing/dxf_editor.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "support/strings.hpp"

namespace batten {
namespace {

constexpr std::string_view r13 = "AC1012";
constexpr int handle_code = 5;
constexpr int owner_code = 330;
/// It opens and closes a list of the objects that an entity is tied to.
constexpr int ties_code = 102;
constexpr int first_added_code = 1000;
/// Space, layout, layer, line type, material, colour, weight, scale, and the like.
constexpr std::array look_codes{67, 410, 8, 6, 347, 62, 370, 48, 60, 420, 430, 440, 390, 284};

std::string looks_of(const dxf::Record& entity) {
  std::string bytes;
  for (const int code : look_codes) {
    if (const dxf::Group* group = entity.find(code)) bytes += group->bytes;
  }
  return bytes;
}

std::string additions_to(const dxf::Record& entity) {
  std::string bytes;
  for (const dxf::Group& group : entity.groups) {
    if (group.code >= first_added_code) bytes += group.bytes;
  }
  return bytes;
}

/// Its owner, and if `with_ties` its ties before that.
std::string relations_of(const dxf::Record& entity, bool with_ties) {
  std::string bytes;
  bool among_ties = false;
  for (const dxf::Group& group : entity.groups) {
    if (group.code == ties_code) among_ties = group.value != "}";
    if (among_ties || group.code == ties_code ? with_ties : group.code == owner_code)
      bytes += group.bytes;
  }
  return bytes;
}

}  // namespace

bool lacks_splines(const dxf::File& file) {
  if (const dxf::Group* version = file.variable("$ACADVER")) return version->value < r13;
  const auto is_newer = [](const dxf::Block& block) {
    return std::ranges::any_of(block.entities, [](const dxf::Record& entity) {
      return is_one_of(entity.type(), {"LWPOLYLINE", "SPLINE", "ELLIPSE"});
    });
  };
  return !is_newer(file.model) && std::ranges::none_of(file.blocks, [&](const auto& entry) {
    return is_newer(entry.second);
  });
}

std::string traits_of(const dxf::Record& entity) { return looks_of(entity) + additions_to(entity); }

DxfEditor::DxfEditor(const dxf::File& file)
    : file_(file), has_subclasses_(!lacks_splines(file)), last_handle_(file.largest_handle) {
  const dxf::Group* version = file.variable("$ACADVER");
  has_light_polylines_ = has_subclasses_ && (version == nullptr || version->value != r13);
}

void DxfEditor::flush(std::string_view bytes) {
  (bytes_ += dxf::encode(groups_.take_text(), file_.encoding, line_end_)) += bytes;
}

void DxfEditor::mark(std::string_view subclass) {
  if (has_subclasses_) groups_.put(100, subclass);
}

void DxfEditor::begin(std::string_view type, const dxf::Record& model, bool is_heir) {
  groups_.put(0, type);
  if (const dxf::Group* handle = model.find(handle_code); handle != nullptr && is_heir) {
    flush(handle->bytes);
  } else if (handle != nullptr) {
    groups_.put(handle_code, Handle{++last_handle_});
  }
  flush(relations_of(model, is_heir));
  mark("AcDbEntity");
  flush(looks_of(model));
}

void DxfEditor::put_heavy(const DxfPolyline& polyline, const dxf::Record& model, bool is_heir) {
  const double elevation = polyline.plane.elevation;
  begin("POLYLINE", model, is_heir);
  mark("AcDb2dPolyline");
  groups_.put(66, 1, 10, 0.0, 20, 0.0, 30, elevation, 70, polyline.closed ? 1 : 0);
  groups_.put_extrusion(polyline.plane);
  flush(additions_to(model));
  for (const auto& [point, bulge] : polyline.vertices) {
    begin("VERTEX", model, false);
    mark("AcDbVertex");
    mark("AcDb2dVertex");
    groups_.put_point(place_of(point, elevation));
    if (bulge != 0) groups_.put(42, bulge);
  }
  begin("SEQEND", model, false);
}

void DxfEditor::replace(std::span<const dxf::Record* const> old,
                        std::span<const DxfEntity> entities) {
  const dxf::Record& model = *old.front();
  line_end_ = model.head.bytes.ends_with("\r\n") ? "\r\n" : "\n";
  for (const DxfEntity& entity : entities) {
    const bool is_heir = &entity == entities.data();
    if (const auto* polyline = std::get_if<DxfPolyline>(&entity);
        polyline != nullptr && !has_light_polylines_) {
      put_heavy(*polyline, model, is_heir);
      continue;
    }
    begin(dxf_type(entity), model, is_heir);
    groups_.put_geometry(entity, has_subclasses_);
    flush(additions_to(model));
  }
  for (const dxf::Record* record : old)
    edits_.push_back({record->bytes(), std::exchange(bytes_, "")});
}

std::vector<Edit> DxfEditor::edits() && {
  if (const dxf::Group* seed = file_.variable("$HANDSEED");
      seed != nullptr && last_handle_ != file_.largest_handle) {
    groups_.put(handle_code, Handle{last_handle_ + 1});
    flush();
    edits_.push_back({seed->bytes, bytes_});
  }
  return std::move(edits_);
}

}  // namespace batten
