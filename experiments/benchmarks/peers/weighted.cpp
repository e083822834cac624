// Times LEMON on maximum-weight matchings: weighted EDGES COUNTS blossom|simplex|scaling
// Each line of EDGES has a type, a node and a value. Each line of COUNTS says how often each
// type has come. Building the graph is not timed.
#include <lemon/cost_scaling.h>
#include <lemon/matching.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

struct Edge {
  int node;
  double value;
};
using Rows = std::vector<std::vector<Edge>>;
using Digraph = lemon::SmartDigraph;
static double seconds, greatest;

// LEMON's flows need whole costs.
static long whole(double value) { return std::lround(value / greatest * 1e11); }

template <class Solver>
static double flow(const Rows &rows, const std::vector<int> &counts) {
  Digraph g;
  Digraph::ArcMap<int> capacity(g);
  Digraph::ArcMap<long> cost(g);
  Digraph::ArcMap<double> values(g);
  Digraph::NodeMap<int> supply(g);
  auto addArc = [&](Digraph::Node from, Digraph::Node to, int amount, double value) {
    auto arc = g.addArc(from, to);
    capacity[arc] = amount;
    cost[arc] = -whole(value);
    values[arc] = value;
  };
  for (size_t v = 0; v < rows.size(); v++) g.addNode();
  auto sink = g.addNode();
  for (size_t v = 0; v < rows.size(); v++) addArc(g.nodeFromId(v), sink, 1, 0);
  for (size_t t = 0; t < rows.size(); t++) {
    if (counts[t] == 0 || rows[t].empty()) continue;
    auto type = g.addNode();
    supply[type] = counts[t];
    supply[sink] -= counts[t];
    addArc(type, sink, counts[t], 0);
    for (Edge e : rows[t]) addArc(type, g.nodeFromId(e.node), 1, e.value);
  }
  std::clock_t start = std::clock();
  Solver solver(g);
  solver.upperMap(capacity).costMap(cost).supplyMap(supply).run();
  seconds += double(std::clock() - start) / CLOCKS_PER_SEC;
  double total = 0;
  for (Digraph::ArcIt arc(g); arc != lemon::INVALID; ++arc) total += solver.flow(arc) * values[arc];
  return total;
}

static double blossom(const Rows &rows, const std::vector<int> &counts) {
  lemon::SmartGraph g;
  lemon::SmartGraph::EdgeMap<double> values(g);
  for (size_t v = 0; v < rows.size(); v++) g.addNode();
  for (size_t t = 0; t < rows.size(); t++)
    for (int copy = 0; copy < counts[t] && !rows[t].empty(); copy++) {
      auto request = g.addNode();
      for (Edge e : rows[t]) values.set(g.addEdge(request, g.nodeFromId(e.node)), e.value);
    }
  std::clock_t start = std::clock();
  lemon::MaxWeightedMatching<lemon::SmartGraph, decltype(values)> solver(g, values);
  solver.run();
  seconds += double(std::clock() - start) / CLOCKS_PER_SEC;
  return solver.matchingWeight();
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  std::string method = argv[3];
  auto solve = blossom;
  if (method == "simplex") solve = flow<lemon::NetworkSimplex<Digraph, int, long>>;
  if (method == "scaling") solve = flow<lemon::CostScaling<Digraph, int, long>>;
  Rows rows;
  double total = 0;
  std::ifstream edges(argv[1]), samples(argv[2]);
  for (std::string line; std::getline(samples, line);) {
    std::istringstream words(line);
    std::vector<int> counts(std::istream_iterator<int>(words), {});
    rows.resize(counts.size());
    Edge e;
    for (int t; edges >> t >> e.node >> e.value;) {
      rows[t].push_back(e);
      greatest = std::max(greatest, e.value);
    }
    total += solve(rows, counts);
  }
  std::printf("{\"seconds\": %g, \"value\": %.17g}\n", seconds, total);
}
