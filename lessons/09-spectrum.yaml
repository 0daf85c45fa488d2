version: 2
lesson: spectrum
title: Why always 0.852?
goal: Work out for yourself why every network converges at the same rate.

networks:
  # Pipe 2 is 2^1.852 times as long as pipe 1, so the flows are as 2 to 1.
  pair:
    inline:
      title: Millbrook's twin mains
      units: <<si|us>>
      reservoirs:
        - {id: Lake, head: <<90|300>>, x: 0, y: 0}
      junctions:
        - {id: Mill, demand: <<90|1500>>, elevation: <<45|150>>, x: 1, y: 0}
      pipes:
        - {id: 1, from: Lake, to: Mill, length: <<500|1500>>, diameter: <<200|8>>, roughness: 120}
        - {id: 2, from: Lake, to: Mill, length: <<1805|5415>>, diameter: <<200|8>>, roughness: 120}
      iteration: {q0: <<45|750>>, tolerance: <<0.01|0.1>>}
  # The guesses lie near the solution, and bring too much water.
  yours:
    inline:
      title: The mains to the dock
      units: <<si|us>>
      reservoirs:
        - {id: Lake, head: <<90|300>>, x: 0, y: 0}
      junctions:
        - {id: Dock, demand: <<80|1250>>, elevation: <<45|150>>, x: 1, y: 0}
      pipes:
        - {id: 1, from: Lake, to: Dock, length: <<1200|4000>>, diameter: <<250|10>>, roughness: 120, q0: <<52|812>>}
        - {id: 2, from: Lake, to: Dock, length: <<900|3000>>, diameter: <<200|8>>, roughness: 120, q0: <<30|470>>}
      iteration: {tolerance: <<0.01|0.1>>}
    vary: {demand: 1.2%, length: 8%}
    require:
      - error 2 at 0 below <<-0.4|-6>>
      - continuity error 1 at 0 above <<0.6|10>>
  # The weights differ widely between students, so that their Jacobians do.
  other-pair:
    inline:
      title: The mains to the farm
      units: <<si|us>>
      reservoirs:
        - {id: Lake, head: <<90|300>>, x: 0, y: 0}
      junctions:
        - {id: Farm, demand: <<60|950>>, elevation: <<32|100>>, x: 1, y: 0}
      pipes:
        - {id: 1, from: Lake, to: Farm, length: <<900|3000>>, diameter: <<250|10>>, roughness: 120}
        - {id: 2, from: Lake, to: Farm, length: <<1200|4000>>, diameter: <<150|6>>, roughness: 120}
      iteration: {q0: <<30|450>>, tolerance: <<0.01|0.1>>}
    vary:
      length: 40%
      diameter 1: [<<250|10>>, <<300|12>>]
      diameter 2: [<<125|5>>, <<150|6>>, <<200|8>>]
  # The twin mains as an error sees them: a linear network, with weights of 2 and 1.
  errors:
    inline:
      title: An error in the twin mains
      units: <<si|us>>
      law: power
      reservoirs:
        - {id: Lake, head: <<90|300>>, x: 0, y: 0}
      junctions:
        - {id: Mill, demand: 3, x: 1, y: 0}
      pipes:
        - {id: 1, from: Lake, to: Mill, resistance: 0.5, exponent: 1, q0: 3}
        - {id: 2, from: Lake, to: Mill, resistance: 1, exponent: 1, q0: 0}
  ring:
    inline:
      title: Millbrook's ring mains
      units: <<si|us>>
      reservoirs:
        - {id: Lake, head: <<90|300>>, x: 0, y: 1}
      junctions:
        - {id: Mill, demand: <<10|160>>, elevation: <<45|150>>, x: 1, y: 1}
        - {id: Park, demand: <<20|300>>, elevation: <<40|130>>, x: 2, y: 2}
        - {id: Shop, demand: <<25|400>>, elevation: <<50|165>>, x: 2, y: 0}
        - {id: Hill, demand: <<30|480>>, elevation: <<60|205>>, x: 3, y: 1}
      pipes:
        - {id: 1, from: Lake, to: Mill, length: <<900|3000>>, diameter: <<300|12>>, roughness: 120}
        - {id: 2, from: Mill, to: Park, length: <<600|2000>>, diameter: <<200|8>>, roughness: 120, q0: <<60|900>>}
        - {id: 3, from: Mill, to: Shop, length: <<500|1600>>, diameter: <<200|8>>, roughness: 120}
        - {id: 4, from: Park, to: Shop, length: <<400|1300>>, diameter: <<150|6>>, roughness: 120}
        - {id: 5, from: Park, to: Hill, length: <<700|2300>>, diameter: <<150|6>>, roughness: 120}
        - {id: 6, from: Shop, to: Hill, length: <<600|2000>>, diameter: <<150|6>>, roughness: 120}
      iteration: {q0: <<30|450>>, tolerance: <<0.01|0.1>>}
  estate:
    inline:
      title: The new estate
      units: <<si|us>>
      reservoirs:
        - {id: Lake, head: <<90|300>>, x: 0, y: 1}
      junctions:
        - {id: Mill, demand: <<10|160>>, x: 1, y: 1}
        - {id: Park, demand: <<15|240>>, x: 2, y: 1}
        - {id: Inn, demand: <<25|400>>, x: 3, y: 1}
        - {id: Shop, demand: <<20|320>>, x: 1, y: 0}
        - {id: Farm, demand: <<30|480>>, x: 2, y: 0}
        - {id: Dock, demand: <<40|640>>, x: 3, y: 0}
      pipes:
        - {id: 1, from: Lake, to: Mill, length: <<600|2000>>, diameter: <<300|12>>, roughness: 120}
        - {id: 2, from: Mill, to: Park, length: <<600|2000>>, diameter: <<250|10>>, roughness: 120}
        - {id: 3, from: Park, to: Inn, length: <<600|2000>>, diameter: <<250|10>>, roughness: 120}
        - {id: 4, from: Mill, to: Shop, length: <<450|1500>>, diameter: <<200|8>>, roughness: 120}
        - {id: 5, from: Park, to: Farm, length: <<450|1500>>, diameter: <<150|6>>, roughness: 120}
        - {id: 6, from: Inn, to: Dock, length: <<450|1500>>, diameter: <<200|8>>, roughness: 120}
        - {id: 7, from: Shop, to: Farm, length: <<600|2000>>, diameter: <<200|8>>, roughness: 120}
        - {id: 8, from: Farm, to: Dock, length: <<600|2000>>, diameter: <<150|6>>, roughness: 120}
        - {id: 9, from: Lake, to: Shop, length: <<1200|4000>>, diameter: <<150|6>>, roughness: 120}
    vary:
      exponent: [1.42, 1.46, 1.54, 1.58, 1.62, 1.66, 1.7, 1.74, 1.78, 1.82, 1.9, 1.94]
  city: town

pages:
  - title: Will it work for a city?
    network: pair
    k: 8
    show: [cobweb 1]
    text: |
      Millbrook plans to grow tenfold. **Will Algorithm 1 slow down, or even fail, on other pipes?** Start small. Resize one of two mains, and watch the slope at ★.
    turn:
      set: pipe 2 diameter
      label: Diameter of pipe 2
      values: <<150 to 400 by 50|6 to 16 by 2>>
      say: The pipes now carry {flow 1 at solution} and {flow 2 at solution}, but the slope is {loop eigenvalues}.
    notes: |
      The axes move, and the picture does not. The paper reports 0.852 for its one example, and does not remark that every network has it. This lesson proves that they do.

  - title: A slope for every pair of pipes
    network: pair
    show: [jacobian]
    teaches: {words: [Jacobian, J*]}
    text: |
      An error in any pipe can move the new flow in every pipe. So we need a slope for each pair of pipes, and they make a matrix, the **Jacobian**. We write it J*, since it is taken at q*. In its heading, ∂ means "a small change in".

      Column 1 shows what a step makes of an error of 1 in pipe 1 alone. It leaves an error of {jacobian 1 1} in pipe 1, and of {jacobian 2 1} in pipe 2. For any small errors e,

        next errors = J* e

      Where do these entries come from? To find out, we take the step in two moves. **First the weights change, and then the heads.**
    notes: |
      The entry in row i and column j is the derivative of new flow i by old flow j, at the solution. Everything in this lesson is to first order in the error.

  - title: "Move 1: the weights change"
    network: pair
    change: pipe 1 q0 <<66|1100>>
    k: 0
    stage: weights
    show: [law 1]
    text: |
      Pipe 1 should carry {flow 1 at solution}. A guess that is too large makes its chord too steep, and its weight g = 1 / (A q^0.852) too small. Bring the guess close, and see that **each 1 % too much flow gives 0.852 % too little weight**.
    turn:
      set: pipe 1 q0
      label: Guess
      values: {si: [48, 54, 57, 59.4, 60.6, 63, 66, 72], us: [800, 900, 950, 990, 1010, 1050, 1100, 1200]}
      say: The flow is off by {#= 100 * {error 1} / {flow 1 at solution}} %, and the weight by {#= 100 * ({weight 1} / {weight 1 at solution} - 1)} %.
    notes: |
      This is the rule for a power: (1 + x)^p is about 1 + p x when x is small. Here p is −0.852. The rule is the better, the smaller the error.

  - title: Your move 1
    network: yours
    k: 0
    stage: weights
    show: [map ids]
    text: |
      Your pipe 1 should carry q* = {flow 1 at solution}, but your guess has the error e = {error 1}. Each 1 % too much flow gives 0.852 % too little weight.
    parts:
      - id: weight-share
        ask: By that rule, how many per cent is your weight off? Give its sign.
        working:
          - {name: S, formula: "100 * {error 1} / {flow 1 at solution}", unit: "%", label: the relative error in pipe 1}
        answer: {formula: "-0.852 * S", unit: "%"}
        mistakes:
          - {formula: "-0.852 * {error 1}", name: the error taken as a percentage, say: "Did you use the error as it stands? Turn it into a percentage of q* first."}
          - {formula: "100 * ((1 + S / 100)^(-0.852) - 1)", name: the exact power, say: "Did you work out the exact power? That is good, but we need the simpler rule for small errors. What does it give?"}
        tolerance: 2%
        hints:
          - First find pipe 1's error as a percentage of the flow that it should carry.
          - Multiply that by 0.852. Is the weight too large or too small?
        solution: |
          The flow is {#= 100 * {error 1} / {flow 1 at solution}} % too large, so the weight is off by −0.852 times that: {#= -0.852 * (100 * {error 1} / {flow 1 at solution})} %.
      - id: held
        follows: weight-share
        ask: In move 1 the heads stay at their true values. So the new flow, g Δh, is off by the same percentage as g. What is its error in <<L/s|gpm>>?
        working:
          - {name: S, formula: "100 * {error 1} / {flow 1 at solution}", unit: "%", label: the relative error in pipe 1}
        answer: {formula: "-0.852 * S * {flow 1 at solution} / 100", unit: flow}
        tolerance: 2%
        marks: 1
        mistakes:
          - {formula: "{flow 1 at solution} - 0.852 * {error 1}", name: the flow for its error, say: "Is that the new flow itself? We want only how far it is from q*."}
        hints:
          - With the true weight and the true heads, the new flow would be q* itself.
        solution: |
          It is {#= -0.852 * {error 1}}, or just −0.852 × {#error 1}. You divided by q* and multiplied by it again, and A never came in. So in any pipe, **move 1 turns e into −0.852 e**.
    notes: |
      In symbols, dg/g = −0.852 dq/q, and so Δh dg = −0.852 dq.

  - title: "Move 2: the heads change"
    network: errors
    show: [map ids flows]
    teaches: {words: [head part, surplus]}
    text: |
      Move 1 leaves errors in the flows, so they may bring Mill more than it draws. Call the extra the **surplus**. In move 2, Mill's head rises until the surplus is gone. That takes g × the rise off each flow. Our weights are as 2 to 1, so pipe 1 gives up twice as much as pipe 2.

      What the pipes give up is the error's **head part**, which the map shows.
    turn:
      set: node Mill demand
      label: Surplus
      values: [-6, -3, 3, 6, 9]
      say:
        - The head part is ({#flow all}), for pipes 1 and 2.
        - {when: demand Mill below 0, text: "Mill is short, so its head falls."}
    notes: |
      The map shows errors, and not whole flows. A negative surplus is a shortage. At the solution both pipes have one loss, so their weights g = q / loss are in proportion to their flows.

  - title: Is anything left?
    network: errors
    k: 0
    stage: weights
    show: [map ids flows]
    exercise:
      id: left
      predict: true
      marks: 0
      ask: Suppose that move 1 has left the error (3, 0), as on the map. That is 3 too much in pipe 1, and none in pipe 2. What error is left after move 2?
      options:
        - {text: "Too much in pipe 1, and too little in pipe 2", right: true, why: The heads take from both pipes.}
        - {text: None at all, why: "The heads cannot take from pipe 1 alone, since pipe 2 feels them too."}
        - {text: Too much in both pipes, why: That would still be a surplus.}
      hints:
        - What is the head part of a surplus of 3? Take it away from (3, 0).
      solution: |
        The surplus is 3, so move 2 takes off (2, 1). That leaves (1, −1).
    notes: |
      Most will say that nothing is left. An error can upset continuity and still not be wiped out.

  - title: "Worked example: split an error"
    network: errors
    change: node Mill demand 0; pipe 1 q0 1; pipe 2 q0 -1
    k: 0
    stage: weights
    show: [map ids flows]
    teaches: {words: [loop part]}
    text: |
      Add the errors to get the surplus, 3 + 0 = 3. Share it in proportion to the weights, 2/3 and 1/3, to get the head part. The rest is the **loop part**:

        (3, 0)  =  (2, 1)   +   (1, −1)
        error      head part    loop part

      The map shows the loop part. It goes out by pipe 1 and back by pipe 2, so it brings Mill no surplus. **Move 2 removes the head part and keeps the loop part.**
    notes: |
      Every error splits in exactly one way. Have the room split (0, 3): it is (2, 1) + (−2, 2).

  - title: Split your own error
    network: yours
    k: 0
    stage: weights
    show: [map ids]
    text: |
      Back to your two mains to Dock. Your guess has the error e = ({#error all}) <<L/s|gpm>>. At q* their weights are {#weight 1 at solution} and {#weight 2 at solution}.
    parts:
      - id: head-part
        ask: What is the head part of your error in pipe 1?
        working:
          - {name: S, formula: "{error 1} + {error 2}", unit: flow, label: the surplus at Dock}
          - {name: F, formula: "{weight 1 at solution} / ({weight 1 at solution} + {weight 2 at solution})", label: pipe 1's share of the weights}
        answer: {formula: "S * F", unit: flow}
        mistakes:
          - {formula: "S", name: the whole surplus, say: "Is that the whole surplus? Pipe 1 takes only its share."}
          - {formula: "({error 1} - {error 2}) * F", name: a sign lost in the surplus, say: "Did you add the sizes? Pipe 2 brings too little, which lessens the surplus."}
          - {formula: "{error 1} - S * F", name: the loop part, say: "Is that the loop part? The head part is the share of the surplus."}
          - {formula: "S / 2", name: the surplus shared equally, say: "Did you share the surplus equally? The pipe with the larger weight takes more."}
          - {formula: "S * (1 - F)", name: the other pipe's share, say: "Is that pipe 2's share? Pipe 1's weight goes on top."}
          - {formula: "{error 1} * F", name: one error for the surplus, say: "Did you share pipe 1's error alone? The surplus is both errors together."}
        hints:
          - Add the two errors, with their signs, to find the surplus at Dock.
          - Pipe 1's share of it is g₁ / (g₁ + g₂).
        solution: |
          The surplus is {#error 1} + {(error 2)} = {#= {error 1} + {error 2}}. Shared by the weights, it gives the head part ({#continuity error all}).
      - id: next-error
        follows: head-part
        ask: Move 1 multiplies the error by −0.852, and so each of its two parts. Move 2 then removes the head part. What error is left in pipe 1?
        working:
          - {name: H, formula: "({error 1} + {error 2}) * ({weight 1 at solution} / ({weight 1 at solution} + {weight 2 at solution}))", unit: flow, label: the head part in pipe 1}
          - {name: L, formula: "{error 1} - H", unit: flow, label: the loop part in pipe 1}
        answer: {formula: "-0.852 * L", unit: flow}
        mistakes:
          - {formula: "-0.852 * {error 1}", name: move 2 left out, say: "Is that the error after move 1? The heads have still to remove the head part."}
          - {formula: "-0.852 * H", name: the head part kept, say: "Did you keep the head part? That is the one which the heads remove."}
          - {formula: "-0.852 * {error 1} - H", name: the head part not multiplied, say: "Did you remove the old head part? Move 1 has multiplied that by −0.852 too."}
          - {formula: "L", name: move 1 left out, say: "Is that the loop part itself? Move 1 has multiplied it."}
        hints:
          - Which part survives? Find it by taking the head part away from the error.
        solution: |
          The loop part is ({#loop error all}), and −0.852 times that leaves {= -0.852 * {loop error 1} in flow} in pipe 1. A real step, with Z and all, leaves {error 1 at 1}. The smaller the error, the closer the two agree.
    notes: |
      Have them check that the loop part's two entries add up to 0. They have just foretold a step of T without taking it.

  - title: The matrix that keeps the loop part
    network: pair
    show: [jacobian]
    teaches: {words: [projector, P]}
    text: |
      The **projector** P turns an error into its loop part. A matrix times (1, 0) is its first column, so we find P by splitting (1, 0) and (0, 1):

        (1, 0) − (2/3, 1/3) = (1/3, −1/3)    column 1
        (0, 1) − (2/3, 1/3) = (−2/3, 2/3)    column 2
    exercise:
      id: theorem
      marks: 0
      ask: Put the two moves together. Which is the next error, J* e?
      options:
        - {text: −0.852 P e, right: true, why: "Move 1 multiplies by −0.852, and move 2 keeps the loop part."}
        - {text: −0.852 e, why: That is move 1 alone.}
        - {text: P e, why: That is move 2 alone.}
        - {text: −0.852 (e − P e), why: "That keeps the head part, which is the one that is removed."}
      hints:
        - Move 2 does to any error just what P does.
      solution: |
        That holds for every small e, so **J* = −0.852 P**. Check it against the panel: −0.852 × 1/3 = {jacobian 1 1}, and −0.852 × (−2/3) = {jacobian 1 2}.
    notes: |
      This is the central result of the course. The law gives the number, and the network gives P. It is called a projector because a second use changes nothing: P P = P.

  - title: Your Jacobian
    network: other-pair
    show: [jacobian]
    exercise:
      id: jacobian
      marks: 3
      ask: Two other mains feed Farm, and their weights at q* are {#weight 1} and {#weight 2}. Find the loop part of the error (1, 0). What is column 1 of their J*?
      answer: jacobian 1 1, 2 1
      hide: jacobian all all
      hints:
        - The error (1, 0) has a surplus of 1. Share that by the weights, to get its head part.
        - Take the head part away from (1, 0). Then multiply what is left by −0.852.
      solution: |
        The error (1, 0) has the head part ({#projector 2 2}, {#projector 1 1}), which leaves the loop part ({#projector 1 1, 2 1}). Times −0.852, that is ({#jacobian 1 1, 2 1}).
    notes: |
      The panel's J* is worked out by the solver, without any splitting, so it is an independent check.

  - title: Move 2 in any network
    network: ring
    show: [map ids]
    text: |
      Move 1 concerns one pipe, so it holds in any network. For move 2 we need:

        B e            the errors' net outflow at each junction
        diag(g) Bᵀ y   the flows made by shifting the heads by y
    exercise:
      id: shift
      marks: 0
      ask: A shift must account for all of that outflow, so B diag(g) Bᵀ y = B e. What is that in short?
      options:
        - {text: Z y = B e, right: true, why: "B diag(g) Bᵀ is the Laplacian Z."}
        - {text: Z y = s, why: "That gives the heads for the demands, and we want them for the error."}
        - {text: B y = e, why: "B acts on flows, and y holds heads."}
      hints:
        - You have met B diag(g) Bᵀ before, under a shorter name.
      solution: |
        It has one solution y, and the flows of that shift are the head part.
    notes: |
      With two mains, Z is g₁ + g₂. So y is the surplus over the sum of the weights, apart from its sign, which is the sharing that they did by hand.

  - title: What is left runs round loops
    network: ring
    show: [map ids]
    text: |
      So we solve Z y = B e for y, and take the head part away from the error:

        P e = e − diag(g) Bᵀ y
    exercise:
      id: balanced
      marks: 0
      ask: Multiply both sides by B. What net outflow does P e have at each junction?
      options:
        - {text: Zero, right: true, why: "It is B e − Z y, and those two are equal."}
        - {text: B e, why: The head part has taken all of that.}
        - {text: The injections s, why: "Those belong to the flows, and P e is an error."}
      hints:
        - The second term becomes Z y. What is that equal to?
      solution: |
        What enters a junction leaves it again, so P e can only run round loops. Move 2 keeps it, as before. So **J* = −0.852 P** in any network of these pipes.
    notes: |
      In one line, P = 1 − diag(g) Bᵀ Z⁻¹ B. Strong students can check that P P = P, and that P sends every head part to 0.

  - title: Patterns that keep their shape
    network: pair
    refresher: eigenvalues
    show: [jacobian]
    teaches: {words: [eigenvalue, λ]}
    text: |
      A matrix usually changes the proportions of a vector. But a few patterns come back merely multiplied by a number, their **eigenvalue** λ ("lambda"). You have already found two:

        J* (1, −1) = −0.852 × (1, −1)     a loop part
        J* (2, 1) = 0 × (2, 1)            a head part

      So this J* has the eigenvalues −0.852 and 0. There is one for each row of the matrix. Any error is a mixture of their patterns, and each step multiplies each pattern by its own λ.
    notes: |
      Multiply both out on the board, from the entries in the panel. The patterns are the eigenvectors. We have found them without a determinant.

  - title: One for each loop
    network: ring
    show: [eigenvalues, map ids]
    teaches: {words: [spectrum, spectral radius]}
    text: |
      Each loop can carry a loop part, and so gives one eigenvalue of −0.852. Each junction's head can shift, and so gives one of 0. Here {links} pipes less {junctions} junctions leave {loops} loops. The list of all {links} eigenvalues is the **spectrum**.

      The plot marks them on a line from −1 to 1. The one furthest from 0 fades most slowly. Its size, the **spectral radius**, is lesson 8's rate ρ.
    notes: |
      Loops and junctions add up to pipes, so no eigenvalue is missing. Eigenvalues can be complex, hence the circle, but these never are.

  - title: Inside the circle
    network: ring
    show: [eigenvalues]
    teaches: {words: [Proposition 1]}
    text: |
      The circle has radius 1. The paper's **Proposition 1** says that if all the eigenvalues lie inside it, every start near enough to q* converges. With an exponent n, our −0.852 becomes 1 − n. Which n breaks the method?
    turn:
      set: exponent
      label: Exponent n
      values: [1.1, 1.25, 1.5, 1.75, 1.852, 2, 2.2]
      start: 1.852
      say:
        - Each loop has λ = {#= 1 - {exponent 1}}.
        - {when: spectral radius below 0.999, text: Small errors die out.}
        - {when: spectral radius at least 0.999, text: "**Errors no longer shrink.**"}
    notes: |
      The method works for Hazen-Williams only because 1.852 happens to be less than 2. Lesson 11 meets real laws with n = 2 and more.

  - title: Your spectrum
    network: estate
    show: [map ids]
    exercise:
      id: spectrum
      marks: 3
      ask: This estate has {links} pipes and {junctions} junctions, and its pipes have the exponent {exponent 1}. What is its spectrum? To repeat a number, write it as in 0.5 x4.
      answer: eigenvalues
      hints:
        - There are as many eigenvalues as pipes. How many of them belong to loops?
        - A weight now goes as q to the power 1 − n. What does a step do to a loop part, and to a head part?
      solution: |
        There are {links} − {junctions} = {loops} loops, each with 1 − {exponent 1} = {#= 1 - {exponent 1}}. The {junctions} junctions each give 0. So ρ = {spectral radius}, and you needed no length or diameter.
      then: {show: [eigenvalues]}
    notes: |
      Ask for the spectrum of a tree. It has no loops, so every eigenvalue is 0, and one step solves it.

  - title: Yes, it will work for a city
    network: city
    k: 30
    show: [ratio]
    text: |
      This town has {links} pipes and {loops} loops, and its rate is still {spectral radius}.

      - Wrong weights turn an error e into −0.852 e.
      - The heads then remove its head part, and leave its loop part.
      - So **J* = −0.852 P**. The pipes decide P, but only the law decides ρ.

      Since we know how far each step overshoots, we can now correct for it.
    notes: |
      Proposition 1 speaks only of starts near the solution, and lesson 17 takes up the rest. Ask them to bring a guess at the best share of a step to take.
