-- The nodes that a partition moves from their parts in --start, and the new ones that it places.
--
--   :cut    a cut_id; by default the newest best partition that had a start
--   :graph  narrows that default to one graph
--
-- from_part is NULL for a node that the start does not list. Those come last.
SELECT node, from_part, to_part, weight
FROM cut_moves
WHERE cut_id = coalesce(:cut, (
  SELECT cut_id FROM cut_results WHERE graph = coalesce(:graph, graph) AND moved IS NOT NULL
  ORDER BY run_id DESC, cut_id LIMIT 1))
ORDER BY from_part IS NULL, from_part, to_part, node;
