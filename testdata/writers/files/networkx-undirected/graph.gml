graph [
  node [
    id 0
    label "007"
    x 0.0
    y 0.0
    graph "west"
    source "survey"
  ]
  node [
    id 1
    label "Z&#252;rich"
    x 1.0
    y 0.5
    graph "west"
    source "survey"
  ]
  node [
    id 2
    label "R&#38;D &#34;lab&#34;"
    x 2.0
    y 1.0
    graph "west"
    source "survey"
  ]
  node [
    id 3
    label "a,b"
    x 3.0
    y 1.5
    graph "west"
    source "survey"
  ]
  node [
    id 4
    label "New Town"
    x 4.0
    y 2.0
    graph "west"
    source "survey"
  ]
  node [
    id 5
    label "lone"
    x 5.0
    y 2.5
    graph "west"
    source "survey"
  ]
  edge [
    source 0
    target 1
    capacity 4.0
    length NAN
  ]
  edge [
    source 0
    target 2
    capacity 6.0
    length NAN
  ]
  edge [
    source 1
    target 2
    capacity 5.0
    length NAN
  ]
  edge [
    source 2
    target 3
    capacity 0.5
    length NAN
  ]
  edge [
    source 3
    target 4
    capacity 7.0
    length NAN
  ]
]
