#pragma once

#include <memory>
#include <span>

#include "cli/command.hpp"

namespace eikopack::cli {

/// Gives the flags to the command that the arguments name, and returns it. Returns null after printing the
/// help or the version. Throws `InputError` for arguments that make no sense.
Command* parse_arguments(std::span<char*> arguments, std::span<const std::unique_ptr<Command>> commands);

}  // namespace eikopack::cli
