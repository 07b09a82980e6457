#pragma once

#include <chrono>

#include <semaphore.h>

// What threads that must keep up with a device need of the system.

namespace talkaround::radio {

/// Above every ordinary thread, and below the kernel's interrupt threads, which bring the samples.
enum class ThreadPriority : int { radio = 10, stream = 20 };

/// For the calling thread. False where that is not permitted; the thread then goes on as it was.
bool ask_for_real_time(ThreadPriority priority);

/// Wakes one thread from another, which takes no lock to do so.
class Doorbell {
public:
    Doorbell();
    ~Doorbell();
    Doorbell(const Doorbell&) = delete;
    Doorbell& operator=(const Doorbell&) = delete;

    void ring();

    /// Until it has been rung since the last wait, or for `longest`. It may also return for no reason.
    void wait(std::chrono::nanoseconds longest);

private:
    // Not std::counting_semaphore, whose timed wait spins and yields first.
    sem_t rings_{};
};

}  // namespace talkaround::radio
