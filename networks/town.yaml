version: 1
title: A town
description: Forty junctions on a street grid, with twelve loops. The ratio is still 0.852.
units: si
law: hazen-williams

reservoirs:
  - {id: R, head: 85, x: -1, y: 2}

junctions:
  - {id: A1, demand: 4, elevation: 35, x: 0, y: 4}
  - {id: A2, demand: 4, elevation: 34, x: 1, y: 4}
  - {id: A3, demand: 2, elevation: 37, x: 2, y: 4}
  - {id: A4, demand: 4, elevation: 38, x: 3, y: 4}
  - {id: A5, demand: 2.5, elevation: 40, x: 4, y: 4}
  - {id: A6, demand: 3, elevation: 41, x: 5, y: 4}
  - {id: A7, demand: 2, elevation: 44, x: 6, y: 4}
  - {id: A8, demand: 2, elevation: 43, x: 7, y: 4}
  - {id: B1, demand: 2.5, elevation: 32, x: 0, y: 3}
  - {id: B2, demand: 2.5, elevation: 34, x: 1, y: 3}
  - {id: B3, demand: 2.5, elevation: 35, x: 2, y: 3}
  - {id: B4, demand: 1.5, elevation: 35, x: 3, y: 3}
  - {id: B5, demand: 3, elevation: 37, x: 4, y: 3}
  - {id: B6, demand: 2.5, elevation: 38, x: 5, y: 3}
  - {id: B7, demand: 3, elevation: 41, x: 6, y: 3}
  - {id: B8, demand: 1.5, elevation: 44, x: 7, y: 3}
  - {id: C1, demand: 4, elevation: 31, x: 0, y: 2}
  - {id: C2, demand: 2.5, elevation: 31, x: 1, y: 2}
  - {id: C3, demand: 2.5, elevation: 33, x: 2, y: 2}
  - {id: C4, demand: 4, elevation: 36, x: 3, y: 2}
  - {id: C5, demand: 1.5, elevation: 37, x: 4, y: 2}
  - {id: C6, demand: 2.5, elevation: 37, x: 5, y: 2}
  - {id: C7, demand: 1.5, elevation: 37, x: 6, y: 2}
  - {id: C8, demand: 2.5, elevation: 41, x: 7, y: 2}
  - {id: D1, demand: 3, elevation: 27, x: 0, y: 1}
  - {id: D2, demand: 3, elevation: 31, x: 1, y: 1}
  - {id: D3, demand: 2.5, elevation: 29, x: 2, y: 1}
  - {id: D4, demand: 3, elevation: 32, x: 3, y: 1}
  - {id: D5, demand: 4, elevation: 32, x: 4, y: 1}
  - {id: D6, demand: 1.5, elevation: 34, x: 5, y: 1}
  - {id: D7, demand: 2.5, elevation: 36, x: 6, y: 1}
  - {id: D8, demand: 2, elevation: 38, x: 7, y: 1}
  - {id: E1, demand: 3, elevation: 24, x: 0, y: 0}
  - {id: E2, demand: 3, elevation: 27, x: 1, y: 0}
  - {id: E3, demand: 2.5, elevation: 31, x: 2, y: 0}
  - {id: E4, demand: 3, elevation: 32, x: 3, y: 0}
  - {id: E5, demand: 2.5, elevation: 33, x: 4, y: 0}
  - {id: E6, demand: 2.5, elevation: 34, x: 5, y: 0}
  - {id: E7, demand: 3, elevation: 37, x: 6, y: 0}
  - {id: E8, demand: 2, elevation: 35, x: 7, y: 0}

pipes:
  - {id: 1, from: R, to: C1, length: 600, diameter: 350, roughness: 130}
  - {id: 2, from: A1, to: A2, length: 210, diameter: 100, roughness: 130}
  - {id: 3, from: A1, to: B1, length: 180, diameter: 100, roughness: 120}
  - {id: 4, from: A2, to: A3, length: 200, diameter: 150, roughness: 120}
  - {id: 5, from: A2, to: B2, length: 220, diameter: 200, roughness: 110}
  - {id: 6, from: A3, to: B3, length: 240, diameter: 100, roughness: 130}
  - {id: 7, from: A4, to: B4, length: 270, diameter: 100, roughness: 130}
  - {id: 8, from: A5, to: B5, length: 200, diameter: 100, roughness: 130}
  - {id: 9, from: A6, to: A7, length: 270, diameter: 150, roughness: 130}
  - {id: 10, from: A6, to: B6, length: 280, diameter: 200, roughness: 130}
  - {id: 11, from: A8, to: B8, length: 250, diameter: 100, roughness: 130}
  - {id: 12, from: B1, to: B2, length: 240, diameter: 150, roughness: 120}
  - {id: 13, from: B2, to: B3, length: 240, diameter: 100, roughness: 110}
  - {id: 14, from: B2, to: C2, length: 250, diameter: 200, roughness: 130}
  - {id: 15, from: B3, to: C3, length: 180, diameter: 100, roughness: 110}
  - {id: 16, from: B4, to: B5, length: 210, diameter: 100, roughness: 120}
  - {id: 17, from: B4, to: C4, length: 190, diameter: 100, roughness: 120}
  - {id: 18, from: B5, to: B6, length: 180, diameter: 150, roughness: 110}
  - {id: 19, from: B6, to: B7, length: 270, diameter: 100, roughness: 110}
  - {id: 20, from: B6, to: C6, length: 260, diameter: 200, roughness: 110}
  - {id: 21, from: B7, to: C7, length: 270, diameter: 100, roughness: 110}
  - {id: 22, from: B8, to: C8, length: 310, diameter: 100, roughness: 110}
  - {id: 23, from: C1, to: C2, length: 270, diameter: 300, roughness: 120}
  - {id: 24, from: C1, to: D1, length: 280, diameter: 100, roughness: 120}
  - {id: 25, from: C2, to: C3, length: 230, diameter: 300, roughness: 130}
  - {id: 26, from: C2, to: D2, length: 230, diameter: 200, roughness: 120}
  - {id: 27, from: C3, to: C4, length: 190, diameter: 250, roughness: 110}
  - {id: 28, from: C4, to: C5, length: 310, diameter: 250, roughness: 120}
  - {id: 29, from: C4, to: D4, length: 250, diameter: 100, roughness: 120}
  - {id: 30, from: C5, to: C6, length: 220, diameter: 250, roughness: 110}
  - {id: 31, from: C5, to: D5, length: 190, diameter: 100, roughness: 130}
  - {id: 32, from: C6, to: C7, length: 230, diameter: 150, roughness: 130}
  - {id: 33, from: C6, to: D6, length: 220, diameter: 200, roughness: 120}
  - {id: 34, from: C7, to: C8, length: 310, diameter: 150, roughness: 130}
  - {id: 35, from: C7, to: D7, length: 260, diameter: 100, roughness: 110}
  - {id: 36, from: C8, to: D8, length: 260, diameter: 100, roughness: 120}
  - {id: 37, from: D1, to: D2, length: 290, diameter: 100, roughness: 130}
  - {id: 38, from: D1, to: E1, length: 300, diameter: 100, roughness: 130}
  - {id: 39, from: D2, to: D3, length: 280, diameter: 100, roughness: 110}
  - {id: 40, from: D2, to: E2, length: 290, diameter: 200, roughness: 120}
  - {id: 41, from: D3, to: D4, length: 230, diameter: 150, roughness: 110}
  - {id: 42, from: D4, to: D5, length: 300, diameter: 100, roughness: 110}
  - {id: 43, from: D4, to: E4, length: 260, diameter: 150, roughness: 130}
  - {id: 44, from: D5, to: D6, length: 280, diameter: 100, roughness: 110}
  - {id: 45, from: D5, to: E5, length: 300, diameter: 150, roughness: 110}
  - {id: 46, from: D6, to: D7, length: 310, diameter: 100, roughness: 120}
  - {id: 47, from: D6, to: E6, length: 290, diameter: 200, roughness: 110}
  - {id: 48, from: D7, to: E7, length: 260, diameter: 100, roughness: 120}
  - {id: 49, from: D8, to: E8, length: 290, diameter: 100, roughness: 110}
  - {id: 50, from: E1, to: E2, length: 300, diameter: 100, roughness: 120}
  - {id: 51, from: E2, to: E3, length: 220, diameter: 100, roughness: 110}
  - {id: 52, from: E4, to: E5, length: 270, diameter: 150, roughness: 120}
