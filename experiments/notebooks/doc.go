// Package notebooks holds Jupyter notebooks that run simulate and plot its
// results. Its tests need Python, and run with the build tag "integration":
// see docs/notebooks.md.
package notebooks
