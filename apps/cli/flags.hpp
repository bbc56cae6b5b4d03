#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "eikopack/geometry/point.hpp"

namespace eikopack::cli {

struct Flag {
  /// Such as "-o,--output". Without a dash, it is a positional argument.
  std::string name;
  /// What the help calls the value. Empty for a switch.
  std::string value_name;
  std::string help;
  /// May throw `InputError`; the flag's name is put before the message.
  std::function<void(const std::string&)> take;
  std::string heading;
  bool repeatable = false;
  bool required = false;
};

/// A command's flags. They are listed apart from CLI11, whose header takes long to compile.
/// Each method stores the value, once it is parsed, in `target`.
class Flags {
 public:
  /// Flags from here on are listed under this heading.
  void heading(std::string heading) { heading_ = std::move(heading); }

  Flag& add(std::string name, std::string value_name, std::string help,
            std::function<void(const std::string&)> take);
  Flag& toggle(std::string name, std::string help, bool& target);
  Flag& text(std::string name, std::string value_name, std::string help, std::optional<std::string>& target);
  Flag& positive(std::string name, std::string value_name, std::string help, std::optional<double>& target);
  Flag& count(std::string name, std::string value_name, std::string help, std::optional<std::size_t>& target,
              std::size_t least = 0, std::size_t most = SIZE_MAX);

  /// `names` has a bar between the names, in the order of the enumeration.
  template <class Enum>
  Flag& choice(const std::string& name, const std::string& names, const std::string& help, Enum& target) {
    return add(name, names, help, [&target, names](const std::string& value) {
      target = static_cast<Enum>(index_among(names, value));
    });
  }

  /// The place of `value` among names with bars between them. Throws `InputError` if it is not there.
  static std::size_t index_among(std::string_view names, std::string_view value);

  const std::vector<Flag>& all() const { return flags_; }

 private:
  std::vector<Flag> flags_;
  std::string heading_ = "Options";
};

// These throw `InputError`.
std::size_t parse_count(std::string_view text, std::size_t least = 0, std::size_t most = SIZE_MAX);
/// A positive number, or a fraction such as 1/3.
double parse_positive(std::string_view text);
/// "X,Y".
Point parse_point(std::string_view text);

}  // namespace eikopack::cli
