#include "radio/mac/mode2/selection.hpp"

#include <bit>
#include <cmath>
#include <limits>
#include <utility>

namespace talkaround::radio {
namespace {

constexpr int first_pair_index = 8;
constexpr int last_pair_index = 35;

std::vector<PrbRange> subchannels(PrbRange pool) {
    std::vector<PrbRange> all;
    for (PrbRange prbs{pool.first, subchannel_prbs}; prbs.end() <= pool.end(); prbs.first = prbs.end()) {
        all.push_back(prbs);
    }
    return all;
}

// What sending on some blocks does to another's assignment, and to our hearing of it.
class Harm {
public:
    Harm(PrbRange prbs, const Assignment& other) : mask_(other.mask) {
        // A far sender is the better one to collide with, and our own group's the worst one to miss.
        constexpr double deafness = 8;
        constexpr double preempted = 1000;
        const double collision = prbs.overlaps(other.sci.prbs) ? 1 + std::floor(std::log10(1 + other.snr)) : 0;
        if (collision > 0 && entitlement_of(other.sci).preempts) {
            linear_ = preempted;
        } else {
            // Squared, because a block survives losing half of its repeats but not all.
            squared_ = collision + (other.process ? deafness : 0);
        }
    }

    bool none() const { return linear_ == 0 && squared_ == 0; }

    double in(TrpMask subframes) const {
        const int shared = std::popcount<TrpMask>(subframes & mask_);
        return shared * (linear_ + shared * squared_);
    }

private:
    TrpMask mask_;
    double linear_ = 0;
    double squared_ = 0;
};

// Keeps one of the offers with the lowest cost, each of them with the same chance.
class Cheapest {
public:
    explicit Cheapest(Random& random) : random_(random) {}

    void offer(DataResource resource, double cost) {
        if (cost < cost_) {
            cost_ = cost;
            ties_ = 0;
        }
        if (cost == cost_ && random_.below(++ties_) == 0) {
            resource_ = resource;
        }
    }

    void offer_pairs(PrbRange prbs, std::span<const Assignment> others, TrpMask own) {
        harms_.clear();
        for (const Assignment& other : others) {
            if (const Harm harm(prbs, other); !harm.none()) {
                harms_.push_back(harm);
            }
        }
        for (int index = first_pair_index; index <= last_pair_index; ++index) {
            const DataResource resource{prbs, *trp_mask(index)};
            if ((resource.mask & own) == 0) {
                double cost = 0;
                for (const Harm& harm : harms_) {
                    cost += harm.in(resource.mask);
                }
                offer(resource, cost);
            }
        }
    }

    DataResource resource() const { return resource_; }

private:
    Random& random_;
    std::vector<Harm> harms_;
    DataResource resource_;
    double cost_ = std::numeric_limits<double>::infinity();
    int ties_ = 0;
};

}  // namespace

double clash(DataResource resource, const Assignment& other) {
    return (resource.mask & other.mask) == 0 ? 0 : Harm(resource.prbs, other).in(resource.mask);
}

double clash(DataResource resource, std::span<const Assignment> others) {
    double harm = 0;
    for (const Assignment& other : others) {
        harm += clash(resource, other);
    }
    return harm;
}

DataResource select_resource(PrbRange pool, std::span<const Assignment> others, TrpMask own, Random& random) {
    Cheapest cheapest(random);
    for (const PrbRange prbs : subchannels(pool)) {
        cheapest.offer_pairs(prbs, others, own);
    }
    return cheapest.resource();
}

DataResource select_unshared(PrbRange pool, std::span<const Assignment> others, TrpMask own, Random& random) {
    TrpMask used = own;
    for (const Assignment& other : others) {
        used |= other.mask;
    }
    const DataResource unshared = select_resource(pool, others, used, random);
    return unshared.mask != 0 ? unshared : select_resource(pool, others, own, random);
}

DataResource sidestep(PrbRange pool, DataResource resource, std::span<const Assignment> others, Random& random) {
    Cheapest cheapest(random);
    for (const PrbRange prbs : subchannels(pool)) {
        const DataResource beside{prbs, resource.mask};
        // Staying costs a little more than an equal place.
        cheapest.offer(beside, clash(beside, others) + (beside == resource ? 0.5 : 0));
    }
    return cheapest.resource();
}

std::optional<DataResource> widen(DataResource resource, std::span<const Assignment> others, TrpMask barred,
                                  bool may_go_deaf, Random& random) {
    barred |= resource.mask;
    for (const Assignment& other : others) {
        if (resource.prbs.overlaps(other.sci.prbs) ||
            (other.process && (!may_go_deaf || is_voice(entitlement_of(other.sci).priority)))) {
            barred |= other.mask;
        }
    }
    Cheapest cheapest(random);
    cheapest.offer_pairs(resource.prbs, others, barred);
    if (cheapest.resource().mask == 0) {
        return std::nullopt;
    }
    resource.mask |= cheapest.resource().mask;
    return resource;
}

TrpMask subframes_to_yield(const Sci& mine, TrpMask own, const Assignment& other) {
    const TrpMask shared = own & other.mask;
    if (!other.process || 2 * std::popcount(shared) <= std::popcount(other.mask)) {
        return 0;
    }
    bool yield = std::pair{stream_tag(mine), mine.prbs.first} > std::pair{stream_tag(other.sci), other.sci.prbs.first};
    TrpMask yielded = 0;
    for (unsigned bit = 1; bit <= shared; bit <<= 1U) {
        if ((shared & bit) != 0 && std::exchange(yield, !yield)) {
            yielded |= static_cast<TrpMask>(bit);
        }
    }
    return yielded;
}

}  // namespace talkaround::radio
