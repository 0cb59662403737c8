-- The links that cross more than one of a run's cuts, the most frequent first.
--
--   :run      a run_id; by default the newest
--   :graph    only this graph
--   :problem  only this problem
--
-- After a run with --top 5, these are the links whose upgrade eases several bottlenecks.
-- The arcs of one-way cuts are counted apart from the links of other cuts, which sum both directions.
WITH candidates AS NOT MATERIALIZED (
  SELECT cut_id, run_id, graph, problem, rank,
         direction <> 'undirected' AND (problem = 'demand' OR problem = 'multiway' AND parts = 2) AS one_way
  FROM cut_results NATURAL LEFT JOIN (SELECT 'undirected' AS direction)  -- which schema version 1 lacks
  WHERE graph = coalesce(:graph, graph) AND problem = coalesce(:problem, problem)
)
SELECT c.graph, e.src, e.dst, max(e.capacity) AS capacity, count(*) AS cuts, min(c.rank) AS best_rank
FROM candidates AS c
CROSS JOIN cut_edges AS e ON e.cut_id = c.cut_id
WHERE c.run_id = coalesce(:run, (SELECT run_id FROM candidates ORDER BY run_id DESC LIMIT 1))
GROUP BY c.graph, e.src, e.dst, c.one_way
HAVING count(*) > 1
ORDER BY cuts DESC, best_rank, c.graph, e.src, e.dst, c.one_way;
