-- Input and results small enough to check by eye.
-- net is two triangles, abc and def, joined by c-d and b-e. line is the path 1-2-3-4-5-6.
CREATE TABLE edges (graph TEXT, src, dst, capacity REAL);
INSERT INTO edges VALUES
  ('net', 'a', 'b', 5), ('net', 'b', 'c', 5), ('net', 'c', 'a', 5), ('net', 'd', 'e', 5), ('net', 'e', 'f', 5), ('net', 'f', 'd', 5),
  ('net', 'c', 'd', 1), ('net', 'd', 'c', 2), ('net', 'b', 'e', 1), ('net', 'a', 'a', 9),
  ('line', 1, 2, 1), ('line', 2, 3, 1), ('line', 3, 4, 1), ('line', 4, 5, 1), ('line', 5, 6, 1);

CREATE TABLE demands (graph TEXT, src, dst, demand REAL);
INSERT INTO demands VALUES
  ('net', 'a', 'f', 6), ('net', 'e', 'c', 2), ('net', 'a', 'b', 7), ('net', 'a', 'd', 0), ('line', '1', '6.0', 3), ('line', 'x', 6, 1);

CREATE TABLE my_partition (graph TEXT, node, part);
INSERT INTO my_partition VALUES
  ('net', 'a', 'west'), ('net', 'b', 'west'), ('net', 'c', 'east'), ('net', 'd', 'east'), ('net', 'e', 'east'), ('net', 'f', 'east'),
  ('line', 1, 0), ('line', 2, 1), ('line', 3, 2), ('line', 4, 2), ('line', 5, 2);

INSERT INTO cut_runs (run_id, started_at, seconds, version, options) VALUES
  (1, '2030-01-01T00:00:00Z', 1, 'test', '{"duplicates":"max"}'),
  (2, '2030-01-02T00:00:00Z', 1, 'test', '{"duplicates":"sum"}');

INSERT INTO cut_results (cut_id, run_id, graph, problem, rank, parts, capacity, objective, lower_bound, gap, balance, method, seconds) VALUES
  (1, 1, 'net', 'demand', 1, 2, 12, 1.5, NULL, NULL, 0.25, '', 0),
  (2, 1, 'line', 'partition', 1, 3, 2, 2, 2, 1, 0.25, '', 0),
  (3, 1, 'net', 'mincut', 1, 2, 3, 3, 3, 1, 0.5, '', 0),
  (4, 1, 'line', 'multiway', 1, 2, 1, 1, 1, 1, 0.25, '', 0),
  (5, 2, 'net', 'demand', 1, 2, 4, 0.5, 0.25, 2, 0.5, '', 0),
  (6, 2, 'net', 'demand', 2, 2, 11, 1.375, 0.25, 5.5, 0.25, '', 0),
  (7, 2, 'line', 'partition', 1, 3, 2, 2, 1, 2, 0.125, '', 0),
  (8, 2, 'line', 'multiway', 1, 2, 1, 1, 1, 1, 0.25, '', 0);

-- Each string gives the parts of the graph's nodes in order.
WITH parts (cut_id, digits) AS (VALUES
  (1, '110000'), (2, '001122'), (3, '000111'), (4, '011111'), (5, '000111'), (6, '000011'), (7, '220001'), (8, '000001')),
positions (i) AS (VALUES (1), (2), (3), (4), (5), (6))
INSERT INTO cut_members
SELECT cut_id, iif(graph = 'net', char(96 + i), i), substr(digits, i, 1) FROM parts JOIN cut_results USING (cut_id), positions;

INSERT INTO cut_edges VALUES
  (1, 'a', 'c', 5), (1, 'b', 'c', 5), (1, 'b', 'e', 1), (2, 2, 3, 1), (2, 4, 5, 1), (3, 'b', 'e', 1), (3, 'c', 'd', 2), (4, 1, 2, 1),
  (5, 'b', 'e', 1), (5, 'c', 'd', 3), (6, 'b', 'e', 1), (6, 'd', 'e', 5), (6, 'd', 'f', 5), (7, 2, 3, 1), (7, 5, 6, 1), (8, 5, 6, 1);

INSERT INTO jtrees VALUES (1, 1, 'line', 0, 1, 1, 1, 1, 0), (2, 2, 'net', 0, 2, 3, 1, 1, 0), (3, 2, 'net', 1, 1, 6, 1, 1, 0);
INSERT INTO jtree_edges VALUES
  (1, 1, 2, 1, 0, 1), (1, 2, 3, 1, 0, 1), (1, 4, 3, 1, 0, 1), (1, 5, 4, 1, 0, 1), (1, 6, 5, 1, 0, 1),
  (2, 'a', 'b', 10, 0, 1), (2, 'b', 'c', 11, 0, 2), (2, 'f', 'd', 10, 0, 1), (2, 'c', 'd', 3, 1, 3), (2, 'c', 'e', 1, 1, 3), (2, 'd', 'e', 10, 1, 3);
