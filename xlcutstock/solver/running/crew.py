"""Running a step for each material, on some threads and within the job's time limit."""

import threading
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from xlcutstock.model.problem import Problem
from xlcutstock.model.settings import Settings
from xlcutstock.solver.running.effort import Means, effort_for
from xlcutstock.solver.running.threads import side_by_side
from xlcutstock.solver.running.timetable import Timetable

Answer = TypeVar("Answer")
Step = tuple[Problem, Callable[[Means], Answer]]

CLOSING = 0.0002  # seconds a length, kept back for sequencing and verifying


class Crew:
    """The job's time starts when its crew is made."""

    def __init__(
        self,
        problems: Sequence[Problem],
        settings: Settings,
        threads: int,
        report: Callable[[str, float], None],
        stop: threading.Event,
    ) -> None:
        self.problems, self.threads, self.report, self.stop = problems, threads, report, stop
        self.effort = effort_for(settings.effort, max(1, len(problems)))
        closing = CLOSING * sum(len(problem.items) for problem in problems)
        self.deadline = time.monotonic() + max(settings.seconds - closing, settings.seconds / 2)

    def for_each_material(self, task: Callable[[Problem, Means], Answer]) -> list[Answer]:
        return self.run([(problem, partial(task, problem)) for problem in self.problems])

    def run(self, steps: Sequence[Step[Answer]], greedy: bool = False) -> list[Answer]:
        sizes = [len(problem.items) for problem, _ in steps]
        timetable = Timetable(self.deadline, sizes, self.threads, greedy)

        def take(problem: Problem, task: Callable[[Means], Answer]) -> Answer:
            clock = timetable.begin(len(problem.items))
            answer = task(Means(self.effort, clock, max(1, self.threads // len(steps))))
            clock.done = 1.0
            return answer

        def waiting() -> None:
            if timetable.clocks:
                self.report(timetable.clocks[-1].doing, timetable.done)
            if self.stop.is_set():
                timetable.cancelled.set()

        try:
            return side_by_side([partial(take, *step) for step in steps], self.threads, waiting)
        finally:
            timetable.cancelled.set()
