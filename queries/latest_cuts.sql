-- The cuts of the newest run of each graph and problem.
--
--   :graph    only this graph
--   :problem  only this problem
--
-- No cut has an objective below lower_bound, so a gap of 1 is a proven optimum.
-- Of a one-way cut, links and capacity count what leads from part 0 to part 1. The tightest
-- cuts of scenarios are further ranks of demand, with their values in the intact network.
SELECT cut_id, run_id, graph, problem, rank, parts,
       (SELECT count(*) FROM cut_edges AS e WHERE e.cut_id = c.cut_id) AS links,
       capacity, objective, lower_bound, gap, balance
FROM latest_cuts AS c
WHERE graph = coalesce(:graph, graph) AND problem = coalesce(:problem, problem)
ORDER BY graph, problem, rank;
