version: 1
title: A station of four pumps
description: A three-point curve at reduced speed, a multi-point curve, constant power, and one pump too weak to lift.
units: si
law: hazen-williams

reservoirs:
  - {id: W1, head: 12, x: 0, y: 3}
  - {id: W2, head: 10, x: 0, y: 2}
  - {id: W3, head: 8, x: 0, y: 1}
  - {id: W4, head: 5, x: 0, y: 0}

tanks:
  - {id: T, elevation: 45, level: 4, min_level: 1, max_level: 8, x: 3, y: 1.5}

junctions:
  - {id: A, demand: 0, elevation: 10, x: 1.4, y: 1.5}
  - {id: B, demand: 55, elevation: 20, x: 2.2, y: 1.5}

pipes:
  - {id: 1, from: A, to: B, length: 1200, diameter: 300, roughness: 120}
  - {id: 2, from: B, to: T, length: 800, diameter: 200, roughness: 120}

pumps:
  - {id: P1, from: W1, to: A, curve: [[0, 75], [30, 60], [60, 25]], speed: 0.9}
  - {id: P2, from: W2, to: A, curve: [[0, 66], [15, 59], [30, 49], [45, 36], [60, 20]]}
  - {id: P3, from: W3, to: A, power: 10}
  - {id: P4, from: W4, to: A, curve: [[20, 27]]}
