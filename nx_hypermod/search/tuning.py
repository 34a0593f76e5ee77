"""The tuned numbers of every search, each with its reason.

They trade time against score, and none changes what a score means. No kernel reads them, so editing
one recompiles nothing. Searches read them as ``tuning.NAME`` when they run, so a benchmark or a
test can set them. docs/internals.md gives the measured effect of the heuristics.

A tolerance is the gain below which a sweep is the last, where a whole hyperedge earns about 1.
"""

from typing import NamedTuple

# --- Node moves and Leiden iterations ---

# Gains from partial tallies are estimates, so only a count bounds the sweeps on every input.
MAX_SWEEPS = 100
# These sweeps cost more: under constraints a held node stays awake, and the symmetric optimiser
# tries every group.
MAX_CONSTRAINED_SWEEPS, MAX_SYMMETRIC_SWEEPS = 50, 30
# The usual tolerance. What it leaves, the next iteration or the last polish finds.
TOLERANCE = 3e-4
# A search that stops at this tolerance or above is only a step on the way, and may approximate.
ROUGH_TOLERANCE = 1e-4
# Hyperedges shrink slowly under contraction, so a high level costs nearly as much as the first.
# From this depth on, a level whose moves no longer pay is contracted whole, without refinement.
ALWAYS_REFINED_LEVELS = 2
# So is a level whose refinement would leave more than this share of the merging undone.
STALLED_REFINEMENT = 0.8
# The tolerance of the first sweeps from singletons. Every later level mends what they leave.
PIECES_TOLERANCE = 1e-2
# How many communities the tallies of rough sweeps follow. Later sweeps make good what they miss.
# A rule that pays only majorities needs the least of their tail, as do the steps of a scan.
ROUGH_CAPACITY, LOW_CAPACITY = 16, 8
# A node that only seeks a partner for a piece needs this share of those.
PIECES_CAPACITY_SHARE = 0.5
# Above this many pins, fresh memory costs more than a level that is kept would save.
KEPT_LEVEL_PINS = 300_000

# --- Sweeps that threads share ---

# Fewer pins to visit would not pay for the rounds, and fewer nodes would each weigh too much.
ROUNDS_FROM_PINS, ROUNDS_FROM_NODES = 1_000_000, 4096
# Longer rounds would leave many choices out of date, and shorter ones be spent in waking threads.
LEAST_ROUNDS, PINS_PER_ROUND = 16, 200_000
# With so few moves for each node of the shortest round, a long round is as up to date.
QUIET_ROUND = 0.1
# Each part of a round needs scratch space by the node.
MOST_ROUND_PARTS = 8

# --- Moves under constraints ---

# A node also tries so many communities that do not pull it, in turn, as only they may have room.
STRANGERS = 8
# A price of repair beyond any gain, and still small enough for gains to break its ties.
ANY_PRICE = 1e4
# Bids go out of date, so this many times the relief that is wanted is asked to bid again.
SPARE_BIDS = 2
# A level of pieces is not worth building unless it has this share of the nodes below it, or fewer.
WORTH_A_LEVEL = 0.75
# Single nodes can trade places only if a size may be off for a while, by this share of it.
SIZE_SLACK = 0.02
# Sweeps with that slack. Later ones would only drift to the loosened bounds.
SLACK_SWEEPS = 10
# A community with this share of the least size is filled, and a smaller one is merged. No one
# value suits all data, so each iteration draws its own.
FILLABLE = 0.4, 1.0

# --- Iterated search, under a fixed objective ---

# Tiny inputs get extra runs unasked, up to this many pins' worth: they take milliseconds, and
# usually reach the optimum. A membership of a bipartite graph is two pins, and more rugged.
FREE_PINS, FREE_BIPARTITE_PINS, MAX_FREE_RUNS = 4000, 12_000, 6
# The tolerances of the two starts, and of the last pass. A start is redone, so it may be rougher.
STARTING_TOLERANCE, FINAL_TOLERANCE = 2e-3, 1e-4
# Below this many pins a few shared pieces could decide the result, and sharing saves little.
SHARED_PIECES_FROM_PINS = 2000
# Twins are searched as one node if that saves this share of the pins, and this many nodes. With
# fewer, the contraction and the further polish cost more than they save.
WORTH_CONDENSING, FEW_TWINS = 0.05, 500

# What a pass begins with: a guide, its resolution, and the share of the objective in the blend.
# The projection that preserves degrees sees faint groups best.
FIRST_START = "degree", 1.0, 0.0
# Where large edges are noise, that one lets a few giants form before the true groups do.
SECOND_START = "pairs", 2.0, 0.0
# Large edges, and edges that pay in part, pay for far larger communities than any projection
# suggests. With neither, this pass is left out: it would merge faint groups for good.
COARSER_PASS = "degree", 0.5, 0.7
# The last pass needs only enough of a guide to carry the nodes that earn nothing.
LAST_PASS = "pairs", 1.0, 0.9
# A pass goes on to at least the first share of the objective, and moves single nodes under the
# second. Going straight to the objective would shed nodes that a later move could have used.
MIDDLE_SHARE, SETTLING_SHARE = 0.6, 0.9
# A giant's share of all volume. Without one, the second start has nothing to mend. On a graph it
# has no other weighting to offer either, and helps only with a few large communities.
GIANT, GIANT_OF_A_GRAPH = 0.02, 0.1
# A dense core that scores so many times what a start does is beyond the passes that would follow.
FAR_AHEAD = 1.1
# Rounds of proportional response. The order is best after a few; after many, most loads are equal.
CORE_ROUNDS = 4
# The last pass is repeated while it adds this share to the score. The repeat adds about a sixth.
WORTH_REPEATING, MAX_LAST_PASSES = 0.005, 3
# Splitting into connected parts can open new moves, and those can disconnect again. It dies out.
MAX_POLISHING_ROUNDS = 4

# Further runs draw from these ranges, as variety is what they add. The first is the log2 of a
# guide's resolution: mostly coarser, since later moves split more easily than they merge.
RANDOM_RESOLUTIONS, RANDOM_SHARES = (-1.3, 0.7), (0.5, 0.9)
# The share of the nodes that a perturbation puts alone. Fewer return home, and more start afresh.
PERTURBED_SHARES = 0.1, 0.45
# In the weight of a usual edge: warm enough to cross a barrier of one edge, but not to melt.
TEMPERATURES, ANNEALING_SWEEPS = (0.2, 0.5), 60

# Constraints forbid most moves, so it takes more of both to leave a partition.
CONSTRAINED_SHARES, CONSTRAINED_HEATS = (0.2, 0.8), (0.2, 1.0)
# Under constraints on so few nodes, one node decides much, and a try costs next to nothing.
CRAMPED_BELOW_NODES, CRAMPED_TRIES = 40, 4
# Below this many pins, both the free partition and a finer one are worth fitting to constraints.
BOTH_STARTS_BELOW_PINS = 200_000
# With this share of the nodes beyond `max_size`, building anew beats shedding them one by one.
MUCH_EXCESS = 0.2
# The objective's share while communities merge down. It is blind to most merges, so a guide leads.
MERGING_SHARES = 0.3, 0.7

# --- Scans of resolution. A step is the log2 of a resolution. ---

# Below the lowest step, sparse data falls into its components. The highest only ends the scan.
DEFAULT_STEPS = -1.5, 20
# The default's steps only find the scale. The descents from the best have the usual tolerance.
STEP_TOLERANCE = 1e-3
# A step begins from earlier pieces if it has so many for each community that it expects: of the
# first level, and of a higher one, whose pieces more often straddle two groups.
FIRST_PIECES_EACH, HIGHER_PIECES_EACH = 2, 8
# Many regions at once cannot each climb to their best step, so they share two descents, of which
# the first begins highest. A step that starts from the last costs about half as much as a new one.
REGIONAL_DESCENTS = (1, 0.5, 0.25), (0, -0.25, -0.5, -1, -1.5)
# The count grows about as the resolution does, so two raises come close enough to merge down from.
# A smaller raise would mostly give the same partition again.
MAX_RAISES, LEAST_RAISE, CLOSE_COUNT = 2, 1.4, 1.2

# --- Fit, then search ---

# A gain or a loss of this share of a fit's scale is not worth another round.
SLIGHT = 0.003
# Nearly all ascents settle sooner. Under constraints a round costs more and gains less.
MAX_ROUNDS, MAX_CONSTRAINED_ROUNDS = 8, 3
# At the model's own temperature, a few sweeps free the nodes that hold each other in place.
SAMPLING_SWEEPS = 10
# If no step beats chance, the commonest bands of sizes are tried alone, where they reach this
# share of the nodes. A band that reaches fewer cannot pay for the labels of all.
BANDS_ALONE, BAND_REACH = 3, 0.5
# A component with fewer independent cycles than this can hardly beat chance by itself. Each that is
# searched alone takes some tens of milliseconds, however small, so only so many are.
ENOUGH_CYCLES, COMPONENTS_ALONE = 20, 16
# A partition that is fine enough for a count is a little too fine once it has been merged down.
SOFTER = 0.7
# When groups are divided to meet a count, a part has at least so many nodes, and this share of the
# mean size.
LEAST_PART, TINY_SHARE = 3, 1 / 3
# The parts are merged down at these shares of their resolution. A lower one lets real parts differ
# more in size.
DIVISION_SOFTENINGS = 1.0, 0.7, 0.5
# Labels spread from fixed nodes by a walk that goes on with the first chance, and of whose steps
# the second share go anywhere in the node's own group. After the last step little mass is left.
SPREAD_GOING_ON, SPREAD_BY_GROUP, SPREAD_STEPS = 0.9, 0.2, 15
# Each label is a dense column, so labels times pins are held to a few seconds and 400 MB.
MOST_SPREAD_WORK = 50_000_000

# --- Attributes, and the links between nodes that they make alike ---

# Further coordinates of words are mostly noise, and each costs time in every comparison.
LIKENESS_RANK = 64
# From so many nodes on, the coordinates are rougher, and the scan is short and begins from the
# hyperedges' own communities. Each step would otherwise cost as much as the whole of their search.
MANY_NODES, FEW_POWER_ITERATIONS, BRIEF_STRIDE = 30_000, 3, 1.5
# Links within a few numbers are so local that no step of the scan gives as few groups as these.
FEW_GROUPS = 2, 3, 5
# Each trial that admits a further attribute costs a whole search.
MOST_TRIALS = 3
# With more columns than this, iterating is quicker than a whole matrix of covariances.
MOST_COVARIANCES = 512
# The links' share of all degree. Some nodes have only them, and others only hyperedges.
LIKENESS_SHARES = 0.02, 0.95
# A node is linked to the most alike of a random pool. Small pools show wide groups, and large ones
# narrow groups. Where even these are a small part of the nodes, a pool holds close ones alone.
POOLS, CLOSE_POOL = (64, 2048), 128
# The links of each node. More make the guide smoother, which large data cannot afford nor needs.
LIKENESS_LINKS, ALL_LIKENESS_LINKS = (3, 24), 150_000
# So many more follow a node's rarest tokens, which may bring so many other nodes to compare.
RARE_LINKS, RARE_WORK = 4, 400
# Where the two sources agree, a node's coordinates take this share from its fellow members.
SMOOTHING, SMOOTHING_STEPS = 0.4, 3
# Few links leave a sharp community. If no groups of communities are found, they count so much more.
GROUPING_BOOSTS = 1, 8
# Under the model, a node tries the communities of so many fellow members, beside its likes.
FELLOWS = 8

# --- The paper's blockmodels ---

# Further starts, as steps. Modularity merges groups that are many and small, and splits one that
# is most of the data.
START_STEPS = 1.0, 2.0, -1.3
# Large hyperedges may be noise, so one start discounts them, at this step.
SMALL_EDGES_STEP = 0.6
# One size may contradict another, so a size with this share of the weight gets a start of its own.
# It is sparse alone, and modularity would split it too finely at a higher step.
LARGE_SIZE_SHARE, ONE_SIZE_STEP = 0.2, -1.0
# How many ascents run in each round. The order after a round or two is mostly the final one.
SURVIVORS = 8, 6, 4, 4, 3, 3, 3, 3, 2, 2, 2, 2
# The symmetric search slows with the number of groups. It takes a further start only if that costs
# no more than twice the first, or this share of its limit.
CHEAP_SEARCH = 0.01
# On so many nodes every start may be far too coarse. Restarts go on while they add this share.
RESTART_FROM_NODES, MAX_RESTARTS, MUCH_MORE = 10_000, 3, 0.05
# From this many pins on, a round takes many seconds, so there is one fine start and few rounds.
VAST_PINS, VAST_STEP, VAST_ROUNDS = 10_000_000, 2.0, 4
# Under fixed rates, edges may repel, and then no projection is a start; singletons are.
RUNS_FROM_SINGLETONS = 3

# --- Local communities ---

# The nodes of a first neighbourhood: a few communities' worth, searched in milliseconds. For each,
# the diffusion reaches and does so much more, so that the order of the nearest is sound.
NEIGHBOURHOOD, DIFFUSION_REACH, DIFFUSION_WORK = 1000, 4, 400
# PageRank's usual chance of going on.
PAGERANK_GOING_ON = 0.85
# An edge so many times the diffusion's reach says little, and is opened only if there is no other.
VAST_EDGE = 4
# Busy nodes make a neighbourhood costly, so beyond this share of it each may bring so many edges.
UNRATIONED_SHARE, EDGES_PER_NODE = 0.3, 100
# A neighbourhood that is one piece, and keeps this share of its ties, may lie in a larger one. Two
# widenings reach 16,000 nodes, beyond which a search of the whole hypergraph is the better tool.
CLOSE_KNIT, WIDENING, MAX_WIDENINGS = 0.35, 4, 2
# Only one community of the neighbourhood is kept, and is trimmed, so the partition may be rough.
LOCAL_TOLERANCE, LOCAL_STEPS = 1e-3, (-2, 10)
# Each trimming can expose further strays, but ever fewer.
TRIMMINGS = 3

# --- k-partite clustering ---

# So many communities have their exact gain computed. The ranking seldom has the best lower down.
EXACT_CANDIDATES = 3
# The most communities that one sweep can open. Each costs a row of the table of blocks.
SPARE_COMMUNITIES = 4
# While there are too many communities, each costs so much that any merge pays, and the search
# would collapse to one block. So their cost is phased in, and the harmless merges come first.
COST_SHARES = 1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4
# A round of sweeps that gains less than this for each node, in nats, is the last: while the cost
# is phased in, and after. The counts only bound the worst case.
ROUGH_NATS, FINE_NATS = 0.05, 0.002
MAX_DESCENT_ROUNDS, MAX_SPLIT_CYCLES = 50, 20
# Small inputs are quick and rugged, so they get more cycles of splits before the search gives up.
PATIENT_WORK, MAX_PATIENCE = 200_000, 5
# Two types' communities may be worth merging only together. At this share of their cost one type's
# merge, and the other's can then follow. At 2, most of the merges are harmful.
OVERCHARGE = 1.3


class Pace(NamedTuple):
    """How hard a k-partite search tries."""

    scale_step: float  # from one starting number of groups to the next
    scale_shares: tuple[float, ...]  # by which the cost is phased in from those starts
    split_shares: tuple[float, ...]  # and after a split
    trial_nats: float  # for each tuple: a descent's tolerance, if that is above FINE_NATS
    last_nats: float  # for each node: that of the best one's finish
    least_gain: float  # the share of the length that a cycle of splits must save, for another


# An input that is too large for patience is smooth enough to hurry: on a shop's sales that takes a
# third of the time or less, for a length that is at most about 0.3% more.
THOROUGH = Pace(1.6, COST_SHARES, COST_SHARES, 0.0, 0.0, 1e-4)
BRISK = Pace(2.5, (1 / 16, 1 / 4, 1 / 2), (), 0.007, FINE_NATS, 2e-3)
# The embedding and its clusters only start a descent, so they need not be complete or converge.
MAX_RANK, POWER_ITERATIONS, LLOYD_ITERATIONS = 64, 6, 6

# --- Communities through time ---

# Each try of shorter windows costs a Leiden iteration. Propagation mends a window this far off.
WINDOW_RATIO = 4
# The tracks that an appearance chooses among. A sweep's time and memory grow with them.
OPTIONS = 5
# In so many hyperedges, it would hardly choose one with less of a vote. A sure belief has 1.
BUSY, LEAST_VOTE = 8, 0.1
# Where the fitting starts: a member's chance to follow a fellow, a node's changes of community in
# all (over few times, at most so many in a step), and its chance to be a visitor. That is the
# lowest, so that what could be either is a change.
FIRST_COHESION, FIRST_CHANGES, MOST_FIRST_HAZARD, FIRST_VISITS = 0.4, 1.2, 0.1, 0.01
# A time's own rates of change and of visits, and its communities' sizes, are drawn towards those of
# all times as if by so many more nodes. A thin time could not fit its own.
USUAL_FOR_RATES, USUAL_FOR_SIZES = 30, 10
# How often chance alone may make it seem that there are visitors.
FALSE_VISITORS = 1e-3
# With this share of visitors, a time has communities of its own. Half would take in the lunch hours
# of a school, at which the classes still tell much.
MOST_VISITS = 0.6
# The sweeps of a round, and the most rounds. A round that moves this share or less may be the last.
ROUND_SWEEPS, MAX_TEMPORAL_ROUNDS, FEW_MOVED = 4, 8, 0.02
# A start that does not beat chance is held so loosely, for so many rounds, before rates are fitted.
LOOSE_HAZARD, LOOSE_ROUNDS = 0.3, 2
# A round holds tracks apart for too long, which so many further sweeps undo.
LAST_SWEEPS = 2
# Two communities merge only where even this share of the usual contrast is too much for them.
# With all of it, communities that are merely close would merge and part by turns.
MERGING_CONTRAST = 0.5
# A pass weighs each community against one other, and costs about a sweep.
MAX_MERGING_PASSES = 6
# Halves begin this close to even, so that a real division outgrows noise before either settles.
# After each run of sweeps but the last, the times that bear it out least are silenced.
SPLIT_TILT, SPLIT_SWEEPS = 0.05, (7, 4, 4)
# A node keeps its half for about so many memberships. With a longer memory, the times at which a
# community is whole would drown the few at which it is not.
SPLIT_MEMORY = 15
# Threads share a sweep in parts of whole times, which have at least so many pins.
PINS_PER_PART = 50_000
