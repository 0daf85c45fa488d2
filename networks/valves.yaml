version: 1
title: Three valves
description: A PRV feeds the low zone, an FCV limits the flow into the tank, and a check valve shuts off the spring.
units: si
law: hazen-williams

reservoirs:
  - {id: R, head: 100, x: 0, y: 2}
  - {id: S, head: 48, x: 0, y: 0}      # a spring, lower than the head that the PRV keeps

tanks:
  - {id: T, elevation: 70, level: 4, min_level: 1, max_level: 8, x: 4, y: 2}

junctions:
  - {id: A, demand: 10, elevation: 55, x: 1, y: 2}
  - {id: B, demand: 15, elevation: 58, x: 2, y: 2}
  - {id: C, demand: 0,  elevation: 58, x: 3, y: 2}
  - {id: D, demand: 0,  elevation: 25, x: 1, y: 1}
  - {id: E, demand: 12, elevation: 20, x: 2, y: 1}
  - {id: F, demand: 18, elevation: 15, x: 2, y: 0}
  - {id: G, demand: 10, elevation: 18, x: 1, y: 0}

pipes:
  - {id: 1, from: R, to: A, length: 900, diameter: 300, roughness: 120}
  - {id: 2, from: A, to: B, length: 700, diameter: 200, roughness: 120}
  - {id: 3, from: C, to: T, length: 500, diameter: 150, roughness: 120}
  - {id: 4, from: D, to: E, length: 500, diameter: 200, roughness: 120}
  - {id: 5, from: E, to: F, length: 400, diameter: 150, roughness: 120}
  - {id: 6, from: D, to: G, length: 400, diameter: 150, roughness: 120}
  - {id: 7, from: G, to: F, length: 500, diameter: 100, roughness: 120}
  - {id: 8, from: S, to: G, length: 600, diameter: 100, roughness: 120, check_valve: true}

valves:
  - {id: V1, from: A, to: D, type: PRV, diameter: 200, setting: 30}   # the most pressure at D, in m
  - {id: V2, from: B, to: C, type: FCV, diameter: 150, setting: 20}   # the most flow, in L/s
