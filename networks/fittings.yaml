version: 1
title: Minor losses and a fixed friction factor
description: Bends and a half-shut gate add K v²/2g, whose exponent 2 slows Algorithm 1. Pipe 1 has a textbook f.
units: si
law: hazen-williams

reservoirs:
  - {id: R, head: 40, x: 0, y: 1}

junctions:
  - {id: A, demand: 0, elevation: 10, x: 1, y: 1}
  - {id: B, demand: 12, elevation: 12, x: 2, y: 2}
  - {id: C, demand: 30, elevation: 8, x: 2, y: 0}

pipes:
  - {id: 1, from: R, to: A, length: 200, diameter: 200, law: darcy-weisbach, friction_factor: 0.02, minor_loss: 0.5}
  - {id: 2, from: A, to: B, length: 120, diameter: 150, roughness: 130, minor_loss: 1.8}
  - {id: 3, from: A, to: C, length: 120, diameter: 150, roughness: 130, minor_loss: 12}
  - {id: 4, from: B, to: C, length: 90, diameter: 100, roughness: 130, minor_loss: 0.9}
