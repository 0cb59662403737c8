-- The links that are most often in a scenario's tightest cut.
--
--   :run     a run_id; by default the newest with scenarios
--   :graph   only this graph
--   :groups  a JSON list of [graph, failure, src, dst]: the links of each group of --failures
--
-- It counts the scenarios not known to cut a demand off, and no link where it has
-- failed. share is of those scenarios, and least_rate is the lowest rate_at_most among the link's.
--
-- The results name a group of several links, but not the links, so its scenarios count only
-- if :groups lists it. `cutsql query` fills that in. In the shell, from your table failures:
--   .parameter set :groups "(SELECT json_group_array(json_array('default', scenario, src, dst)) FROM failures)"
WITH lost AS MATERIALIZED (
  SELECT '' || json_extract(value, '$[0]') AS graph, '' || json_extract(value, '$[1]') AS failure,
         '' || json_extract(value, '$[2]') AS a, '' || json_extract(value, '$[3]') AS b
  FROM json_each(:groups)
),
counted AS MATERIALIZED (
  SELECT *, count(*) OVER (PARTITION BY graph) AS total
  FROM cut_scenarios
  WHERE run_id = coalesce(:run, (SELECT max(run_id) FROM cut_scenarios WHERE graph = coalesce(:graph, graph)))
    AND graph = coalesce(:graph, graph) AND rate_at_most > 0
    AND (failure IS NULL OR failed_src IS NOT NULL OR (graph, failure) IN (SELECT graph, failure FROM lost))
)
SELECT s.graph, e.src, e.dst, max(e.capacity) AS capacity, count(*) AS scenarios,
       1.0 * count(*) / max(s.total) AS share, min(s.rate_at_most) AS least_rate
FROM counted AS s
CROSS JOIN cut_edges AS e ON e.cut_id = s.cut_id
WHERE CASE
  WHEN s.failed_src IS NOT NULL THEN NOT (s.failed_src IN (e.src, e.dst) AND coalesce(s.failed_dst IN (e.src, e.dst), 1))
  WHEN s.failure IS NULL THEN 1
  WHEN (s.graph, s.failure, '' || e.src, '' || e.dst) IN (SELECT * FROM lost UNION SELECT graph, failure, b, a FROM lost) THEN 0
  ELSE 1 END
GROUP BY s.graph, e.src, e.dst
ORDER BY scenarios DESC, s.graph, e.src, e.dst;
