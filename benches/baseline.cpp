// The paper's searches as a careful programmer would write them without a delta table: one O(n)
// delta for each neighbour, in loops that the compiler vectorises, and a sorted archive. It is what
// benches/speed.py measures the engine against.
//
//     baseline mpls|gpls best|first|neutral SWAPS SEED < NUMBERS
//
// NUMBERS are n, the distances and two matrices of flows: whole, symmetric, and 0 on the diagonal.
// It prints the seconds, swaps, explorations and restarts, and then each member's costs and layout.

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <iostream>
#include <numeric>
#include <random>
#include <string>
#include <vector>

namespace {

using Costs = std::array<int64_t, 2>;
using Layout = std::vector<int32_t>;

struct Problem {
    size_t size;
    std::vector<int32_t> distances;
    std::array<std::vector<int32_t>, 2> flows;

    Costs evaluate(const Layout& at) const {
        Costs total{};
        for (size_t a = 0; a < size; ++a)
            for (size_t b = 0; b < a; ++b)
                for (size_t k : {0, 1})
                    total[k] += 2 * int64_t{flows[k][a * size + b]} * distances[at[a] * size + at[b]];
        return total;
    }

    // One loop serves both objectives. It has no branch, so it also counts a and b themselves, and
    // the sums start by making up for that. Sum is int32_t where no delta can overflow it.
    template <typename Sum>
    Costs after_swap(const Layout& at, Costs costs, size_t a, size_t b) const {
        const int32_t *from = &distances[at[a] * size], *to = &distances[at[b] * size];
        std::array<Sum, 2> sums;
        for (size_t k : {0, 1}) sums[k] = Sum{2} * flows[k][a * size + b] * from[at[b]];
        for (size_t g = 0; g < size; ++g) {
            const Sum shift = to[at[g]] - from[at[g]];
            for (size_t k = 0; k < 2; ++k) sums[k] += (flows[k][a * size + g] - flows[k][b * size + g]) * shift;
        }
        return {costs[0] + 2 * int64_t{sums[0]}, costs[1] + 2 * int64_t{sums[1]}};
    }
};

// Members by rising first cost. The costs lie apart from the layouts, for the binary search.
struct Front {
    std::vector<Costs> costs;
    std::vector<Layout> layouts;
    std::vector<uint8_t> is_open;

    bool covers(Costs point) const {
        auto beyond = std::upper_bound(costs.begin(), costs.end(), point);
        return beyond != costs.begin() && beyond[-1][1] <= point[1];
    }

    // The point is not covered.
    void add(Costs point, Layout layout) {
        size_t first = std::lower_bound(costs.begin(), costs.end(), point) - costs.begin(), last = first;
        while (last < costs.size() && costs[last][1] >= point[1]) ++last;
        auto splice = [&](auto& column, auto value) {
            if (first == last) return void(column.insert(column.begin() + first, std::move(value)));
            column[first] = std::move(value);
            column.erase(column.begin() + first + 1, column.begin() + last);
        };
        splice(costs, point);
        splice(layouts, std::move(layout));
        splice(is_open, uint8_t{1});
    }
};

class Search {
   public:
    uint64_t swaps = 0, explorations = 0, restarts = 0;
    Front best;

    Search(const Problem& problem, const std::string& strategy, uint64_t seed)
        : problem(problem), is_best(strategy == "best"), is_neutral(strategy == "neutral"),
          random(seed) {
        for (size_t b = 0; b < problem.size; ++b)
            for (size_t a = 0; a < b; ++a) pairs.push_back({uint16_t(a), uint16_t(b)});
        auto largest = [](auto& values) { return double(*std::max_element(values.begin(), values.end())); };
        double flow = std::max(largest(problem.flows[0]), largest(problem.flows[1]));
        is_narrow = flow * largest(problem.distances) * (problem.size + 2) < INT32_MAX;
    }

    void restart(bool is_genetic, uint64_t budget) {
        Layout start = is_genetic && restarts >= 10 ? child() : shuffled();
        Costs costs = problem.evaluate(start);
        // Deactivation: the members that are incomparable with the start stay, as explored ones.
        // They are never explored or merged again, so they need no layouts.
        Front own;
        for (Costs other : best.costs)
            if ((other[0] < costs[0] && other[1] > costs[1]) || (other[0] > costs[0] && other[1] < costs[1]))
                own.costs.push_back(other);
        own.layouts.resize(own.costs.size());
        own.is_open.resize(own.costs.size());
        own.add(costs, std::move(start));
        while (swaps < budget) {
            size_t open = std::count(own.is_open.begin(), own.is_open.end(), 1), place = 0;
            if (open == 0) break;
            for (size_t skipped = below(open); skipped >= own.is_open[place]; ++place)
                skipped -= own.is_open[place];
            own.is_open[place] = 0;
            is_narrow ? explore<int32_t>(own, place) : explore<int64_t>(own, place);
        }
        for (size_t place = 0; place < own.costs.size(); ++place)
            if (!best.covers(own.costs[place])) best.add(own.costs[place], std::move(own.layouts[place]));
        ++restarts;
    }

   private:
    const Problem& problem;
    const bool is_best, is_neutral;
    bool is_narrow;
    std::mt19937 random;
    std::vector<std::array<uint16_t, 2>> pairs;

    size_t below(size_t bound) { return uint64_t{random()} * bound >> 32; }

    template <typename Sum>
    void explore(Front& own, size_t place) {
        const Layout centre = own.layouts[place];
        const Costs before = own.costs[place];
        ++explorations;
        for (size_t turn = 0; turn < pairs.size(); ++turn) {
            if (!is_best) std::swap(pairs[turn], pairs[turn + below(pairs.size() - turn)]);
            auto [a, b] = pairs[turn];
            Costs after = problem.after_swap<Sum>(centre, before, a, b);
            ++swaps;
            if ((after[0] >= before[0] && after[1] >= before[1]) || own.covers(after)) continue;
            Layout neighbour = centre;
            std::swap(neighbour[a], neighbour[b]);
            own.add(after, std::move(neighbour));
            if (is_neutral || (!is_best && after[0] <= before[0] && after[1] <= before[1])) return;
        }
    }

    Layout shuffled() {
        Layout layout(problem.size);
        std::iota(layout.begin(), layout.end(), 0);
        std::shuffle(layout.begin(), layout.end(), random);
        return layout;
    }

    // Some exchanges towards another member, cycle by cycle, or else a rotation of random positions.
    Layout child() {
        size_t exchanges = 2 + below(std::max<size_t>(problem.size / 3, 3) - 2);
        swaps += exchanges;
        const Layout &parent = best.layouts[below(best.layouts.size())], order = shuffled();
        for (int attempts = below(2) ? 32 : 0; attempts > 0; --attempts) {
            const Layout& guide = best.layouts[below(best.layouts.size())];
            Layout walker = parent, home(problem.size);
            for (size_t g = 0; g < problem.size; ++g) home[guide[g]] = g;
            size_t left = exchanges;
            for (size_t g : order)
                for (; left > 0 && walker[g] != guide[g]; --left) std::swap(walker[g], walker[home[walker[g]]]);
            if (walker != guide) return walker;
        }
        Layout mutant = parent;
        for (size_t step = 0; step < exchanges; ++step) std::swap(mutant[order[step]], mutant[order[step + 1]]);
        return mutant;
    }
};

}  // namespace

int main(int count, char** arguments) {
    Problem problem{};
    std::cin >> problem.size;
    for (auto* matrix : {&problem.distances, &problem.flows[0], &problem.flows[1]}) {
        matrix->resize(std::min<size_t>(problem.size, 2048) * std::min<size_t>(problem.size, 2048));
        for (int32_t& entry : *matrix) std::cin >> entry;
    }
    if (count != 5 || !std::cin || problem.size < 4 || problem.size > 2048) {
        std::cerr << "usage: baseline mpls|gpls best|first|neutral SWAPS SEED < NUMBERS\n";
        return 2;
    }
    const uint64_t budget = std::stoull(arguments[3]);
    const auto started = std::chrono::steady_clock::now();
    Search search(problem, arguments[2], std::stoull(arguments[4]));
    while (search.swaps < budget) search.restart(std::string(arguments[1]) == "gpls", budget);
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - started;
    std::cout << seconds.count() << ' ' << search.swaps << ' ' << search.explorations << ' ' << search.restarts << '\n';
    for (size_t place = 0; place < search.best.costs.size(); ++place) {
        std::cout << search.best.costs[place][0] << ' ' << search.best.costs[place][1];
        for (auto location : search.best.layouts[place]) std::cout << ' ' << location;
        std::cout << '\n';
    }
}
