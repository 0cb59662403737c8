"""Writes one made-up network with each of the tools whose files cutsql must read.

    pip install networkx igraph pandas polars pyarrow openpyxl xlsxwriter pyspark
    python testdata/writers/write.py

Spark needs Java. The script replaces the folders in files/, which storage's tests read.
"""

# mypy: disable-error-code="import-not-found, import-untyped"

import json
import os
import pickle
import shutil
from decimal import Decimal
from pathlib import Path

import igraph
import networkx as nx
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.feather
import pyarrow.orc
import pyarrow.parquet as pq
from pyspark.sql import SparkSession

FILES = Path(__file__).parent / "files"
COLUMNS = ["source", "target", "capacity"]
EDGES: list[tuple[str, str, float]] = [
    ("007", "Zürich", 4),
    ("Zürich", 'R&D "lab"', 5),
    ('R&D "lab"', "007", 6),
    ('R&D "lab"', "a,b", 0.5),
    ("a,b", "New Town", 7),
]
NODES = ["007", "Zürich", 'R&D "lab"', "a,b", "New Town", "lone"]
DEMANDS = [("007", "New Town", 3)]


def fresh(name: str) -> Path:
    folder = FILES / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def write_networkx() -> None:
    for kind, name in [(nx.Graph, "undirected"), (nx.MultiDiGraph, "directed")]:
        graph = kind()
        for i, node in enumerate(NODES):
            graph.add_node(node, x=float(i), y=i / 2, graph="west", source="survey")
        for source, target, capacity in EDGES:
            parts = 2 if graph.is_multigraph() else 1
            for _ in range(parts):
                graph.add_edge(source, target, capacity=capacity / parts, length=float("nan"))
        folder = fresh(f"networkx-{name}")
        nx.write_graphml(graph, folder / "graph.graphml")
        nx.write_graphml(graph, folder / "latin-1.graphml", encoding="latin-1")
        nx.write_gml(graph, folder / "graph.gml")
        nx.write_gexf(graph, folder / "graph.gexf")
        for key in ["links", "edges"]:
            (folder / f"{key}.json").write_text(json.dumps(nx.node_link_data(graph, edges=key)))


def write_igraph() -> None:
    graph = igraph.Graph()
    graph.add_vertices(NODES, {"x": list(range(len(NODES))), "y": [i / 2 for i in range(len(NODES))]})
    graph.add_edges([edge[:2] for edge in EDGES], {"weight": [edge[2] for edge in EDGES]})
    folder = fresh("igraph")
    graph.write_graphml(str(folder / "graph.graphml"))
    graph.write_gml(str(folder / "graph.gml"))


def write_pandas() -> None:
    frame, folder = pd.DataFrame(EDGES, columns=COLUMNS), fresh("pandas")
    frame.to_csv(folder / "with-index.csv")
    frame.to_csv(folder / "german.csv", sep=";", decimal=",", index=False)
    frame.to_parquet(folder / "plain.parquet")
    frame.astype({"source": "category", "capacity": "float16"}).set_index("target").to_parquet(folder / "typed.parquet")
    frame.to_excel(folder / "with-index.xlsx", engine="openpyxl")


def write_polars() -> None:
    frame, folder = (
        pl.DataFrame(EDGES, schema=list(zip(COLUMNS, [pl.String, pl.String, pl.Float64], strict=True)), orient="row"),
        fresh("polars"),
    )
    frame.write_csv(folder / "plain.csv")
    frame.write_parquet(folder / "plain.parquet")
    frame.cast({"source": pl.Categorical, "capacity": pl.Float32}).write_parquet(folder / "typed.parquet", compression="lz4")
    frame.write_excel(folder / "table.xlsx", float_precision=0)


def arrow_table() -> pa.Table:
    return pa.table({name: [edge[i] for edge in EDGES] for i, name in enumerate(COLUMNS)})


def write_pyarrow() -> None:
    table, folder = arrow_table(), fresh("pyarrow")
    pq.write_table(table, folder / "pages-v2.parquet", data_page_version="2.0", compression="brotli", row_group_size=2)
    decimals = pa.array([Decimal(str(edge[2])) for edge in EDGES], pa.decimal128(20, 3))
    pq.write_table(table.set_column(2, "capacity", decimals), folder / "decimal.parquet", compression="gzip")
    folder = fresh("pyarrow-directed")
    for version in ["1.0", "2.0"]:
        flagged = table.append_column("directed", pa.array([True, True, None, True, False]))
        pq.write_table(flagged, folder / f"pages-v{version[0]}.parquet", data_page_version=version)


def write_openpyxl() -> None:
    book = openpyxl.Workbook()
    book.active.title = "About"
    book.active.append(["A made-up network"])
    sheet = book.create_sheet("Edges")
    sheet["B2"] = "Links, as planned"
    sheet.merge_cells("B2:D2")
    for row, cells in enumerate([["From", "To", "Capacity\n(Gbit/s)"], *EDGES], start=4):
        for column, value in enumerate(cells, start=2):
            sheet.cell(row, column, value).number_format = "0"
    sheet = book.create_sheet("nodes")
    for node in [("node", "x", "y"), *[(name, i, i / 2) for i, name in enumerate(NODES)]]:
        sheet.append(node)
    sheet = book.create_sheet("Demands")
    for demand in [("src", "dst", "demand"), *DEMANDS]:
        sheet.append(demand)
    book.save(fresh("openpyxl") / "book.xlsx")


def write_spark() -> None:
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    spark = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false").getOrCreate()
    rows = ", ".join(f"('{source}', '{target}', {capacity})" for source, target, capacity in EDGES)
    frame, folder = spark.sql(f"SELECT * FROM VALUES {rows} AS t({', '.join(COLUMNS)})").repartition(2), fresh("spark")
    frame.write.parquet(str(folder / "parquet"))
    frame.write.parquet(str(folder / "hadoop-lz4"), compression="lz4")
    frame.write.csv(str(folder / "csv"), header=True, escape='"')
    spark.stop()


def write_refused() -> None:
    table, folder = arrow_table(), fresh("refused")
    pyarrow.feather.write_feather(table, folder / "Feather")
    pyarrow.orc.write_table(table, folder / "ORC")
    with pa.ipc.new_stream(str(folder / "Arrow"), table.schema) as stream:
        stream.write_table(table)
    (folder / "pickle").write_bytes(pickle.dumps(EDGES))
    (folder / "Cytoscape").write_text(json.dumps(nx.cytoscape_data(nx.path_graph(2))))
    (folder / "adjacency").write_text(json.dumps(nx.adjacency_data(nx.path_graph(2))))
    pd.DataFrame(EDGES, columns=COLUMNS).to_json(folder / "Lines", orient="records", lines=True)


if __name__ == "__main__":
    for write in [
        write_networkx,
        write_igraph,
        write_pandas,
        write_polars,
        write_pyarrow,
        write_openpyxl,
        write_refused,
        write_spark,
    ]:
        write()
