Creator "igraph version 1.0.0 Sat Dec 19 23:13:20 2026"
Version 1
graph
[
  directed 0
  node
  [
    id 0
    name "007"
    x 0
    y 0
  ]
  node
  [
    id 1
    name "Zürich"
    x 1
    y 0.5
  ]
  node
  [
    id 2
    name "R&amp;D &quot;lab&quot;"
    x 2
    y 1
  ]
  node
  [
    id 3
    name "a,b"
    x 3
    y 1.5
  ]
  node
  [
    id 4
    name "New Town"
    x 4
    y 2
  ]
  node
  [
    id 5
    name "lone"
    x 5
    y 2.5
  ]
  edge
  [
    source 1
    target 0
    weight 4
  ]
  edge
  [
    source 2
    target 1
    weight 5
  ]
  edge
  [
    source 2
    target 0
    weight 6
  ]
  edge
  [
    source 3
    target 2
    weight 0.5
  ]
  edge
  [
    source 4
    target 3
    weight 7
  ]
]
