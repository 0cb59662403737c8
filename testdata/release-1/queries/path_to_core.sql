-- A node's path to the core of a j-tree.
--
--   :jtree  a jtree_id; by default the first of the newest run that kept any
--   :graph  narrows that default to one graph
--   :node   by default the first outside the core
--
-- capacity and level are those of the edge that leads to the row's node. The last row is in the core.
WITH RECURSIVE chosen AS MATERIALIZED (
  SELECT * FROM jtrees
  WHERE jtree_id = coalesce(:jtree, (
    SELECT jtree_id FROM jtrees WHERE graph = coalesce(:graph, graph) ORDER BY run_id DESC, jtree_id LIMIT 1))
),
origin AS (
  SELECT node FROM cut_members
  WHERE cut_id = (SELECT r.cut_id FROM chosen CROSS JOIN cut_results AS r USING (run_id, graph) LIMIT 1)
    AND node IN ('' || :node, coalesce(:node, (
      SELECT src FROM jtree_edges WHERE jtree_id = (SELECT jtree_id FROM chosen) ORDER BY in_core, src LIMIT 1)))
  ORDER BY node LIMIT 1
),
path (step, node, capacity, level) AS (
  SELECT 0, node, NULL, NULL FROM origin
  UNION ALL
  SELECT p.step + 1, e.dst, e.capacity, e.level
  FROM path AS p
  CROSS JOIN jtree_edges AS e ON e.jtree_id = (SELECT jtree_id FROM chosen) AND e.src = p.node
  WHERE e.in_core = 0
)
SELECT * FROM path ORDER BY step;
