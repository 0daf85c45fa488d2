version: 1
title: Darcy-Weisbach in all three regimes
description: Turbulent mains, one transitional pipe and one laminar. The exponent now differs from pipe to pipe.
units: si
law: darcy-weisbach           # roughness is the wall's, in mm

reservoirs:
  - {id: R, head: 50, x: 0, y: 1}

junctions:
  - {id: A, demand: 8, elevation: 12, x: 1, y: 1}
  - {id: B, demand: 14, elevation: 10, x: 2, y: 1}
  - {id: C, demand: 10, elevation: 14, x: 1, y: 0}
  - {id: D, demand: 12, elevation: 11, x: 2, y: 0}
  - {id: E, demand: 0.06, elevation: 13, x: 3, y: 1}
  - {id: F, demand: 0.02, elevation: 12, x: 3, y: 0}

pipes:
  - {id: 1, from: R, to: A, length: 500, diameter: 250, roughness: 0.1}
  - {id: 2, from: A, to: B, length: 600, diameter: 150, roughness: 0.05}
  - {id: 3, from: A, to: C, length: 300, diameter: 150, roughness: 0.05}
  - {id: 4, from: B, to: D, length: 300, diameter: 100, roughness: 0.05}
  - {id: 5, from: C, to: D, length: 600, diameter: 125, roughness: 0.05}
  - {id: 6, from: B, to: E, length: 80, diameter: 25, roughness: 0.01}
  - {id: 7, from: D, to: F, length: 60, diameter: 25, roughness: 0.01}
