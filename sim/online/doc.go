// Package online is what you need to define a problem of your own, or a policy that has a guarantee.
//
// Fill in a [Problem] and a [Policy], hand both to experiments.Register, and call cli.Main. Your program
// is then the command simulate, with one more problem. docs/own-problem.md builds a whole example.
//
// # The three parts of a problem
//
//   - Load reads the instance from an [Input]: keys through [Params], and tables through
//     [Input.Table], or row by row through a [File].
//   - NewWorld gives a [World], which plays one [Run]: it shows each request to the policy, checks
//     the decision, and returns the [Outcome]. A [Setting] has the forecast and the policy's random numbers.
//   - NewSolver gives a [Solver], which sees all the requests in [Hindsight], and returns the
//     [Benchmark] that each ratio is against.
//
// # Optional parts
//
//   - A [Mark] is a number that each request carries, such as a duration.
//   - A [Figure] adds a column to the results, and an [EventColumn] adds one to the trace.
//   - A [SearchSpace] lets `simulate worst` search for bad instances.
//   - An [Adversary] makes up requests as it watches the policy.
//   - A [Remote] lets a program in another language be the policy.
//   - [Paths] and a [Picture] have the report draw a run.
//
// # Testing
//
// A [Trial] plays one policy on one instance, with no scenario and no files. Package onlinetest
// checks a problem for the usual mistakes.
package online
