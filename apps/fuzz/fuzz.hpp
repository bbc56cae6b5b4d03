#pragma once

#include <string>

/// What each fuzzer defines: it parses a file's decoded text. An `InputError` is a fine outcome.
void fuzz_text(const std::string& text);
