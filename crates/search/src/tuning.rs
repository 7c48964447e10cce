//! The budgets and tuned values of the search. Tolerances stand beside the code that they protect.
//!
//! A step is about one visit to an edge of a graph. No budget counts time.

// The order of the methods.

/// The steps of the proof in [`prove`](crate::prove), which take about five seconds.
pub(crate) const STEPS_TO_PROVE: u64 = 700_000_000;
/// The steps on short lists, about a second and a half.
pub(crate) const EVOLUTION_STEPS: u64 = 100_000_000;
/// The steps of the proof on a given list, where an upper bound is not the aim.
pub(crate) const STEPS_ON_A_LIST: u64 = 200_000_000;
/// High effort takes this many times the steps.
pub(crate) const HIGH_EFFORT: u64 = 5;
/// Refinement starts from a mix this near its limit: near enough to stand on the same side of
/// the curve's jumps, in numbers that stay small.
pub(crate) const REFINING_SHARPNESS: u32 = 100_000;
/// How many of the best patterns are refined, and how often each.
pub(crate) const REFINED_PATTERNS: usize = 2;
pub(crate) const MAX_REFINEMENTS: usize = 12;
/// Progress is told in this many parts for the lists, and one for each table.
pub(crate) const PARTS_FOR_LISTS: usize = 20;
/// The counterexample comes within one part in this many of its pattern's limit.
pub(crate) const SHARPNESS: u32 = 1_000_000_000;
/// And it has grown by at least 10^this steps, so that a reader can tell the limit from the rest.
pub(crate) const LEAST_POWER: usize = 8;
/// The most patterns that are kept for refinement and for the simplest counterexample.
pub(crate) const MOST_PATTERNS: usize = 64;

// Grids: their tables.

/// The lead of the grid on which every size gets contexts as the blocker.
pub(crate) const COARSE_LEAD: u32 = 48;
/// The lead of the finer grid, which relies on late blockers.
pub(crate) const FINE_LEAD: u32 = 240;
/// The lead of the grids that have many more contexts, for limited stocks of filler.
pub(crate) const SMALL_GRID_LEAD: u32 = 12;
/// The fillers of grids that have smaller sizes too.
pub(crate) const LARGER_FILLERS: [u32; 2] = [2, 4];
/// A list of more sizes shares the moves of this many among its tables, and gets fewer marks.
pub(crate) const SHORT_LIST: usize = 8;
/// A list gets about this many tables at most, one for each lead and filler.
pub(crate) const TABLES_OF_A_LIST: usize = 64;
/// The largest lead of a counterexample in small integers.
pub(crate) const SIMPLEST_LEAD: u32 = 30;
/// Grids offer sizes up to this multiple of the lead.
pub(crate) const SPREAD: u32 = 3;
/// The moves in one context's tree, at normal and at high effort. The other kinds of table scale
/// these: up for few contexts, and down for many.
pub(crate) const MOVES: [usize; 2] = [100_000, 400_000];
/// The same for a table with a context for each stock of filler.
pub(crate) const MOVES_WITH_STOCKS: [usize; 2] = [20_000, 60_000];
/// The releases in one block, likewise.
pub(crate) const RELEASES: [u8; 2] = [2, 3];
/// Up to this much work in a block, in leads, a run of filler can stop after every packet.
pub(crate) const LEADS_FOR_ALL_STOPS: u32 = 8;
/// Far above its constants, a policy's filler is this many times the greatest of them.
pub(crate) const FILLER_IN_CONSTANTS: u32 = 8;

// Grids: their trees.

/// Keeping to a class of sizes may branch for about as long as pricing this many moves takes,
/// but within these numbers of rounds.
pub(crate) const BRANCHING_MOVES: usize = 300_000_000;
pub(crate) const BRANCHING_ROUNDS: (usize, usize) = (24, 400);
/// Trees are kept until they hold this many moves, of 8 bytes each.
pub(crate) const MAX_KEPT_MOVES: usize = 24_000_000;
/// A node takes about as much time and memory as this many moves.
pub(crate) const MOVES_PER_NODE: usize = 16;
/// A size this many times smaller than the lead is polished as a filler.
pub(crate) const TINY: u32 = 4096;
/// A move counts once more for each time that the rules have this many expressions.
pub(crate) const SUMS_PER_MOVE: usize = 6;
/// For each move of its limit, a tree may try this many releases that the policy would not start.
pub(crate) const REFUSALS_PER_MOVE: usize = 8;
/// The policy completes no lead after this many times its size. Only a high speed gets that far.
pub(crate) const MAX_LEADS: i32 = 16;
/// A node counts as this many moves towards a tree's limit, since it costs several moves' time.
pub(crate) const NODE_WEIGHT: usize = 8;
/// The job is asked whether to stop once in this many nodes.
pub(crate) const NODES_BETWEEN_ASKING: usize = 64;
/// After k times this many failed checks of spares in a row, about one end in k is checked.
pub(crate) const FAILURES_TO_THIN: usize = 32;
/// Handing a pass over fewer moves to other threads takes longer than doing it.
pub(crate) const MOVES_FOR_THREADS: usize = 200_000;

// Grids: column generation.

/// Rounds of pricing end here even if blocks still gain, since floats may keep them going.
pub(crate) const MAX_ROUNDS: usize = 200;
/// They also end once this many rounds in a row have added blocks without raising δ.
pub(crate) const FRUITLESS_ROUNDS: usize = 24;
/// The most blocks that one round adds to the LP.
pub(crate) const COLUMNS_PER_ROUND: usize = 6;
/// The most packets of one size in a support. A block with more joins the LP instead.
pub(crate) const MAX_COPIES: usize = 8;
/// The most loads kept. Past it, the heaviest are left out.
pub(crate) const MAX_LOADS: usize = 20_000;

// The evolutionary search over lists.

/// Lists in the first generation, and in each later one.
pub(crate) const FIRST_GENERATION: usize = 40;
pub(crate) const GENERATION: usize = 32;
/// Lists that are attacked at a lower speed.
pub(crate) const SLOWER_GENERATION: usize = 64;
/// The largest lead of most fresh lists, and of the rest. Small ones are much the quicker.
pub(crate) const SMALL_LIST_LEAD: i64 = 12;
pub(crate) const LARGE_LIST_LEAD: i64 = 32;
/// A generation gives up after this many draws for each of its lists.
pub(crate) const DRAWS_PER_LIST: usize = 4;
/// How many lists and how many patterns are kept to draw from.
pub(crate) const POPULATION: usize = 16;
/// One list may take this many steps. What it has found by then still counts.
pub(crate) const STEPS_PER_LIST: u64 = 800_000;
/// In the first generation it may take only this many.
pub(crate) const STEPS_PER_FIRST_LIST: u64 = 200_000;
/// Setting up a list, and polishing a mix, take about as long as this many steps.
pub(crate) const STEPS_PER_DRAW: u64 = 20_000;
pub(crate) const STEPS_PER_POLISH: u64 = 60_000;
/// The most sizes that are tried as fillers.
pub(crate) const MOST_FILLERS: usize = 3;
/// A list is followed only if it reaches this many tenths of the best gain so far. Small sizes are
/// coarse, so it may fall well short of its own pattern's limit.
pub(crate) const TENTHS_TO_FOLLOW: u32 = 5;
/// The most sizes beside the lead in a list of the first generation, a small one and a large one.
pub(crate) const FIRST_OTHERS: u32 = 3;
pub(crate) const SMALL_OTHERS: u32 = 4;
pub(crate) const LARGE_OTHERS: u32 = 5;
/// A pattern is outlined this near its limit.
pub(crate) const OUTLINE_SHARPNESS: u32 = 1000;
/// The most sizes in a list.
pub(crate) const MOST_SIZES: usize = 8;
/// The largest lead that a pattern is rounded to.
pub(crate) const FINEST_LEAD: i64 = 48;
/// A list that is sharpened has its sizes multiplied by one of these. The last brings a mix that
/// cannot be polished as near to a limit as polishing would.
pub(crate) const SHARPENINGS: [i64; 4] = [2, 3, 8, 30_000_000];

// Ordering, polishing and writing a mix.

/// Cycles that feed one another become one cycle if that has at most this many blocks.
pub(crate) const MOST_JOINED_BLOCKS: usize = 400;
/// Otherwise they take turns this many times.
pub(crate) const TURNS: usize = 12;
/// A mix with more variables is left as it is: its LP would take longer than the search.
pub(crate) const MAX_VARIABLES: usize = 400;
/// A cycle with more decisions is left as it is: its LP would take longer than the search.
pub(crate) const MAX_DECISIONS: usize = 200;
/// A replay that needs more has left the mix, and would be slow for everyone who checks it.
pub(crate) const STEPS_PER_BLOCK: u64 = 2_000;
/// And this many more for each release.
pub(crate) const STEPS_PER_RELEASE: u64 = 200;
/// A register that adds to itself can tell any backlog from a larger one, so this multiple of the
/// mix's largest total is tried too.
pub(crate) const DEEP_BACKLOG: u32 = 1 << 20;
/// The most backlogs from which a rehearsal tries further blocks to clear leftovers.
pub(crate) const MOST_EXPANDED: usize = 150;
/// A block may end after each of the policy's first this many runs of packets.
pub(crate) const MOST_RUNS_AHEAD: usize = 10;
/// The simulator's steps along one line of blocks in a rehearsal.
pub(crate) const REHEARSAL_STEPS: u64 = 40_000;
/// The blocks that a rehearsal may try. Each promise that a search has broken halves that, down to
/// the second number.
pub(crate) const REHEARSAL_BLOCKS: (usize, usize) = (32_000, 1_000);
/// A block that uses up the simulator's steps counts as this many.
pub(crate) const BLOCKS_PER_STALL: usize = 1_000;
/// A backlog that grows with n is rehearsed as this power of 2 more packets.
pub(crate) const GROWING_BITS: usize = 400;
/// A pattern that needs more than 2^this steps along its ray is not simple.
pub(crate) const MOST_DOUBLINGS: usize = 200;

// Exact linear programmes.

/// A programme of up to this many entries is solved again in fractions if floats have failed it.
pub(crate) const MOST_EXACT_ENTRIES: usize = 4000;
/// After this many pivots for each row and variable, Bland's rule takes over, which cannot cycle.
pub(crate) const PIVOTS_BEFORE_BLAND: usize = 2;
/// After this many for each, it gives up.
pub(crate) const MOST_PIVOTS: usize = 40;

// On a list: both sides.

/// Each attack, and the finer proof, may take one part in this many of the first proof's steps.
pub(crate) const SHARE_OF_OTHER_PARTS: u64 = 5;
/// Up to this many sizes, the widest attack tries every set of them as leads.
pub(crate) const MOST_SIZES_FOR_ALL_LEADS: usize = 7;
/// The widest attack's blocks hold up to this many of the largest size.
pub(crate) const WIDEST_BLOCK: i64 = 32;
/// A list that is too large for an attack has its sub-lists of up to this many sizes attacked.
pub(crate) const MOST_SIZES_OF_SUBLIST: usize = 4;
/// The most of those sub-lists.
pub(crate) const MOST_SUBLISTS: usize = 300;
/// The steps for each of them, and for all together.
pub(crate) const STEPS_PER_SUBLIST: u64 = 1_000_000;
pub(crate) const STEPS_FOR_SUBLISTS: u64 = 20_000_000;
/// The most blocks that are named as the cause of an upper bound.
pub(crate) const MOST_BINDING_BLOCKS: usize = 3;

// On a list: prices.

/// Short blocks are tried first: up to this many of the largest size, times the speed.
pub(crate) const SHORT_BLOCK: i64 = 2;
/// An entry of a linear programme costs about as much as this many steps on a graph.
pub(crate) const STEPS_PER_ENTRY: usize = 100;
/// And comparing two rows of prices this many.
pub(crate) const STEPS_PER_COMPARISON: usize = 6;
/// More than this many rows of prices, or cuts, for each set of full sizes are taken for a sequence
/// that tends to a limit and never ends.
pub(crate) const MOST_PER_SET: usize = 6;
/// The ratio is then raised by one part in this many, and by four times as much each further time.
pub(crate) const FIRST_NUDGE: u32 = 1000;
/// A cycle must have something to spare, so its row asks for one part in this many more.
pub(crate) const CYCLE_MARGIN: u32 = 1000;

// On a list: cycles of blocks.

/// Against a policy that idles in mid-block, the block goes on for this many leads.
pub(crate) const IDLE_LEADS: u64 = 1 << 30;
/// The most ways to make the policy idle among which an attack chooses.
pub(crate) const MOST_WAYS_TO_IDLING: usize = 32;
/// A cycle is also tried without each set of the sizes that it sends, for up to this many of them.
pub(crate) const MOST_DROPPED_SIZES: usize = 4;
/// The steps in which an attack gathers the releases of its cycles.
pub(crate) const STEPS_TO_GATHER: u64 = 10_000_000;
/// The most runs in a cycle. A longer one is slow to replay, and too long to read.
pub(crate) const MOST_RUNS: usize = 20_000;
