"""The numbers that tune the search, each with what it trades. None bears on whether a result is true."""


class SizeParams:
    """Which methods suit a plant. The first four are by ``size_of``."""

    tiny = 200
    """Up to here a plant goes straight to the solver: most are proven before a search has loaded."""
    quick_root = 1500
    """Past this the solver may end without a bound, so a relaxation gives one first."""
    exact = 4000
    """Past this the solver is of no use on the whole model."""
    loose = 800
    """From here a proof begins with only the large steps whole. That puts off a full proof by some seconds."""
    long_route = 30
    """Steps in the mean route, past which the LP of a large plant is too slow."""
    exact_ties = 400
    """Options times cells, up to which the solver searches all equally cheap designs."""
    few_plans = 250
    """On a fixed layout, so few plans go straight to the solver."""
    proof_core = 20_000
    """Plans beyond one for each part. A solver does not get past the root of a larger core in useful time."""
    grouping_proof = 40
    """Machines, up to which branch and bound tries to prove a grouping."""


class EffortParams:
    """How the time is shared out, and the branch-and-bound nodes of the solver's shorter runs."""

    ties_with_move_costs, ties_with_copies = 0.01, 0.4
    """Shares of the time that are kept for the tie-breaks. Without move costs, these make the cells."""
    grouping_share, grouping_seconds, grouping_seconds_a_machine = 0.1, 0.5, 0.025
    """The same, where each machine is one copy and the cells only need grouping: the lesser of share and seconds."""
    levelling_seconds = 0.2
    """For levelling the loads, even past the Time limit."""
    bound_share = 0.5
    """Of one core's time, at most, for the bound of a large plant. The rest goes to better designs."""
    sum_of_bounds = 0.3
    """Of the bound's time, in a small plant with queues."""
    rounds_before_proof = 2
    """A proof is quicker from a good design, and cannot take a better one on board later."""
    large_steps = 0.5, 0.25
    """In turn, the shares of a copy from which a step is kept whole in the loose model."""
    without_a_design = 0.5
    """Of the time. With Max lead time and no design by then, the rest goes to finding the quickest one."""
    tie_patience = 12
    """Rounds without less traffic, after which the tie-break gives up."""
    first_try_nodes, tie_nodes, last_try_nodes = 500, 2000, 100
    """For a tiny plant, for its equally cheap designs, and after the tie-break has given up."""


class CoreParams:
    """The search among listed plans on a fixed layout: plans/core.py."""

    listed = 12_000
    """Plans to list beyond one a route, for all parts together. More widen the search, and take longer to list."""
    few_limits, narrow_widths, narrow_nodes = 30, (1.5, 2.5, 4), 20
    """With so few binding limits, the solver first gets cores of so many plans a limit, for so many nodes. These often
    hold the best choice, and are solved while the tabu search is still loading. Wider ones take seconds."""
    widening = 4
    """Times the core, when no design was found in it."""
    few_units = 5
    """Where all costs are whole and the tolerance is less than this, the exact optimum takes little longer."""
    least_progress = 0.05
    """Rounds of improvement go on while each closes this share of the gap. Then the proof starts beside them."""
    dive_depth, dive_depth_a_limit, dive_noise = 20, 0.5, 0.3
    """Parts that a dive fixes, at two LPs each, and the spread of the random factor on their sizes."""
    neighbours, neighbourhood_nodes = (50, 110), 100
    """Other plans in a neighbourhood, from and to, and its nodes. Larger ones gain more each, and fewer fit in."""
    many_parts, neighbourhoods = 400, 6
    """With so many parts a neighbourhood is solved in no time, so each dive is followed by so many."""
    own_regret = 0.3
    """How far a plan's own regret keeps it out of a neighbourhood, beside what it adds to the present plan's."""
    first_tabu_work, tabu_work = 3e6, 4e7
    """Plans scored for the first design, and in each improvement: about a hundredth and a fifth of a second."""
    least_penalty = 0.1
    """In the tabu search an unpriced resource starts at this share of the mean worth of a resource."""


class GroupingParams:
    """Graph partitioning, where each machine is one copy: layout/grouping.py. Work is in array elements."""

    moves_a_pair, most_moves = 12, 40_000
    """Of the tabu search, for each pair of machines. It makes about 20,000 a second."""
    usual_work = 5000
    """In one move. Where there is more, there are fewer moves."""
    rest, no_return = (2, 5), (4, 12)
    """Tabu tenures, from and to: for moving a machine again, and for moving it back."""
    stuck, restart_chance = 20, 0.05
    """After so many moves without gain, and one more for every two machines, it perturbs its best or starts anew."""
    proof_work = 4e8
    """About two seconds' worth. Counting work keeps the outcome repeatable."""
    batch, batch_overhead = 500_000, 2e4
    """The work in one step of the proof, and what a step counts for by itself. Larger batches prune later."""


class RoundParams:
    """One core's rounds: improver.py. An effort of 1 is the work of planning every part once."""

    first_effort, effort_growth, most_effort = 8, 1.2, 300
    """Of a cooling, for each copy: a short one for an early design, and then ever longer ones."""
    least_heat = 0.6
    """Later coolings start from the best layout, at a random heat from this to 1."""
    last_coolings = 1.8
    """With time left for fewer than this, the last one takes it all, at the least heat."""
    promise, layouts_an_effort = 0.1, 0.04
    """A layout gets plans if its estimate is within this of the best, in units of ``Prices.scale``. A cooling puts
    one forward, and so many more for each unit of effort, as its ranking is only an estimate."""
    plans_every, last_for_plans = 6, 0.12
    """Every so many rounds go to the plans on the best layouts, and so does this last share of the time."""
    first_fitting, fitting, long_fitting = 10, 40, 600
    """The effort of a fit: for a first design, for a new layout, and for the best one where queues count."""
    calibrations, queue_doubt = 3, 0.002
    """Fits in a row for plans that turn out too slow, and the share of the costs at stake by which a fit may err."""


class AnnealingParams:
    """A cooling: annealing/annealer.py. Money is in units of ``Prices.scale``, what is at stake in one copy's place."""

    hot, cold = 0.35, 0.025
    """A hotter start forgets more of the layout. Below ``cold`` hardly a move is taken."""
    sample, sample_growth, temperatures_a_sample = 1.2, 1.3, 2
    """Parts for each copy while it is hot, the power of the cooling by which that grows, and how long a sample serves.
    Smaller samples give more trials, and each a rougher one."""
    sample_to_refine = 4
    """How much larger they are at a heat of 0 than of 1: a good layout should not melt in their noise."""
    samples_an_effort, fewest_samples, most_samples = 2.5, 4, 80
    """In one cooling. More of them average out their errors."""
    seconds_a_sample, seconds_a_job = 0.008, 2e-5
    """On a short clock there are fewer, so that each has about four times as long as it takes to set up."""
    hope, despair = 0.15, 0.3
    """A move that fails by less than the first gets another turn of planning. One that looks like failing by the
    second is given up before all its jobs are planned."""
    longest_chain, memos, first_sweeps = 7, 2**15, 3
    """Shifts in one move, moves whose outcome is kept, and turns of planning on a new layout."""
    stretch = 6
    """Steps in one job of a route that has more than twice as many."""
    slice_load, most_slices = 0.04, 16
    """With split demand: the share of a copy that one slice of a part should take, and the slices of a part."""


class FittingParams:
    """The annealer's plans on one layout."""

    pricing_rounds, rounds = 12, 24
    """Of the method of multipliers, and then of ruin and recreate."""
    hot, cold = 0.05, 0.003
    """As shares of what is at stake in one job."""
    rescue_from, rescue_effort = 14, 4
    """The round from which copies may move if no plans have fitted yet, and that effort against the round's own."""
    most_ruined = 7
    """Jobs in one trial."""


class PriceParams:
    """How the annealer prices its limits: annealing/prices.py."""

    ramp = 0.3
    """Over this share of its room a station's price rises by the usual cost of sending work elsewhere. Narrower is
    truer to the limits, and wider lets the plans settle in fewer turns."""
    at_full, learning = 0.25, 0.3
    """A full station's first price, as a share of that cost, and the share of the multipliers' step that is taken."""
    least_charge = 0.1
    """For one copy's load too much, in units of ``scale``, however cheap it would be to send that elsewhere."""
    copies_a_station = 4
    """Copies of a machine beyond this, and beyond one a cell, do not count for ``scale``: they move in groups."""
    steep_from = 0.97
    """While the layout moves, the wait past this utilisation follows its tangent. Else no full station could open."""
    stiffening, first_wall, wall_growth, wall_decay = 1.12, 0.03, 1.6, 0.95
    """In each round of a fit: the factor on all slopes; an overloaded station's first wall, as a share of the usual
    cost; and the factors on the walls of overloaded stations and of others."""
    firming = 4
    """The factor on the stiffness of a machine on which a fit has failed."""
    least_step, largest_step = 0.01, 0.5
    """Of the logarithm of the price of lead time or carbon."""
