#pragma once

#include <string_view>

namespace eikopack::cli {

/// To standard output. Throws `WriteError`.
void print(std::string_view text);

/// Each is one line on standard error.
void warn(std::string_view message);
void report_error(std::string_view message);

/// Shown on standard error if that is a terminal, and wiped when it goes.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// `fraction` runs from 0 to 1. Calls in quick succession are passed over.
  void show(double fraction, std::string_view note);

 private:
  bool enabled_;
  double last_shown_ = 0;
};

}  // namespace eikopack::cli
