version: 1
title: A pump and a tank
description: A pump with a one-point curve feeds a town and fills a tank. Find its operating point.
units: si
law: hazen-williams

reservoirs:
  - {id: Well, head: 10, x: 0, y: 0}

tanks:
  - {id: Tank, elevation: 42, level: 3, min_level: 0.5, max_level: 6, x: 3, y: 1}

junctions:
  - {id: A, demand: 0, elevation: 10, x: 1, y: 0}
  - {id: B, demand: 20, elevation: 18, x: 2, y: 0}
  - {id: C, demand: 10, elevation: 22, x: 3, y: 0}

pipes:
  - {id: 1, from: A, to: B, length: 1500, diameter: 200, roughness: 120}
  - {id: 2, from: B, to: C, length: 900, diameter: 150, roughness: 120}
  - {id: 3, from: C, to: Tank, length: 500, diameter: 150, roughness: 120}

pumps:
  - {id: P, from: Well, to: A, curve: [[45, 60]]}    # [flow, head]
