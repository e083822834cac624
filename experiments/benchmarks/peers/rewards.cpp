// A single-purpose yardstick for the rewards study: no event loop, no checks on decisions, no
// output files and no optimum. Per replication it draws one uniform i.i.d. arrival for each type,
// and runs greedy, Ranking and Balance. It prints their mean values.
#include "chances.h"

// g is e^(x+1) E1(x+1), by 30 terms of its continued fraction.
static double g(double load) {
  double z = load + 1, tail = 0;
  for (double k = 30; k > 0; k--) tail = k * k / (z + 2 * k + 1 - tail);
  return 1 / (z + 1 - tail);
}

int main(int argc, char **argv) {
  const Graph graph = readGraph(argc, argv);
  const auto &adj = graph.adj;
  const int n = graph.nodes;
  mt19937_64 rng(1);
  auto succeeds = [&](const Edge *e) { return (rng() >> 11) * 0x1p-53 < e->p; };
  vector<int> arrivals(adj.size());
  vector<double> factor(n), load(n);
  vector<uint64_t> key(n);
  long replications = atol(argv[2]), greedy = 0, ranking = 0, balance = 0;
  for (long r = 0; r < replications; r++) {
    for (int &t : arrivals) t = (__uint128_t)rng() * adj.size() >> 64;

    fill(factor.begin(), factor.end(), 1);
    for (int t : arrivals) {
      const Edge *e = nullptr;
      if (!graph.equal) e = best(adj[t], factor);
      else for (const Edge &first : adj[t]) if (factor[first.node] > 0) { e = &first; break; }
      if (e && succeeds(e)) factor[e->node] = 0, greedy++;
    }

    iota(key.begin(), key.end(), 0), shuffle(key.begin(), key.end(), rng);
    for (int t : arrivals)
      if (const Edge *e = least(adj[t], key); e && succeeds(e)) key[e->node] = out, ranking++;

    fill(key.begin(), key.end(), 0), fill(load.begin(), load.end(), 0), fill(factor.begin(), factor.end(), g(0));
    for (int t : arrivals) {
      const Edge *e = graph.equal ? least(adj[t], key) : best(adj[t], factor);
      if (!e) continue;
      if (succeeds(e)) key[e->node] = out, factor[e->node] = 0, balance++;
      else if (graph.equal) key[e->node]++;
      else factor[e->node] = g(load[e->node] += e->p);
    }
  }
  double runs = replications;
  printf("{\"greedy\": %f, \"ranking\": %f, \"balance\": %f}\n", greedy / runs, ranking / runs, balance / runs);
}
