// A single-purpose yardstick for the failure-aware study, with one pick and capacities of 1: no
// event loop, no checks on decisions, no output files and no optimum. Per replication it draws one
// uniform i.i.d. arrival for each type, and runs greedy and Ranking. It prints their mean values.
#include "chances.h"

int main(int argc, char **argv) {
  const Graph graph = readGraph(argc, argv);
  const auto &adj = graph.adj;
  const int n = graph.nodes;
  mt19937_64 rng(1);
  vector<int> arrivals(adj.size());
  vector<double> room(n);   // the chance that nobody has accepted the node
  vector<uint64_t> key(n);  // n times the requests that it was given, plus its rank
  auto assign = [&](const Edge *e) {
    double gain = e->p * room[e->node];
    room[e->node] -= gain;
    return gain;
  };
  long replications = atol(argv[2]);
  double greedy = 0, ranking = 0;
  for (long r = 0; r < replications; r++) {
    for (int &t : arrivals) t = (__uint128_t)rng() * adj.size() >> 64;

    fill(room.begin(), room.end(), 1);
    for (int t : arrivals)
      if (const Edge *e = best(adj[t], room)) greedy += assign(e);

    fill(room.begin(), room.end(), 1);
    iota(key.begin(), key.end(), 0), shuffle(key.begin(), key.end(), rng);
    for (int t : arrivals)
      if (const Edge *e = least(adj[t], key)) ranking += assign(e), key[e->node] += n;
  }
  printf("{\"greedy\": %f, \"ranking\": %f}\n", greedy / replications, ranking / replications);
}
