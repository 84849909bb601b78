// The process's memory: made quick to get, and bounded.
#pragma once

namespace mech::cli {

/// Asks for the heap in huge pages once it is past its first few megabytes.
void prepare_heap();
/// Past `factor` times the usual limit, allocation fails, and the run ends in a `limit` error.
void limit_memory(double factor);

} // namespace mech::cli
