-- The nodes that changed side between the best cuts of two runs.
--
--   :new      a run_id; by default the newest
--   :old      a run_id; by default the last before it with the same graph and problem
--   :graph    by default that of the new run's first cut
--   :problem  likewise
--
-- Two runs may number the same parts differently, so parts are first paired by
-- the nodes that they share. A node that only one of the runs has is left out.
WITH RECURSIVE
new_cut AS MATERIALIZED (
  SELECT * FROM cut_results
  WHERE run_id = coalesce(:new, run_id) AND graph = coalesce(:graph, graph) AND problem = coalesce(:problem, problem)
  ORDER BY run_id DESC, cut_id LIMIT 1
),
old_cut AS MATERIALIZED (
  SELECT r.* FROM new_cut AS n CROSS JOIN cut_results AS r USING (graph, problem)
  WHERE r.rank = 1 AND coalesce(r.run_id = :old, r.run_id < n.run_id)
  ORDER BY r.run_id DESC LIMIT 1
),
both_cuts AS NOT MATERIALIZED (
  SELECT a.node, a.part AS old_part, b.part AS new_part
  FROM cut_members AS a
  CROSS JOIN cut_members AS b ON b.cut_id = (SELECT cut_id FROM new_cut) AND b.node = a.node
  WHERE a.cut_id = (SELECT cut_id FROM old_cut)
),
-- Two sides are either kept or swapped together. Multiway parts keep their labels' numbers.
overlaps AS (
  SELECT old_part, new_part,
         iif((SELECT parts FROM old_cut) = 2 AND (SELECT parts FROM new_cut) = 2,
             sum(count(*)) OVER (PARTITION BY old_part = new_part), count(*)) AS nodes
  FROM both_cuts
  WHERE old_part = new_part OR (SELECT problem FROM new_cut) <> 'multiway'
  GROUP BY old_part, new_part
),
ranked AS MATERIALIZED (
  SELECT row_number() OVER (ORDER BY nodes DESC, old_part <> new_part, old_part, new_part) AS turn,
         old_part, new_part, '<' || old_part || '>' AS old_tag, '[' || new_part || ']' AS new_tag
  FROM overlaps
),
-- Go down the overlaps, and pair two parts if both are still free.
pairing (turn, taken) AS (
  SELECT 1, ''
  UNION ALL
  SELECT p.turn + 1, iif(instr(taken, old_tag) OR instr(taken, new_tag), taken, taken || old_tag || new_tag)
  FROM pairing AS p JOIN ranked AS r ON r.turn = p.turn
)
SELECT node, old_part, new_part
FROM both_cuts
WHERE (old_part, new_part) IN (
  SELECT old_part, new_part FROM ranked
  WHERE NOT instr((SELECT taken FROM pairing ORDER BY turn DESC LIMIT 1), old_tag || new_tag))
   OR old_part <> new_part AND (SELECT problem FROM new_cut) = 'multiway'
ORDER BY node;
