#pragma once

#include <sys/resource.h>

namespace eikopack {

/// The most bytes that the process has held so far. So a benchmark that reports it is best run alone.
inline double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * usage.ru_maxrss;
}

}  // namespace eikopack
