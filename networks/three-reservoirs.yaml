version: 1
title: The three-reservoir problem
description: Does the middle reservoir fill or drain? The junction's head decides.
units: si
law: hazen-williams

reservoirs:
  - {id: A, head: 100, x: 0, y: 2}
  - {id: B, head: 80, x: 2, y: 2}
  - {id: C, head: 50, x: 1, y: 0}

junctions:
  - {id: J, demand: 0, elevation: 40, x: 1, y: 1}

pipes:
  - {id: 1, from: A, to: J, length: 1000, diameter: 300, roughness: 120}
  - {id: 2, from: B, to: J, length: 800, diameter: 200, roughness: 120}
  - {id: 3, from: J, to: C, length: 1500, diameter: 250, roughness: 120}
