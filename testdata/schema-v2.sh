# The runs in schema-v2.sqlite, made in this folder. Together they fill every result table.
run() { cutsql run --db schema-v2.sqlite "$@"; }
cutsql import --db schema-v2.sqlite --direction duplex network/edges.csv
cutsql import --db schema-v2.sqlite --as demands network/demands.csv
run --problem demand --upgrade-to 1.2 --keep-proof --keep-jtrees 1
run --problem demand --fail nodes --keep-jtrees 0
run --problem partition --parts 3 --connected --cut-tree --keep-jtrees 0
run --problem partition --parts 4 --start 3 --keep-jtrees 0
run --problem sparsest --problem separator --keep-proof --keep-jtrees 0
run --problem demand --keep-jtrees 0 --direction undirected \
  --edges-sql "SELECT a.value AS src, b.value AS dst FROM json_each('[1,2]') AS a, json_each('[3,4,5]') AS b" \
  --demands-sql "SELECT column1 AS src, column2 AS dst FROM (VALUES (1, 2), (3, 4), (4, 5), (3, 5))"
