-- The demands that a bottleneck separates, the largest first.
--
--   :cut      a cut_id; by default the newest run's first cut of the problem
--   :graph    narrows that default to one graph
--   :problem  by default demand
--
-- It reads your table or view demands(graph?, src, dst, demand?), row by row.
-- share is the row's part of all the demand that crosses.
WITH chosen AS MATERIALIZED (
  SELECT * FROM cut_results
  WHERE cut_id = coalesce(:cut, (
    SELECT cut_id FROM cut_results
    WHERE graph = coalesce(:graph, graph) AND problem = coalesce(:problem, 'demand')
    ORDER BY run_id DESC, cut_id LIMIT 1))
),
wanted AS (
  SELECT c.cut_id, src, dst, CAST(demand AS REAL) AS demand
  FROM demands
  NATURAL LEFT JOIN (SELECT 'default' AS graph)  -- each join fills in one column, if the table lacks it
  NATURAL LEFT JOIN (SELECT 1 AS demand)
  JOIN (SELECT cut_id, graph AS name FROM chosen) AS c ON CAST(graph AS TEXT) = c.name
),
-- An id may be a number in one table and text in the other: try it as it is, then in the other form.
placed AS MATERIALIZED (
  SELECT src, dst, demand,
         coalesce((SELECT part FROM cut_members WHERE cut_id = w.cut_id AND node = +w.src),
                  (SELECT part FROM cut_members WHERE cut_id = w.cut_id AND CAST(w.src AS NUMERIC) = w.src
                   AND node IN (w.src + 0, '' || CAST(w.src AS INTEGER)))) AS src_part,
         coalesce((SELECT part FROM cut_members WHERE cut_id = w.cut_id AND node = +w.dst),
                  (SELECT part FROM cut_members WHERE cut_id = w.cut_id AND CAST(w.dst AS NUMERIC) = w.dst
                   AND node IN (w.dst + 0, '' || CAST(w.dst AS INTEGER)))) AS dst_part
  FROM wanted AS w
  WHERE demand > 0
)
SELECT src, src_part, dst, dst_part, demand, demand / sum(demand) OVER () AS share
FROM placed
WHERE src_part <> dst_part
ORDER BY demand DESC, src, dst;
