// A heuristic for chance-constrained design: start from all links, and drop the dear ones while the risk is met.
//
//     c++ -O2 -o prune prune.cpp
//     ./prune INSTANCE SEED RESTARTS

#include <algorithm>
#include <fstream>
#include <iostream>
#include <limits>
#include <numeric>
#include <random>

#include "json.hpp"

using Flags = std::vector<bool>;

struct Link {
    std::string id;
    double cost;
    bool existing;
};

struct Step {
    size_t link, node;
};

struct Scenario {
    double weight;
    Flags failed;
};

struct Instance {
    std::vector<Link> links;
    std::vector<std::vector<Step>> leaving;
    std::vector<size_t> terminals;
    std::vector<Scenario> scenarios;
    double allowance = 0;  // The most weight that may be disconnected.
};

Instance read_instance(const Json& file) {
    Instance instance;
    std::map<std::string, size_t> node, link;
    for (const Json& name : file["nodes"].items) node.emplace(name.text, node.size());
    instance.leaving.resize(node.size());
    for (const Json& entry : file["links"].items) {
        const size_t at = instance.links.size(), tail = node.at(entry["from"].text), head = node.at(entry["to"].text);
        const bool existing = entry.places.count("\"existing\"");
        link[entry["id"].text] = at;
        instance.links.push_back({entry["id"].text, existing ? 0 : entry["cost"].number(), existing});
        instance.leaving[tail].push_back({at, head});
        if (file["directed"].text != "true") instance.leaving[head].push_back({at, tail});
    }
    for (const Json& name : file["terminals"].items) instance.terminals.push_back(node.at(name.text));
    for (const Json& entry : file["scenarios"].items) {
        Scenario scenario{entry["weight"].number(), Flags(link.size())};
        for (const Json& id : entry["failed"].items) scenario.failed[link.at(id.text)] = true;
        instance.allowance += scenario.weight;
        instance.scenarios.push_back(scenario);
    }
    instance.allowance *= file["risk"].number() * (1 + 1e-12);
    return instance;
}

bool connects(const Instance& instance, const Flags& design, const Scenario& scenario) {
    Flags reached(instance.leaving.size());
    std::vector<size_t> queue{instance.terminals[0]};
    reached[queue[0]] = true;
    for (size_t at = 0; at < queue.size(); ++at)
        for (const Step& step : instance.leaving[queue[at]])
            if (design[step.link] && !scenario.failed[step.link] && !reached[step.node]) {
                reached[step.node] = true;
                queue.push_back(step.node);
            }
    return std::all_of(instance.terminals.begin(), instance.terminals.end(), [&](size_t node) { return reached[node]; });
}

bool feasible(const Instance& instance, const Flags& design) {
    double disconnected = 0;
    for (const Scenario& scenario : instance.scenarios)
        if (!connects(instance, design, scenario) && (disconnected += scenario.weight) > instance.allowance) return false;
    return true;
}

// Drop links in the order of their costs, each of which is blurred at random.
Flags prune(const Instance& instance, std::mt19937& random) {
    std::vector<double> blurred;
    for (const Link& link : instance.links) blurred.push_back(link.cost * (0.5 + random() / 0x1p32));
    std::vector<size_t> order(blurred.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return blurred[a] > blurred[b]; });
    Flags design(order.size(), true);
    for (size_t link : order) {
        design[link] = instance.links[link].existing;
        if (!feasible(instance, design)) design[link] = true;
    }
    return design;
}

void report(const Instance& instance, const Flags& design) {
    std::string ids;
    for (size_t link = 0; link < design.size(); ++link)
        if (design[link]) ids += (ids.empty() ? "" : ", ") + instance.links[link].id;
    // std::endl flushes, so the design counts even if the program is stopped at the time limit.
    std::cout << "{\"links\": [" << ids << "]}" << std::endl;
}

int main(int count, char** arguments) {
    if (count != 4) {
        std::cerr << "usage: prune INSTANCE SEED RESTARTS\n";
        return 2;
    }
    std::ifstream stream(arguments[1]);
    const Json file = read_json(stream);
    if (file["problem"].text != "\"chance-constrained\"") {
        std::cout << R"({"status": "unsupported", "message": "it is for chance-constrained design"})" << std::endl;
        return 0;
    }
    const Instance instance = read_instance(file);
    if (!feasible(instance, Flags(instance.links.size(), true))) {
        std::cout << R"({"status": "infeasible"})" << std::endl;
        return 0;
    }
    std::mt19937 random(std::stoul(arguments[2]));
    double best = std::numeric_limits<double>::infinity();
    for (int restarts = std::stoi(arguments[3]); restarts > 0; --restarts) {
        const Flags design = prune(instance, random);
        double cost = 0;
        for (size_t link = 0; link < design.size(); ++link) cost += design[link] * instance.links[link].cost;
        if (cost < best) {
            best = cost;
            report(instance, design);
        }
    }
    // A heuristic proves nothing. An exact method would print {"bound": ...} as it goes, and {"status": "optimal"}.
}
