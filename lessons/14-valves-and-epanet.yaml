version: 2
lesson: valves-and-epanet
title: Valves, and checking in EPANET
goal: Stop the low town's bursts with a valve, and check an answer twice.

networks:
  example:
    inline:
      title: Down to the dock
      units: <<si|us>>
      reservoirs:
        - {id: Lake, head: <<90|300>>, x: 0, y: 0}
      junctions:
        - {id: Mill, demand: <<15|240>>, elevation: <<40|130>>, x: 1, y: 0}
        - {id: Gate, demand: 0, elevation: <<30|100>>, x: 2, y: 0}
        - {id: Dock, demand: <<20|320>>, elevation: <<5|15>>, x: 3, y: 0}
      pipes:
        - {id: 1, from: Lake, to: Mill, length: <<900|3000>>, diameter: <<200|8>>, roughness: 120}
        - {id: 2, from: Gate, to: Dock, length: <<450|1500>>, diameter: <<150|6>>, roughness: 120}
      valves:
        - {id: V1, from: Mill, to: Gate, type: PRV, diameter: <<150|6>>, setting: <<25|35>>}
      iteration: {method: newton}
  town:
    inline: &town
      title: Millbrook's valves
      units: <<si|us>>
      reservoirs:
        - {id: Lake, head: <<90|300>>, x: 0, y: 1}
        - {id: Well, head: <<42|140>>, x: 3, y: 0}
      tanks:
        - {id: Tank, elevation: <<62|205>>, level: <<3|10>>, max_level: <<6|20>>, x: 3, y: 1}
      junctions:
        - {id: Mill, demand: <<15|240>>, elevation: <<40|130>>, x: 1, y: 1}
        - {id: Hill, demand: 0, elevation: <<50|165>>, x: 2, y: 1}
        - {id: Gate, demand: 0, elevation: <<30|100>>, x: 1, y: 0}
        - {id: Dock, demand: <<20|320>>, elevation: <<5|15>>, x: 2, y: 0}
      pipes:
        - {id: 1, from: Lake, to: Mill, length: <<900|3000>>, diameter: <<250|10>>, roughness: 120}
        - {id: 2, from: Gate, to: Dock, length: <<450|1500>>, diameter: <<150|6>>, roughness: 120}
        - {id: 3, from: Hill, to: Tank, length: <<450|1500>>, diameter: <<150|6>>, roughness: 120}
        - {id: 4, from: Well, to: Dock, length: <<300|1000>>, diameter: <<150|6>>, roughness: 120, check_valve: true}
      valves:
        - {id: V1, from: Mill, to: Gate, type: PRV, diameter: <<150|6>>, setting: <<25|35>>}
        - {id: V2, from: Mill, to: Hill, type: FCV, diameter: <<150|6>>, setting: <<12|200>>}
      iteration: {method: newton}
  yours:
    inline: *town
    change: valve V1 setting <<32|45>>; node Dock demand <<27|430>>; node Mill demand <<22|350>>
    vary: {demand: 20%, elevation Gate Dock: 15%, length: 20%, head Well: 5%}
    require: [status 4 is shut, status V1 V2 is active]
  paper:
    file: paper
    change: method newton

pages:
  - title: Too much pressure
    network: example
    change: valve V1 open
    show: [grade Lake Mill Gate Dock]
    text: |
      Down at Dock, Millbrook has too much pressure: {pressure Dock}<< of pressure head|>>, and a burst every month. **How can the town bring that under <<55 m|80 psi>>?** A narrower pipe would use up the spare head by day. But at night little flows, so it would lose nothing, and the pressure would be back. We need a link that adjusts itself.
    notes: |
      Leaks grow with pressure, and most bursts come at night. That is why hilly towns are divided into pressure zones.

  - title: A valve that holds a pressure
    network: example
    show: [grade Lake Mill Gate Dock]
    teaches: {words: [pressure-reducing valve]}
    text: |
      Between Mill and Gate we fit a **pressure-reducing valve**, or **PRV**. It throttles the flow, taking away just enough head to hold the <<pressure head|pressure>> at Gate down to its **setting**. Turn the setting both ways.
    turn:
      set: valve V1 setting
      label: Setting
      unit: <<m|psi>>
      values: <<10 to 45 by 5|15 to 65 by 10>>
      say:
        - The valve takes away {head difference V1}, and Dock has {pressure Dock}.
        - {when: pressure Dock above <<55|80>>, text: That is too much.}
    notes: |
      Point at the cliff in the grade line. Nothing upstream moves, as the flows are the same.

  - title: Asking too much
    network: example
    show: [grade Lake Mill Gate Dock]
    highlight: nodes Gate
    exercise:
      id: too-much
      predict: true
      marks: 0
      ask: Someone sets the valve to <<70 m|100 psi>>. What <<pressure head|pressure>> does Gate get?
      options:
        - {text: "Less, with the valve wide open", right: true, why: A valve cannot add head.}
        - {text: "Just that, since the valve holds its setting", why: Gate would need more head than the lake has.}
        - {text: "None, since the valve shuts", why: It shuts only to stop a backward flow.}
      hints:
        - Add the setting to the height of Gate's ground. Where would the water in its tube stand?
      solution: |
        Gate would need a head of {= {elevation Gate} + <<70|100 / 0.4333>> in <<m|ft>>}, and Mill has only {head Mill}. So the valve opens fully, and Gate gets {pressure Gate with valve V1 setting <<70|100>>}. A PRV's setting is only a ceiling.
    notes: |
      An active valve that would have to add head must really be open. That is the very test that the solver makes.

  - title: Open, active or shut
    network: town
    show: [map ids flows]
    teaches: {words: [FCV, flow-control valve, check valve]}
    text: |
      The whole town has three valves. V1 is our PRV. V2 is a **flow-control valve**, or **FCV**, which lets at most {flow V2} into the tank. Pipe 4 has a **check valve**, so water may leave the well but never enter it. Each valve has a **status**:

      - **Open**: it lets the water through, like a pipe.
      - **Active**: it holds its setting, and loses whatever head that takes.
      - **Shut** (×): it has stopped a backward flow, as in pipe 4 now.
    notes: |
      An active PRV is a known head, and an active FCV a known flow. "Closed" is kept for a link that someone has closed by hand.

  - title: "Worked example: guess and check"
    network: town
    show: [map ids heads]
    text: |
      The statuses decide the heads, and the heads decide the statuses. So guess, solve and check. Guess that pipe 4 is shut, and that V1 is active at {pressure setting V1}. <<That is a pressure head, so add the ground:|A foot of water makes 0.4333 psi, so>>

        head at Gate = {#elevation Gate} of ground + <<{#pressure setting V1}|{#pressure setting V1} / 0.4333>> = {head Gate}
        head at Dock = {#head Gate} − {#loss 2} lost in pipe 2 = {head Dock}

      Dock is above the well's {head Well}, so pipe 4 is indeed shut. Mill is above Gate, so V1 does have head to take away. Both guesses hold.
    notes: |
      Assume, solve, check: the same reasoning as for a diode, or for a cable that may go slack.

  - title: Your valves
    network: yours
    show: [map ids demands]
    text: |
      Your V1 is active at {pressure setting V1}, V2 is active at {flow V2}, and pipe 4 is shut.
    parts:
      - id: main
        ask: With the demands on the map, what is the flow in pipe 1?
        answer: flow 1
        mistakes:
          - {formula: "{demand Mill} + {demand Dock}", say: "That meets the two demands. What about the water that passes V2?", name: the tank's flow left out}
        hints:
          - With the statuses known, continuity is enough. Where does all the lake's water end up?
        solution: |
          The lake meets both demands, and fills the tank: {#demand Mill} + {#demand Dock} + {#flow V2} = {flow 1}.
      - id: throttled
        ask: Mill's head is {head Mill}, and Gate's ground is at {elevation Gate}. How much head does V1 take away?
        answer: head difference V1
        marks: 3
        hints:
          - The setting is a <<pressure head|pressure>>. What head does it make at Gate?
        solution: |
          V1 holds Gate at {#elevation Gate} + <<{#pressure setting V1}|{#pressure setting V1} / 0.4333>> = {head Gate}. So it takes away {#head Mill} − {#head Gate} = {head difference V1}.
      - id: low-town
        ask: Pipe 2 loses {resistance 2} q^1.852, with q in <<m³/s|cfs (1 cfs is 448.8 gpm)>>. Dock's ground is at {elevation Dock}. What is Dock's <<pressure head|pressure>>?
        answer: pressure Dock
        marks: 3
        hints:
          - For the low town, Gate acts as a reservoir. What does pipe 2 carry, and lose?
        solution: |
          Pipe 2 loses {resistance 2} × {#flow 2 in base flow}^1.852 = {loss 2}. So Dock has

            <<|0.4333 × (>>{#head Gate} − {#loss 2} − {#elevation Dock}<<|)>> = {pressure Dock}
    notes: |
      The head that the valve takes is simply wasted. Some utilities put a small turbine in its place.

  - title: One valve moves another
    network: town
    show: [grade Lake Mill Gate Dock Well]
    text: |
      The well's water is free, but its check valve stays shut while Dock's head is above the well's. Turn V1 down until the well joins in.
    turn:
      set: valve V1 setting
      label: Setting of V1
      unit: <<m|psi>>
      values: <<7 to 25 by 2|11 to 35 by 3>>
      say:
        - Dock's head is {head Dock}, and the well's is {head Well}.
        - {when: status 4 is shut, text: Pipe 4 is shut.}
        - {when: status 4 is open, text: "Pipe 4 is **open**, and gives {flow 4}."}
        - {when: status V1 is shut, text: "Now V1 has shut."}
    notes: |
      One valve's setting has changed another's status. That is why statuses are settled inside the iteration.

  - title: Your well
    network: yours
    show: [map ids demands]
    exercise:
      id: well
      ask: Your well is at {head Well}, and Gate's ground is at {elevation Gate}. Pipe 2 loses {resistance 2} q^1.852, as before. At what setting of V1 is pipe 4 just about to open?
      working:
        - {name: H, formula: "{head Well} + {loss 2}", unit: head, label: the head at Gate}
      answer: {formula: "<<|0.4333 * (>>H - {elevation Gate}<<|)>>", unit: pressure}
      marks: 3
      hints:
        - At that moment, what is Dock's head? Has the flow in pipe 2 changed yet?
        - Walk back up pipe 2 to Gate, and turn the head there into a <<pressure head|pressure>>.
      solution: |
        Dock's head then equals the well's, and pipe 2 still carries all of Dock's water. Gate is higher by that pipe's loss, so the setting is

          <<|0.4333 × (>>{#head Well} + {#loss 2} − {#elevation Gate}<<|)>> = {= <<|0.4333 * (>>{head Well} + {loss 2} - {elevation Gate}<<|)>> in <<m|psi>>}
    notes: |
      At the moment when a status changes, both of its conditions hold: no flow, and no head difference.

  - title: A second opinion
    network: paper
    show: [heads head, flows q]
    highlight: [heads 7 head, flows 1 q]
    teaches: {words: [EPANET]}
    text: |
      Before a town digs, it checks the answer with a second program. **EPANET** is the water industry's solver, free from the US Environmental Protection Agency. If you have it, try it on the paper's network. In another terminal, type

        pipetutor convert paper paper.inp

      Open that file in EPANET, and run it. It should agree with our tables: a head of {head 7} at node 7, and {flow 1} in pipe 1. It works the other way too, as pipetutor opens EPANET's .inp files.
    notes: |
      In EPANET's window, use Project, Run Analysis, and then Report, Table. Its head loss for a pipe is per 1000 units of length, and it says "closed" for shut. The bundled network "valves" has all three valves.

  - title: When two programs differ
    network: town
    show: [map ids heads]
    exercise:
      id: differ
      ask: We find {head Dock} at Dock. A friend types the town into EPANET, and gets <<2 m|6 ft>> less. What do you look at first?
      options:
        - {text: "The data, the units and the law", right: true, why: A gap so large means that two different networks were solved.}
        - {text: The tolerance ε, why: Two converged runs differ by a hair.}
        - {text: The method that each program uses, why: "The method decides how fast we get there, and not where."}
      hints:
        - How many solutions can one network have?
      solution: |
        Leaving the roughness at EPANET's default of 100, in place of {roughness 1}, gives {head Dock with all roughness 100}. To find such a slip, compare the heads outwards from the source.
    notes: |
      Agreement shows that the equations were solved, and says nothing of whether the data describe the town.

  - title: The bursts stop
    network: example
    show: [grade Lake Mill Gate Dock]
    text: |
      With a PRV set to {pressure setting V1}, **Dock has {pressure Dock} by day**, and {pressure Dock with node Dock demand 0} at night.

      - An active PRV fixes a head, an FCV a flow, and a check valve a direction.
      - Guess the statuses, solve, and check. Then check with a second program.

      That is the course. Under every model of a town's water is the step that you took by hand: make each curve a straight line, solve for the heads, and repeat.
    notes: |
      Suggest opening a real network's .inp file in the stepper, and looking for the same eigenvalue.
