-- A third run, to follow results.sql. ring is the duplex triangle pqr, whose limit is what leaves p.
INSERT INTO edges VALUES ('ring', 'p', 'q', 4), ('ring', 'r', 'q', 6), ('ring', 'p', 'r', 2);
INSERT INTO demands VALUES ('ring', 'p', 'r', 12), ('ring', 'r', 'p', 1);
INSERT INTO my_partition VALUES ('ring', 'p', 0), ('ring', 'q', 1), ('ring', 'r', 1);

INSERT INTO cut_runs (run_id, started_at, seconds, version, options) VALUES (3, '2030-01-03T00:00:00Z', 1, 'test', '{"direction":"duplex"}');
INSERT INTO cut_graphs (run_id, graph, nodes, edges, components, fingerprint, notes) VALUES (3, 'ring', 3, 3, 1, '', '');
INSERT INTO cut_results (cut_id, run_id, graph, problem, rank, parts, capacity, objective, balance, method, seconds, direction) VALUES
  (9, 3, 'ring', 'demand', 1, 2, 6, 0.5, 0.25, '', 0, 'duplex'),
  (10, 3, 'ring', 'demand', 2, 2, 8, 0.75, 0.25, '', 0, 'duplex'),
  (11, 3, 'ring', 'partition', 1, 2, 12, 12, 0.25, '', 0, 'duplex');
UPDATE cut_results SET rate_at_least = 0.5, rate_at_most = 0.5, upgrade_to = 1 WHERE cut_id = 9;
UPDATE cut_results SET moved = 0.5 WHERE cut_id = 11;
INSERT INTO cut_members VALUES (9, 'p', 0), (9, 'q', 1), (9, 'r', 1), (10, 'p', 0), (10, 'q', 0), (10, 'r', 1), (11, 'p', 1), (11, 'q', 0), (11, 'r', 0);
INSERT INTO cut_edges VALUES (9, 'p', 'q', 4), (9, 'p', 'r', 2), (10, 'p', 'r', 2), (10, 'q', 'r', 6), (11, 'p', 'q', 8), (11, 'p', 'r', 4);

INSERT INTO link_loads VALUES (9, 'p', 'q', 4, 4), (9, 'p', 'r', 2, 2), (9, 'q', 'p', 4, 0), (9, 'q', 'r', 6, 4), (9, 'r', 'p', 2, 0.5), (9, 'r', 'q', 6, 0);
INSERT INTO cut_flows VALUES (9, 'p', 'p', 'q', 4), (9, 'p', 'q', 'r', 4), (9, 'p', 'p', 'r', 2), (9, 'r', 'r', 'p', 0.5);
INSERT INTO cut_upgrades VALUES (9, 'p', 'q', 2), (9, 'p', 'r', 4);
INSERT INTO upgrade_loads VALUES (9, 'p', 'q', 6, 1, 0), (9, 'p', 'r', 6, 3, 0), (9, 'q', 'r', 6, 9, 0), (9, 'r', 'p', 1, 3, 0);
INSERT INTO upgrade_flows VALUES (9, 'p', 'p', 'q', 6), (9, 'p', 'q', 'r', 6), (9, 'p', 'p', 'r', 6), (9, 'r', 'r', 'p', 1);

-- The rates are made up.
INSERT INTO cut_scenarios VALUES
  (3, 'ring', NULL, 'p', 'q', 0.125, 0.25, 9, NULL), (3, 'ring', NULL, 'r', 'p', NULL, 0.375, 9, NULL), (3, 'ring', NULL, 'q', NULL, 0.125, 0.125, 10, NULL),
  (3, 'ring', NULL, 'p', NULL, NULL, NULL, NULL, NULL), (3, 'ring', 'duct', NULL, NULL, 0, 0, 9, 'duct');

INSERT INTO cut_tree VALUES (3, 'ring', 'p', 'r', 12), (3, 'ring', 'q', 'r', 16);
INSERT INTO cut_moves VALUES (11, 'p', NULL, 1, 1), (11, 'r', 1, 0, 2.5);
