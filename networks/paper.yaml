# The example of Bazrafshan, Gatsis, Giacomoni and Taha, "A Fixed-Point Iteration for
# Steady-State Analysis of Water Distribution Networks".
version: 1
title: The paper's network
description: One reservoir, seven junctions, nine pipes and two loops. Start here.
units: us                     # gpm, ft, diameters in inches; any value may name its own: "300 mm"
law: hazen-williams

reservoirs:
  - {id: 0, head: 850, x: 0, y: 2}

junctions:                    # x and y only place a node on the map
  - {id: 1, demand: 0,   x: 1, y: 2}
  - {id: 2, demand: 150, x: 2, y: 2}
  - {id: 3, demand: 150, x: 2, y: 1}
  - {id: 4, demand: 200, x: 0, y: 1}
  - {id: 5, demand: 150, x: 3, y: 1}
  - {id: 6, demand: 0,   x: 3, y: 2}
  - {id: 7, demand: 300, x: 4, y: 2}

pipes:                        # a flow is positive from `from` to `to`
  - {id: 1, from: 1, to: 2, length: 3000, diameter: 14, roughness: 100}
  - {id: 2, from: 2, to: 6, length: 5000, diameter: 12, roughness: 100}
  - {id: 3, from: 2, to: 3, length: 5000, diameter: 8,  roughness: 100}
  - {id: 4, from: 3, to: 5, length: 5000, diameter: 8,  roughness: 100}
  - {id: 5, from: 5, to: 6, length: 5000, diameter: 8,  roughness: 100}
  - {id: 6, from: 6, to: 7, length: 7000, diameter: 10, roughness: 100}
  - {id: 7, from: 3, to: 4, length: 5000, diameter: 6,  roughness: 100}
  - {id: 8, from: 4, to: 0, length: 7000, diameter: 6,  roughness: 100}
  - {id: 9, from: 0, to: 1, length: 3000, diameter: 14, roughness: 100}

iteration:
  q0: 600
  tolerance: 0.001
