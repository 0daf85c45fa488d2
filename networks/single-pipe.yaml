version: 1
title: A single pipe
description: One reservoir feeds one junction. Head, head loss and pressure with nothing else in the way.
units: us
law: hazen-williams

reservoirs:
  - {id: R, head: 200, x: 0, y: 0}

junctions:
  - {id: A, demand: 700, elevation: 80, x: 1, y: 0}

pipes:
  - {id: 1, from: R, to: A, length: 4000, diameter: 8, roughness: 120}
