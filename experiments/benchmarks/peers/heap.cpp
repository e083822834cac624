// A bare event loop on std::priority_queue, with no cancelling and no checks.
#include <queue>

#include "models.h"

struct Event {
  double time;
  uint64_t order;
  void (*handler)();
  bool operator<(const Event& other) const { return time > other.time || (time == other.time && order > other.order); }
};

static std::priority_queue<Event> events;
static double now;
static uint64_t pushed;
static bool stopped;

static void after(double delay, void (*handler)()) { events.push({now + delay, pushed++, handler}); }
static void stop() { stopped = true; }
static double clock_now() { return now; }

static void run() {
  while (!stopped) {
    Event next = events.top();
    events.pop();
    now = next.time;
    next.handler();
  }
}
