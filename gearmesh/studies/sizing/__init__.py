"""From a duty to a pair, from cheap to dear.

1. `demand`: what is asked.
2. `proportions` and `shapes`: every pair that practice allows, on whole arrays.
3. `estimates` gives their margins in closed form, and `knowledge` corrects those by the ratings so far.
4. `trials`: one pair mounted and rated, coarsely or in full. Only one that was rated in full is ever offered.
5. `search` picks which to try, and `study` is the public answer.

`first` gives a new design its one pair. `requirements` is the quick way to a Novikov pair that merely meshes.
"""
