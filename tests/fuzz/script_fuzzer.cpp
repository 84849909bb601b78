// For libFuzzer: any bytes, as a script that is run and reported, and as a Markdown document.
#include "course/notebook.hpp"

#include <chrono>
#include <future>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    const mech::Script script{"fuzz.mech", {bytes, bytes + size}};
    // A long search is no find, and would only keep the fuzzer from its next input.
    std::atomic<bool> stop = false;
    std::promise<void> done;
    [[maybe_unused]] const auto watch = std::async(std::launch::async, [&stop, finished = done.get_future()] {
        stop = finished.wait_for(std::chrono::milliseconds(300)) == std::future_status::timeout;
    });
    mech::Options options;
    options.stop = &stop;
    if (script.bytes.find("```") != std::string::npos && script.bytes.find('\0') == std::string::npos) {
        mech::course::weave(script, mech::Show::solution, "", options);
    } else if (size % 4 == 0) {
        mech::to_json(mech::run({script}, options));
    } else {
        mech::report(script, {static_cast<mech::Format>(size % 4)}, options);
    }
    done.set_value();
    return 0;
}
