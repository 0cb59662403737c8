-- The matrices and failures of the lowest rates, of those not known to cut a demand off.
--
--   :run    a run_id; by default the newest with scenarios
--   :graph  only this graph
--   :top    how many rows; by default 20, and -1 for all
--
-- The network carries between the two rates times the scenario's demands; rate_at_least is
-- NULL if it was not routed, and the rate may then be 0. cut_id is its tightest cut.
-- disconnecting_failures lists those of rate 0.
SELECT graph, scenario, failure, failed_src, failed_dst, rate_at_least, rate_at_most, cut_id
FROM cut_scenarios
WHERE run_id = coalesce(:run, (SELECT max(run_id) FROM cut_scenarios WHERE graph = coalesce(:graph, graph)))
  AND graph = coalesce(:graph, graph) AND rate_at_most > 0
ORDER BY rate_at_most, rowid
LIMIT coalesce(:top, 20);
