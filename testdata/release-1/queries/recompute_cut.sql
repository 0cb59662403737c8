-- A cut recomputed in plain SQL from its members, beside the stored values.
--
--   :cut      a cut_id; by default the first cut of the newest run
--   :graph    narrows that default to one graph
--   :problem  and to one problem
--
-- It reads your table or view edges(graph?, src, dst, capacity?). capacity_per_node
-- is the objective of sparsest and balanced where nodes have no weights.
-- `cutsql verify` checks every problem, with weights, from any source.
WITH chosen AS MATERIALIZED (
  SELECT * FROM cut_results
  WHERE cut_id = coalesce(:cut, (
    SELECT cut_id FROM cut_results
    WHERE graph = coalesce(:graph, graph) AND problem = coalesce(:problem, problem)
    ORDER BY run_id DESC, cut_id LIMIT 1))
),
links AS (
  SELECT c.cut_id, src, dst, CAST(capacity AS REAL) AS capacity,
         -- A table that has both 7 and '7' has one node, stored as 7.
         iif('' || CAST(src AS INTEGER) = src, CAST(src AS INTEGER), NULL) AS src_number,
         iif('' || CAST(dst AS INTEGER) = dst, CAST(dst AS INTEGER), NULL) AS dst_number
  FROM edges
  NATURAL LEFT JOIN (SELECT 'default' AS graph)  -- each join fills in one column, if the table lacks it
  NATURAL LEFT JOIN (SELECT 1 AS capacity)
  JOIN (SELECT cut_id, graph AS name FROM chosen) AS c ON CAST(graph AS TEXT) = c.name
),
-- The rows for one pair of nodes are merged as the run merged them.
crossing AS (
  SELECT iif((SELECT json_extract(options, '$.duplicates') FROM cut_runs WHERE run_id = (SELECT run_id FROM chosen)) = 'max',
             max(l.capacity), sum(l.capacity)) AS capacity
  FROM links AS l
  CROSS JOIN cut_members AS a ON a.cut_id = l.cut_id AND a.node IN (l.src, l.src_number)
  CROSS JOIN cut_members AS b ON b.cut_id = l.cut_id AND b.node IN (l.dst, l.dst_number)
  WHERE a.part <> b.part
  GROUP BY min(a.node, b.node), max(a.node, b.node)
),
totals AS MATERIALIZED (SELECT count(*) AS links, total(capacity) AS capacity FROM crossing),
smallest AS MATERIALIZED (
  SELECT count(*) AS nodes FROM cut_members WHERE cut_id = (SELECT cut_id FROM chosen)
  GROUP BY part ORDER BY nodes LIMIT 1
)
SELECT c.cut_id, c.problem, t.links, t.capacity, c.capacity AS stored_capacity,
       abs(t.capacity - c.capacity) <= 1e-9 * c.capacity AS agrees,
       s.nodes AS smallest_part, t.capacity / s.nodes AS capacity_per_node, c.objective AS stored_objective
FROM chosen AS c, totals AS t, smallest AS s;
