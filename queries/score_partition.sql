-- Your own partition scored, beside the newest one that cutsql found with as many parts.
--
--   :graph  by default the first by name
--
-- It reads your tables or views edges(graph?, src, dst, capacity?, directed?, reverse_capacity?)
-- and my_partition(graph?, node, part), which has one row for each node. Parts may
-- have any names. Every row of edges counts, and every node weighs 1. Rows are read with the
-- direction of the graph's newest run, and both directions are summed: a duplex row counts twice.
-- unplaced_links have an end without a part, and are left out of the capacity.
WITH all_links AS NOT MATERIALIZED (
  SELECT CAST(graph AS TEXT) AS name, CAST(capacity AS REAL) AS capacity, directed, reverse_capacity, cutsql_link,
         -- Ids are compared as text, since one table may have 7 where the other has '7'.
         '' || iif(typeof(src) = 'real', CAST(src AS INTEGER), src) AS src,
         '' || iif(typeof(dst) = 'real', CAST(dst AS INTEGER), dst) AS dst
  FROM edges
  NATURAL LEFT JOIN (SELECT 'default' AS graph)  -- each join fills in one column, if the table lacks it
  NATURAL LEFT JOIN (SELECT 1 AS capacity)
  NATURAL LEFT JOIN (SELECT NULL AS directed)
  NATURAL LEFT JOIN (SELECT NULL AS reverse_capacity)
  NATURAL LEFT JOIN (SELECT 0 AS cutsql_link)  -- 1 where `cutsql query` has read the rows, and made links of them
),
chosen AS MATERIALIZED (SELECT coalesce(CAST(:graph AS TEXT), (SELECT min(name) FROM all_links)) AS name),
cuts AS NOT MATERIALIZED (
  SELECT * FROM cut_results NATURAL LEFT JOIN (SELECT 'undirected' AS direction)  -- which schema version 1 lacks
  WHERE graph = (SELECT name FROM chosen)
),
reading AS MATERIALIZED (SELECT (SELECT direction FROM cuts ORDER BY run_id DESC LIMIT 1) AS way),
links AS NOT MATERIALIZED (
  SELECT src, dst, nullif(capacity, -1) AS forth,
         CASE WHEN way = 'undirected' OR cutsql_link THEN NULL
              WHEN way = 'duplex' THEN capacity
              WHEN trim(reverse_capacity) <> '' THEN nullif(CAST(reverse_capacity AS REAL), -1)
              WHEN lower(trim(directed)) IN ('0', '0.0', 'false', 'f', 'no', 'n', 'duplex') THEN capacity END AS back
  FROM reading CROSS JOIN all_links
  WHERE name = (SELECT name FROM chosen)
),
placed AS MATERIALIZED (
  SELECT '' || iif(typeof(node) = 'real', CAST(node AS INTEGER), node) AS node, part
  FROM my_partition NATURAL LEFT JOIN (SELECT name AS graph FROM chosen)
  WHERE CAST(graph AS TEXT) = (SELECT name FROM chosen) AND part IS NOT NULL
),
sizes AS MATERIALIZED (
  SELECT count(*) AS parts, sum(nodes) AS nodes, min(nodes) AS smallest, max(nodes) AS largest
  FROM (SELECT count(*) AS nodes FROM placed GROUP BY part)
),
totals AS MATERIALIZED (
  SELECT count(*) FILTER (WHERE a.part <> b.part) AS links,
         total(coalesce(l.forth, 0) + coalesce(l.back, 0)) FILTER (WHERE a.part <> b.part) AS capacity,
         count(*) FILTER (WHERE a.part IS NULL OR b.part IS NULL) AS unplaced_links
  FROM links AS l
  LEFT JOIN placed AS a ON a.node = l.src
  LEFT JOIN placed AS b ON b.node = l.dst
)
SELECT c.name AS graph, s.parts, t.links, t.capacity, t.unplaced_links,
       1.0 * s.smallest / s.nodes AS balance,
       1.0 * s.largest / ((s.nodes + s.parts - 1) / s.parts) - 1 AS imbalance,
       (SELECT capacity FROM cuts
        WHERE direction = (SELECT way FROM reading) AND problem = 'partition' AND parts = s.parts AND rank = 1
        ORDER BY run_id DESC LIMIT 1) AS cutsql_capacity
FROM chosen AS c, sizes AS s, totals AS t;
