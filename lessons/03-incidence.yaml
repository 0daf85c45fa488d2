version: 2
lesson: incidence
title: The incidence matrix
goal: Write a town's layout as a matrix, and count its loops.

networks:
  example:
    inline:
      title: Millbrook's first ring
      units: <<si|us>>
      reservoirs:
        - {id: Lake, head: <<90|300>>, x: 0, y: 1}
      junctions:
        - {id: Mill, demand: <<10|150>>, elevation: <<45|150>>, x: 1, y: 1}
        - {id: Park, demand: <<20|300>>, elevation: <<40|130>>, x: 2, y: 1}
        - {id: Shop, demand: <<30|450>>, elevation: <<50|165>>, x: 2, y: 0}
      pipes:
        - {id: 1, from: Lake, to: Mill, length: <<500|1600>>, diameter: <<250|10>>, roughness: 120}
        - {id: 2, from: Mill, to: Park, length: <<400|1300>>, diameter: <<200|8>>, roughness: 120}
        - {id: 3, from: Mill, to: Shop, length: <<600|2000>>, diameter: <<150|6>>, roughness: 120}
        - {id: 4, from: Park, to: Shop, length: <<400|1300>>, diameter: <<150|6>>, roughness: 120}
  yours:
    inline:
      title: The south side
      units: <<si|us>>
      reservoirs:
        - {id: Lake, head: <<90|300>>, x: 0, y: 1}
      junctions:
        - {id: Mill, demand: <<8.5|130>>, elevation: <<44|145>>, x: 1, y: 1}
        - {id: Inn, demand: <<13|210>>, elevation: <<42|138>>, x: 2, y: 1}
        - {id: Park, demand: <<31|490>>, elevation: <<40|130>>, x: 1, y: 0}
        - {id: Dock, demand: <<27|430>>, elevation: <<37|122>>, x: 2, y: 0}
      pipes:
        - {id: 1, from: Lake, to: Mill, length: <<900|3000>>, diameter: <<300|12>>, roughness: 120}
        - {id: 2, from: Mill, to: Inn, length: <<500|1600>>, diameter: <<200|8>>, roughness: 120}
        - {id: 3, from: Mill, to: Park, length: <<1100|3600>>, diameter: <<150|6>>, roughness: 120}
        - {id: 4, from: Inn, to: Park, length: <<700|2300>>, diameter: <<150|6>>, roughness: 120}
        - {id: 5, from: Inn, to: Dock, length: <<800|2600>>, diameter: <<150|6>>, roughness: 120}
        - {id: 6, from: Park, to: Dock, length: <<600|2000>>, diameter: <<100|4>>, roughness: 120}
      iteration: {q0: <<10|160>>}
    vary: {direction 2 3 4 5 6: either, demand: 20%, length: 20%, q0: [<<7|110>>, <<8|130>>, <<9|140>>, <<11|170>>, <<12|190>>, <<6|100>>]}
  town: town

pages:
  - title: How many flow meters?
    network: example
    show: [map ids demands]
    text: |
      Millbrook has joined Park to Shop, which makes a ring. Now Shop gets water by two ways, and adding demands no longer gives the flows.

      The town could measure them, but flow meters are costly. **How few of them would tell it the flow in every pipe?**

      To find out, we write the map as a table that a computer can read.
    notes: |
      Ask for the flow in pipe 1, which is easy, and then in pipe 4, which nobody can give. Collect guesses for the number of meters.

  - title: A map as a table
    network: example
    show: [map ids direction, incidence]
    highlight: incidence all 3
    teaches: {words: [matrix, incidence matrix, B]}
    text: |
      A **matrix** is a table of numbers. The **incidence matrix** has a row for each node and a column for each pipe. A column holds **+1** where its pipe starts, **−1** where it ends, and 0 (shown as a dot) elsewhere. Try drawing pipe 3 the other way.
    turn:
      set: pipe 3 from _
      label: Pipe 3 from
      values: [Mill to Shop, Shop to Mill]
      say: Column 3 has +1 in the row of {from 3}, and −1 in the row of {to 3}.
    notes: |
      Some books use the opposite signs. The matrix records the drawing, so it never changes when water reverses.

  - title: Your matrix
    network: yours
    show: [map ids direction, incidence]
    parts:
      - id: column
        marks: 0
        show: [pipes from to, incidence]
        highlight: [pipes 3 from, pipes 3 to]
        ask: Your pipes have their own directions. Fill in column 3, with 0 for a dot.
        answer: incidence all 3
        hints:
          - Find pipe 3 in the table of pipes. Where does it start, and where does it end?
          - Only its two ends get a number that is not 0.
        solution: |
          Pipe 3 starts at {from 3}, which gets +1, and ends at {to 3}, which gets −1.
      - id: row
        marks: 3
        ask: Here is the same network as a map. Fill in the row of Inn, by the arrows.
        answer: incidence Inn all
        hints:
          - Which three pipes touch Inn?
          - An arrow that leaves Inn gives +1. One that points to it gives −1.
        solution: |
          Three pipes touch Inn, and the rest get 0.

          - Pipe 2 is drawn from {from 2} to {to 2}: {incidence Inn 2}.
          - Pipe 4 is drawn from {from 4} to {to 4}: {incidence Inn 4}.
          - Pipe 5 is drawn from {from 5} to {to 5}: {incidence Inn 5}.
    notes: |
      Every column has one +1 and one −1. A row may have any number of entries, of either sign.

  - title: A matrix times a vector
    network: example
    refresher: the matrix product
    show: [incidence, flows q]
    teaches: {words: [vector]}
    text: |
      A **vector** is a list of numbers. We are about to multiply the incidence matrix by the vector of flows. The rule is to take a row, pair its entries with the vector's, multiply each pair, and add. Each row gives one number:

        │ 2   1 │ │ 3 │     │ 2 × 3 + 1 × 4 │     │ 10 │
        │ 5  −2 │ │ 4 │  =  │ 5 × 3 − 2 × 4 │  =  │  7 │
    exercise:
      id: product
      ask: Your turn. What is the row (−1, 1, 0, 2) times the vector (9, 4, 7, 8)?
      answer: 11
      mistakes:
        - {number: 29, say: "Did you drop the minus sign of the first entry?"}
        - {number: 18, say: "Did you add the 7? Its entry in the row is 0."}
      hints:
        - Pair the first with the first, the second with the second, and so on.
      solution: It is −1 × 9 + 1 × 4 + 0 × 7 + 2 × 8 = 11.
    notes: |
      Run one finger along the row and another down the vector.

  - title: A row is continuity
    network: example
    show: [incidence, flows q]
    highlight: [incidence Mill, flows all q]
    text: |
      Multiply the row of Mill by the flows. Its signs pick out flow out − flow in:

        −q₁ + q₂ + q₃ = −{#flow 1} + {#flow 2} + {#flow 3} = {outflow Mill}

      That is Mill's injection s, and the rows of Park and Shop work in the same way. The lake's row tells us nothing, since the lake gives whatever is drawn.

      So cover the top row, and call the other three the matrix **B**. Continuity at all the junctions is then one short equation:

        B q = s
    notes: |
      Do the row of Shop with the room. The lake's row is minus the sum of the others, so it says nothing new.

  - title: Test a guess
    network: yours
    change: pipe 1 q0 <<80|1260>>; pipe 2 q0 <<47|740>>; pipe 3 q0 <<24|390>>; pipe 5 q0 <<18|280>>
    k: 0
    stage: weights
    show: [incidence, flows q=guess]
    highlight: [incidence Inn, flows all q]
    text: |
      Someone has guessed your flows. If the guess is right, each row of B times the flows gives that junction's s.
    exercise:
      id: guess
      marks: 3
      ask: Test it at Inn. What is the row of Inn times the guessed flows?
      answer: outflow Inn
      follows: row
      hints:
        - Multiply each entry in the row of Inn by its pipe's flow, and add.
        - Only pipes 2, 4 and 5 count. Keep the signs of the row.
      solution: |
        Three entries of the row are not 0:

          {(incidence Inn 2)} × {#flow 2} + {(incidence Inn 4)} × {#flow 4} + {(incidence Inn 5)} × {#flow 5} = {outflow Inn}

        Continuity needs s = {injection Inn} there, so the guess is wrong.
    notes: |
      One product tests a guess at every junction at once. The next lesson shows how to improve one.

  - title: The transpose
    network: example
    refresher: the transpose
    show: [incidence]
    highlight: incidence all 4
    teaches: {words: [transpose, Bᵀ]}
    text: |
      The **transpose** of a matrix has its columns written as rows. We mark it with ᵀ. Here is B, without the lake's row, and its transpose **Bᵀ**:

            │ −1   1   1   0 │             │ −1   0   0 │  pipe 1
        B = │  0  −1   0   1 │        Bᵀ = │  1  −1   0 │  pipe 2
            │  0   0  −1  −1 │             │  1   0  −1 │  pipe 3
                                           │  0   1  −1 │  pipe 4

      The column of pipe 4 has become the last row. So to multiply Bᵀ by a vector, you need not write it out: go down the columns of B.
    notes: |
      Ask for the sizes. Here B is 3 by 4, so it takes four flows; its transpose is 4 by 3, so it takes three heads.

  - title: A column is a head difference
    network: example
    show: [incidence, heads head]
    highlight: [incidence all 4, heads Park head, heads Shop head]
    teaches: {words: [head difference, Δh]}
    text: |
      Multiply the column of pipe 4 by the heads. Its signs pick out the head at the pipe's start less the head at its end, which is the **head difference** Δh:

        Δh₄ = h(Park) − h(Shop) = {#head Park} − {#head Shop} = {head difference 4}

      The energy equation says that this must equal the pipe's loss.

      Every column works like this, so Bᵀ times the heads gives every Δh at once. Only pipe 1 needs care: B has no row for the lake, so we add the lake's head ourselves.
    notes: |
      One matrix serves both laws: rows for continuity, columns for energy. Lesson 5 measures heads from the lake, and then the lake's row is not missed.

  - title: Your head differences
    network: yours
    show: [incidence, heads head]
    highlight: heads all head
    exercise:
      id: differences
      marks: 3
      ask: What is Δh for your pipes 2, 3 and 4? Give each its sign.
      answer: head difference 2 3 4
      follows: row
      tolerance: <<0.03|0.15>>
      hints:
        - Go down each pipe's column. Which head is added, and which is subtracted?
        - A pipe that is drawn against its water has a negative Δh.
      solution: |
        Each is the head at the +1 less the head at the −1.

          Δh₂ = h({from 2}) − h({to 2}) = {head difference 2}
          Δh₃ = h({from 3}) − h({to 3}) = {head difference 3}
          Δh₄ = h({from 4}) − h({to 4}) = {head difference 4}
    notes: |
      These three pipes form a loop. Walk round it, and the differences add up to zero, as differences of heights must.

  - title: What continuity cannot see
    network: example
    show: [map ids flows]
    exercise:
      id: circulation
      predict: true
      marks: 0
      ask: Send a little extra water right round the loop, from Mill to Park to Shop and back to Mill. Where does continuity now fail?
      options:
        - {text: Nowhere, right: true, why: Each junction gets a little more and passes the same on.}
        - {text: At Shop, why: "Shop gains by pipe 4 just what it loses by pipe 3."}
        - {text: At all three junctions, why: "At Park, the extra in pipe 2 leaves by pipe 4."}
      hints:
        - At Park, how much more comes in, and how much more goes out?
      solution: |
        A flow round a loop leaves B q as it was, so continuity cannot decide it.
    notes: |
      This is the heart of the course. All the difficulty of a network lives in its loop flows.

  - title: Send water round the loop
    network: example
    change: pipe 1 q0 <<60|900>>; pipe 2 q0 <<25|375>>; pipe 3 q0 <<25|375>>; pipe 4 q0 <<5|75>>
    k: 0
    stage: weights
    show: [map ids flows demands]
    text: |
      Every setting of this knob meets all the demands. But the two ways from Mill to Shop must also lose the same head. Find the setting that comes nearest.
    turn:
      set: pipe 4 q0
      label: Flow in pipe 4
      values:
        si:
          - 5; pipe 2 q0 25; pipe 3 q0 25
          - 9; pipe 2 q0 29; pipe 3 q0 21
          - 13; pipe 2 q0 33; pipe 3 q0 17
          - 17; pipe 2 q0 37; pipe 3 q0 13
          - 21; pipe 2 q0 41; pipe 3 q0 9
        us:
          - 75; pipe 2 q0 375; pipe 3 q0 375
          - 135; pipe 2 q0 435; pipe 3 q0 315
          - 195; pipe 2 q0 495; pipe 3 q0 255
          - 255; pipe 2 q0 555; pipe 3 q0 195
          - 315; pipe 2 q0 615; pipe 3 q0 135
      say:
        - The way through Park loses {= {loss 2} + {loss 4} in head}, and the direct way loses {loss 3}.
        - {when: flow 4 below <<12|180>>, text: Too little goes through Park.}
        - {when: flow 4 is <<13|195>>, text: "**That is it**, very nearly."}
        - {when: flow 4 above <<14|210>>, text: Too much goes through Park.}
    notes: |
      They have just solved a looped network by trial. Ask how they would manage with forty knobs, each of which upsets its neighbours.

  - title: Read the meters
    network: yours
    show: [incidence]
    highlight: incidence Inn
    text: |
      Your side of town has two loops, so it has two flow meters, in pipes 2 and 5. Every other flow follows from a row of B q = s.
    exercise:
      id: meters
      marks: 4
      ask: The meters read q₂ = {flow 2} and q₅ = {flow 5}, and Inn draws {demand Inn}. By the row of Inn, what is q₄, with its sign?
      working:
        - {name: known, formula: "{incidence Inn 2} * {flow 2} + {incidence Inn 5} * {flow 5}", unit: flow, label: the metered flow out of Inn}
        - {name: rest, formula: "{injection Inn} - known", unit: flow, label: the flow out of Inn by pipe 4}
      answer: {formula: "rest * {incidence Inn 4}", unit: flow}
      hide: [flows all q]
      hints:
        - Write out the row of Inn times the flows, and set it equal to s. Only q₄ is unknown.
        - A demand makes s negative. Keep the signs of the row and those of the meters.
      solution: |
        The row of Inn says

          {(incidence Inn 2)} × {(flow 2)} + {(incidence Inn 4)} × q₄ + {(incidence Inn 5)} × {(flow 5)} = {#injection Inn}

        So q₄ = {flow 4}. The other rows give the other pipes in the same way.
    notes: |
      Ask whether any two pipes would do. They would not: pipe 1 is known already. The pipes without meters must form a tree.

  - title: Counting loops
    network: town
    show: [map direction]
    text: |
      You could count the loops of this town by eye, but there is an easier way. Each pipe brings one unknown flow, and each junction gives one equation.
    exercise:
      id: loops
      marks: 0
      ask: Here are {junctions} junctions and {links} pipes. How many flow meters are needed?
      answer: loops
      hints:
        - A tree needs just one pipe to reach each junction. Every further pipe closes a loop.
      solution: |
        The equations settle {junctions} flows, and leave {links} − {junctions} = {loops} free, one for each block on the map. So **loops = pipes − junctions**.
    notes: |
      A path round two blocks is a loop too, but it is the sum of two others, so it needs no meter of its own.

  - title: One flow meter for each loop
    network: example
    show: [map ids direction, incidence]
    text: |
      Millbrook has {links} pipes and {junctions} junctions, so it has one loop. One meter on that ring is enough.

      - B has +1 where a pipe starts and −1 where it ends.
      - Its rows give continuity, B q = s. Its columns give the head differences.
      - Loops = pipes − junctions. Each has one free flow, which energy settles.

      Next we settle a loop with no meter at all.
    notes: |
      Continuity is linear and easy. Energy has the power 1.852 in it, and that is why the rest of the course exists.
