// Package python has no Go code. Its tests check the Python package hindsight_sim and its installation.
// They need Python, and run with the build tag "integration".
package python
