// The memory and the time of the process. The core counts its own work; these catch whatever that count misses.
#pragma once

#include <string>

namespace mech::cli {

/// Asks for the heap in huge pages once it is past its first few megabytes.
void prepare_heap();
/// Past `factor` times the usual limit, allocation fails, and the run ends in a `limit` error.
void limit_memory(double factor);

/// If it lives for `factor` times the usual processor time, the process ends with a `limit` error.
class Deadline {
public:
    enum class Form : bool { text, json };

    Deadline(double factor, const std::string& file, Form form = Form::text);
    ~Deadline();
    Deadline(const Deadline&) = delete;
    Deadline& operator=(const Deadline&) = delete;
};

} // namespace mech::cli
