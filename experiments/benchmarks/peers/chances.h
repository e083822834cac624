// The graph that the rewards and failure-aware yardsticks share.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <random>
#include <vector>
using namespace std;

struct Edge { int node; double p; };

struct Graph {
  vector<vector<Edge>> adj;  // by type, with rising nodes
  int nodes = 0;
  bool equal = true;  // all edges have one probability
};

// The file has a header, and then "type,node,probability" a line, counted from 0.
static Graph readGraph(int argc, char **argv) {
  FILE *f = argc == 3 ? fopen(argv[1], "r") : nullptr;
  if (!f) fprintf(stderr, "usage: %s EDGES REPLICATIONS\n", argv[0]), exit(2);
  Graph g;
  double p, before = -1;
  for (char line[256]; fgets(line, sizeof line, f);) {
    int t, v;
    if (sscanf(line, "%d,%d,%lf", &t, &v, &p) != 3) continue;
    if (t >= (int)g.adj.size()) g.adj.resize(t + 1);
    g.adj[t].push_back({v, p});
    g.nodes = max(g.nodes, v + 1);
    g.equal &= before < 0 || before == p;
    before = p;
  }
  for (auto &row : g.adj) sort(row.begin(), row.end(), [](Edge a, Edge b) { return a.node < b.node; });
  return g;
}

// best gives the first edge with the largest p * factor[node], or null if that is 0.
static inline const Edge *best(const vector<Edge> &row, const vector<double> &factor) {
  const Edge *chosen = nullptr;
  double top = 0;
  for (const Edge &e : row)
    if (double score = e.p * factor[e.node]; score > top) top = score, chosen = &e;
  return chosen;
}

// least gives the first edge with the least key[node], or null if all are out. Rows have under 2^16 edges.
const uint64_t out = 1ull << 46;
static inline const Edge *least(const vector<Edge> &row, const vector<uint64_t> &key) {
  uint64_t low = out << 16;
  for (size_t i = 0; i < row.size(); i++) low = min(low, key[row[i].node] << 16 | i);
  return low < out << 16 ? &row[low & 0xffff] : nullptr;
}
