#pragma once

#include <stdexcept>

namespace eikopack {

/// Base of everything that the library throws. `what()` is one line that names the cause and the place.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The caller's input is wrong, or past a stated limit.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The input is sound, but a solver could not finish.
class SolverError : public Error {
 public:
  using Error::Error;
};

/// A file could not be written. An earlier file of that name is still whole.
class WriteError : public Error {
 public:
  using Error::Error;
};

}  // namespace eikopack
