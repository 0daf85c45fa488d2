version: 1
title: Two loops, in SI units
description: The classic Hardy Cross layout, with elevations and so with pressures.
units: si
law: hazen-williams

reservoirs:
  - {id: R, head: 90, x: 0, y: 1}

junctions:
  - {id: A, demand: 10, elevation: 45, x: 1, y: 1}
  - {id: B, demand: 20, elevation: 48, x: 2, y: 1}
  - {id: C, demand: 25, elevation: 50, x: 3, y: 1}
  - {id: D, demand: 15, elevation: 42, x: 1, y: 0}
  - {id: E, demand: 30, elevation: 44, x: 2, y: 0}
  - {id: F, demand: 35, elevation: 47, x: 3, y: 0}

pipes:
  - {id: 1, from: R, to: A, length: 600, diameter: 350, roughness: 130}
  - {id: 2, from: A, to: B, length: 800, diameter: 250, roughness: 130}
  - {id: 3, from: B, to: C, length: 700, diameter: 200, roughness: 130}
  - {id: 4, from: A, to: D, length: 500, diameter: 250, roughness: 130}
  - {id: 5, from: B, to: E, length: 500, diameter: 150, roughness: 130}
  - {id: 6, from: C, to: F, length: 500, diameter: 150, roughness: 130}
  - {id: 7, from: D, to: E, length: 800, diameter: 200, roughness: 130}
  - {id: 8, from: E, to: F, length: 700, diameter: 150, roughness: 130}

iteration:
  tolerance: 0.001
