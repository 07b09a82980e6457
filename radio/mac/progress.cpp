#include "radio/mac/progress.hpp"

#include <algorithm>

namespace talkaround::radio {

void ProgressReporter::collect(SendQueue& queue, Subframe aired) {
    using Stage = FrameProgress::Stage;
    if (!queue.has_news()) {
        return;
    }
    const SendQueue::News news = queue.take_news();
    dropped_ += news.dropped.size();
    const auto add = [&](const std::vector<Ticket>& tickets, Stage stage, Subframe at) {
        for (const Ticket ticket : tickets) {
            if (ticket != Ticket{}) {
                due_.push_back({{ticket, stage}, at});
            }
        }
    };
    add(news.started, Stage::started, 0);
    add(news.dropped, Stage::dropped, 0);
    add(news.completed, Stage::aired, aired);
}

void ProgressReporter::report(Subframe now, std::vector<FrameProgress>& progress) {
    std::erase_if(due_, [&](const Due& due) {
        if (due.at <= now) {
            progress.push_back(due.progress);
        }
        return due.at <= now;
    });
}

Subframe ProgressReporter::next_report(const SendQueue& queue) const {
    if (queue.has_news()) {
        return 0;
    }
    return due_.empty() ? no_report : std::ranges::min(due_, {}, &Due::at).at;
}

}  // namespace talkaround::radio
