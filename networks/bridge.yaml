version: 1
title: A balanced bridge
description: B and C have the same head, so pipe 5 carries nothing, and its weight would be infinite.
units: si
law: hazen-williams

reservoirs:
  - {id: R, head: 60, x: 0, y: 1}

junctions:
  - {id: B, demand: 0, elevation: 20, x: 1, y: 2}
  - {id: C, demand: 0, elevation: 20, x: 1, y: 0}
  - {id: D, demand: 40, elevation: 15, x: 2, y: 1}

pipes:
  - {id: 1, from: R, to: B, length: 600, diameter: 200, roughness: 120}
  - {id: 2, from: R, to: C, length: 600, diameter: 200, roughness: 120}
  - {id: 3, from: B, to: D, length: 400, diameter: 150, roughness: 120}
  - {id: 4, from: C, to: D, length: 400, diameter: 150, roughness: 120}
  - {id: 5, from: B, to: C, length: 300, diameter: 100, roughness: 120}
