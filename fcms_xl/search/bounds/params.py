"""The numbers that tune the bounds and proofs. None bears on whether a bound is true."""


class AscentParams:
    """The subgradient method on the Lagrangian relaxation."""

    first_rate, last_rate = 0.06, 0.001
    """A step, as a share of each multiplier's scale. It falls geometrically, by the steps taken or by the time."""
    work, fewest_steps, most_steps = 4e8, 300, 2000
    """The steps are ``work`` over the options times cells, within these limits. Twice as many gain about 0.05%."""
    thorough_every = 10
    """With queues, only one step in so many looks at all knapsacks, and so gives a bound."""


class ScaleParams:
    """The scale of each kind of multiplier, as a share of the costs that are at stake in its row."""

    link, rent, size = 0.3, 0.3, 0.1
    """Of "a visit needs its station", of Eq. 6, and of Eq. 3-4."""
    path, pair = 0.7, 0.15
    """Of ``cellmates``."""
    prize, opening = 3, 0.3
    """Of ``waiting``."""
    day, lateness = 0.03, 1
    """The whole Max lead time is first priced at this share of the cost; and the scale of that price's logarithm."""


class RelaxationParams:
    """What the relaxation holds. More is tighter, and makes each step slower."""

    most_visits = 3_000_000
    """Options times cells, beyond which all copies count as in one cell."""
    most_pairs = 500_000
    """Pairs of machines times cells, beyond which cellmates are left out."""
    reach = 4
    """The two steps of a path inequality are at most this far apart."""
    waits = 0.04, 200, 90
    """The ends of a station's ranges of waiting, in mean residual lot times: from, to, and how many."""
    idle = 1, 0.72, 0.45, 0.22, 0
    """The ends of the chords: a station's idle share, over the share at which its waiting starts to count."""
    most_sizes = 12
    """A machine whose stations could have more different sizes waits little, and its waiting is left out."""
    cellmate_lp = 100_000
    """Options, up to which a plant of single machines with more pairs than ``most_pairs`` is bounded by an LP."""


class ProofParams:
    last_step = 0.3
    """Seconds past the Time limit in which a solver's last answer may be turned into plans."""
    most_layouts, most_plans = 20_000, 5000
    """Beyond these a plant with queues is not enumerated."""
    nodes_a_solver_node, most_nodes = 4, 100_000
    """Of the enumeration, which does about 2,000 a second: in a short try, and at most."""
