"""The tolerances of the solver, each named once. Constants that only steer a search stand beside it."""

# A bound of this size or more means no bound, as in MPS files and other solvers.
INFINITE_BOUND = 1e20

# A bound of this size may have been written for no bound.
FAR_BOUND = 1e9

# Scaled: how far a variable may lie outside its bounds, and a reduced cost on the wrong side of zero.
PRIMAL_FEASIBILITY = 1e-7
DUAL_FEASIBILITY = 1e-7

# An entry that is this share of the largest in its row and in its column may be a zero spoilt by rounding.
TINY_ENTRY = 1e-12
# An entry below this, once its row and column have largest entry one, has no say in the scaling.
SMALL_ENTRY = 1e-6
# Nor has a bound or a cost below this, unless all are small: it may be the rounding residue of a zero.
SMALL_NUMBER = 1e-9
# In a scaled factorization or solve, anything smaller is rounding error and is dropped.
NEGLIGIBLE = 1e-14
# Stands for a value that cancelled in a sparse vector, so that it is not listed a second time.
CANCELLED = 1e-100
# An elimination pivot must be this large, and this share of the largest entry in its column.
# The share is raised step by step, up to the strictest, when the inverse proves inaccurate.
SINGULAR_PIVOT = 1e-11
PIVOT_THRESHOLD = 0.1
STRICTEST_PIVOT_THRESHOLD = 0.9
# The least simplex pivot with a fresh inverse, and with one that carries many updates.
FRESH_PIVOT = 1e-9
WORN_PIVOT = 1e-7
# The least pivot of a push, where the values are only estimates.
PUSH_PIVOT = 1e-4
# A basis built from an estimate is mended until its inverse has no entry this large. After a pivot in
# it, an entry that is only this share of that pivot is rounding error until the next inversion.
LARGE_INVERSE = 1e3
ACCURATE_SPAN = 1e-9
# The pivot is computed twice, by row and by column. A relative difference above the first of these
# calls for a reinversion; above the second, even a fresh inverse may not take that pivot.
PIVOT_DRIFT = 1e-7
PIVOT_DISAGREEMENT = 1e-3
# In the primal method, a violation up to this size moves the bound instead of restarting phase 1.
ABSORBED_VIOLATION = 1e-4
# Relative size of the random changes to costs or bounds that break ties.
PERTURBATION = 5e-7

# By default, the largest residuals, on the LP as given, with which an answer counts as proved.
FEASIBILITY = 1e-7
OPTIMALITY = 1e-7
TIGHTEST, LOOSEST = 1e-15, 0.1  # that a user may set
# An answer needs no refinement if it is within this share of those, and the LP's numbers span less than this.
SPARE_DIGITS = 1e-3
WIDE_RANGE = 1e8
# Shares of the terms behind a number that rounding may have changed: once; in the data; in a solve with
# doubles; in a bound that is the result of another solve; and in a solve with long numbers.
EPSILON = 2.0**-52
DATA_ROUNDING = 4 * EPSILON
ROUNDING = 1e-13
SUMMED_BOUND = 1e-12
LONG_ROUNDING = 1e-28
# Rounding is forgiven in a row up to this share of the largest number that the LP calls for.
MOST_ROUNDING = 1e-7
# A violation counts as multiplied by big M only beyond this factor.
HARMLESS_LEVERAGE = 1e4
# A larger share of its cost is a real gain. A smaller one may be rounding, however long the step.
FAINTEST_GAIN = 1e-12
# A refined ray, scaled, settles a verdict only if its errors are below this.
HIDDEN_FAULT = 1e-18
# In a ray, a sum this small beside its terms has cancelled to zero.
RAY_CANCELLATION = 1e-9
# What an improving ray gains must be at least this share of the terms that it sums.
RAY_MARGIN = 1e-14
# Entries of a scaled ray this small beside its largest are rounding error.
RAY_NOISE = 1e-13

# Presolve takes two numbers for equal if they differ by this share of the terms that made them, and
# by no more than the absolute limit. It takes a violation past that limit for real.
PRESOLVE_ROUNDING = 1e-12
PRESOLVE_NEGLIGIBLE = 1e-9
# An implied bound is strictly inside another when this far from it, relative to 1 + its size.
PRESOLVE_STRICT_MARGIN = 1e-6
# Taking a term back out of a sum is trusted until the term is this many times what remains.
PRESOLVE_CANCELLATION = 1e7
# A substitution's pivot must be this share of the largest entry in its row or in its column.
PRESOLVE_PIVOT = 1e-2

# By default, branch and cut ends when its best point is within either of these of its bound.
RELATIVE_GAP = 1e-4
ABSOLUTE_GAP = 1e-6
# A value this near a whole number counts as whole. The point is then rounded, and checked again.
INTEGRALITY = 1e-6
# A coefficient, or a ratio of two, is whole if it misses by only this share of its size.
WHOLE_COEFFICIENT = 1e-12
# A node is cut off unless it could better the best point by this share of the objective.
LEAST_IMPROVEMENT = 1e-9
# In a sum of rows, an entry this small beside its last term has cancelled.
CANCELLED_SUM = 1e-12
# A cut keeps no entry this small beside its largest, and its right side is eased by this share of its terms.
CUT_SPAN = 1e-6
CUT_SAFETY = 1e-11
# Rounding a row whose right side is nearer than this to a whole number would magnify its errors.
LEAST_FRACTION = 5e-3

# In ranging, a scaled rate of change this small is rounding error, and ends no range.
RANGING_RATE = 1e-10
# A basis whose residuals, computed afresh, are above this is not an optimum of the LP that it came with.
STALE_BASIS = 1e-5
# A scaled weight in a ray that is this share of the largest is not rounding error.
CLEAR_WEIGHT = 1e-6
# A relaxation moves a bound only if the point passes it by this share of the terms summed.
LEAST_CHANGE = 1e-12
