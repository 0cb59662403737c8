-- The links that the stored routing fills the most.
--
--   :cut    a cut_id; by default the newest best cut of the problem demand
--   :graph  narrows that default to one graph
--   :top    how many rows; by default 20, and -1 for all
--
-- The routing carries rate_at_least times the demands; with direction, a row is one way.
-- utilisation is load / capacity, and at_full_demand is what it would be if the same
-- paths carried the demands as they are. Another routing may fill other links.
WITH chosen AS MATERIALIZED (
  SELECT * FROM cut_results
  WHERE cut_id = coalesce(:cut, (
    SELECT cut_id FROM cut_results WHERE graph = coalesce(:graph, graph) AND problem = 'demand'
    ORDER BY run_id DESC, cut_id LIMIT 1))
)
SELECT l.src, l.dst, l.capacity, l.load, l.load / l.capacity AS utilisation, l.load / l.capacity / c.rate_at_least AS at_full_demand
FROM chosen AS c
CROSS JOIN link_loads AS l ON l.cut_id = c.cut_id
WHERE l.load > 0
ORDER BY utilisation DESC, l.src, l.dst
LIMIT coalesce(:top, 20);
