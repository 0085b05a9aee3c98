"""Which thread condenses each front, and where in the workspace it does so."""

import numpy as np

from fea.arrays import Floats, Ints
from fea.solver.condensation.tree import NO_PARENT

Round = list[Ints]  # the fronts of each thread. They wait only for their own, and for those of earlier rounds.
WORTH_SHARING = 1e8  # multiplications; fewer are done before other threads have woken
PIECES_A_THREAD = 3  # more balance a round better, but leave more for the next


def share_out(parents: Ints, work: Floats, threads: int) -> list[Round]:
    """Each round gives whole branches of what is left of the tree to the threads."""
    left, rounds = np.ones(len(parents), dtype=bool), []
    while threads > 1 and work[left].sum() > WORTH_SHARING:
        branch_work, heads = _branches(parents, work * left, work[left].sum() / threads / PIECES_A_THREAD)
        chosen = np.unique(heads[left & (heads != NO_PARENT)])
        if len(chosen) < 2:
            break
        loads, thread_of = np.zeros(threads), np.full(len(parents) + 1, -1)
        for head in chosen[np.argsort(-branch_work[chosen])]:
            thread_of[head] = loads.argmin()
            loads[thread_of[head]] += branch_work[head]
        rounds.append([np.flatnonzero(left & (thread_of[heads] == thread)) for thread in np.flatnonzero(loads)])
        left &= heads == NO_PARENT
    return [*rounds, [np.flatnonzero(left)]]


def _branches(parents: Ints, work: Floats, most: float) -> tuple[Floats, Ints]:
    """The work of each front with its descendants, and the head of the largest small branch that holds it.

    A branch is small if it has at most so much work, or if all that is in its head.
    """
    below, heads, above = work.tolist(), [NO_PARENT] * len(parents), parents.tolist()
    for front, parent in enumerate(above):
        if parent != NO_PARENT:
            below[parent] += below[front]
    for front, parent in reversed(list(enumerate(above))):
        if parent != NO_PARENT and heads[parent] != NO_PARENT:
            heads[front] = heads[parent]
        elif below[front] <= max(most, work[front]):
            heads[front] = front
    return np.array(below), np.array(heads)


def place_fronts(parents: Ints, room: Ints, rounds: list[Round]) -> tuple[Ints, int]:
    """Where each front starts in the workspace, and the size of that.

    A front lasts until its parent has taken it in. Each thread stacks odd and even generations apart, so a front's
    children are always the top of the other stack. One that waits for a later round has room of its own.
    """
    above, sizes, generation = parents.tolist(), room.tolist(), [0] * (len(parents) + 1)
    for front in reversed(range(len(above))):
        generation[front] = 1 - generation[above[front]]
    places, stack_of = np.zeros(len(above), dtype=np.int64), np.zeros(len(above), dtype=np.int64)
    threads, round_of = max(map(len, rounds)), np.zeros(len(above), dtype=np.int64)
    for number, jobs in enumerate(rounds):
        round_of[np.concatenate(jobs)] = number
    waits = (round_of[parents] != round_of).tolist()
    heights, highest, of_children = [0] * (2 * threads + 1), [0] * (2 * threads + 1), [0] * (len(above) + 1)
    for thread, job in (pair for jobs in rounds for pair in enumerate(jobs)):
        for front in job.tolist():
            stack = 2 * threads if waits[front] else 2 * thread + generation[front]
            places[front], stack_of[front] = heights[stack], stack
            heights[stack] += sizes[front]
            highest[stack] = max(highest[stack], heights[stack])
            heights[2 * thread + 1 - generation[front]] -= of_children[front]
            of_children[above[front]] += 0 if waits[front] else sizes[front]
    floors = np.cumsum([0, *highest])
    return places + floors[stack_of], int(floors[-1])
