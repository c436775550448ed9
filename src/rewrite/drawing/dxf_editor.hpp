// Puts new entities among the old ones, in the encoding and the version of their file.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "read/dxf/file.hpp"
#include "rewrite/drawing/refitter.hpp"
#include "write/dxf_groups.hpp"

namespace batten {

/// Whether the file is of R12 or earlier, which has neither SPLINE nor LWPOLYLINE.
bool lacks_splines(const dxf::File& file);

/// The groups that say how an entity looks, and those that applications have added to it, as they
/// stand in the file. Entities that agree in them can be replaced together.
std::string traits_of(const dxf::Record& entity);

class DxfEditor {
 public:
  explicit DxfEditor(const dxf::File& file);

  /// The new entities get the traits and the place of the first old one, and the first of them gets
  /// its handle too.
  void replace(std::span<const dxf::Record* const> old, std::span<const DxfEntity> entities);

  std::vector<Edit> edits() &&;

 private:
  enum class Handle : std::uint64_t {};

  void begin(std::string_view type, const dxf::Record& model, bool is_heir);
  void put_heavy(const DxfPolyline& polyline, const dxf::Record& model, bool is_heir);
  void mark(std::string_view subclass);
  /// Encodes the groups that are waiting, and adds `bytes` of the source after them.
  void flush(std::string_view bytes = "");

  const dxf::File& file_;
  bool has_subclasses_;
  bool has_light_polylines_;
  std::uint64_t last_handle_;
  std::string_view line_end_ = "\n";
  DxfGroups groups_;
  std::string bytes_;
  std::vector<Edit> edits_;
};

}  // namespace batten
