-- The tables in which cutsql stores its results. SQLite reads them from 3.37 on.
--
-- Columns that hold node ids have no declared type, so that the integer 7 and the
-- text '007' both stay as they came. To join one with a column declared INTEGER,
-- write `m.node = +e.src`: without the plus sign SQLite cannot use the key.

-- Facts about these tables. user_version and the journal mode are left to the database's owner.
CREATE TABLE cutsql_meta (
  key   TEXT NOT NULL PRIMARY KEY,  -- schema_version; after pruning, also the last ids given out
  value TEXT NOT NULL
) WITHOUT ROWID;

INSERT INTO cutsql_meta (key, value) VALUES ('schema_version', '2');

-- One row for each run. A run is stored whole or not at all.
CREATE TABLE cut_runs (
  run_id     INTEGER PRIMARY KEY,  -- rises with each run, and is never used again
  started_at TEXT NOT NULL,        -- UTC, as 2030-01-31T23:59:59Z
  seconds    REAL NOT NULL,        -- wall time for reading and solving
  version    TEXT NOT NULL,        -- of cutsql
  options    TEXT NOT NULL,        -- JSON: the sources and options, enough to repeat the run
  row_counts TEXT                  -- JSON: the rows that the run stored in each table; NULL from schema 1
);

-- What a run solved, after merging rows.
CREATE TABLE cut_graphs (
  run_id                INTEGER NOT NULL REFERENCES cut_runs,
  graph                 TEXT NOT NULL,     -- 'default' where the input has no graph column
  nodes                 INTEGER NOT NULL,
  edges                 INTEGER NOT NULL,
  components            INTEGER NOT NULL,
  fingerprint           TEXT NOT NULL,     -- changes when the nodes, edges or weights do
  notes                 TEXT NOT NULL,     -- what was dropped, merged or guessed, a line each
  demands_fingerprint   TEXT,              -- NULL without demands
  terminals_fingerprint TEXT,              -- NULL without terminals
  direction_fingerprint TEXT,              -- of the arcs, the costs and the nodes without transit; NULL from schema 1
  constraints_fingerprint TEXT,            -- of the fixed nodes, the start and further weights; NULL without any
  PRIMARY KEY (run_id, graph)
) WITHOUT ROWID;

-- One row for each cut. Its values are recomputed from its members on the whole graph.
CREATE TABLE cut_results (
  cut_id              INTEGER PRIMARY KEY,
  run_id              INTEGER NOT NULL REFERENCES cut_runs,
  graph               TEXT NOT NULL,
  problem             TEXT NOT NULL,     -- as --problem names it
  rank                INTEGER NOT NULL,  -- 1 is the best cut of its run, graph and problem
  parts               INTEGER NOT NULL,
  capacity            REAL NOT NULL,     -- of the edges that cross
  sparsity            REAL,              -- for sparsest, demand, balanced and conductance
  objective           REAL NOT NULL,     -- what the problem minimises: sparsity, or else capacity
  lower_bound         REAL,              -- proven: no allowed cut has a smaller objective
  gap                 REAL,              -- objective / lower_bound; 1 for a proven optimum, NULL if nothing is proven
  balance             REAL NOT NULL,     -- the lightest part's share of the total weight
  unrefined_objective REAL,              -- the best allowed cut before local improvement, if there was one
  method              TEXT NOT NULL,     -- what found the cut
  seconds             REAL NOT NULL,     -- wall time for the problem, with its decomposition, without reading and writing
  direction           TEXT NOT NULL DEFAULT 'undirected',  -- as the graph was read: or directed, or duplex
  rate_at_least       REAL,              -- demand: a real routing carries this multiple of the demands
  rate_at_most        REAL,              -- demand: no routing carries more
  scenario            TEXT,              -- demand: the worst matrix, which link_loads routes
  upgrade_to          REAL,              -- demand: the rate that cut_upgrades reaches
  upgrade_cost        REAL,              -- of cut_upgrades
  upgrade_at_least    REAL,              -- proven: no plan costs less
  start_capacity      REAL,              -- partition: that of the start, between the nodes that it lists
  moved               REAL               -- partition: the share of those nodes' weight that changes part
);

CREATE INDEX cut_results_by_run ON cut_results (run_id, graph);
CREATE INDEX cut_results_by_problem ON cut_results (graph, problem, run_id, rank);

-- One row for every node of every cut.
CREATE TABLE cut_members (
  cut_id INTEGER NOT NULL REFERENCES cut_results,
  node   NOT NULL,
  part   INTEGER NOT NULL,  -- from 0; of two sides, 1 is the lighter; multiway parts follow the sorted labels; a directed cut leads from 0 to 1
  PRIMARY KEY (cut_id, node)
) WITHOUT ROWID;

-- The edges that cross a cut: one row for each pair of nodes, whichever way the input had it.
-- For a directed cut, the arcs from part 0 to part 1.
CREATE TABLE cut_edges (
  cut_id   INTEGER NOT NULL REFERENCES cut_results,
  src      NOT NULL,
  dst      NOT NULL,
  capacity REAL NOT NULL,
  PRIMARY KEY (cut_id, src, dst)
) WITHOUT ROWID;

-- The j-trees that a run kept. Each spans its graph with a small core and a
-- forest, the envelope, each tree of which holds exactly one core node.
CREATE TABLE jtrees (
  jtree_id    INTEGER PRIMARY KEY,
  run_id      INTEGER NOT NULL REFERENCES cut_runs,
  graph       TEXT NOT NULL,
  sample      INTEGER NOT NULL,  -- from 0
  levels      INTEGER NOT NULL,  -- of the recursion that built it
  core_size   INTEGER NOT NULL,  -- nodes in the core
  probability REAL NOT NULL,     -- the chance (lambda) of drawing it, multiplied over the levels
  congestion  REAL NOT NULL,     -- the measured congestion (alpha) of what it was drawn from, likewise
  sparsified  INTEGER NOT NULL   -- 1 if the congestion of a dense level was measured on a sample of its edges
);

CREATE INDEX jtrees_by_run ON jtrees (run_id, graph, sample);

-- In the envelope, dst is the next node on the way from src to the core.
CREATE TABLE jtree_edges (
  jtree_id INTEGER NOT NULL REFERENCES jtrees,
  src      NOT NULL,
  dst      NOT NULL,
  capacity REAL NOT NULL,     -- the load routed on the edge; 0 joins two components
  in_core  INTEGER NOT NULL,  -- 1 or 0
  level    INTEGER NOT NULL,  -- the level, from 1, that put the edge in the envelope; levels + 1 in the core
  PRIMARY KEY (jtree_id, src, dst)
) WITHOUT ROWID;

CREATE INDEX jtree_edges_in_core ON jtree_edges (jtree_id, in_core, src, dst, capacity, level) WHERE in_core = 1;

-- A routing of rate_at_least times the demands, with a row for every link. It and the
-- next five tables belong to the demand cut of rank 1.
CREATE TABLE link_loads (
  cut_id   INTEGER NOT NULL REFERENCES cut_results,
  src      NOT NULL,
  dst      NOT NULL,
  capacity REAL NOT NULL,
  load     REAL NOT NULL,  -- without direction, of both ways together
  PRIMARY KEY (cut_id, src, dst)
) WITHOUT ROWID;

-- With --keep-proof, the same routing by origin.
CREATE TABLE cut_flows (
  cut_id INTEGER NOT NULL REFERENCES cut_results,
  origin NOT NULL,
  src    NOT NULL,
  dst    NOT NULL,
  flow   REAL NOT NULL,  -- from src to dst
  PRIMARY KEY (cut_id, origin, src, dst)
) WITHOUT ROWID;

-- Where no cut proves rate_at_most, it is sum(length * capacity) / sum(demand * distance).
CREATE TABLE link_lengths (
  cut_id INTEGER NOT NULL REFERENCES cut_results,
  src    NOT NULL,
  dst    NOT NULL,
  length REAL NOT NULL,
  PRIMARY KEY (cut_id, src, dst)
) WITHOUT ROWID;

-- With --upgrade-to, the capacity to add.
CREATE TABLE cut_upgrades (
  cut_id INTEGER NOT NULL REFERENCES cut_results,
  src    NOT NULL,
  dst    NOT NULL,
  added  REAL NOT NULL,
  PRIMARY KEY (cut_id, src, dst)
) WITHOUT ROWID;

-- A routing of upgrade_to times the demands that fits once that capacity is added.
CREATE TABLE upgrade_loads (
  cut_id INTEGER NOT NULL REFERENCES cut_results,
  src    NOT NULL,
  dst    NOT NULL,
  load   REAL NOT NULL,
  cost   REAL NOT NULL,  -- of a unit of added capacity
  price  REAL NOT NULL,  -- at most cost; upgrade_at_least is sum(demand * distance) - sum(price * capacity)
  PRIMARY KEY (cut_id, src, dst)
) WITHOUT ROWID;

-- With --keep-proof, that routing by origin.
CREATE TABLE upgrade_flows (
  cut_id INTEGER NOT NULL REFERENCES cut_results,
  origin NOT NULL,
  src    NOT NULL,
  dst    NOT NULL,
  flow   REAL NOT NULL,
  PRIMARY KEY (cut_id, origin, src, dst)
) WITHOUT ROWID;

-- One row for each traffic matrix and each failure.
CREATE TABLE cut_scenarios (
  run_id        INTEGER NOT NULL REFERENCES cut_runs,
  graph         TEXT NOT NULL,
  scenario      TEXT,     -- the matrix; without --scenario-col, the group of --failures
  failed_src,             -- one end of the link that fails, or the node that does
  failed_dst,
  rate_at_least REAL,     -- NULL if it was not routed
  rate_at_most  REAL,     -- NULL if no demand is left
  cut_id        INTEGER REFERENCES cut_results,  -- the tightest cut found
  failure       TEXT      -- the group of --failures
);

CREATE INDEX cut_scenarios_by_run ON cut_scenarios (run_id, graph);

-- A Gomory-Hu tree: the minimum cut between two nodes is the least capacity on their path.
CREATE TABLE cut_tree (
  run_id   INTEGER NOT NULL REFERENCES cut_runs,
  graph    TEXT NOT NULL,
  src      NOT NULL,
  dst      NOT NULL,  -- the next node on the way from src to the root
  capacity REAL NOT NULL,
  PRIMARY KEY (run_id, graph, src)
) WITHOUT ROWID;

-- With --start, the nodes that change part, and the new ones.
CREATE TABLE cut_moves (
  cut_id    INTEGER NOT NULL REFERENCES cut_results,
  node      NOT NULL,
  from_part INTEGER,  -- NULL for a node that the start does not list
  to_part   INTEGER NOT NULL,
  weight    REAL NOT NULL,
  PRIMARY KEY (cut_id, node)
) WITHOUT ROWID;

-- With --keep-proof, the certificate of the lower bound of each cut of rank 1, in pieces.
CREATE TABLE cut_proofs (
  cut_id      INTEGER NOT NULL REFERENCES cut_results,
  piece       INTEGER NOT NULL,  -- from 0
  certificate BLOB NOT NULL,
  PRIMARY KEY (cut_id, piece)
);

-- The cuts of the newest run of each graph and problem.
CREATE VIEW latest_cuts AS
SELECT r.*
FROM cut_results AS r
WHERE r.run_id = (SELECT max(run_id) FROM cut_results WHERE graph = r.graph AND problem = r.problem);
