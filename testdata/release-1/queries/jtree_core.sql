-- The edges of a j-tree's core, the largest first.
--
--   :jtree  a jtree_id; by default the first of the newest run that kept any
--   :graph  narrows that default to one graph
--
-- The core is the graph in small: each of its nodes stands for the tree that
-- hangs from it. A core of one node has no edges, and gives that node alone.
WITH chosen AS MATERIALIZED (
  SELECT * FROM jtrees
  WHERE jtree_id = coalesce(:jtree, (
    SELECT jtree_id FROM jtrees WHERE graph = coalesce(:graph, graph) ORDER BY run_id DESC, jtree_id LIMIT 1))
)
SELECT src, dst, capacity
FROM jtree_edges
WHERE jtree_id = (SELECT jtree_id FROM chosen) AND in_core = 1
UNION ALL
SELECT * FROM (
  SELECT e.dst, NULL, NULL
  FROM chosen AS t CROSS JOIN jtree_edges AS e ON e.jtree_id = t.jtree_id
  WHERE t.core_size = 1 AND NOT EXISTS (SELECT 1 FROM jtree_edges WHERE jtree_id = t.jtree_id AND src = e.dst)
  LIMIT 1)
ORDER BY capacity DESC, src, dst;
