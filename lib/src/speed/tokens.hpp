#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace eikopack {

struct Token {
  enum class Kind { number, name, symbol, end };

  Kind kind = Kind::end;
  /// The plain spelling: lower case, and ASCII for every typographic sign.
  std::string text;
  double number = 0;
  /// The byte of the formula at which it starts.
  std::size_t offset = 0;
};

/// The tokens of a formula, the last of them `end`.
std::vector<Token> tokenise(std::string_view formula);

/// Throws an `InputError` that points at byte `offset` of the formula.
[[noreturn]] void refuse_formula(std::string_view formula, std::size_t offset, std::string_view cause);

}  // namespace eikopack
