#include "read/svg/scene.hpp"

#include <fmt/format.h>

#include "read/layer_choice.hpp"
#include "read/numbers.hpp"
#include "read/svg/colour.hpp"
#include "read/svg/expansion.hpp"
#include "read/svg/shapes.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"

namespace batten::svg {
namespace {

/// What an element takes from the one that holds or uses it.
struct Inherited {
  Transform transform{};
  Ruler ruler{};
  std::size_t depth = 0;
  std::string_view layer{};
  /// It is within a layer that the user named.
  bool chosen = false;
  /// The id of the nearest `use`, for shapes that have none.
  std::string_view name{};
  std::string_view visibility{};
  std::string_view stroke = "none";
  std::string_view fill = "black";
  std::string_view colour{};
  std::string_view marker = "none";
};

bool draws_nothing(const Element& element) {
  return element.tag.find(':') != std::string_view::npos ||
         is_one_of(element.tag,
                   {"defs", "title", "desc", "metadata", "style", "script", "symbol", "marker",
                    "clipPath", "mask", "pattern", "filter", "linearGradient", "radialGradient"});
}

/// The conditions by which a `switch` chooses, for a viewer in English with no extensions.
bool applies(const Element& element) {
  const Attribute* languages = element.find("systemLanguage");
  return element.find("requiredExtensions") == nullptr &&
         (languages == nullptr || languages->value.find("en") != std::string_view::npos);
}

/// Black is what is drawn by default, so it counts as no colour.
Pen pen_of(const Inherited& state) {
  const std::string_view paint = state.stroke == "none" ? state.fill : state.stroke;
  const auto colour = parse_colour(to_lower(paint) == "currentcolor" ? state.colour : paint);
  return {std::string(state.layer), colour == 0U ? std::nullopt : colour};
}

class Scene {
 public:
  Scene(const Tree& tree, const Styles& styles, const ReadOptions& options, Drawing& drawing,
        const std::function<void(const Shown&)>& visit)
      : tree_(tree), styles_(styles), choice_(options.layers), drawing_(drawing), visit_(visit) {}

  void show(const Sheet& sheet) {
    show(tree_.root(), {sheet.stretch, sheet.ruler}, nullptr);
    choice_.check();
  }

 private:
  /// `user` is the `use` that refers to this very element, if one does.
  void show(const Element& element, Inherited state, const Element* user) {
    check_depth(state.depth++);
    if (draws_nothing(element) && !(element.tag == "symbol" && user != nullptr)) return;
    const bool named = enter_layer(element, state);
    if (!named && is_hidden(element)) return drawing_.skip("hidden element");
    const bool goes_on = in_context(fmt::format("the element at byte {}", element.offset), [&] {
      inherit(element, state);
      if (named) state.visibility = "";
      return move_into(element, state, user) && show_own(element, state);
    });
    if (!goes_on) return;
    if (element.tag == "use") return show(*tree_.target_of(element), state, &element);
    for (const Element* child : element.children) {
      if (element.tag == "switch" && (draws_nothing(*child) || !applies(*child))) continue;
      show(*child, state, nullptr);
      if (element.tag == "switch") break;
    }
  }

  /// A layer is one of Inkscape's, or an outermost group with an id. Returns whether the element is
  /// a layer that the user named.
  bool enter_layer(const Element& element, Inherited& state) {
    const bool is_layer = element["inkscape:groupmode"] == "layer";
    if (element.tag != "g" || !(is_layer || (element.parent == &tree_.root() && state.depth == 2)))
      return false;
    const std::string_view label = element["inkscape:label"];
    state.layer = label.empty() ? element["id"] : label;
    const bool named = choice_.names(state.layer);
    state.chosen |= named;
    return named;
  }

  [[nodiscard]] bool is_hidden(const Element& element) const {
    std::string_view opacity = styles_.value(element, "opacity");
    return to_lower(styles_.value(element, "display")) == "none" || take_number(opacity) == 0;
  }

  void inherit(const Element& element, Inherited& state) {
    const auto take = [&](std::string_view property, std::string_view& value) {
      if (const std::string_view own = styles_.value(element, property); !own.empty()) value = own;
    };
    take("visibility", state.visibility);
    take("stroke", state.stroke);
    take("fill", state.fill);
    take("color", state.colour);
    take("marker", state.marker);
    take("marker-mid", state.marker);
    if (const std::string_view size = styles_.value(element, "font-size");
        is_physical(size) || size.ends_with("px") || parse_number(size)) {
      state.ruler.font_size = state.ruler.length(size, 0);
    }
    const auto has = [&](std::string_view property) {
      return styles_.value(element, property).starts_with("url");
    };
    if (has("clip-path") || has("mask")) drawing_.note("shapes that are clipped are read whole");
    if (has("marker") || has("marker-mid") || has("marker-end"))
      drawing_.note("markers, such as arrowheads, are not read");
  }

  /// Goes into the element's own coordinates. Returns false if there are none to go into.
  bool move_into(const Element& element, Inherited& state, const Element* user) {
    const auto value = [&](std::string_view name) { return styles_.value(element, name); };
    const Ruler ruler = state.ruler;
    const std::string_view transform = value("transform");
    if (!is_one_of(transform, {"", "none"}) && !is_one_of(value("transform-box"), {"", "view-box"}))
      return skipped("element that is transformed about its own box");
    state.transform =
        state.transform * parse_transform(transform, value("transform-origin"), ruler);
    if (element.tag == "use") {
      state.transform =
          state.transform * Transform{.e = ruler.x(value("x")), .f = ruler.y(value("y"))};
      if (!element["id"].empty()) state.name = element["id"];
    }
    if (element.parent == nullptr || !is_one_of(element.tag, {"svg", "symbol"})) return true;
    const auto side = [&](std::string_view name) -> std::string_view {
      if (user != nullptr && !styles_.value(*user, name).empty()) return styles_.value(*user, name);
      return value(name).empty() ? "100%" : value(name);
    };
    const Page port{ruler.x(value("x")), ruler.y(value("y")), ruler.x(side("width")),
                    ruler.y(side("height"))};
    if (port.width <= 0 || port.height <= 0) return skipped("element of no size");
    const Page view =
        parse_view_box(element["viewBox"]).value_or(Page{0, 0, port.width, port.height});
    state.transform = state.transform * view_transform(view, port, element["preserveAspectRatio"]);
    state.ruler = {view.width, view.height, ruler.font_size};
    return true;
  }

  /// Returns whether the element leads on to others.
  bool show_own(const Element& element, const Inherited& state) {
    if (element.tag == "use")
      return tree_.target_of(element) != nullptr || skipped("use of what is not in the file");
    if (is_one_of(element.tag, {"svg", "g", "a", "switch", "symbol"})) {
      if (element.text.find('&') != std::string::npos) drawing_.skip("XML entity");
      return true;
    }
    if (!state.chosen && !choice_.takes_all()) return skipped("element on another layer");
    if (!is_shape(element)) return skipped(element.tag);
    if (is_one_of(state.visibility, {"hidden", "collapse"})) return skipped("hidden element");
    const std::string data = path_data_of(element, styles_, state.ruler);
    if (data.empty()) return skipped("element of no size");
    if (state.stroke == "none" && state.fill == "none")
      drawing_.note("shapes with neither stroke nor fill are read too");
    visit_({element, data, state.transform, element["id"].empty() ? state.name : element["id"],
            pen_of(state), state.marker != "none"});
    return false;
  }

  bool skipped(std::string_view what) {
    drawing_.skip(what);
    return false;
  }

  const Tree& tree_;
  const Styles& styles_;
  LayerChoice choice_;
  Drawing& drawing_;
  const std::function<void(const Shown&)>& visit_;
};

}  // namespace

void for_each_shape(const Tree& tree, const Styles& styles, const Sheet& sheet,
                    const ReadOptions& options, Drawing& drawing,
                    const std::function<void(const Shown&)>& visit) {
  check_expansion(tree, styles);
  Scene(tree, styles, options, drawing, visit).show(sheet);
}

}  // namespace batten::svg
