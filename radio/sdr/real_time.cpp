#include "radio/sdr/real_time.hpp"

#include <ctime>

#include <sched.h>

namespace talkaround::radio {

bool ask_for_real_time(ThreadPriority priority) {
    const sched_param parameters{.sched_priority = static_cast<int>(priority)};
    // The threads that this one starts have no such need.
    return sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &parameters) == 0;
}

Doorbell::Doorbell() {
    sem_init(&rings_, 0, 0);
}

Doorbell::~Doorbell() {
    sem_destroy(&rings_);
}

void Doorbell::ring() {
    sem_post(&rings_);
}

void Doorbell::wait(std::chrono::nanoseconds longest) {
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    const std::chrono::nanoseconds end = std::chrono::nanoseconds{now.tv_nsec} + longest;
    const timespec deadline{now.tv_sec + end / std::chrono::seconds{1}, (end % std::chrono::seconds{1}).count()};
    sem_clockwait(&rings_, CLOCK_MONOTONIC, &deadline);
    while (sem_trywait(&rings_) == 0) {
    }
}

}  // namespace talkaround::radio
