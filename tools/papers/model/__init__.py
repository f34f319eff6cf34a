"""The papers' own methods, written from their text. Nothing here imports routerd.

routerd finds the same routes by quicker means, so only this can count the work that a paper counts.
It is also a check on routerd: where both miss a paper's figure, the cause is not in the router.
"""
