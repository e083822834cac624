// The models of engine.go, for an engine that defines these four functions. Usage: PROGRAM PENDING EVENTS
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <vector>

static void after(double delay, void (*handler)());
static void run();
static void stop();
static double clock_now();

static std::vector<double> delays;
static long drawn, remaining, queued;

static double draw() { return delays[drawn++]; }

static void count() {
  if (--remaining == 0) stop();
}

static void again() {
  count();
  after(draw(), again);
}

static void depart() {
  count();
  if (--queued > 0) after(0.9 * draw(), depart);
}

static void arrive() {
  count();
  after(draw(), arrive);
  if (++queued == 1) after(0.9 * draw(), depart);
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  long pending = std::atol(argv[1]);
  remaining = std::atol(argv[2]);
  delays.resize(pending + 2 * remaining + 1);
  uint64_t state = 0;
  for (double& delay : delays) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    delay = -std::log(((state >> 11) + 0.5) / 0x1p53);
  }
  for (long i = 0; i < pending; i++) after(draw(), again);
  if (pending == 0) after(draw(), arrive);
  auto start = std::chrono::steady_clock::now();
  run();
  std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  std::printf("{\"seconds\": %g, \"value\": %.17g}\n", taken.count(), clock_now());
}
