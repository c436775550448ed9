#include "read/gcode/block.hpp"

#include <algorithm>
#include <cmath>

#include "read/numbers.hpp"
#include "support/strings.hpp"

namespace batten::gcode {
namespace {

void skip_blanks(std::string_view& text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
}

void skip_past(char last, std::string_view& text) {
  text.remove_prefix(std::min(text.find(last), text.size() - 1) + 1);
}

bool is_name_part(char c) { return is_letter(c) || c == '_'; }

std::string_view name_at(std::string_view text) {
  return {text.begin(), std::ranges::find_if_not(text, is_name_part)};
}

/// The words with which Fanuc, Siemens, Heidenhain and RepRapFirmware jump, move or transform.
bool is_statement(std::string_view name) {
  return is_one_of(to_lower(name),
                   {"if",    "while",  "goto",   "gotof",   "gotob", "do",     "repeat", "for",
                    "call",  "trans",  "atrans", "rot",     "arot",  "scale",  "ascale", "cip",
                    "begin", "mirror", "diamon", "amirror", "cycl",  "traori", "cycle"});
}

/// Removes #1, #<name> or [...], with any sign before it.
bool take_expression(std::string_view& text) {
  const std::size_t start = text.find_first_not_of("+-");
  if (start == std::string_view::npos || (text[start] != '#' && text[start] != '[')) return false;
  text.remove_prefix(std::min(text.find_first_not_of('#', start), text.size()));
  if (text.starts_with('<')) {
    skip_past('>', text);
  } else if (text.starts_with('[')) {
    for (std::size_t depth = 0; !text.empty();) {
      const char c = text.front();
      text.remove_prefix(1);
      if (c == '[') ++depth;
      if (c == ']' && --depth == 0) break;
    }
  } else {
    take_number(text, false);
  }
  return true;
}

int decimals_in(std::string_view number) {
  constexpr std::size_t most = 99;
  const std::size_t point = number.find('.');
  return point < number.size() ? static_cast<int>(std::min(number.size() - point - 1, most)) : 0;
}

/// Whether the words after this M code, up to any G, are its own: settings that look like axes.
/// The others switch the tool, the coolant or an output, and may share a line with a move.
bool owns_its_line(int code) {
  return code > 90 && code != 480 && code != 490 && (code < 620 || code > 680);
}

/// Whether the rest of the line is a message or a name, in which even "G1" means nothing.
bool takes_text(int code) {
  return code == 230 || code == 280 || code == 320 || code == 1170 || code == 1180 || code == 4860;
}

class BlockParser {
 public:
  BlockParser(std::string_view line, Block& block) : line_(line), rest_(line), block_(block) {}

  void parse() {
    if (rest_.starts_with("\xEF\xBB\xBF")) rest_.remove_prefix(3);
    for (skip_blanks(rest_); !rest_.empty(); skip_blanks(rest_)) {
      if (is_name_part(rest_.front())) {
        take_word();
      } else {
        take_mark();
      }
    }
  }

 private:
  void stop(Block::Kind kind, std::string_view culprit) {
    block_.kind = kind;
    block_.culprit = culprit;
    rest_ = {};
  }

  [[nodiscard]] bool at_start() const {
    return block_.g.empty() && block_.m.empty() && !block_.has_any(~bit('n'));
  }

  /// Of the settings of an M code, only those of subprograms and of the fan matter.
  [[nodiscard]] bool is_idle_setting(char letter) const {
    if (!in_settings_) return false;
    return letter == 's' ? !block_.m.has(1060) : letter != 'p' && letter != 'l';
  }

  void take_mark() {
    const std::string_view mark = rest_;
    switch (mark.front()) {
      case ';': {
        const std::size_t before = line_.size() - mark.size();
        block_.comment = line_.substr(line_.substr(0, before).find_last_not_of(" \t") + 1);
        rest_ = {};
        return;
      }
      case '(':
        skip_past(')', rest_);
        break;
      case '/':
        block_.optional = true;
        rest_.remove_prefix(1);
        take_number(rest_, false);
        break;
      case '%':
      case '*':
      case '\x1A':
        rest_ = {};
        break;
      case '$':
      case '@':
      case '{':
        return stop(Block::Kind::macro, mark);
      default:
        if (in_settings_) {
          rest_ = {};
        } else if (!take_assignment()) {
          stop(Block::Kind::unreadable, mark);
        }
    }
    block_.has_extras = true;
  }

  /// An assignment does nothing until its variable is used.
  bool take_assignment() {
    if (!take_expression(rest_)) return false;
    skip_blanks(rest_);
    if (!rest_.starts_with('=')) return false;
    rest_.remove_prefix(1);
    skip_blanks(rest_);
    return take_number(rest_, false) || take_expression(rest_);
  }

  void take_word() {
    const std::string_view word = rest_;
    const char letter = to_lower(word.front());
    rest_.remove_prefix(1);
    skip_blanks(rest_);
    const std::string_view digits = rest_;
    const std::optional<double> number = letter == '_' ? std::nullopt : take_number(rest_, false);
    if (!number) return take_bare_word(letter, word);
    if (letter == 'g' || letter == 'm') {
      if (!(letter == 'g' ? block_.g : block_.m).add(*number)) stop(Block::Kind::unreadable, word);
      in_settings_ = letter == 'm' && block_.g.empty() && owns_its_line(block_.m.all().back());
      if (in_settings_ && std::ranges::any_of(block_.m.all(), takes_text)) rest_ = {};
      return;
    }
    if (letter == 'o' && !name_at(trim(rest_)).empty() && at_start())
      return stop(Block::Kind::statement, word);
    if (is_idle_setting(letter)) return;
    block_.has_extras |= block_.has_any(bit(letter));
    block_.named |= bit(letter);
    block_.numbers[static_cast<std::size_t>(letter - 'a')] = *number;
    const int decimals = decimals_in(digits.substr(0, digits.size() - rest_.size()));
    if (letter == 'e') block_.extrusion_decimals = decimals;
    if (letter >= 'x') block_.decimals = std::max(block_.decimals, decimals);
  }

  /// A letter that no number follows.
  void take_bare_word(char letter, std::string_view word) {
    const std::string_view name = name_at(word);
    if (block_.m.has(980) && rest_.starts_with('"')) return stop(Block::Kind::macro, word);
    if (letter == 'o' && rest_.starts_with('<')) return stop(Block::Kind::statement, word);
    if (letter != '_' && letter != 'g' && letter != 'm' && take_expression(rest_)) {
      if (is_idle_setting(letter)) return;
      if (block_.computed == 0) block_.culprit = word;
      block_.computed |= bit(letter);
      block_.named |= bit(letter);
    } else if (in_settings_ || (block_.g.empty() && (block_.m.has(0) || block_.m.has(10)))) {
      rest_ = {};  // A printer shows a message as it pauses.
    } else if (is_statement(name)) {
      stop(Block::Kind::statement, word);
    } else if (rest_.starts_with('{') || (at_start() && (name.size() > 1 || letter == 't'))) {
      stop(Block::Kind::macro, word);
    } else if (letter != '_' && takes_bare_letters()) {
      block_.named |= bit(letter);
    } else {
      stop(Block::Kind::unreadable, word);
    }
  }

  /// Homing names its axes without numbers, and probing and cleaning have switches.
  [[nodiscard]] bool takes_bare_letters() const {
    return std::ranges::any_of(block_.g.all(), [](int code) {
      return code == 120 || (code >= 260 && code <= 350) || code == 760 || code == 800;
    });
  }

  std::string_view line_;
  std::string_view rest_;
  Block& block_;
  bool in_settings_ = false;
};

}  // namespace

bool Codes::add(double number) {
  if (size_ == codes_.size()) return false;
  codes_[size_++] = static_cast<int>(std::lround(10 * std::clamp(number, 0.0, 99999.0)));
  return true;
}

bool Codes::has(int code) const { return std::ranges::find(all(), code) != all().end(); }

Block parse_block(std::string_view line) {
  Block block;
  BlockParser(line, block).parse();
  return block;
}

std::string_view take_line(std::string_view& text) {
  std::size_t end = 0;
  while (end < text.size() && text[end] != '\n' && text[end] != '\r') ++end;
  const std::string_view line = text.substr(0, end);
  text.remove_prefix(end);
  // A file that was converted for Windows twice has two CR.
  if (text.starts_with("\r\r\n")) text.remove_prefix(1);
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  return line;
}

}  // namespace batten::gcode
