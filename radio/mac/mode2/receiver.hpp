#pragma once

#include <span>
#include <vector>

#include "radio/link.hpp"
#include "radio/mac/mode2/assignments.hpp"
#include "radio/mac/mode2/receipts.hpp"
#include "radio/mac/reassembler.hpp"

namespace talkaround::radio {

/// The receiving half of the Mode 2 MAC: searches the control pool and follows the assignments that are for us.
class Mode2Receiver {
public:
    Mode2Receiver(const Pools& pools, Phy& phy, Mode2Receipts& receipts);

    void listen_to(std::span<const Address> destinations);

    /// Whether this subframe of a period should be received as soon as it ends. The control pool can wait for its last.
    bool is_urgent(int offset) const;

    void receive(Subframe subframe, std::vector<IncomingFrame>& frames);

    std::span<const Assignment> assignments() const { return assignments_.all(); }
    LinkCounters counters() const;

private:
    void search_control(Subframe subframe);
    void receive_data(Subframe subframe, std::vector<IncomingFrame>& frames);

    Pools pools_;
    Phy& phy_;
    Mode2Receipts& receipts_;
    std::span<const std::vector<ControlCandidate>> control_candidates_;  ///< For each control subframe.
    std::vector<DataCandidate> data_candidates_;
    std::vector<Address> destinations_;
    Assignments assignments_;
    TrpMask wanted_subframes_ = 0;
    bool awaiting_block_ = false;
    Reassembler reassembler_;
    LinkCounters counts_;
};

}  // namespace talkaround::radio
