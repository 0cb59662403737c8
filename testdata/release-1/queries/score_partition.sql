-- Your own partition scored, beside the newest one that cutsql found with as many parts.
--
--   :graph  by default the first by name
--
-- It reads your tables or views edges(graph?, src, dst, capacity?) and
-- my_partition(graph?, node, part), which has one row for each node. Parts may
-- have any names. Every row of edges counts, and every node weighs 1.
-- unplaced_links have an end without a part, and are left out of the capacity.
WITH all_links AS NOT MATERIALIZED (
  SELECT CAST(graph AS TEXT) AS name, CAST(capacity AS REAL) AS capacity,
         -- Ids are compared as text, since one table may have 7 where the other has '7'.
         '' || iif(typeof(src) = 'real', CAST(src AS INTEGER), src) AS src,
         '' || iif(typeof(dst) = 'real', CAST(dst AS INTEGER), dst) AS dst
  FROM edges
  NATURAL LEFT JOIN (SELECT 'default' AS graph)  -- each join fills in one column, if the table lacks it
  NATURAL LEFT JOIN (SELECT 1 AS capacity)
),
chosen AS MATERIALIZED (SELECT coalesce(CAST(:graph AS TEXT), (SELECT min(name) FROM all_links)) AS name),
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
         total(l.capacity) FILTER (WHERE a.part <> b.part) AS capacity,
         count(*) FILTER (WHERE a.part IS NULL OR b.part IS NULL) AS unplaced_links
  FROM all_links AS l
  LEFT JOIN placed AS a ON a.node = l.src
  LEFT JOIN placed AS b ON b.node = l.dst
  WHERE l.name = (SELECT name FROM chosen)
)
SELECT c.name AS graph, s.parts, t.links, t.capacity, t.unplaced_links,
       1.0 * s.smallest / s.nodes AS balance,
       1.0 * s.largest / ((s.nodes + s.parts - 1) / s.parts) - 1 AS imbalance,
       (SELECT capacity FROM cut_results
        WHERE graph = c.name AND problem = 'partition' AND parts = s.parts AND rank = 1
        ORDER BY run_id DESC LIMIT 1) AS cutsql_capacity
FROM chosen AS c, sizes AS s, totals AS t;
