package arrivals

// A Model is a way in which requests come. Guarantees depend on it.
type Model int

// The models.
const (
	ModelOblivious     Model = iota // one sequence, fixed beforehand
	ModelAdaptive                   // an adversary that sees each decision
	ModelPermutation                // fixed requests in random order
	ModelIID                        // a fixed number of independent draws
	ModelPoisson                    // a Poisson process
	ModelHeterogeneous              // fixed requests, each with a random time
	ModelTimeVarying                // rates that change over time
)

// RandomOrder reports whether every order of a run's requests is equally likely.
func (m Model) RandomOrder() bool { return m == ModelPermutation || m == ModelIID || m == ModelPoisson }

// SameRequests reports whether every run has the same requests, in whatever order.
func (m Model) SameRequests() bool {
	return m == ModelOblivious || m == ModelPermutation || m == ModelHeterogeneous
}
