# Version 1 of the lesson format, with every key. Never edit this file: it must open for ever.
version: 1
lesson: sample
title: A sample for the café's main
goal: Use every part of the format.

networks:
  main:
    inline:
      units: si
      reservoirs:
        - {id: R, head: 60}
      junctions:
        - {id: Café, demand: 40, elevation: 20}
      pipes:
        - {id: 1, from: R, to: Café, length: 800, diameter: 150, roughness: 120}
        - {id: 2, from: R, to: Café, length: 900, diameter: 100, roughness: 120}
      iteration: {q0: 20}
    vary: {length: 20%, demand Café: [36, 40, 44], direction 2: either}
    require: [lowest pressure above 5]
    prices: {100: 40, 150: 60, 200: 85}
  fixed:
    file: paper
    change: omega 0.5

pages:
  - title: Two pipes
    network: main
    k: 0
    stage: weights
    show: [map, flows]
    highlight: flows 1 q
    hide: flows all reynolds
    text: |
      The café draws **{demand Café}**, through

      - pipe 1, {length 1} long
      - pipe 2, {#length 2} metres

        q = {(flow 1 in m³/s)}
    try: Press Space.
    notes: The run stops at k = {iterations}.

  - title: Weights
    k: 0
    exercise:
      id: weights
      ask: What are the weights?
      answer: weight all
      marks: 3
      tries: 2
      tolerance: 2%
      mistakes: [reciprocal-weights, flow-unit]
      hide: flows all loss
      hints: [Divide the flow by the loss.]
      solution: They are {weight all}.
      then: {k: 0, stage: flows, show: [flows], highlight: flows all g, hide: flows all target}

  - title: A step
    k: 0
    exercise:
      id: step
      ask: What is the new flow in pipe 1?
      answer: new flow 1
      follows: weights
      solution: It is {new flow 1}.

  - title: A sign
    exercise:
      id: sign
      predict: true
      ask: What is the sign of pipe 2's flow?
      options:
        - {text: Positive, when: flow 2 above 0, why: "It is drawn from {from 2}."}
        - {text: Negative, when: flow 2 below 0}
        - It is zero
      solution: It carries {flow 2}.

  - title: A design
    exercise:
      id: design
      ask: Reach 30 m.
      task:
        change: diameter
        goals: [lowest pressure at least 30, cost at most 130000]
        example: pipe 1 diameter 200
      solution: Widen pipe 1.

  - title: A count
    network: fixed
    change: tolerance 0.1
    k: last
    exercise:
      id: count
      lookup: true
      ask: Where does it stop?
      answer: iterations
      solution: At k = {iterations}.

  - title: A choice
    network: tree
    exercise:
      id: choice
      ask: Has a tree loops?
      options:
        - {text: None at all, right: true}
        - Just one
      solution: It has {loops}.
