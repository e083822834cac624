// Package notebooks holds Jupyter notebooks that run studies with the Python
// package, and plot them. Its tests need Python, and run with the build tag
// "integration": see docs/notebooks.md.
package notebooks
