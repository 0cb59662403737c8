-- The capacity of the minimum cut between two nodes, from the tree of --cut-tree.
--
--   :a      a node; by default an end of the tree's lightest edge
--   :b      another; by default the other end
--   :run    a run_id; by default the newest with a cut tree
--   :graph  by default its first by name
--
-- It is exact, with the capacities of both directions of a link summed. tree_src and tree_dst
-- are the lightest edge on the path from a to b: without it, the tree falls into the cut's two sides.
-- There is no row unless a and b are two different nodes of the graph.
WITH RECURSIVE chosen AS MATERIALIZED (
  SELECT run_id, min(graph) AS graph FROM cut_tree
  WHERE run_id = coalesce(:run, (SELECT max(run_id) FROM cut_tree WHERE graph = coalesce(:graph, graph)))
    AND graph = coalesce(:graph, graph)
),
tree AS NOT MATERIALIZED (
  SELECT src, dst, capacity FROM cut_tree
  WHERE run_id = (SELECT run_id FROM chosen) AND graph = (SELECT graph FROM chosen)
),
lightest AS MATERIALIZED (SELECT * FROM tree ORDER BY capacity, src LIMIT 1),
asked (side, id) AS (
  SELECT 'a', coalesce(:a, (SELECT iif('' || src = '' || :b, dst, src) FROM lightest))
  UNION ALL
  SELECT 'b', coalesce(:b, (SELECT iif('' || dst = '' || :a, src, dst) FROM lightest))
),
-- Ids are compared as text, since a parameter may be 7 where the tree has '7'.
ends AS MATERIALIZED (
  SELECT side, (SELECT iif('' || src = '' || id, src, dst) FROM tree WHERE '' || id IN ('' || src, '' || dst)) AS node FROM asked
),
-- Climb from each end to the root, and keep the lightest edge so far.
climb (step, node, capacity, src, dst) AS (
  SELECT 0, node, NULL, NULL, NULL FROM ends
  UNION ALL
  SELECT c.step + 1, t.dst, iif(c.capacity <= t.capacity, c.capacity, t.capacity),
         iif(c.capacity <= t.capacity, c.src, t.src), iif(c.capacity <= t.capacity, c.dst, t.dst)
  FROM climb AS c CROSS JOIN tree AS t ON t.src = c.node
  WHERE c.step < (SELECT count(*) FROM tree)  -- even if the tree is damaged
),
-- The climbs meet at the first node that both reach. Sorting finds it in O(n log n).
meeting AS MATERIALIZED (
  SELECT min(capacity) AS capacity, src, dst FROM climb GROUP BY node HAVING count(*) = 2 ORDER BY sum(step) LIMIT 1
)
SELECT a.node AS a, b.node AS b, m.capacity, m.src AS tree_src, m.dst AS tree_dst
FROM ends AS a, ends AS b, meeting AS m
WHERE a.side = 'a' AND b.side = 'b' AND a.node <> b.node;
