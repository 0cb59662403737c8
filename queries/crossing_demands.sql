-- The demands that a bottleneck separates, the largest first.
--
--   :cut      a cut_id; by default the newest run's first cut of the problem
--   :graph    narrows that default to one graph
--   :problem  by default demand
--
-- It reads your table or view demands(graph?, scenario?, src, dst, demand?), row by row.
-- Of a one-way cut it lists those from part 0 to part 1. After a run with --scenario-col,
-- it lists the matrix in which the most crosses, which gives the cut its objective.
-- share is the row's part of all the demand that crosses.
WITH chosen AS MATERIALIZED (
  SELECT *, direction <> 'undirected' AND (problem = 'demand' OR problem = 'multiway' AND parts = 2) AS one_way
  FROM cut_results
  NATURAL LEFT JOIN (SELECT 'undirected' AS direction)  -- which schema version 1 lacks
  NATURAL LEFT JOIN (SELECT NULL AS scenario)
  WHERE cut_id = coalesce(:cut, (
    SELECT cut_id FROM cut_results
    WHERE graph = coalesce(:graph, graph) AND problem = coalesce(:problem, 'demand')
    ORDER BY run_id DESC, cut_id LIMIT 1))
),
wanted AS (
  SELECT c.cut_id, src, dst, CAST(demand AS REAL) AS demand, iif(c.worst_matrix IS NULL, NULL, scenario) AS matrix
  FROM demands
  NATURAL LEFT JOIN (SELECT 'default' AS graph)  -- each join fills in one column, if the table lacks it
  NATURAL LEFT JOIN (SELECT 1 AS demand)
  NATURAL LEFT JOIN (SELECT NULL AS scenario)
  JOIN (SELECT cut_id, graph AS name, scenario AS worst_matrix FROM chosen) AS c ON CAST(graph AS TEXT) = c.name
),
-- An id may be a number in one table and text in the other: try it as it is, then in the other form.
placed AS MATERIALIZED (
  SELECT src, dst, demand, matrix,
         coalesce((SELECT part FROM cut_members WHERE cut_id = w.cut_id AND node = +w.src),
                  (SELECT part FROM cut_members WHERE cut_id = w.cut_id AND CAST(w.src AS NUMERIC) = w.src
                   AND node IN (w.src + 0, '' || CAST(w.src AS INTEGER)))) AS src_part,
         coalesce((SELECT part FROM cut_members WHERE cut_id = w.cut_id AND node = +w.dst),
                  (SELECT part FROM cut_members WHERE cut_id = w.cut_id AND CAST(w.dst AS NUMERIC) = w.dst
                   AND node IN (w.dst + 0, '' || CAST(w.dst AS INTEGER)))) AS dst_part
  FROM wanted AS w
  WHERE demand > 0
),
crossing AS MATERIALIZED (SELECT * FROM placed WHERE src_part < dst_part OR src_part > dst_part AND NOT (SELECT one_way FROM chosen))
SELECT src, src_part, dst, dst_part, demand, demand / sum(demand) OVER () AS share
FROM crossing
WHERE matrix IS (SELECT matrix FROM crossing GROUP BY matrix ORDER BY sum(demand) DESC, matrix LIMIT 1)
ORDER BY demand DESC, src, dst;
