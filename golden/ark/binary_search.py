"""Transpiled from binary_search.ark."""

from runtime_support.ark import print_


# The place of a number in a sorted list, or nil.
def search(numbers: list[int], wanted: int) -> int | None:
    low = 0
    high = len(numbers) - 1
    found = None
    while found is None and low <= high:
        middle = (low + high) // 2
        here = numbers[middle]
        if here == wanted:
            found = middle
        elif here < wanted:
            low = middle + 1
        else:
            high = middle - 1
    return found


squares = [1, 4, 9, 16, 25, 36, 49, 64, 81, 100]
print_("49 is at ", search(squares, 49))
print_("1 is at ", search(squares, 1))
print_("50 is at ", search(squares, 50))
