-- The links that cross a cut, the largest first.
--
--   :cut      a cut_id; by default the first cut of the newest run
--   :graph    narrows that default to one graph
--   :problem  and to one problem
--
-- share is the link's part of the cut's capacity. Of a one-way cut, a row is an arc from part 0 to part 1.
WITH chosen AS MATERIALIZED (
  SELECT * FROM cut_results
  WHERE cut_id = coalesce(:cut, (
    SELECT cut_id FROM cut_results
    WHERE graph = coalesce(:graph, graph) AND problem = coalesce(:problem, problem)
    ORDER BY run_id DESC, cut_id LIMIT 1))
)
SELECT e.src, a.part AS src_part, e.dst, b.part AS dst_part, e.capacity, e.capacity / c.capacity AS share
FROM chosen AS c
CROSS JOIN cut_edges AS e ON e.cut_id = c.cut_id  -- CROSS JOIN fixes the order: one cut, then look-ups by key
CROSS JOIN cut_members AS a ON a.cut_id = c.cut_id AND a.node = e.src
CROSS JOIN cut_members AS b ON b.cut_id = c.cut_id AND b.node = e.dst
ORDER BY e.capacity DESC, e.src, e.dst;
