version: 1
title: Algorithm 1 diverges (a steep pump)
description: The pump's curve falls like q³, so the eigenvalue is below -1 and each overshoot is larger than the last.
units: si
law: hazen-williams

reservoirs:
  - {id: Low, head: 10, x: 0, y: 0}
  - {id: High, head: 30, x: 2, y: 0}

junctions:
  - {id: A, demand: 0, elevation: 10, x: 1, y: 0}

pipes:
  - {id: 1, from: A, to: High, length: 300, diameter: 250, roughness: 130}

pumps:
  - {id: P, from: Low, to: A, curve: [[0, 50], [30, 45], [60, 10]]}

iteration:
  q0: 52
