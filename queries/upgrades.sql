-- The capacity that the plan of --upgrade-to adds, the largest first.
--
--   :cut    a cut_id; by default the newest with a plan
--   :graph  narrows that default to one graph
--
-- With direction, a row is one way. cost is that of all that the row adds.
-- A plan has no rows if the network reaches the rate as it is.
WITH chosen AS MATERIALIZED (
  SELECT * FROM cut_results
  WHERE cut_id = coalesce(:cut, (
    SELECT cut_id FROM cut_results WHERE graph = coalesce(:graph, graph) AND upgrade_to IS NOT NULL
    ORDER BY run_id DESC, cut_id LIMIT 1))
)
SELECT u.src, u.dst, l.capacity, u.added, l.capacity + u.added AS new_capacity, u.added * p.cost AS cost
FROM chosen AS c
CROSS JOIN cut_upgrades AS u ON u.cut_id = c.cut_id
LEFT JOIN link_loads AS l ON l.cut_id = c.cut_id AND l.src = u.src AND l.dst = u.dst
LEFT JOIN upgrade_loads AS p ON p.cut_id = c.cut_id AND p.src = u.src AND p.dst = u.dst
ORDER BY u.added DESC, u.src, u.dst;
