-- A cut recomputed in plain SQL from its members, beside the stored values.
--
--   :cut      a cut_id; by default the first cut of the newest run
--   :graph    narrows that default to one graph
--   :problem  and to one problem
--
-- It reads your table or view edges(graph?, src, dst, capacity?, directed?, reverse_capacity?),
-- with the run's direction. A one-way cut counts the arcs from part 0 to part 1, and any other
-- both directions. capacity_per_node is the objective of sparsest and balanced where nodes have no weights.
--
-- At nodes without transit, a cut leaves out the links that no traffic can use. `cutsql query`
-- leaves them out too. The shell cannot, so there agrees is NULL if such a cut has more capacity than stored.
-- `cutsql verify` checks every problem, with weights, from any source.
WITH chosen AS MATERIALIZED (
  SELECT *, problem = 'demand' OR problem = 'multiway' AND parts = 2 AS follows_traffic,
         (SELECT json_extract(options, '$.duplicates') FROM cut_runs WHERE run_id = r.run_id) IS 'max' AS keeps_max,
         (SELECT instr(notes, 'but not pass through') FROM cut_graphs WHERE run_id = r.run_id AND graph = r.graph) AS has_transit
  FROM cut_results AS r
  NATURAL LEFT JOIN (SELECT 'undirected' AS direction)  -- which schema version 1 lacks
  WHERE cut_id = coalesce(:cut, (
    SELECT cut_id FROM cut_results
    WHERE graph = coalesce(:graph, graph) AND problem = coalesce(:problem, problem)
    ORDER BY run_id DESC, cut_id LIMIT 1))
),
-- Each row gives a capacity forth, back, or both; NULL where there is no such arc.
links AS (
  SELECT c.cut_id, src, dst, cutsql_link, nullif(CAST(capacity AS REAL), -1) AS forth,
         CASE WHEN c.way = 'undirected' OR cutsql_link THEN NULL
              WHEN c.way = 'duplex' THEN CAST(capacity AS REAL)
              WHEN trim(reverse_capacity) <> '' THEN nullif(CAST(reverse_capacity AS REAL), -1)
              WHEN lower(trim(directed)) IN ('0', '0.0', 'false', 'f', 'no', 'n', 'duplex') THEN CAST(capacity AS REAL) END AS back,
         -- A table that has both 7 and '7' has one node, stored as 7.
         iif('' || CAST(src AS INTEGER) = src, CAST(src AS INTEGER), NULL) AS src_number,
         iif('' || CAST(dst AS INTEGER) = dst, CAST(dst AS INTEGER), NULL) AS dst_number
  FROM edges
  NATURAL LEFT JOIN (SELECT 'default' AS graph)  -- each join fills in one column, if the table lacks it
  NATURAL LEFT JOIN (SELECT 1 AS capacity)
  NATURAL LEFT JOIN (SELECT NULL AS directed)
  NATURAL LEFT JOIN (SELECT NULL AS reverse_capacity)
  NATURAL LEFT JOIN (SELECT 0 AS cutsql_link)  -- 1 where `cutsql query` has read the rows, and made links of them
  JOIN (SELECT cut_id, graph AS name, direction AS way FROM chosen) AS c ON CAST(graph AS TEXT) = c.name
),
placed AS MATERIALIZED (
  SELECT a.node AS src, b.node AS dst, a.part < b.part AS onward, l.forth, l.back, l.cutsql_link
  FROM links AS l
  CROSS JOIN cut_members AS a ON a.cut_id = l.cut_id AND a.node IN (l.src, l.src_number)
  CROSS JOIN cut_members AS b ON b.cut_id = l.cut_id AND b.node IN (l.dst, l.dst_number)
  WHERE a.part <> b.part
),
-- The rows for one pair of nodes, or for one arc, are merged as the run merged them.
crossing AS (
  SELECT min(src, dst) AS low, max(src, dst) AS high, iif(c.keeps_max, max(amount), sum(amount)) AS capacity
  FROM chosen AS c, (SELECT src, dst, onward, forth AS amount FROM placed UNION ALL SELECT dst, src, NOT onward, back FROM placed)
  WHERE amount IS NOT NULL AND (onward OR c.direction = 'undirected' OR NOT c.follows_traffic)
  GROUP BY low, high, onward AND c.direction <> 'undirected'
),
totals AS MATERIALIZED (
  SELECT count(*) AS links, total(capacity) AS capacity FROM (SELECT sum(capacity) AS capacity FROM crossing GROUP BY low, high)
),
smallest AS MATERIALIZED (
  SELECT count(*) AS nodes FROM cut_members WHERE cut_id = (SELECT cut_id FROM chosen)
  GROUP BY part ORDER BY nodes LIMIT 1
)
SELECT c.cut_id, c.problem, t.links, t.capacity, c.capacity AS stored_capacity,
       CASE WHEN abs(t.capacity - c.capacity) <= 1e-9 * c.capacity THEN 1
            WHEN c.has_transit AND c.follows_traffic AND t.capacity > c.capacity AND NOT (SELECT max(cutsql_link) FROM placed) THEN NULL
            ELSE 0 END AS agrees,
       s.nodes AS smallest_part, t.capacity / s.nodes AS capacity_per_node, c.objective AS stored_objective
FROM chosen AS c, totals AS t, smallest AS s;
