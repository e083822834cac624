// Times LEMON on maximum matchings: lemon EDGES COUNTS flow|blossom
// Each line of COUNTS says how often each type has come. Building the graph is not timed.
#include <lemon/matching.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

#include <cstdio>
#include <ctime>
#include <fstream>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

using Rows = std::vector<std::vector<int>>;
static double seconds;

template <class Solve>
static int timed(Solve solve) {
  std::clock_t start = std::clock();
  int size = solve();
  seconds += double(std::clock() - start) / CLOCKS_PER_SEC;
  return size;
}

static int flow(const Rows &rows, const std::vector<int> &counts) {
  lemon::SmartDigraph g;
  lemon::SmartDigraph::ArcMap<int> capacity(g);
  for (size_t v = 0; v < rows.size(); v++) g.addNode();
  auto source = g.addNode(), sink = g.addNode();
  for (size_t v = 0; v < rows.size(); v++) capacity.set(g.addArc(g.nodeFromId(v), sink), 1);
  for (size_t t = 0; t < rows.size(); t++) {
    if (counts[t] == 0) continue;
    auto type = g.addNode();
    capacity.set(g.addArc(source, type), counts[t]);
    for (int v : rows[t]) capacity.set(g.addArc(type, g.nodeFromId(v)), 1);
  }
  return timed([&] {
    lemon::Preflow<lemon::SmartDigraph> solver(g, capacity, source, sink);
    solver.runMinCut();
    return solver.flowValue();
  });
}

static int blossom(const Rows &rows, const std::vector<int> &counts) {
  lemon::SmartGraph g;
  for (size_t v = 0; v < rows.size(); v++) g.addNode();
  for (size_t t = 0; t < rows.size(); t++)
    for (int copy = 0; copy < counts[t]; copy++) {
      auto request = g.addNode();
      for (int v : rows[t]) g.addEdge(request, g.nodeFromId(v));
    }
  return timed([&] {
    lemon::MaxMatching<lemon::SmartGraph> solver(g);
    solver.run();
    return solver.matchingSize();
  });
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  Rows rows;
  long total = 0;
  std::ifstream edges(argv[1]), samples(argv[2]);
  for (std::string line; std::getline(samples, line);) {
    std::istringstream words(line);
    std::vector<int> counts(std::istream_iterator<int>(words), {});
    rows.resize(counts.size());
    for (int t, v; edges >> t >> v;) rows[t].push_back(v);
    total += (std::string(argv[3]) == "flow" ? flow : blossom)(rows, counts);
  }
  std::printf("{\"seconds\": %g, \"value\": %ld}\n", seconds, total);
}
