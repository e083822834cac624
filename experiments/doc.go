// Package experiments runs studies from Go. It does all that the command simulate does.
//
// Describe a study with a [Scenario], which [Load] reads from a file, or [Scenario.Set] fills key by key.
// [Run] checks it, expands its sweep, runs the replications in parallel, and gives a [Result] with a
// [Row] for each point and policy. [Options] can add a [Policy] of your own, and store the results.
//
//   - [Summarize], [Replay] and [Report] work on a stored result folder.
//   - [Worst] searches small instances for a policy's worst case.
//   - [Reproduce] tests a study's claims.
//   - [Check] tells how a scenario and its files are read, and [List] what a scenario can name.
//   - [Register] adds a problem or a policy of your own, for every scenario to name.
//
// docs/scenarios.md lists a scenario's keys, and docs/go-policies.md has a whole program.
package experiments
