version: 1
title: Algorithm 1 cycles (Chezy-Manning)
description: With exponent 2 the loop's eigenvalue is exactly -1, and the flows swing between two states for ever.
units: si
law: chezy-manning            # roughness is Manning's n

reservoirs:
  - {id: R, head: 70, x: 0, y: 1}

junctions:
  - {id: A, demand: 20, elevation: 30, x: 1, y: 1}
  - {id: B, demand: 0, elevation: 28, x: 2, y: 2}
  - {id: C, demand: 60, elevation: 25, x: 3, y: 1}

pipes:
  - {id: 1, from: R, to: A, length: 500, diameter: 300, roughness: 0.012}
  - {id: 2, from: A, to: B, length: 400, diameter: 200, roughness: 0.012}
  - {id: 3, from: B, to: C, length: 400, diameter: 200, roughness: 0.012}
  - {id: 4, from: A, to: C, length: 700, diameter: 150, roughness: 0.012}

iteration:
  q0: 30
