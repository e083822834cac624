// Times CLP on an LP: clp FILE.mps dual|auto [COUNTS]
// Each line of COUNTS gives new limits for the last rows, to be solved from the basis before.
#include <coin/ClpSimplex.hpp>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

int main(int argc, char **argv) {
  ClpSimplex lp;
  lp.setLogLevel(0);
  if (argc < 3 || lp.readMps(argv[1])) return 2;
  std::vector<std::string> samples;
  if (argc > 3) {
    std::ifstream file(argv[3]);
    for (std::string line; std::getline(file, line);) samples.push_back(line);
  } else {
    samples.push_back("");
  }
  double seconds = 0, value = 0;
  for (const auto &sample : samples) {
    std::istringstream words(sample);
    std::vector<double> limits(std::istream_iterator<double>(words), {});
    for (size_t i = 0; i < limits.size(); i++) lp.setRowUpper(lp.numberRows() - limits.size() + i, limits[i]);
    std::clock_t start = std::clock();
    std::string(argv[2]) == "dual" ? lp.dual() : lp.initialSolve();
    seconds += double(std::clock() - start) / CLOCKS_PER_SEC;
    value -= lp.objectiveValue();
  }
  std::printf("{\"seconds\": %g, \"value\": %.17g}\n", seconds, value);
}
