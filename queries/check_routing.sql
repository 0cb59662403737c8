-- Whether the routing of --keep-proof carries your demands within your capacities.
--
--   :cut         a cut_id; by default the newest best cut of the problem demand
--   :graph       narrows that default to one graph
--   :upgraded    1 checks the routing of --upgrade-to, with the capacity that the plan adds
--   :no_transit  a JSON list of the nodes that traffic may not pass through
--
-- It reads your tables or views edges(graph?, src, dst, capacity?, directed?,
-- reverse_capacity?) and demands(graph?, scenario?, src, dst, demand?), with the run's
-- direction, --duplicates and worst matrix. It allows a relative error of 1e-9.
--
-- There is always one row. ok is 1 if the rate is proven, and 0 if it is not. It is NULL
-- if all else holds, and there are nodes without transit that :no_transit was to list.
-- `cutsql query` lists them for you. SQL cannot read a table that may be absent, so in the shell:
--   .parameter set :no_transit "(SELECT json_group_array(node) FROM nodes WHERE transit = 0)"
WITH chosen AS MATERIALIZED (
  SELECT cut_id, graph AS name, direction, scenario AS matrix, iif(:upgraded, upgrade_to, rate_at_least) AS rate,
         json_extract(options, '$.duplicates') IS 'max' AS keeps_max,
         json_extract(options, '$.component') IS 'largest' AS keeps_largest,
         (SELECT instr(notes, 'but not pass through') FROM cut_graphs AS g WHERE g.run_id = r.run_id AND g.graph = r.graph)
           OR EXISTS (SELECT 1 FROM pragma_table_xinfo('nodes') WHERE lower(name) = 'transit') AS has_transit
  FROM cut_results AS r JOIN cut_runs USING (run_id)
  WHERE cut_id = coalesce(:cut, (
    SELECT cut_id FROM cut_results WHERE graph = coalesce(:graph, graph) AND problem = 'demand'
    ORDER BY run_id DESC, cut_id LIMIT 1))
),
-- Each row gives a capacity forth, back, or both; NULL where there is no such arc.
edge_rows AS MATERIALIZED (
  SELECT +src AS src, +dst AS dst, nullif(CAST(capacity AS REAL), -1) AS forth,
         CASE WHEN c.way = 'undirected' OR cutsql_link THEN NULL
              WHEN c.way = 'duplex' THEN CAST(capacity AS REAL)
              WHEN trim(reverse_capacity) <> '' THEN nullif(CAST(reverse_capacity AS REAL), -1)
              WHEN lower(trim(directed)) IN ('0', '0.0', 'false', 'f', 'no', 'n', 'duplex') THEN CAST(capacity AS REAL) END AS back
  FROM edges
  NATURAL LEFT JOIN (SELECT name AS graph FROM chosen)  -- each join fills in one column, if the table lacks it
  NATURAL LEFT JOIN (SELECT 1 AS capacity)
  NATURAL LEFT JOIN (SELECT NULL AS directed)
  NATURAL LEFT JOIN (SELECT NULL AS reverse_capacity)
  NATURAL LEFT JOIN (SELECT 0 AS cutsql_link)  -- 1 where `cutsql query` has read the rows, and made links of them
  JOIN (SELECT name AS graph_name, direction AS way FROM chosen) AS c ON CAST(graph AS TEXT) = c.graph_name
),
demand_rows AS MATERIALIZED (
  SELECT +src AS src, +dst AS dst, CAST(demand AS REAL) AS demand
  FROM demands
  NATURAL LEFT JOIN (SELECT name AS graph FROM chosen)
  NATURAL LEFT JOIN (SELECT 1 AS demand)
  NATURAL LEFT JOIN (SELECT NULL AS scenario)
  JOIN (SELECT name AS graph_name, matrix FROM chosen) AS c ON CAST(graph AS TEXT) = c.graph_name
  WHERE CAST(demand AS REAL) > 0 AND (c.matrix IS NULL OR scenario IN (c.matrix, CAST(c.matrix AS NUMERIC))
        AND (CAST(scenario AS TEXT) = c.matrix OR typeof(scenario) = 'real'))
),
-- An id may be a number in one table and text in the other: try it as it is, then in the other form.
ids AS MATERIALIZED (
  SELECT id, coalesce((SELECT node FROM cut_members WHERE cut_id = c.cut_id AND node = +id),
                      (SELECT node FROM cut_members WHERE cut_id = c.cut_id AND CAST(id AS NUMERIC) = id
                       AND node IN (id + 0, '' || CAST(id AS INTEGER))),
                      iif(c.keeps_largest, NULL, id)) AS node
  FROM chosen AS c, (SELECT src AS id FROM edge_rows UNION SELECT dst FROM edge_rows UNION SELECT src FROM demand_rows
                     UNION SELECT dst FROM demand_rows UNION SELECT value FROM json_each(:no_transit))
),
flows AS MATERIALIZED (
  SELECT origin, src, dst, flow FROM cut_flows WHERE cut_id = (SELECT cut_id FROM chosen) AND NOT coalesce(:upgraded, 0)
  UNION ALL
  SELECT origin, src, dst, flow FROM upgrade_flows WHERE cut_id = (SELECT cut_id FROM chosen) AND :upgraded
),
-- What each origin's flow leaves at each other node.
arrivals AS MATERIALIZED (
  SELECT origin, node, total(flow) AS net, total(abs(flow)) AS gross
  FROM (SELECT origin, dst AS node, flow FROM flows UNION ALL SELECT origin, src, -flow FROM flows)
  WHERE node <> origin
  GROUP BY origin, node
),
given AS MATERIALIZED (
  SELECT kind, a.node AS src, b.node AS dst, amount
  FROM (SELECT 'capacity' AS kind, src, dst, forth AS amount FROM edge_rows UNION ALL SELECT 'capacity', dst, src, back FROM edge_rows
        UNION ALL SELECT 'demand', src, dst, demand FROM demand_rows) AS r
  CROSS JOIN ids AS a ON a.id = r.src
  CROSS JOIN ids AS b ON b.id = r.dst
  WHERE a.node <> b.node AND amount IS NOT NULL
),
entries (kind, src, dst, amount) AS (
  SELECT * FROM given
  UNION ALL SELECT 'flow', src, dst, total(flow) FROM flows GROUP BY src, dst
  UNION ALL SELECT 'net', origin, node, net FROM arrivals
  UNION ALL SELECT 'gross', origin, node, gross FROM arrivals
  UNION ALL SELECT 'load', src, dst, load FROM link_loads WHERE cut_id = (SELECT cut_id FROM chosen) AND NOT coalesce(:upgraded, 0)
  UNION ALL SELECT 'load', src, dst, load FROM upgrade_loads WHERE cut_id = (SELECT cut_id FROM chosen) AND :upgraded
  UNION ALL SELECT 'added', src, dst, added FROM cut_upgrades WHERE cut_id = (SELECT cut_id FROM chosen) AND :upgraded
),
-- Without direction, both ways of a pair are one.
pairs AS MATERIALIZED (
  SELECT iif(c.keeps_max, max(amount) FILTER (WHERE kind = 'capacity'), sum(amount) FILTER (WHERE kind = 'capacity'))
           + total(amount) FILTER (WHERE kind = 'added') AS capacity,
         iif(c.keeps_max, max(amount) FILTER (WHERE kind = 'demand'), sum(amount) FILTER (WHERE kind = 'demand')) * c.rate AS due,
         total(amount) FILTER (WHERE kind = 'flow') AS flow, total(amount) FILTER (WHERE kind = 'load') AS load,
         total(amount) FILTER (WHERE kind = 'net') AS net, total(amount) FILTER (WHERE kind = 'gross') AS gross
  FROM chosen AS c, entries
  GROUP BY iif(c.direction = 'undirected', min(src, dst), src), iif(c.direction = 'undirected', max(src, dst), dst)
),
counts AS MATERIALIZED (
  SELECT (SELECT count(*) FROM flows) AS flows, count(due) AS demands,
         count(*) FILTER (WHERE flow > coalesce(capacity, 0) * (1 + 1e-9)) AS overloaded,
         (SELECT count(*) FROM arrivals WHERE net < -1e-9 * gross) + (SELECT count(*) FROM flows WHERE flow < 0) AS unconserved,
         count(*) FILTER (WHERE net < due - 1e-9 * gross) AS undelivered,
         (SELECT count(*) FROM flows WHERE src <> origin AND flow > 0
          AND src IN (SELECT node FROM ids WHERE ids.id IN (SELECT value FROM json_each(:no_transit)))) AS trespassing,
         count(*) FILTER (WHERE abs(flow - load) > 1e-9 * load) AS misstated
  FROM pairs
),
judged AS MATERIALIZED (
  SELECT *, CASE
    WHEN cut_id IS NULL THEN 'no run has solved the problem demand'
    WHEN rate IS NULL AND :upgraded THEN 'the cut has no plan; run with --upgrade-to and --keep-proof'
    WHEN rate = 0 THEN 'the rate is 0, so there is no routing'
    WHEN rate IS NULL OR flows = 0 THEN 'the cut has no flows; only the best demand cut of a run with --keep-proof has'
    WHEN demands = 0 THEN 'the table demands has no rows for this graph' || iif(matrix IS NULL, '', ' and scenario')
    WHEN overloaded THEN 'some link carries more than its capacity'
    WHEN unconserved THEN 'some flow is negative, or comes from nowhere'
    WHEN undelivered THEN 'some demand gets too little'
    WHEN trespassing THEN 'some flow passes through a node without transit'
    WHEN misstated THEN 'the flows do not add up to the stored loads' END AS fault,
    has_transit AND :no_transit IS NULL AS unsure
  FROM counts LEFT JOIN chosen
)
SELECT cut_id, CASE WHEN fault IS NOT NULL THEN 0 WHEN unsure THEN NULL ELSE 1 END AS ok, rate,
       coalesce('Not proven: ' || fault || '.',
                iif(unsure, 'Capacity, conservation and delivery hold. To check transit, set :no_transit as the file says.',
                    'Proven: the flows carry rate times every demand within the capacities.')) AS verdict,
       overloaded, unconserved, undelivered, trespassing, misstated
FROM judged;
