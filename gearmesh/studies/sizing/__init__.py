"""From a duty to a pair, from cheap to dear.

1. `demand`: what is asked.
2. `shapes`: every pair that practice allows, on whole arrays. `estimates` gives their reserves in closed form.
3. `trials`: one of them analysed with rigid teeth and mounted, and then finished and rated. Only that is ever offered.
4. `search` picks which to try, and corrects the estimates by each rating. `study` is the public answer.

`first` gives a new design its one pair. `requirements` is the quick way to a Novikov pair that merely meshes.
"""
