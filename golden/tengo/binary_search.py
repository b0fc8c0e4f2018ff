"""Transpiled from binary_search.tengo."""

# Finding a value, and the place where it belongs, in a sorted array.

from runtime_support.tengo import get_item
from runtime_support.tengo.stdlib import fmt


# The first index whose element is not less than the target.
def lower_bound(sorted: list[int], target: int) -> int:
    low = 0
    high = len(sorted)
    while low < high:
        middle = (low + high) // 2
        if sorted[middle] < target:
            low = middle + 1
        else:
            high = middle
    return low


squares = []
for i in range(1, 13):
    squares.append(i * i)

for target in [1, 50, 81, 200]:
    at = lower_bound(squares, target)
    if get_item(squares, at) == target:
        fmt.println(target, " is at ", at)
    else:
        fmt.println(target, " would go at ", at)
