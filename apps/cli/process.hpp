#pragma once

namespace eikopack::cli {

/// Starts the clock, makes an interrupt end the program with its own status, and makes a write to a closed
/// pipe or past a size limit fail like any other.
void prepare_process();

double seconds_since_start();

/// From now on an interrupt only sets `was_interrupted`, so that the command can write what it has.
/// Another one, a second or more later, still ends the program.
void defer_interrupts();
bool was_interrupted();

}  // namespace eikopack::cli
