// Package work is the plumbing that all packages share. It imports none of them.
package work
