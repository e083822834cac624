// A single-purpose yardstick for the allocation study: no event loop, no checks on decisions,
// no optimum, no output files. Per replication it draws each period's customer, and runs
// first-come and bid prices. The prices come from an LP, which is solved at SOLVES even times.
//
//   ./allocation AIRLINE_FILE REPLICATIONS SOLVES
//
// It prints the two mean revenues.
#include <algorithm>
#include <array>
#include <cstdio>
#include <fstream>
#include <map>
#include <random>
#include <sstream>
#include <vector>
using namespace std;

struct Trip { double fare; vector<int> legs; };
vector<Trip> trips;

// bidPrices gives the duals of the legs in: max fare·x, with x within the seats and 0 ≤ x ≤ demand.
// It is the simplex method on a dense tableau. A variable at its upper bound is replaced by its complement.
vector<double> bidPrices(const vector<double> &seats, const vector<double> &demand) {
  const int m = seats.size(), n = trips.size(), last = n + m;
  vector<vector<double>> t(m + 1, vector<double>(last + 1));
  vector<double> upper = demand;
  upper.resize(last, 1e30);
  vector<int> basis(m);
  for (int j = 0; j < n; j++) {
    t[m][j] = -trips[j].fare;
    for (int leg : trips[j].legs) t[leg][j] = 1;
  }
  for (int i = 0; i < m; i++) basis[i] = n + i, t[i][n + i] = 1, t[i][last] = seats[i];
  auto complement = [&](int j) {
    for (auto &row : t) row[last] -= row[j] * upper[j], row[j] = -row[j];
  };
  for (;;) {
    int in = min_element(t[m].begin(), t[m].end() - 1) - t[m].begin(), out = -1;
    if (t[m][in] > -1e-9) return {t[m].begin() + n, t[m].end() - 1};
    double step = upper[in];
    for (int i = 0; i < m; i++) {
      double a = t[i][in];
      if (abs(a) < 1e-9) continue;
      double room = a > 0 ? t[i][last] / a : (t[i][last] - upper[basis[i]]) / a;
      if (room < step) step = room, out = i;
    }
    if (out < 0) {
      complement(in);
      continue;
    }
    if (t[out][in] < 0) complement(basis[out]);
    double pivot = t[out][in];
    for (double &a : t[out]) a /= pivot;
    for (int i = 0; i <= m; i++) {
      double times = t[i][in];
      if (i == out || times == 0) continue;
      for (int j = 0; j <= last; j++) t[i][j] -= times * t[out][j];
    }
    basis[out] = in;
  }
}

int main(int argc, char **argv) {
  if (argc != 4) return fputs("usage: allocation AIRLINE_FILE REPLICATIONS SOLVES\n", stderr), 2;
  const int replications = atoi(argv[2]), solves = atoi(argv[3]);
  ifstream file(argv[1]);
  stringstream numbers;
  for (string line; getline(file, line);) {
    erase_if(line, [](char c) { return c == '[' || c == ']'; });
    numbers << line.substr(0, line.find('#')) << '\n';
  }
  auto next = [&] {
    double v = 0;
    numbers >> v;
    return v;
  };
  const int periods = next();
  vector<double> seats(next());
  map<array<double, 2>, int> legs;
  for (size_t i = 0; i < seats.size(); i++) {
    legs.emplace(array{next(), next()}, i);
    seats[i] = next();
  }
  trips.resize(next());
  for (Trip &trip : trips) {
    auto [from, to, fareClass, fare] = array{next(), next(), next(), next()};
    trip.fare = fare;
    if (from != 0) trip.legs.push_back(legs[{from, 0}]);
    if (to != 0) trip.legs.push_back(legs[{0, to}]);
  }
  const int n = trips.size(), stretch = periods / solves;
  vector<discrete_distribution<int>> customer;  // n stands for nobody
  vector<vector<double>> demand(solves, vector<double>(n));  // from the start of each stretch
  for (int period = 0; period < periods; period++) {
    next();
    vector<double> chance(n + 1, 1);
    for (int j = 0; j < n; j++) {
      chance[j] = array{next(), next(), next(), next()}[3];
      chance[n] = max(0.0, chance[n] - chance[j]);
      for (int s = 0; s < solves && s * stretch <= period; s++) demand[s][j] += chance[j];
    }
    customer.emplace_back(chance.begin(), chance.end());
  }

  mt19937_64 random(1);
  const vector<double> opening = bidPrices(seats, demand[0]);
  double revenue[2] = {};
  vector<int> drawn(periods);
  vector<double> left, prices;
  for (int r = 0; r < replications; r++) {
    for (int period = 0; period < periods; period++) drawn[period] = customer[period](random);
    for (int priced = 0; priced < 2; priced++) {
      left = seats, prices = opening;
      for (int period = 0, done = 1; period < periods; period++) {
        if (priced && done < solves && period == done * stretch) prices = bidPrices(left, demand[done++]);
        if (drawn[period] == n) continue;
        const Trip &trip = trips[drawn[period]];
        bool fits = true;
        double price = 0;
        for (int leg : trip.legs) fits &= left[leg] >= 1, price += prices[leg];
        if (!fits || (priced && trip.fare < price - 1e-6)) continue;
        for (int leg : trip.legs) left[leg]--;
        revenue[priced] += trip.fare;
      }
    }
  }
  printf("%.2f %.2f\n", revenue[0] / replications, revenue[1] / replications);
}
