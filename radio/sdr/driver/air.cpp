#include "radio/sdr/driver/air.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <fstream>
#include <stdexcept>
#include <system_error>

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/futex.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace talkaround::radio::driver {
namespace {

using BootId = std::array<char, 36>;

// Written once, before the file has its name.
struct Header {
    std::array<char, 16> magic{"talkaround air\n"};
    std::uint64_t version = 2;
    Pace pace;
    Deadline made{};
    BootId boot{};
};

BootId boot_id() {
    BootId id{};
    std::ifstream("/proc/sys/kernel/random/boot_id").read(id.data(), id.size());
    return id;
}

[[noreturn]] void fail(std::string_view action, const std::string& path) {
    const int error = errno;
    throw std::system_error(error, std::generic_category(), fmt::format("cannot {} the air {}", action, path));
}

// A slot is held by a lock on the byte of that number.
struct flock lock_of(std::size_t slot) {
    return {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = static_cast<off_t>(slot), .l_len = 1};
}

}  // namespace

struct Air::Shared {
    struct Posted {
        Fault fault;
        std::atomic<bool> complete;
    };

    struct Reader {
        std::atomic<bool> reads;
        std::atomic<AirTime> until;
    };

    Header header;
    std::atomic<AirTime::rep> advanced;
    std::atomic<Deadline> next_step;  ///< In lockstep, the clock does not move before this.
    std::array<Reader, slot_count> readers;
    std::atomic<std::uint32_t> news;
    std::array<std::atomic<std::uint64_t>, counter_names.size()> counters;
    std::array<std::atomic<double>, slot_count> rates;
    std::array<std::atomic<bool>, slot_count> ever_claimed;
    std::atomic<std::uint64_t> fault_count;
    std::array<Posted, 4096> faults;
    std::array<Lane, slot_count> lanes;
};

void Air::Unmap::operator()(Shared* shared) const {
    munmap(shared, sizeof(Shared));
}

// The file is finished under another name and then linked, so nobody sees half of one and nothing is overwritten.
int Air::open_or_make(const std::string& path, Pace pace) {
    if (access(path.c_str(), F_OK) != 0) {
        std::string draft_path = path + ".XXXXXX";
        const FileDescriptor draft(mkostemp(draft_path.data(), O_CLOEXEC));
        if (draft.number() < 0) {
            fail("make", path);
        }
        const Header header{.pace = pace, .made = std::chrono::steady_clock::now(), .boot = boot_id()};
        const bool made = write(draft.number(), &header, sizeof header) == sizeof header &&
                          ftruncate(draft.number(), sizeof(Shared)) == 0 &&
                          (link(draft_path.c_str(), path.c_str()) == 0 || errno == EEXIST);
        unlink(draft_path.c_str());
        if (!made) {
            fail("make", path);
        }
    }
    const int descriptor = open(path.c_str(), O_RDWR | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY);
    if (descriptor < 0) {
        fail("open", path);
    }
    return descriptor;
}

Air::Air(const std::string& path, Pace pace) : file_(open_or_make(path, pace)) {
    struct stat status{};
    Header header;
    if (fstat(file_.number(), &status) != 0 || !S_ISREG(status.st_mode) ||
        pread(file_.number(), &header, sizeof header, 0) != sizeof header || header.magic != Header{}.magic) {
        throw std::runtime_error(fmt::format("{} is not an air; name a file that does not exist yet", path));
    }
    if (status.st_uid != geteuid()) {
        throw std::runtime_error(fmt::format("the air {} belongs to another user", path));
    }
    if (header.version != Header{}.version || status.st_size != sizeof(Shared)) {
        throw std::runtime_error(fmt::format("the air {} is damaged or of another version; delete it", path));
    }
    if (header.boot != boot_id()) {
        throw std::runtime_error(fmt::format("the clock of the air {} ended with a restart; delete it", path));
    }
    void* memory = mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED, file_.number(), 0);
    if (memory == MAP_FAILED) {
        fail("map", path);
    }
    shared_.reset(static_cast<Shared*>(memory));
}

AirTime Air::now() const {
    if (pace().lockstep) {
        return AirTime(shared_->advanced);
    }
    const auto elapsed = std::chrono::steady_clock::now() - shared_->header.made;
    return std::chrono::round<AirTime>(elapsed * pace().speed) + AirTime(shared_->advanced);
}

Pace Air::pace() const {
    return shared_->header.pace;
}

void Air::read_until(std::optional<AirTime> time) {
    Shared::Reader& reader = shared_->readers[*slot_];
    if (time) {
        reader.until = *time;
    }
    reader.reads = time.has_value();
    if (pace().lockstep) {
        step();
    }
}

// A radio that was killed has left its entry behind, but not its lock.
std::optional<AirTime> Air::awaited_by(std::size_t slot) const {
    const Shared::Reader& reader = shared_->readers[slot];
    if (!reader.reads || !is_held(slot)) {
        return std::nullopt;
    }
    return reader.until.load();
}

std::size_t Air::readers_behind() const {
    std::size_t behind = 0;
    for (std::size_t slot = 0; slot < slot_count; ++slot) {
        if (const auto awaited = awaited_by(slot); awaited && *awaited <= now()) {
            ++behind;
        }
    }
    return behind;
}

void Air::step() {
    // Sleeps always overrun a little. The clock may make up for that, but not for a radio that has held it up.
    constexpr std::chrono::milliseconds most_made_up{10};
    const Deadline host_time = std::chrono::steady_clock::now();
    const Deadline due = shared_->next_step;
    if (host_time < due) {
        return;
    }
    AirTime::rep from = shared_->advanced;
    AirTime goal = AirTime::max();
    for (std::size_t slot = 0; slot < slot_count; ++slot) {
        goal = std::min(goal, awaited_by(slot).value_or(goal));
    }
    if (goal != AirTime::max() && goal.count() > from &&
        shared_->advanced.compare_exchange_strong(from, goal.count())) {
        shared_->next_step = std::max(due, host_time - most_made_up) +
                             std::chrono::round<AirTime>((goal - AirTime(from)) / pace().speed);
        announce();
    }
}

void Air::advance(AirTime step) {
    shared_->advanced += step.count();
    announce();
}

std::uint32_t Air::news() const {
    return shared_->news;
}

void Air::announce() {
    ++shared_->news;
    syscall(SYS_futex, &shared_->news, FUTEX_WAKE, INT_MAX, nullptr, nullptr, 0);
}

void Air::sleep(AirTime time, Deadline deadline, std::uint32_t seen) const {
    double seconds = in_seconds(deadline - std::chrono::steady_clock::now());
    if (pace().speed > 0) {
        seconds = std::min(seconds, in_seconds(time - now()) / pace().speed);
    }
    if (seconds > 0) {
        const timespec span{static_cast<time_t>(seconds), static_cast<long>(std::fmod(seconds, 1) * 1e9)};
        syscall(SYS_futex, &shared_->news, FUTEX_WAIT, seen, &span, nullptr, 0);
    }
}

std::size_t Air::claim_slot() {
    for (std::size_t slot = 0; slot < slot_count; ++slot) {
        auto lock = lock_of(slot);
        if (fcntl(file_.number(), F_OFD_SETLK, &lock) == 0) {
            slot_ = slot;
            shared_->readers[slot].reads = false;
            shared_->rates[slot] = 0;
            shared_->ever_claimed[slot] = true;
            lane(slot).cancel_from(now());
            return slot;
        }
    }
    throw std::runtime_error(fmt::format("the air is full: it holds {} radios", slot_count));
}

bool Air::is_held(std::size_t slot) const {
    auto lock = lock_of(slot);
    return slot == slot_ || (fcntl(file_.number(), F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK);
}

void Air::check_rate(double rate) const {
    for (std::size_t slot = 0; slot < slot_count; ++slot) {
        const double held = shared_->rates[slot];
        if (held != 0 && held != rate && is_held(slot)) {
            throw std::runtime_error(
                fmt::format("all radios on one air share one sample rate: it is {} S/s, not {} S/s", held, rate));
        }
    }
}

// Holding comes before checking, so that of two radios that start together at least one sees the other.
void Air::hold_rate(double rate) {
    const double before = shared_->rates[*slot_].exchange(rate);
    try {
        if (rate != 0) {
            check_rate(rate);
        }
    } catch (const std::runtime_error&) {
        shared_->rates[*slot_] = before;
        throw;
    }
}

std::size_t Air::slots_used() const {
    const auto& claimed = shared_->ever_claimed;
    return claimed.rend() - std::find(claimed.rbegin(), claimed.rend(), true);
}

Lane& Air::lane(std::size_t slot) const {
    return shared_->lanes[slot];
}

void Air::count(Counter counter, std::uint64_t amount) {
    own_[static_cast<std::size_t>(counter)] += amount;
    shared_->counters[static_cast<std::size_t>(counter)] += amount;
}

std::uint64_t Air::total(Counter counter) const {
    return shared_->counters[static_cast<std::size_t>(counter)];
}

std::uint64_t Air::own(Counter counter) const {
    return own_[static_cast<std::size_t>(counter)];
}

void Air::post(const Fault& fault) {
    const std::uint64_t index = shared_->fault_count++;
    if (index >= shared_->faults.size()) {
        throw std::runtime_error(fmt::format("an air takes only {} faults", shared_->faults.size()));
    }
    shared_->faults[index].fault = fault;
    shared_->faults[index].complete = true;
    announce();
}

std::optional<Fault> Air::fault(std::size_t index) const {
    if (index >= shared_->faults.size() || !shared_->faults[index].complete) {
        return std::nullopt;
    }
    return shared_->faults[index].fault;
}

}  // namespace talkaround::radio::driver
