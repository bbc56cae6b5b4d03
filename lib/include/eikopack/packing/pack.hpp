#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "eikopack/cells/engine.hpp"
#include "eikopack/packing/packing.hpp"

namespace eikopack {

enum class Method {
  best,   ///< The strongest search that the library has.
  paper,  ///< The iteration of Kazakov, Lempert and Le, and nothing else.
};

struct Progress {
  std::size_t starts = 0;
  /// The best radius so far: an estimate, zero until there is one.
  double radius = 0;
  double seconds = 0;
  /// How much of the starts or of the time is used, from 0 to 1.
  double fraction = 0;
};

/// The search stops at whichever given bound comes first; with none, after a default number of starts.
/// Without a time limit or a target, the circles do not depend on the number of threads.
/// Callbacks may come from any thread, but never two at once.
struct PackOptions {
  Method method = Method::best;
  std::uint64_t seed = 1;
  std::optional<std::size_t> starts;
  /// Wall time in seconds, for the whole call.
  std::optional<double> time_limit;
  std::optional<double> target;
  /// Zero uses every core.
  std::size_t threads = 0;
  EngineOptions engine;
  /// Centres to start from, in the order of the classes. If there are too few, the search places the rest.
  /// If there are all, the result's radius is never below theirs.
  std::vector<Point> initial;
  std::function<void(const Progress&)> progress;
  /// Polled during the search. Once it returns true, `pack` returns the best packing so far.
  std::function<bool()> cancelled;
  /// Given the best packing so far, if it has changed, every `checkpoint_seconds`.
  std::function<void(const Packing&)> checkpoint;
  double checkpoint_seconds = 30;
};

/// Finds the centres that give the largest radius.
Packing pack(const Problem& problem, const PackOptions& options = {});

/// The packing that the given centres support, with no search.
Packing measure_packing(const Problem& problem, const std::vector<Point>& centres,
                        const MeshOptions& mesh = {});

}  // namespace eikopack
