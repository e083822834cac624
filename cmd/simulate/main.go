// Command simulate runs online algorithms, and scores them against the best decisions in hindsight.
package main

import "github.com/hindsight/hindsight/cmd/simulate/cli"

func main() { cli.Main() }
