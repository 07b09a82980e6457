#include "app/training/live_host.hpp"

#include <chrono>
#include <ctime>

#include "app/report/journal.hpp"
#include "app/report/phrases.hpp"
#include "app/support/files.hpp"
#include "app/support/output_file.hpp"
#include "app/training/host.hpp"

namespace talkaround::app {
namespace {

std::int64_t local_time_now() {
    const std::time_t now = std::time(nullptr);
    std::tm parts{};
    return now + localtime_r(&now, &parts)->tm_gmtoff;
}

Path journal_in_new(const Path& folder) {
    make_folder(folder);
    return folder / journal_file;
}

}  // namespace

LiveHost::LiveHost(const HostPlan& plan, const Path& folder, std::unique_ptr<SoundPath> sound)
    : sound_(std::move(sound)),
      host_(std::make_unique<Host>(plan, *sound_)),
      journal_(journal_in_new(folder), journal_heading(plan.scenario, plan.seed)) {
    pass_on(true);
    thread_ = std::jthread([this](const std::stop_token& stop) {
        try {
            run(stop);
            host_->finish();
        } catch (const std::exception&) {
            error_ = std::current_exception();
        }
        pass_on(true);
        ended_ = true;
    });
}

LiveHost::~LiveHost() = default;

void LiveHost::run(const std::stop_token& stop) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = Clock::now();
    bool paused = false;
    for (Instant next_status; !stop.stop_requested() && !host_->over();) {
        std::unique_lock lock(mutex_);
        const std::vector<Order> orders = std::exchange(orders_, {});
        paused = status_.paused && orders.empty();
        lock.unlock();
        for (const Order& order : orders) {
            host_->handle(order);
        }
        const Instant wall{std::chrono::duration_cast<Duration>(Clock::now() - start)};
        const bool caught_up = host_->turn(wall);
        const bool with_status = wall >= next_status || !orders.empty();
        next_status = with_status ? wall + 20ms : next_status;
        pass_on(with_status);
        if (caught_up) {
            std::this_thread::sleep_until(start + wall.time_since_epoch() + (paused ? 5ms : Exercise::tick_length));
        }
    }
}

void LiveHost::pass_on(bool with_status) {
    std::vector<Entry> entries = host_->take_entries();
    // The status is never older than the news of a seat.
    with_status |=
        std::ranges::any_of(entries, [](const Entry& one) { return holds_alternative<entry::Seat>(one.what); });
    std::optional<HostStatus> status = with_status ? std::optional{host_->status()} : std::nullopt;
    if (const std::int64_t local_time = local_time_now(); status && local_time != local_time_) {
        local_time_ = local_time;
        entries.insert(entries.begin(),
                       {entries.empty() ? status->now : entries.front().at, entry::Clock{local_time_}});
    }
    if (!entries.empty()) {
        journal_.write(entries);
    }
    const std::scoped_lock lock(mutex_);
    std::ranges::move(entries, std::back_inserter(entries_));
    if (status) {
        status_ = std::move(*status);
    }
}

void LiveHost::give(Order order) {
    const std::scoped_lock lock(mutex_);
    orders_.push_back(std::move(order));
}

std::vector<Entry> LiveHost::take_entries() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(entries_, {});
}

HostStatus LiveHost::status() const {
    const std::optional<std::string> failure = journal_.failure();
    const std::scoped_lock lock(mutex_);
    HostStatus status = status_;
    status.problem = failure ? "The exercise goes on, but is not being saved. " + *failure : status.problem;
    return status;
}

void LiveHost::finish() {
    if (thread_.joinable()) {
        thread_.request_stop();
        thread_.join();
        host_.reset();
        sound_.reset();
    }
    journal_.close();
    if (error_) {
        std::rethrow_exception(error_);
    }
    if (const auto failure = journal_.failure()) {
        throw std::runtime_error(*failure);
    }
}

Path fresh_path(const Path& parent, const std::string& exercise, const std::string& ending) {
    constexpr std::size_t longest_part = 40;
    std::string name = date_of(local_time_now(), "%Y-%m-%d-%H%M-");
    for (const char letter : exercise.substr(0, longest_part)) {
        const bool plain = static_cast<unsigned char>(letter) < 0x80 && std::isalnum(letter) != 0;
        name.append(plain || !name.ends_with('-') ? 1 : 0, plain ? static_cast<char>(std::tolower(letter)) : '-');
    }
    name.resize(name.find_last_not_of('-') + 1);
    return free_name(parent / name, "-", ending);
}

}  // namespace talkaround::app
