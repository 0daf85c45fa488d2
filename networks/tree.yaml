version: 1
title: A tree
description: No loops, so continuity alone gives every flow and one step solves it. Pipe 4 is drawn against its flow.
units: us
law: hazen-williams

reservoirs:
  - {id: R, head: 300, x: 0, y: 1}

junctions:
  - {id: A, demand: 100, elevation: 170, x: 1, y: 1}
  - {id: B, demand: 250, elevation: 160, x: 2, y: 2}
  - {id: C, demand: 150, elevation: 165, x: 2, y: 0}
  - {id: D, demand: 200, elevation: 150, x: 3, y: 0}
  - {id: E, demand: 120, elevation: 155, x: 3, y: 2}

pipes:
  - {id: 1, from: R, to: A, length: 2500, diameter: 10, roughness: 120}
  - {id: 2, from: A, to: B, length: 1800, diameter: 8, roughness: 120}
  - {id: 3, from: A, to: C, length: 2000, diameter: 6, roughness: 120}
  - {id: 4, from: D, to: C, length: 1500, diameter: 6, roughness: 120}
  - {id: 5, from: B, to: E, length: 1200, diameter: 4, roughness: 120}
