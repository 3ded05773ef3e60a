"""Which statements an answer needs, and in what order. Nothing else in the notebook is run."""

import builtins
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from mclib._grader.editions import Edition
from mclib._grader.statements import Statement, fingerprint, names_in
from mclib._names import ANYTHING, FILES

MOST_VERSIONS = 3


@dataclass
class Plan:
    """Run these statements, then hand the expression to the exercise's check."""

    expression: str
    version: Statement | None
    """The statement that gives the answer."""
    steps: list[Statement] = field(default_factory=list)
    borrowed: set[str] = field(default_factory=set)
    """The earlier answers that it uses, and whose statements are left out."""


class Planner:
    """Makes the plans for one notebook."""

    def __init__(self, code: list[Statement], edition: Edition) -> None:
        self.code, self.edition = code, edition
        self.right: dict[str, Statement] = {}
        """For each answer's name, the version that has passed its check."""
        self.binders: dict[str, list[Statement]] = {}
        for statement in code:
            for name in statement.binds:
                self.binders.setdefault(name, []).append(statement)
        self.versions = {
            name: self._versions(id, name) for id in edition.exercises for name in self.names(id)
        }
        self.changers: dict[str, list[Statement]] = {}
        self.suspects: dict[str, list[Statement]] = {}
        """The changers of each name, and whatever else of the student's uses it."""
        for statement in code:
            changed = self._changed_by(statement)
            used = set() if self._is_handed_out(statement) else statement.uses
            for table, names in (self.changers, changed), (self.suspects, changed | used):
                for name in names - {"rng"}:  # no answer may hang on the generator's state
                    table.setdefault(name, []).append(statement)

    def names(self, id: str) -> list[str]:
        """The names that an exercise asks for. Capitals are data, which other cells fill."""
        return [name for name in names_in(self.edition.exercises[id][1]) if not name.isupper()]

    def plans(self, id: str, borrow: Collection[str] = (), thorough: bool = False) -> list[Plan]:
        """A plan for each version of an answer, the likeliest first.

        A `thorough` one allows for changes that cannot be seen, as in ``for row in P: row /= 2``.
        """
        changers = self.suspects if thorough else self.changers
        expression, names = self.edition.exercises[id][1], self.names(id)
        versions = [version for name in names for version in self.versions[name]]
        by_cell: dict[int, Statement] = {}
        for version in sorted(versions, key=lambda version: version.unfinished):
            by_cell.setdefault(version.cell, version)
        plans = []
        for version in by_cell.values():
            rivals = [v.position for v in versions if v.cell > version.cell]
            time = min([self._check_after(id, version), *rivals])
            search = _Search(self, Plan(expression, version), borrow, changers)
            for name in names:
                here = [v for v in self.versions[name] if v.cell == version.cell]
                for statement in (here or self.versions[name])[:1]:
                    search.take(statement, time)
                    search.take_changes(name, statement, time)
            for name in set(names_in(expression)).difference(names):
                search.find(name, time)
            if version.exercise == id:
                for statement in self.code:
                    if statement.cell == version.cell and not self.replacement(statement):
                        search.take(statement, statement.position)
            plans.append(search.finish())
        # A student may have called the answer something else, and told the check so.
        for statement in self.code:
            for given in (given for asked, given in statement.checks if asked == id):
                if given != expression:
                    search = _Search(self, Plan(given, None), borrow, changers)
                    for name in names_in(given):
                        search.find(name, statement.position)
                    plans.append(search.finish())
        plans.sort(key=lambda plan: any(step.unfinished for step in plan.steps))
        return plans[:MOST_VERSIONS]

    def _versions(self, id: str, name: str) -> list[Statement]:
        """Finished before blank, above the check before below, in its cell before elsewhere."""
        lessons_own = self.edition.namesakes.split()
        found = [
            statement
            for statement in self.binders.get(name, [])
            if statement.exercise == id
            or (name not in statement.counters and fingerprint(statement.text) not in lessons_own)
        ]
        checks = [s.position for s in self.code if any(id == asked for asked, _ in s.checks)]
        check = max(checks, default=len(self.code))
        return sorted(
            found, key=lambda s: (s.unfinished, s.position > check, s.exercise != id, -s.position)
        )

    def replacement(self, blank: Statement) -> Statement | None:
        """What the student has written elsewhere, if they have left this statement blank."""
        if not blank.unfinished:
            return None
        for name in sorted(blank.binds):
            for other in self.versions.get(name, self.binders[name][::-1]):
                if not (other.unfinished or name in other.counters or self._is_handed_out(other)):
                    return other
        return None

    def _is_handed_out(self, statement: Statement) -> bool:
        return fingerprint(statement.code) in self.edition.cells.split()

    def _check_after(self, id: str, version: Statement) -> int:
        """Where the answer is checked: at its check, else at the next exercise or the end."""
        below = [s for s in self.code[version.position :] if s.cell > version.cell]
        checks = [s for s in below if any(id == asked for asked, _ in s.checks)]
        checks = checks or [s for s in below if s.checks or s.exercise not in (None, id)]
        return checks[0].position if checks else len(self.code)

    def _changed_by(self, statement: Statement) -> set[str]:
        """Also through the notebook's functions that it calls."""
        changed, names = set(statement.changes), list(statement.uses)
        for name in names:
            for binder in self.binders.get(name, []):
                if name in binder.fixed:
                    changed |= binder.later_changes
                    names += binder.later_uses.difference(names)
        return changed


class _Search:
    """Follows the names of one answer back through the notebook."""

    def __init__(
        self,
        planner: Planner,
        plan: Plan,
        borrow: Collection[str],
        changers: dict[str, list[Statement]],
    ) -> None:
        self._planner, self._plan, self._borrow, self._changers = planner, plan, borrow, changers
        self._needs: dict[Statement, list[Statement]] = {}
        self._seen: set[tuple[Statement, int]] = set()
        for statement in planner.code:
            if statement.setting:
                self.take(statement, statement.position)

    def take(self, statement: Statement, time: int) -> list[Statement]:
        """Add a statement whose functions are called at `time`. Returns what those calls need."""
        if (statement, time) in self._seen:
            return [statement]
        self._seen.add((statement, time))
        if statement not in self._needs:
            self._needs[statement] = []
            for name in sorted(statement.uses):
                self._needs[statement] += self.find(name, statement.position, statement)
        needed = [statement]
        for name in sorted(statement.uses - {FILES}):  # as in `kernel = njit(metropolis)`
            for source in self._needs[statement]:
                if name in source.binds and source.later_uses:
                    needed += self.take(source, time)
        for name in sorted(statement.later_uses - statement.fixed):
            needed += self.find(name, time)
        return needed

    def find(self, name: str, time: int, user: Statement | None = None) -> list[Statement]:
        """Add whatever gives a name the value that it has at `time`."""
        sources = [source for source in self._sources(name, time) if source is not user]
        if name in self._borrow and set(sources) & set(self._planner.versions[name]):
            self._plan.borrowed.add(name)
            return []
        needed = [each for source in sources for each in self.take(source, time)]
        return needed + self.take_changes(name, sources[-1] if sources else None, time)

    def take_changes(self, name: str, source: Statement | None, time: int) -> list[Statement]:
        """Add what changes a name's value between its source and `time`."""
        if (source and name in source.fixed) or (source is None and hasattr(builtins, name)):
            return []
        start = source.position if source else -1
        changers = [s for s in self._changers.get(name, []) if start < s.position < time]
        return [each for changer in changers for each in self.take(changer, changer.position)]

    def _sources(self, name: str, time: int) -> Iterator[Statement]:
        """The nearest binding above, or in a shuffled notebook the nearest below."""
        planner = self._planner
        binders = planner.binders.get(name, [])
        above = [s for s in reversed(binders) if s.position < time]
        below = [s for s in binders if s.position >= time]
        below.sort(key=lambda statement: name in statement.counters)
        if not above and name != FILES:
            yield from planner.binders.get(ANYTHING, [])
            if hasattr(builtins, name):
                return
        for source in above or below:
            here = planner.code[min(time, len(planner.code) - 1)]
            if source in planner.versions.get(name, []) and source.cell != here.cell:
                source = planner.right.get(name, source)
            if (other := planner.replacement(source)) and name in other.binds:
                source = other
            yield source
            if not source.conditional:
                return

    def finish(self) -> Plan:
        """From the top down, except that what a statement needs comes before it."""
        placed: set[Statement] = set()

        def place(statement: Statement) -> None:
            if statement not in placed:
                placed.add(statement)
                for need in sorted(self._needs[statement], key=lambda s: s.position):
                    place(need)
                self._plan.steps.append(statement)

        for statement in sorted(self._needs, key=lambda s: s.position):
            place(statement)
        return self._plan
