version: 1
title: A textbook's h = K Q²
description: Pipes given by K alone, as in a Hardy Cross exercise. It opens in that method.
units: {system: us, flow: cfs}
law: power                    # h = resistance × Q^exponent, in ft and cfs

reservoirs:
  - {id: A, head: 200, x: 0, y: 1}

junctions:
  - {id: B, demand: 2, x: 1, y: 2}
  - {id: C, demand: 3, x: 1, y: 0}
  - {id: D, demand: 5, x: 2, y: 1}

pipes:
  - {id: AB, from: A, to: B, resistance: 1, exponent: 2}
  - {id: AC, from: A, to: C, resistance: 2, exponent: 2}
  - {id: BC, from: B, to: C, resistance: 3, exponent: 2}
  - {id: BD, from: B, to: D, resistance: 4, exponent: 2}
  - {id: CD, from: C, to: D, resistance: 2, exponent: 2}

iteration:
  method: hardy-cross
  q0: 1
  tolerance: 0.001
