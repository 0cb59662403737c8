-- The failures that leave some demand without a route.
--
--   :run    a run_id; by default the newest with scenarios
--   :graph  only this graph
--
-- failure names a group of --failures. A node that fails is in failed_src alone. A row
-- with none of these is a matrix that lacks a route even in the intact network.
-- A run that reached its time limit may have missed some: their rate_at_least is NULL.
SELECT graph, scenario, failure, failed_src, failed_dst, cut_id
FROM cut_scenarios
WHERE run_id = coalesce(:run, (SELECT max(run_id) FROM cut_scenarios WHERE graph = coalesce(:graph, graph)))
  AND graph = coalesce(:graph, graph) AND rate_at_most = 0
ORDER BY graph, rowid;
