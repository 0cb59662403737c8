-- Two graphs. In west, the triangles abc and def and the clique ghij are joined
-- in a row by links of capacity 1 and 2. east is a ring with integer ids.
CREATE TABLE edges (graph TEXT, src, dst, capacity REAL);
INSERT INTO edges VALUES
  ('west', 'a', 'b', 10), ('west', 'b', 'c', 10), ('west', 'a', 'c', 10), ('west', 'c', 'd', 1),
  ('west', 'd', 'e', 10), ('west', 'e', 'f', 10), ('west', 'd', 'f', 10), ('west', 'f', 'g', 2),
  ('west', 'g', 'h', 10), ('west', 'g', 'i', 10), ('west', 'g', 'j', 10),
  ('west', 'h', 'i', 10), ('west', 'h', 'j', 10), ('west', 'i', 'j', 10),
  ('east', 1, 2, 5), ('east', 2, 3, 6), ('east', 3, 4, 1), ('east', 4, 5, 7), ('east', 5, 6, 8), ('east', 6, 1, 2);

CREATE TABLE demands (graph TEXT, src, dst, demand REAL);
INSERT INTO demands VALUES ('west', 'a', 'e', 1), ('west', 'e', 'j', 8), ('east', 1, 4, 6);

CREATE TABLE terminals (graph TEXT, node, label TEXT);
INSERT INTO terminals VALUES ('west', 'a', 'x'), ('west', 'e', 'y'), ('west', 'j', 'z'), ('east', 1, 'x'), ('east', 4, 'y');

CREATE TABLE my_partition AS
SELECT graph, src AS node, src IN (1, 2, 'a', 'b') AS part FROM edges UNION SELECT graph, dst, dst IN (1, 2, 'a', 'b') FROM edges;
