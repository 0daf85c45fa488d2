version: 2
lesson: design
title: Design
goal: Choose the cheapest pipes that keep the taps and the hydrant working.

networks:
  example:
    inline:
      title: The new quarter
      units: <<si|us>>
      reservoirs:
        - {id: Tank, head: <<65|215>>, x: 0, y: 0}
      junctions:
        - {id: Mill, demand: <<20|320>>, elevation: <<24|80>>, x: 1, y: 0}
        - {id: Shop, demand: <<6|100>>, elevation: <<20|65>>, x: 2, y: 0}
        - {id: Dock, demand: <<8|130>>, elevation: <<16|55>>, x: 3, y: 0}
      pipes:
        - {id: 1, from: Tank, to: Mill, length: <<900|3000>>, diameter: <<250|10>>, roughness: 120}
        - {id: 2, from: Mill, to: Shop, length: <<450|1500>>, diameter: <<100|4>>, roughness: 120}
        - {id: 3, from: Shop, to: Dock, length: <<400|1300>>, diameter: <<150|6>>, roughness: 120}
      iteration: {method: newton}
    prices: &prices
      si: {100: 40, 150: 60, 200: 85, 250: 115, 300: 150}
      us: {4: 12, 6: 18, 8: 26, 10: 35, 12: 46}
  branch:
    inline:
      title: Your branch
      units: <<si|us>>
      reservoirs:
        - {id: Tank, head: <<65|215>>, x: 0, y: 0}
      junctions:
        - {id: Park, demand: <<22|350>>, elevation: <<25|80>>, x: 1, y: 0}
        - {id: Inn, demand: <<9|140>>, elevation: <<10|35>>, x: 2, y: 0}
      pipes:
        - {id: 1, from: Tank, to: Park, length: <<800|2600>>, diameter: <<250|10>>, roughness: 120}
        - {id: 2, from: Park, to: Inn, length: <<500|1600>>, diameter: <<150|6>>, roughness: 120}
      iteration: {method: newton}
    vary: {length: 20%, demand: 20%, elevation: 20%}
    require:
      - pressure head Inn with node Inn demand <<55|900>> above <<2|6>>
      - pressure head Inn with node Inn demand <<55|900>> below <<18|60>>
    prices: *prices
  yours:
    inline:
      title: Your district
      units: <<si|us>>
      reservoirs:
        - {id: Lake, head: <<90|300>>, x: 0, y: 1}
      junctions:
        - {id: Park, demand: <<10|160>>, elevation: <<35|115>>, x: 1, y: 1}
        - {id: Hill, demand: <<20|320>>, elevation: <<42|140>>, x: 2, y: 2}
        - {id: Inn, demand: <<15|240>>, elevation: <<32|105>>, x: 2, y: 0}
        - {id: Farm, demand: <<25|400>>, elevation: <<38|125>>, x: 3, y: 1}
      pipes:
        - {id: 1, from: Lake, to: Park, length: <<1000|3300>>, diameter: <<200|8>>, roughness: 120}
        - {id: 2, from: Park, to: Hill, length: <<600|2000>>, diameter: <<150|6>>, roughness: 120}
        - {id: 3, from: Park, to: Inn, length: <<800|2600>>, diameter: <<150|6>>, roughness: 120}
        - {id: 4, from: Hill, to: Farm, length: <<700|2300>>, diameter: <<150|6>>, roughness: 120}
        - {id: 5, from: Inn, to: Farm, length: <<500|1600>>, diameter: <<150|6>>, roughness: 120}
      iteration: {method: newton}
    vary: {demand: 8%, elevation: 4%}
    prices: *prices

pages:
  - title: Can the hydrant deliver?
    network: example
    show: [grade Tank Mill Shop Dock]
    highlight: nodes Shop
    text: |
      This is the first draft of a new main for Millbrook. Every tap needs <<30 m of pressure head|43 psi, which is about 100 ft of pressure head>>, and Shop has only {pressure head Shop}. The fire brigade also wants a hydrant at Dock. **Which pipes should the town buy?** To **design** is to choose them: we try a set of sizes, solve it, and improve it.
    notes: |
      With five sizes and fifty pipes there are 5⁵⁰ designs. Optimisers call the solver millions of times, which is why its speed matters.

  - title: Where first?
    network: example
    show: [grade Tank Mill Shop Dock]
    highlight: nodes Shop
    exercise:
      id: first
      predict: true
      marks: 0
      ask: Pipes 1, 2 and 3 are {#diameter 1}, {#diameter 2} and {diameter 3} wide. You may make one of them <<50 mm|2 in>> wider. Which would raise Shop's pressure most?
      options:
        - {text: "Pipe 2, from Mill to Shop", right: true, why: "It loses the most head on the way to Shop."}
        - {text: "Pipe 1, from Tank to Mill", why: "It carries the most water, but it loses less head."}
        - {text: "Pipe 3, from Shop to Dock", why: "It lies beyond Shop, so it changes nothing there."}
      hints:
        - Where does the grade line fall most, on the way to Shop?
      solution: |
        Shop would have {pressure Shop with pipe 1 diameter <<300|12>>} by pipe 1, {pressure Shop with pipe 2 diameter <<150|6>>} by pipe 2, and still {pressure Shop} by pipe 3. **Widen the pipe that loses most on the way to the weak junction.**
    notes: |
      The steepest stretch of the grade line is also where each unit of money buys the most head.

  - title: What width costs
    network: example
    show: [grade Tank Mill Shop Dock]
    text: |
      A pipe costs its length times its price, in the town's own money. Pipe 2 is {length 2} long. Widen it, and see what you get.

        <<diameter, mm     100  150  200  250  300|diameter, in     4   6   8  10  12>>
        <<price a metre     40   60   85  115  150|price a foot    12  18  26  35  46>>
    turn:
      set: pipe 2 diameter
      label: Pipe 2
      values: <<100 to 300 by 50|4 to 12 by 2>>
      say:
        - The three pipes cost {cost}, and the lowest <<pressure head|pressure>> is {lowest pressure}, at {weakest junction}.
        - {when: loss 2 below <<1|3>>, text: This size buys almost nothing more.}
    notes: |
      The prices are invented, and have no currency. Much of a real pipe's cost is the trench, so the price grows more slowly than the area.

  - title: A fire at the dock
    network: example
    change: pipe 2 diameter <<150|6>>
    show: [grade Tank Mill Shop Dock]
    teaches: {words: [fire flow]}
    text: |
      With pipe 2 at {diameter 2}, the taps are fine. But a hydrant draws a **fire flow** of <<30 L/s|480 gpm>> on top of the usual demand, and must keep <<14 m of pressure head|20 psi>> while it does. Open it, until Dock draws <<38 L/s|610 gpm>>.
    turn:
      set: node Dock demand
      label: Drawn at Dock
      values: <<8 to 38 by 5|130 to 610 by 80>>
      say:
        - Dock has a <<pressure head|pressure>> of {pressure Dock}.
        - {when: pressure Dock below <<14|20>>, text: "**The hydrant fails.** The fire flow passes through every pipe on the way."}
    notes: |
      The least pressure keeps the fire engine from sucking dirty groundwater into the main. In small mains it is the fire, not the taps, that sets the size.

  - title: "Worked example: size a pipe"
    network: example
    change: pipe 2 diameter <<150|6>>; node Dock demand <<38|610>>
    show: [flows q loss, heads head pressure]
    highlight: [flows 2 loss, heads Dock pressure]
    text: |
      In the fire, Dock's head is only {pressure head Dock} above its ground, which is at {elevation Dock}. It needs <<14 m|46 ft, for 20 psi>>, so we must save {= <<14|46>> - {pressure head Dock} in <<m|ft>>}.

      Pipe 2 loses most, {loss 2}. Take off the saving, and it may lose {= {loss 2} - <<14|46>> + {pressure head Dock} in <<m|ft>>}. Its flow will not change, and its resistance goes as 1 / d^4.871, so

        new d = old d × (old loss / new loss)^(1/4.871)
              = {#diameter 2} × ({#loss 2} / {#= {loss 2} - <<14|46>> + {pressure head Dock}})^(1/4.871) = {= {diameter 2} * ({loss 2} / ({loss 2} - <<14|46>> + {pressure head Dock}))^(1/4.871) in <<mm|in>>}

      Nobody sells that, so we buy the next size **up**, <<200 mm|8 in>>.
    notes: |
      This works because a tree's flows do not depend on its diameters. In a loop they do, and each trial needs the solver.

  - title: Your branch
    network: branch
    show: [map ids, pipes length diameter]
    text: |
      Your branch runs from Tank through Park to Inn, and the prices are as before.

        <<diameter, mm     100  150  200  250  300|diameter, in     4   6   8  10  12>>
        <<price a metre     40   60   85  115  150|price a foot    12  18  26  35  46>>
    exercise:
      id: cost
      ask: What do its two pipes cost?
      answer: cost
      hints:
        - Each pipe has its own price, which depends on its diameter.
      solution: |
        They cost {#length 1} × <<115|35>> + {#length 2} × <<60|18>> = {cost}.
    notes: |
      A quick one, before the real work.

  - title: Your hydrant
    network: branch
    change: node Inn demand <<55|900>>
    show: [pipes from to diameter A, nodes elevation demand]
    text: |
      In a fire, Inn draws {demand Inn} in all, and Park still draws {demand Park}. Tank is at {head Tank}. A pipe loses A q^1.852, with q in <<m³/s|cfs (1 cfs is 448.8 gpm)>>.
    parts:
      - id: fire-loss
        ask: How much head does each of the two pipes lose?
        answer: loss all
        marks: 3
        hints:
          - Which demands pass through pipe 1, and which through pipe 2?
          - Add up those demands, and divide by <<1000|448.8>> before you take the power.
        solution: |
          Pipe 1 carries both demands, and pipe 2 only Inn's.

            {resistance 1} × {#flow 1 in base flow}^1.852 = {loss 1}
            {resistance 2} × {#flow 2 in base flow}^1.852 = {loss 2}
      - id: fire-pressure
        ask: What pressure head is left at Inn?
        answer: pressure head Inn
        follows: fire-loss
        tolerance: <<0.4|1.3>>
        mistakes:
          - {formula: "{pressure head Inn} + {loss 1}", say: "The water passes through pipe 1 too.", name: pipe 1 left out}
          - {formula: "{head Inn}", say: "That is Inn's head. How much of it is above the ground?", name: the head}
        hints:
          - Follow the water from the tank to find Inn's head. How much of that is above the ground?
        solution: |
          It is {#head Tank} − {#loss 1} − {#loss 2} − {#elevation Inn} = {pressure head Inn}.
      - id: size
        ask: The inn's sprinklers need <<25 m|80 ft>> of pressure head. What diameter of pipe 2 gives just that? Do not round it up.
        working:
          - {name: S, formula: "<<25|80>> - {pressure head Inn}", unit: head, label: the head to be saved}
          - {name: H, formula: "{loss 2} - S", unit: head, label: the loss that pipe 2 may have}
        answer: {formula: "{diameter 2} * ({loss 2} / H)^(1/4.871)", unit: diameter}
        follows: [fire-loss, fire-pressure]
        tolerance: 0.5%
        mistakes:
          - {number: <<200|8>>, say: "That is the size to buy. What diameter would be just enough?", name: rounded up}
          - {formula: "{diameter 2} * ({loss 2} / S)^(1/4.871)", say: "Did you use the head to be saved? Use the loss that is left after saving it.", name: the saving for the loss}
          - {formula: "{diameter 2} * ({loss 2} / H)^(1/1.852)", say: "Did you take the root with 1.852? That is the power of the flow. Use the power of the diameter.", name: the flow's exponent}
        marks: 3
        hints:
          - How much head must you save? What may pipe 2 lose then?
          - The diameter grows by the ratio of the old loss to the new, to the power 1/4.871.
        solution: |
          Pipe 2 may lose {= {loss 2} - <<25|80>> + {pressure head Inn} in <<m|ft>>}, so

            d = {#diameter 2} × ({#loss 2} / {#= {loss 2} - <<25|80>> + {pressure head Inn}})^(1/4.871) = {= {diameter 2} * ({loss 2} / ({loss 2} - <<25|80>> + {pressure head Inn}))^(1/4.871) in <<mm|in>>}. Buy <<200 mm|8 in>>.
    notes: |
      The usual slip is to leave Park's demand out of pipe 1.

  - title: Your district
    network: yours
    show: [map ids, pipes length diameter]
    text: |
      Your last job has a loop. Widening one of its pipes draws more water that way, so no formula gives the sizes, and the solver must try each design. This draft costs {cost}, and leaves {weakest junction} only {lowest pressure}.

        <<diameter, mm     100  150  200  250  300|diameter, in     4   6   8  10  12>>
        <<price a metre     40   60   85  115  150|price a foot    12  18  26  35  46>>

      On the next page, you choose the sizes.
    notes: |
      Ask which pipe they would widen first, before they see the losses.

  - title: Your design
    network: yours
    show: [pipes from to length diameter, flows loss, heads pressure]
    text: |
      A <<metre|foot>> of <<100, 150, 200, 250 or 300 mm|4, 6, 8, 10 or 12 in>> pipe costs <<40, 60, 85, 115 or 150|12, 18, 26, 35 or 46>>.
    try: Choose **edit** (e), and enter "pipe 4 diameter <<200|8>>". You can **undo** it (U).
    exercise:
      id: design
      ask: Give every junction at least <<35 m of pressure head|50 psi>>, at a cost of at most 330000.
      task:
        change: diameter
        goals: [lowest pressure at least <<35|50>>, cost at most 330000]
        example: pipe 1 diameter <<250|10>>; pipe 2 diameter <<250|10>>; pipe 3 diameter <<200|8>>
      hints:
        - Widen the pipe that loses most, and look again.
        - Spend on the pipes near the lake. Pipes 4 and 5 carry little.
      solution: |
        One answer is <<250 mm|10 in>> for pipes 1 and 2, and <<200 mm|8 in>> for pipe 3. It costs {cost with pipe 1 diameter <<250|10>>; pipe 2 diameter <<250|10>>; pipe 3 diameter <<200|8>>}. Many others work too. Can you find a cheaper one?
    notes: |
      Make it a contest for the cheapest. The winners shrink one pipe of the loop to the smallest size.

  - title: When a pipe bursts
    network: yours
    change: pipe 1 diameter <<300|12>>; pipe 5 diameter <<200|8>>; close 2
    show: [grade Lake Park Inn Farm Hill]
    text: |
      The cheapest designs send most of the water one way round the loop, and keep the other side narrow. But now pipe 2 has burst, and all of Hill's water must come the long way, through pipe 3. Which size leaves Hill <<20 m|28 psi>>?
    turn:
      set: pipe 3 diameter
      label: Pipe 3
      values: <<150 to 300 by 50|6 to 12 by 2>>
      say:
        - Hill has {pressure Hill}, and the district costs {cost}.
        - {when: pressure Hill below 0, text: "A pressure below 0 means that the water cannot really get there."}
        - {when: pressure Hill at least <<20|28>>, text: "The loop now earns its price."}
    notes: |
      Ask what happens when pipe 1 bursts. No diameter helps; that takes a tank or a second main.

  - title: The hydrant delivers
    network: example
    change: pipe 2 diameter <<200|8>>; node Dock demand <<38|610>>
    show: [grade Tank Mill Shop Dock]
    text: |
      With pipe 2 at {diameter 2}, **Dock keeps {pressure Dock} in a fire**. The main costs {cost}, against {cost with pipe 2 diameter <<100|4>>} for the draft that failed.

      - Widen the pipe that loses most on the way to the weak junction.
      - Check the bad days too: a fire, and a burst pipe. They often set the size.
      - The cheapest network is nearly a tree. Loops cost money, and buy safety.
    notes: |
      Real designs are also checked for water that stands too long in wide pipes.
