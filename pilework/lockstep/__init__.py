"""Many like cases through the code for one, with each number that differs carried as an array.

The rows of a sweep are one case but for a few numbers. Stacked, they make a single case in which
each such number is `Varying`: it holds one value for each row, and arithmetic on it serves them
all. The formulas and the warnings are thus written once, for one pile.

Where the code asks a question of a varying number, as in `if width_m > 0.8`, the answer is that of
most rows, and the others leave the `Cohort`. They start again in a later pass. So every row takes
exactly the branches that it would take alone, and gets the same figures. Whatever cannot be done
on arrays, such as `float(x)`, keeps only the rows that share one value: that is slow, never wrong.

Code on this path keeps to three rules:

- Take a number from an array by `.item()`, and leave out `float`, `np.asarray` and `math`.
- Do not read a formatted number back: until the rows are parted, it is a placeholder.
- An object that caches a decision, such as a `Basis` or a `Ground`, must not outlive its pass.

In reading order: `cohort`, `varying`, `stacking`, `passes`; `layout` is the way to the solver's
arrays, and `numbers` holds what takes a plain number and a varying one alike.
"""
