// libFuzzer's way in. TALKAROUND_FUZZ names the target; with none it lists them.

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>

#include "tests/fuzz/targets.hpp"

namespace {

talkaround::fuzz::Target chosen{};

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
    const char* const name = std::getenv("TALKAROUND_FUZZ");
    for (const auto& target : talkaround::fuzz::all_targets()) {
        chosen = name != nullptr && name == target.name ? target : chosen;
    }
    if (chosen.run == nullptr) {
        for (const auto& target : talkaround::fuzz::all_targets()) {
            std::puts(std::string{target.name}.c_str());
        }
        std::exit(name == nullptr ? 0 : 2);
    }
    if (const char* const folder = std::getenv("TALKAROUND_SEEDS")) {
        for (int number = 0; const talkaround::Bytes& seed : chosen.seeds()) {
            std::ofstream(std::string{folder} + "/seed-" + std::to_string(++number))
                .write(reinterpret_cast<const char*>(seed.data()), std::ssize(seed));
        }
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t count) {
    chosen.run({bytes, count});
    return 0;
}
