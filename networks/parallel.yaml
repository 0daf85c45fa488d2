version: 1
title: Two parallel pipes
description: The smallest loop, small enough to iterate by hand. Watch each step overshoot.
units: us
law: hazen-williams

reservoirs:
  - {id: R, head: 200, x: 0, y: 0}

junctions:
  - {id: A, demand: 1200, elevation: 80, x: 1, y: 0}

pipes:
  - {id: 1, from: R, to: A, length: 3000, diameter: 10, roughness: 100}
  - {id: 2, from: R, to: A, length: 3000, diameter: 8, roughness: 100}

iteration:
  q0: 600
  tolerance: 0.01
