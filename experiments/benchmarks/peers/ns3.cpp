// ns-3's simulator, with its default scheduler.
#include <ns3/nstime.h>
#include <ns3/simulator.h>

#include "models.h"

static void after(double delay, void (*handler)()) { ns3::Simulator::Schedule(ns3::NanoSeconds(int64_t(delay * 1e9)), handler); }
static void stop() { ns3::Simulator::Stop(); }
static double clock_now() { return ns3::Simulator::Now().GetSeconds(); }
static void run() { ns3::Simulator::Run(); }
