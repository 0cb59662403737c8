// Package algorithms solves cut problems on undirected graphs through Mądry's
// j-tree decomposition, and proves how far from optimal each answer can be.
//
// Build a [Graph], make a [Solver] for it, and ask it to solve one [Problem] or
// several, which share its j-trees, or for a cut tree. The same graph, options and
// seed give the same cuts for any number of threads, unless there is a time limit.
//
// Structs may gain fields: write their literals with field names. [Edge] will not.
package algorithms
