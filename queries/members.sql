-- The nodes on one side of a cut.
--
--   :cut      a cut_id; by default the first cut of the newest run
--   :graph    narrows that default to one graph
--   :problem  and to one problem
--   :part     by default 1, the lighter of two sides, or where a one-way cut leads; a separator is part 2
WITH chosen AS MATERIALIZED (
  SELECT * FROM cut_results
  WHERE cut_id = coalesce(:cut, (
    SELECT cut_id FROM cut_results
    WHERE graph = coalesce(:graph, graph) AND problem = coalesce(:problem, problem)
    ORDER BY run_id DESC, cut_id LIMIT 1))
)
SELECT node, part
FROM cut_members
WHERE cut_id = (SELECT cut_id FROM chosen) AND part = coalesce(:part, 1)
ORDER BY node;
