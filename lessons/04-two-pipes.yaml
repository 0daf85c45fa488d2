version: 2
lesson: two-pipes
title: Two parallel pipes
goal: Solve the smallest loop there is, by improving on a guess.

networks:
  example:
    inline:
      title: A second main
      units: <<si|us>>
      reservoirs:
        - {id: Lake, head: <<90|300>>, x: 0, y: 0}
      junctions:
        - {id: Hill, demand: <<60|1000>>, elevation: <<60|205>>, x: 1, y: 0}
      pipes:
        - {id: 1, from: Lake, to: Hill, length: <<1200|4000>>, diameter: <<200|8>>, roughness: 120, q0: <<30|500>>}
        - {id: 2, from: Lake, to: Hill, length: <<1200|4000>>, diameter: <<150|6>>, roughness: 120, q0: <<30|500>>}
      iteration: {tolerance: <<0.01|0.1>>}
  yours:
    inline:
      title: Two mains to the farm
      units: <<si|us>>
      reservoirs:
        - {id: Lake, head: <<90|300>>, x: 0, y: 0}
      junctions:
        - {id: Farm, demand: <<100|1600>>, elevation: <<32|100>>, x: 1, y: 0}
      pipes:
        - {id: 1, from: Lake, to: Farm, length: <<1300|4200>>, diameter: <<250|10>>, roughness: 110}
        - {id: 2, from: Lake, to: Farm, length: <<1700|5500>>, diameter: <<200|8>>, roughness: 110}
      iteration: {q0: <<50|800>>, tolerance: <<0.01|0.1>>}
    vary: {length: 20%, demand: 15%, q0: [<<44|700>>, <<47|750>>, <<50|800>>, <<53|850>>, <<56|900>>]}

pages:
  - title: Is a second main enough?
    network: example
    k: 0
    stage: weights
    show: [map ids demands]
    text: |
      New houses have raised the demand at Hill to {demand Hill}. The town plans a second main beside the first: pipe 1 is {diameter 1} wide, and pipe 2 is {diameter 2}. **How will the water split, and will the school keep its <<12 m|40 ft>> of pressure head?**

      Continuity gives only the sum, q₁ + q₂ = {demand Hill}. Energy gives the rest: both pipes start at one head and end at another, so **their losses must be equal**.
    notes: |
      Two pipes do have a closed form, and we use it at the end as a check. The method of this lesson is the one that works for any network.

  - title: Start with a guess
    network: example
    k: 0
    stage: weights
    show: [law 1 curve]
    teaches: {words: [q⁰]}
    text: |
      Guess an even split, {flow 1} in each pipe. We call the guess **q⁰**. The raised 0 is a label, and not a power.

      At that flow pipe 1 loses {loss 1}, but pipe 2 loses {loss 2}. They should be equal, so the guess is wrong. If this curve were a straight line, simple algebra would give the right split. So we shall pretend that it is.
    notes: |
      Ask which way the guess should move, and then by how much. The first is easy, and the second is the problem.

  - title: Swap the curve for a straight line
    network: example
    k: 0
    stage: weights
    show: [law 1 chord]
    teaches: {words: [chord, weight, g], columns: [flows g]}
    text: |
      The straight line from zero through the guess ● is called the **chord**. On it, flow is in proportion to head difference: **q = g Δh**. The **weight** g is the flow that each <<metre|foot>> of head drives, so an easy pipe has a large weight.
    turn:
      set: pipe 1 q0
      label: Guess for pipe 1
      values: <<10 to 60 by 10|200 to 1000 by 100>>
      say: g = q / loss = {#flow 1} / {#loss 1} = {weight 1}. A busier pipe gets less flow from each <<metre|foot>>, so its chord is steeper and its weight is smaller.
    notes: |
      The weight is one over the chord's slope. An electrical engineer would call it a conductance, and q = g Δh Ohm's law.

  - title: "Worked example: one step"
    network: example
    k: 0
    stage: flows
    show: [law 1 chord]
    teaches: {words: [step, T, q¹, linear network], columns: [flows target]}
    text: |
      Swap each pipe's curve for its chord, and you have a **linear network**. Its two pipes share one Δh, and must carry the demand: g₁ Δh + g₂ Δh = {demand Hill}.

        g₁ = {#flow 1} / {#loss 1} = {#weight 1}      g₂ = {#flow 2} / {#loss 2} = {#weight 2}
        Δh = {#demand Hill} / ({#weight 1} + {#weight 2}) = {head difference 1}
        q₁ = g₁ Δh = {new flow 1}      q₂ = g₂ Δh = {new flow 2}

      This is one **step**, called **T**. It turns the guess ● into T(q⁰), at ◆, which is our next guess, q¹.
    notes: |
      Trace it on the picture: across from Δh to the chord, and down to the new flow. In short, the demand is shared in proportion to the weights.

  - title: Your first step
    network: yours
    k: 0
    text: |
      Two mains feed Farm, and you guess {flow 1} in each. A guess need not add up to the demand. Keep four digits as you work.
    parts:
      - id: weights
        stage: weights
        show: [pipes length diameter A, flows q g]
        highlight: [pipes all A, flows all g]
        marks: 3
        ask: What are the weights, g = q / loss, where loss = A q^1.852 with q in <<m³/s|cfs (1 cfs is 448.8 gpm)>>?
        answer: weight all
        hints:
          - First find each pipe's loss at that flow. It is A q^1.852, with q in <<m³/s|cfs>>.
          - Then divide the flow, in <<L/s|gpm>>, by the loss, in <<metres|feet>>.
        solution: |
          The guess is {flow 1 in base flow}. Each loss is A × {#flow 1 in base flow}^1.852, which gives {loss 1} and {loss 2}.

            g₁ = {#flow 1} / {#loss 1} = {weight 1}
            g₂ = {#flow 2} / {#loss 2} = {weight 2}
      - id: first-step
        stage: flows
        show: [flows q g target]
        highlight: flows all target
        marks: 3
        ask: Farm draws {demand Farm}. What are the new flows T(q⁰) in pipes 1 and 2?
        answer: new flow all
        follows: weights
        hints:
          - Which Δh makes g₁ Δh + g₂ Δh equal to the demand?
          - Each pipe then carries its own weight times that Δh.
        solution: |
          Both pipes have Δh = {#demand Farm} / ({#weight 1} + {#weight 2}) = {head difference 1}.

            q₁ = {#weight 1} × {#head difference 1} = {new flow 1}
            q₂ = {#weight 2} × {#head difference 1} = {new flow 2}

          They add up to the demand, whether or not the guess did.
        then: {k: 0, stage: flows}
    notes: |
      The wider pipe must get the larger weight; if not, the fraction is upside down. The sum of the new flows is a free check after every step.

  - title: Are we there yet?
    network: example
    k: 0
    stage: flows
    show: [law 1 chord]
    exercise:
      id: overshoot
      predict: true
      marks: 0
      ask: Back at the school, the step raised pipe 1 from {#flow 1} to {new flow 1}. We draw new chords there, and step again. What happens to that flow?
      options:
        - {text: It falls back, when: change 1 at 1 below 0, why: The first step went too far.}
        - {text: It rises further, when: change 1 at 1 above 0, why: "A busier pipe has a smaller weight, and gets less."}
        - {text: It stays as it is, why: "◆ is off the curve, so the weight will change."}
      hints:
        - Picture the chord through the curve above ◆. Is it steeper or flatter, and so is g smaller or larger?
      solution: |
        Beyond the guess, the chord lies under the curve. It made extra flow look cheaper than it is, so pipe 1 got too much. The next step gives it {new flow 1 at 1}.
    notes: |
      It is like shoppers who all move to the shorter queue. Vote before anyone calculates.

  - title: Watch the chord swing
    network: example
    k: 0
    show: [law 1]
    teaches: {words: [overshoot, k, iterate, qᵏ, q*], columns: [flows change]}
    text: |
      We count the steps with **k**, and call the guess after k steps the **iterate** qᵏ. Each step goes from ● to ◆, and jumps past the true solution q*, at ★. We say that it **overshoots**. Do the jumps ever die away?
    turn:
      set: k
      label: Steps taken, k
      values: 0 to 24 by 1
      say: The next step takes pipe 1 from {#flow 1} to {new flow 1}. The solution is {flow 1 at solution}.
    notes: |
      Someone will suggest averaging two neighbouring iterates. Praise it, and hold it until lesson 10.

  - title: Your second step
    network: yours
    k: 1
    stage: flows
    show: [pipes length diameter A, flows q target]
    highlight: [flows all q, flows 1 target]
    exercise:
      id: second-step
      marks: 3
      ask: Take a second step from q¹, the new flows of your first step. What is the new flow in pipe 1? Farm still draws {demand Farm}.
      answer: new flow 1
      follows: first-step
      hide: [flows all g, flows all loss, flows 2 target, flows 2 change, heads Farm head]
      hints:
        - It is the same two moves. Find new weights at q¹, and then share out the demand.
        - Each pipe now has its own flow, so convert each to <<m³/s|cfs>> for its loss.
      solution: |
        At q¹ the law gives losses of {loss 1} and {loss 2}.

          g₁ = {#flow 1} / {#loss 1} = {#weight 1}      g₂ = {#flow 2} / {#loss 2} = {#weight 2}
          Δh = {#demand Farm} / ({#weight 1} + {#weight 2}) = {head difference 1}
          q₁ = {#weight 1} × {#head difference 1} = {new flow 1}
    notes: |
      It lands not far from the first guess. Ask whether we are getting anywhere.

  - title: Every step in one picture
    network: example
    k: 0
    show: [cobweb 1]
    hide: eigenvalues
    teaches: {words: [cobweb, fixed point]}
    text: |
      This is a **cobweb**. Find pipe 1's present flow along the bottom, and the curve above it gives the next. The path then goes across to the diagonal, which makes that the present flow. It winds in towards ★, where the next flow equals the present one. That is the **fixed point** of T.
    turn:
      set: k
      label: Steps taken, k
      values: 0 to 24 by 1
      say: The next step turns {#flow 1} into {new flow 1}.
    notes: |
      Trace the first two steps with a finger. The diagonal only carries an output back to the axis of inputs.

  - title: Let it run
    network: example
    k: 4
    show: [history, flows q target]
    teaches: {words: [converge, converged], keys: [step]}
    text: |
      The swings die away, and we say that the iterates **converge**. In the end each flow is where its chord meets its curve, and so obeys the real law.

      This method is named "fixed point". Where those words stand beside k, they do not mean that we have arrived.
    notes: |
      Play it with Space. Continuity holds after every step; what improves is the agreement with the law.

  - title: Check it exactly
    network: yours
    k: 0
    stage: weights
    show: [pipes length diameter A]
    highlight: pipes all A
    text: |
      Two pipes allow a short cut that larger networks do not. Their losses are equal, A₁ q₁^1.852 = A₂ q₂^1.852, so

        q₁ / q₂ = (A₂ / A₁)^(1/1.852)
    exercise:
      id: exact
      marks: 3
      ask: Farm draws {demand Farm}. What does your pipe 1 carry in the solution?
      answer: flow 1 at solution
      hints:
        - Work out the right-hand side. It says how many times more pipe 1 carries than pipe 2.
        - If that number is x, then pipe 1 takes x / (1 + x) of the demand.
      solution: |
        Here q₁ / q₂ = ({resistance 2} / {resistance 1})^(1/1.852) = {#= {flow 1 at solution} / {flow 2 at solution}}, so

          q₁ = {#demand Farm} × {#= {flow 1 at solution} / {flow 2 at solution}} / (1 + {#= {flow 1 at solution} / {flow 2 at solution}}) = {flow 1 at solution}

        It lies between your two steps, {#flow 1 at 1} and {#flow 1 at 2}.
      then: {k: last, show: [history]}
    notes: |
      The first step used A₂/A₁ itself, without the power 0.54. That is the overshoot in one line.

  - title: Yes, two mains are enough
    network: example
    show: [grade]
    text: |
      The water splits into {#flow 1} and {flow 2}. Each pipe loses {loss 1}, which leaves the school {pressure head Hill} of pressure head.

      - A chord makes a pipe linear: q = g Δh, with the weight g = q / loss.
      - One step T solves the linear network, and always meets the demand.
      - Each step overshoots, but the iterates converge to the fixed point q*.

      That is the whole method. With more junctions, it only needs a matrix.
    notes: |
      Pipe 1 alone would lose {loss 1 with close 2}. The next two lessons only add bookkeeping.
