#include "read/svg/expansion.hpp"

#include <fmt/format.h>

#include <optional>
#include <vector>

#include <batten/error.hpp>

#include "support/unicode.hpp"

namespace batten::svg {
namespace {

class Census {
 public:
  Census(const Tree& tree, const Styles& styles)
      : tree_(tree), styles_(styles), known_(tree.elements().size()), begun_(known_.size()) {}

  /// The element itself, with all that it holds and uses.
  Copies contents_of(const Element& element, std::size_t depth) {
    if (const std::optional<Copies>& known = known_[element.index]) return *known;
    if (begun_[element.index])
      throw InvalidInput(fmt::format("the element {} uses itself", in_quotes(element["id"])));
    check_depth(depth);
    begun_[element.index] = true;
    Copies copies{1, static_cast<double>(styles_.size_of(element))};
    for (const Element* child : element.children) copies.add(contents_of(*child, depth + 1));
    if (const Element* target = element.tag == "use" ? tree_.target_of(element) : nullptr)
      copies.add(contents_of(*target, depth + 1));
    known_[element.index] = copies;
    return copies;
  }

 private:
  const Tree& tree_;
  const Styles& styles_;
  std::vector<std::optional<Copies>> known_;
  std::vector<bool> begun_;
};

}  // namespace

void check_expansion(const Tree& tree, const Styles& styles) {
  Copies copies = Census(tree, styles).contents_of(tree.root(), 0);
  for (const Element& element : tree.elements())
    copies.add({1, static_cast<double>(styles.size_of(element))}, -1);
  copies.check("the use elements", "elements");
}

}  // namespace batten::svg
