# The runs in results.sqlite, on the tables of input.sql.
cutsql run --db g.db --top 3 --core-size 3 --problem sparsest --problem demand --problem balanced --problem conductance \
  --problem partition --problem multiway --problem multicut --problem mincut
cutsql run --db g.db --top 3 --core-size 3 --problem balanced --problem demand --balance 0.5
